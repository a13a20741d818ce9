//! The escapes in literals: Python's, and Rust's `\u{…}`.

use std::ops::Range;

/// A bad escape: where it is in the text, and what is wrong.
pub(crate) type EscapeFault = (Range<usize>, &'static str);

/// As in Python, a backslash that starts no escape stands for itself.
pub(crate) fn unescape(text: &str) -> Result<String, EscapeFault> {
    unescape_with(text, |c, _, value| value.push(c))
}

/// The bytes that `text` spells, each as the character with its number. `\xNN` and `\NNN` are one byte.
pub(crate) fn unescape_bytes(text: &str) -> Result<String, EscapeFault> {
    unescape_with(text, |c, is_byte, value| match is_byte && c <= '\u{ff}' {
        true => value.push(c),
        false => value.extend(c.encode_utf8(&mut [0; 4]).bytes().map(char::from)),
    })
}

/// `add` gets each character, and whether it is written as a byte.
fn unescape_with(text: &str, add: fn(char, bool, &mut String)) -> Result<String, EscapeFault> {
    let mut value = String::new();
    let mut at = 0;
    while let Some(offset) = text[at..].find('\\') {
        text[at..at + offset].chars().for_each(|c| add(c, false, &mut value));
        at += offset;
        let (c, length) = escape(&text[at + 1..]).map_err(|fault| (at..at + 2, fault))?;
        let is_byte = text[at + 1..].starts_with(|c: char| c == 'x' || c.is_digit(8));
        c.into_iter().for_each(|c| add(c, is_byte, &mut value));
        at += 1 + length;
    }
    text[at..].chars().for_each(|c| add(c, false, &mut value));
    Ok(value)
}

/// The character that the text after a backslash stands for, and the length of that text.
pub(super) fn escape(rest: &str) -> Result<(Option<char>, usize), &'static str> {
    const SIMPLE: [(char, char); 10] = [
        ('n', '\n'),
        ('r', '\r'),
        ('t', '\t'),
        ('a', '\x07'),
        ('b', '\x08'),
        ('f', '\x0c'),
        ('v', '\x0b'),
        ('\\', '\\'),
        ('\'', '\''),
        ('"', '"'),
    ];
    let fixed = |digits: usize| Ok((Some(code_point(rest.get(1..=digits), 16)?), digits + 1));
    match rest.chars().next() {
        Some('\n') => Ok((None, 1)),
        Some('x') => fixed(2),
        Some('u') if rest.starts_with("u{") => {
            let close = 2 + rest[2..].bytes().take_while(u8::is_ascii_alphanumeric).count();
            if !rest[close..].starts_with('}') {
                return Err("this `\\u{` has no `}`");
            }
            Ok((Some(code_point(rest.get(2..close), 16)?), close + 1))
        }
        Some('u') => fixed(4),
        Some('U') => fixed(8),
        Some('N') if rest.starts_with("N{") => Err("characters cannot be given by name; write `\\u{…}`"),
        Some('0'..='7') => {
            let digits = rest.bytes().take(3).take_while(|byte| (b'0'..=b'7').contains(byte)).count();
            Ok((Some(code_point(rest.get(..digits), 8)?), digits))
        }
        next => Ok(SIMPLE.iter().find(|pair| Some(pair.0) == next).map_or((Some('\\'), 0), |pair| (Some(pair.1), 1))),
    }
}

fn code_point(digits: Option<&str>, radix: u32) -> Result<char, &'static str> {
    let digits = digits.filter(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)));
    let number = u32::from_str_radix(digits.ok_or("this escape lacks hexadecimal digits")?, radix);
    number.ok().and_then(char::from_u32).ok_or("this escape is not a Unicode character")
}

#[cfg(test)]
mod tests {
    use super::unescape;

    #[test]
    fn escapes_follow_python() {
        assert_eq!(unescape(r"\n\x41\u00e9\u{1F600}\101\d\'\\").unwrap(), "\nAé😀A\\d'\\");
        assert_eq!(unescape(r"ab\ud800").unwrap_err().0, 2..4);
        assert_eq!(unescape(r"\x4é").unwrap_err().0, 0..2);
    }
}
