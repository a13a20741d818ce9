//! Literals and sets of characters. ANTLR counts in code points, among which surrogates match nothing here.

use std::fmt::Write;

use super::Read;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Atom, Expr, Literal};
use crate::source::Span;

const SURROGATES: (u32, u32) = (0xd800, 0xdfff);

/// The properties that ANTLR adds to Unicode's.
const OWN_PROPERTIES: [(&str, &str); 3] = [
    ("EmojiPresentation=EmojiDefault", r"\p{Emoji_Presentation}"),
    ("EmojiPresentation=TextDefault", r"\p{Emoji}--\p{Emoji_Presentation}"),
    ("EmojiPresentation=Text", r"\P{Emoji}"),
];

/// What `[a-z]`, `'a'..'z'` and the operand of a lexer's `~` stand for.
#[derive(Default)]
pub(super) struct Set {
    ranges: Vec<(u32, u32)>,
    /// As in `\p{L}`.
    properties: Vec<String>,
}

enum Member {
    Character(u32),
    Property(String),
}

impl Set {
    /// `span` includes the brackets around `inside`.
    pub(super) fn add_members(&mut self, inside: &str, span: Span, any_case: bool) -> Read<()> {
        if inside.is_empty() {
            return Err(Diagnostic::error(span, "this set is empty").hint(r"write `\]` for a bracket in it"));
        }
        let mut text = Escaped { rest: inside, end: span.end - 1 };
        while !text.rest.is_empty() {
            let start = text.offset();
            match text.member()? {
                Member::Property(property) => self.properties.push(property),
                Member::Character(first) if text.rest.len() > 1 && text.rest.starts_with('-') => {
                    text.rest = &text.rest[1..];
                    let last = text.character()?;
                    self.add_range((first, last), Span { start, end: text.offset() }, any_case)?;
                }
                Member::Character(only) => self.add_range((only, only), span, any_case)?,
            }
        }
        Ok(())
    }

    /// With `any_case`, a range gets its other case only if both of its ends have one, as in ANTLR.
    pub(super) fn add_range(&mut self, (first, last): (u32, u32), span: Span, any_case: bool) -> Read<()> {
        if first > last {
            return Err(Diagnostic::error(span, "this range runs backwards").hint("put the lower character first"));
        }
        let ([lower_first, upper_first], [lower_last, upper_last]) = (cases(first), cases(last));
        let is_of_one_case = (lower_first == first) == (lower_last == last);
        let are_alike = lower_last.wrapping_sub(lower_first) == upper_last.wrapping_sub(upper_first);
        if any_case && is_of_one_case && are_alike && lower_first <= lower_last {
            self.ranges.extend([(lower_first, lower_last), (upper_first, upper_last)]);
        }
        self.ranges.push((first, last));
        Ok(())
    }

    pub(super) fn into_expr(mut self, is_negated: bool, span: Span) -> Expr {
        let mut inside = String::new();
        let mut seen = std::collections::HashSet::new();
        self.ranges.retain(|&range| seen.insert(range));
        for (first, last) in self.ranges {
            let is_surrogate = |code: u32| (SURROGATES.0..=SURROGATES.1).contains(&code);
            let first = if is_surrogate(first) { SURROGATES.1 + 1 } else { first };
            let last = if is_surrogate(last) { SURROGATES.0 - 1 } else { last };
            if first <= last {
                write_character(first, &mut inside);
            }
            if first < last {
                inside.push('-');
                write_character(last, &mut inside);
            }
        }
        inside += &self.properties.concat();
        let pattern = match (inside.is_empty(), is_negated) {
            (false, _) => format!("[{}{inside}]", if is_negated { "^" } else { "" }),
            (true, true) => r"[\s\S]".to_string(),
            (true, false) => r"[^\s\S]".to_string(),
        };
        Expr::atom(Atom::Pattern(pattern), span)
    }
}

/// The lower and the upper case.
fn cases(code: u32) -> [u32; 2] {
    let Some(c) = char::from_u32(code) else { return [code; 2] };
    let single = |mapped: Vec<char>| if let [only] = mapped[..] { only.into() } else { code };
    [single(c.to_lowercase().collect()), single(c.to_uppercase().collect())]
}

fn write_character(code: u32, class: &mut String) {
    let _ = match char::from_u32(code).unwrap_or_default() {
        c @ ('\n' | '\r' | '\t') => write!(class, "{}", c.escape_default()),
        c @ ('\\' | '/' | '[' | ']' | '^' | '-' | '&' | '~') => write!(class, "\\{c}"),
        c @ ' '..='~' => write!(class, "{c}"),
        _ => write!(class, "\\x{{{code:X}}}"),
    };
}

/// The code points of a string with its quotes.
pub(super) fn code_points(quoted: &str, span: Span) -> Read<Vec<u32>> {
    let (mut text, mut codes) = (Escaped { rest: &quoted[1..quoted.len() - 1], end: span.end - 1 }, Vec::new());
    while !text.rest.is_empty() {
        match (codes.last_mut(), text.character()?) {
            (Some(high @ 0xd800..=0xdbff), low @ 0xdc00..=0xdfff) => {
                *high = 0x10000 + ((*high - 0xd800) << 10) + (low - 0xdc00);
            }
            (_, code) => codes.push(code),
        }
    }
    Ok(codes)
}

pub(super) fn literal(codes: &[u32], any_case: bool, span: Span) -> Expr {
    match codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>() {
        Some(text) => {
            let any_case = any_case && text.contains(char::is_alphabetic);
            Expr::atom(Atom::Literal(Literal { text, is_soft: false, any_case }), span)
        }
        None => Set::default().into_expr(false, span),
    }
}

/// What is left of a string or a set, which ends at the offset `end`.
struct Escaped<'a> {
    rest: &'a str,
    end: usize,
}

impl Escaped<'_> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn member(&mut self) -> Read<Member> {
        let is_property = self.rest.starts_with(r"\p{") || self.rest.starts_with(r"\P{");
        let Some(length) = self.rest.find('}').filter(|_| is_property) else {
            return self.character().map(Member::Character);
        };
        let (start, (property, rest)) = (self.offset(), self.rest.split_at(length + 1));
        self.rest = rest;
        let own = OWN_PROPERTIES.iter().find(|own| own.0.eq_ignore_ascii_case(&property[3..length]));
        if let Some((_, class)) = own {
            return Ok(Member::Property(format!("[{}{class}]", if property.starts_with(r"\P") { "^" } else { "" })));
        } else if regex_syntax::parse(property).is_err() {
            let message = format!("the Unicode property `{}` is not supported", &property[3..length]);
            let hint = "categories, scripts and most binary properties are; write a block as a range";
            return Err(Diagnostic::error(Span { start, end: self.offset() }, message).hint(hint));
        }
        Ok(Member::Property(property.to_string()))
    }

    fn character(&mut self) -> Read<u32> {
        let (start, mut chars) = (self.offset(), self.rest.chars());
        let code = match chars.next().unwrap_or_default() {
            '\\' => match chars.next().unwrap_or_default() {
                'u' => hexadecimal(chars.as_str()).map(|(code, rest)| {
                    chars = rest.chars();
                    code
                }),
                c if c.is_ascii_punctuation() => Some(c.into()),
                c => "nrtbf".find(c).map(|index| b"\n\r\t\x08\x0c"[index].into()),
            },
            c => Some(c.into()),
        };
        self.rest = chars.as_str();
        code.ok_or_else(|| {
            Diagnostic::error(Span { start, end: self.offset() }, "this is no escape of ANTLR's that can stand here")
                .hint(r"escapes look like \n, \u00e9 or \u{1F600}; write \\ for a backslash")
        })
    }
}

/// The number after `\u`, and the text after that.
fn hexadecimal(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = match text.strip_prefix('{') {
        Some(inside) => inside.split_once('}')?,
        None => text.split_at_checked(4)?,
    };
    let code =
        u32::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX.into() && !digits.starts_with('+'))?;
    Some((code, rest))
}
