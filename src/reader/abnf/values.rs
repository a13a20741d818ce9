//! Turns strings and numbers into literals and patterns.

use std::ops::RangeInclusive;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Atom, Expr, Literal};
use crate::reader::plain;
use crate::reader::textbook::characters::range;
use crate::source::Span;

const SURROGATES: RangeInclusive<u64> = 0xD800..=0xDFFF;

pub(super) fn string(text: &str, any_case: bool, span: Span) -> Expr {
    // An exact literal is compared faster.
    let any_case = any_case && text.contains(|c: char| c.is_ascii_alphabetic());
    Expr::atom(Atom::Literal(Literal { text: text.to_string(), is_soft: false, any_case }), span)
}

/// `text` is what follows the `%`: `x41`, `x41-5A` or `d13.10`.
pub(super) fn number(text: &str, span: Span, warnings: &mut Vec<Diagnostic>) -> Result<Expr, Diagnostic> {
    let malformed = || {
        Diagnostic::error(span, format!("`%{text}` is no value"))
            .hint("a value looks like `%x41`, `%x41-5A`, `%d13.10`, `%b1010` or `%s\"text\"`")
    };
    let radix = match text.chars().next() {
        Some('b' | 'B') => 2,
        Some('d' | 'D') => 10,
        Some('x' | 'X') => 16,
        _ => return Err(malformed()),
    };
    let code = |digits| code(digits, radix).ok_or_else(malformed);
    let atom = match text[1..].split_once('-') {
        Some((low, high)) => {
            let (low, high) = (code(low)?, code(high)?);
            if low > high {
                return Err(Diagnostic::error(span, "this range runs backwards").hint("put the smaller number first"));
            }
            class(low, high)
        }
        None => sequence(&text[1..].split('.').map(code).collect::<Result<Vec<u64>, _>>()?),
    };
    Ok(atom.map(|atom| Expr::atom(atom, span)).unwrap_or_else(|| {
        let warning = Diagnostic::warning(span, format!("`%{text}` can never match: no text has such a character"));
        warnings.push(warning.hint("characters end at %x10FFFF, and leave out the surrogates, %xD800-DFFF"));
        plain::never(span)
    }))
}

fn code(digits: &str, radix: u32) -> Option<u64> {
    let is_number = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
    is_number.then(|| u64::from_str_radix(digits, radix).unwrap_or(u64::MAX))
}

fn character(code: u64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

/// Those of the codes that are characters, if any are.
fn class(low: u64, high: u64) -> Option<Atom> {
    let low = character(if SURROGATES.contains(&low) { SURROGATES.end() + 1 } else { low })?;
    let high = character(if SURROGATES.contains(&high) { SURROGATES.start() - 1 } else { high }).unwrap_or(char::MAX);
    (low <= high).then(|| Atom::Pattern(format!("[{}]", range(low, high))))
}

fn sequence(codes: &[u64]) -> Option<Atom> {
    let text: String = codes.iter().map(|&code| character(code)).collect::<Option<_>>()?;
    // With `@bytes` a literal stands for its UTF-8, but each character of a pattern for the byte with its number.
    Some(match text.is_ascii() {
        true => Atom::Literal(Literal { text, is_soft: false, any_case: false }),
        false => Atom::Pattern(codes.iter().map(|code| format!("\\x{{{code:x}}}")).collect()),
    })
}
