//! The insides of literals and character classes in Ford's notation.

use crate::reader::escapes::{escape, EscapeFault};

/// A character of a literal or a class, where it starts, and whether it was written without a backslash.
type Written = (char, usize, bool);

pub(super) fn literal(text: &str) -> Result<String, EscapeFault> {
    Ok(characters(text)?.into_iter().map(|(c, ..)| c).collect())
}

/// The class as a pattern, or `None` if it holds nothing.
pub(super) fn class(text: &str) -> Result<Option<String>, EscapeFault> {
    let characters = characters(text)?;
    let (mut pattern, mut rest) = (String::new(), &characters[..]);
    loop {
        rest = match rest {
            [] => return Ok((!pattern.is_empty()).then(|| format!("[{pattern}]"))),
            [(low, start, _), ('-', _, true), (high, ..), after @ ..] => {
                if low > high {
                    return Err((*start..after.first().map_or(text.len(), |next| next.1), "this range runs backwards"));
                }
                pattern += &format!("{}-{}", in_pattern(*low), in_pattern(*high));
                after
            }
            [(c, ..), after @ ..] => {
                pattern += &in_pattern(*c);
                after
            }
        };
    }
}

fn characters(text: &str) -> Result<Vec<Written>, EscapeFault> {
    let (mut characters, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at + first.len_utf8()..];
        let next = rest.chars().next().unwrap_or('\\');
        let (c, length) = match first {
            '\\' if next.is_ascii_punctuation() => (next, 1),
            '\\' => match escape(rest).map_err(|fault| (at..at + 2, fault))? {
                (Some(c), length @ 1..) => (c, length),
                _ => return Err((at..at + 1 + next.len_utf8(), "this escape stands for no character")),
            },
            _ => (first, 0),
        };
        characters.push((c, at, first != '\\'));
        at += first.len_utf8() + length;
    }
    Ok(characters)
}

fn in_pattern(c: char) -> String {
    match c {
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' | '/' => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c.is_control() => format!("\\x{{{:x}}}", u32::from(c)),
        _ => c.to_string(),
    }
}
