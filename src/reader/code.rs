//! Finds its way through code in Rust, Python or C, knowing only their brackets, strings and comments.

/// The languages differ in what `'`, `//` and `#` mean. C reads like Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Rust,
    Python,
}

impl Dialect {
    pub(crate) fn other(self) -> Dialect {
        match self {
            Dialect::Rust => Dialect::Python,
            Dialect::Python => Dialect::Rust,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Word,
    /// A string or a character.
    Quoted,
    Comment,
    Space,
    /// One character of any other kind.
    Mark,
    /// Text that this dialect cannot have, such as a string that never ends.
    Foreign,
}

/// Cuts `code` into pieces that together are the whole text.
pub(crate) fn pieces(mut code: &str, dialect: Dialect) -> impl Iterator<Item = (Piece, &str)> {
    std::iter::from_fn(move || {
        let (piece, length) = next_piece(code, code.chars().next()?, dialect);
        let (text, rest) = code.split_at(length);
        code = rest;
        Some((piece, text))
    })
}

/// The length of `code` up to the bracket that closes its first character, that bracket included.
pub(crate) fn bracketed_length(code: &str, dialect: Dialect) -> Option<usize> {
    let mut closers = Vec::new();
    let mut length = 0;
    for (piece, text) in pieces(code, dialect) {
        length += text.len();
        match (piece, text) {
            (Piece::Foreign, _) => return None,
            (Piece::Mark, "(") => closers.push(")"),
            (Piece::Mark, "[") => closers.push("]"),
            (Piece::Mark, "{") => closers.push("}"),
            (Piece::Mark, ")" | "]" | "}") if closers.pop() != Some(text) => return None,
            _ if closers.is_empty() => return Some(length),
            _ => {}
        }
    }
    None
}

/// What keeps the brackets of some code from closing, with offsets into it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Imbalance {
    /// An inner bracket is still open at a closer of another kind.
    Unclosed {
        opener: usize,
        closer: usize,
    },
    /// A closer that nothing opened.
    Stray(usize),
    UnclosedString(usize),
}

/// Why the bracket that starts `code` does not close, if something inside it is to blame.
pub(crate) fn imbalance(code: &str, dialect: Dialect) -> Option<Imbalance> {
    let mut open: Vec<(usize, &str)> = Vec::new();
    let mut stray = None;
    let mut at = 0;
    for (piece, text) in pieces(code, dialect) {
        match (piece, text) {
            (Piece::Foreign, _) => return text.starts_with('"').then_some(Imbalance::UnclosedString(at)),
            (Piece::Mark, "(") => open.push((at, ")")),
            (Piece::Mark, "[") => open.push((at, "]")),
            (Piece::Mark, "{") => open.push((at, "}")),
            (Piece::Mark, ")" | "]" | "}") => match open[..] {
                [(_, wanted)] if wanted == text => return stray,
                // It may close a group of the grammar instead. It is to blame only if the code ends well without it.
                [_] => stray = stray.or(Some(Imbalance::Stray(at))),
                [.., (opener, wanted)] if wanted != text => {
                    return stray.is_none().then_some(Imbalance::Unclosed { opener, closer: at });
                }
                _ => drop(open.pop()),
            },
            _ => {}
        }
        at += text.len();
    }
    None
}

/// Every word in `code`, in strings too, since `format!("{name}")` uses a variable.
pub(crate) fn words(code: &str) -> impl Iterator<Item = &str> {
    let relevant = pieces(code, Dialect::Rust).filter(|(piece, _)| matches!(piece, Piece::Word | Piece::Quoted));
    relevant.flat_map(|(_, text)| text.split(|c| !is_word_part(c))).filter(|word| !word.is_empty())
}

/// The value of `code`, if it is one string literal.
pub(crate) fn string_value(code: &str) -> Option<String> {
    [Dialect::Rust, Dialect::Python].into_iter().find_map(|dialect| {
        let mut parts = pieces(code, dialect).filter(|(piece, _)| !matches!(piece, Piece::Space | Piece::Comment));
        let (Some((Piece::Quoted, text)), None) = (parts.next(), parts.next()) else { return None };
        let quoted = text.trim_start_matches('r').trim_matches('#');
        let marks = if quoted.len() >= 6 { quote_length(quoted) } else { 1 };
        let body = quoted.get(marks..quoted.len() - marks).filter(|_| quoted.starts_with(['"', '\'']))?;
        if text.starts_with('r') {
            Some(body.to_string())
        } else {
            super::escapes::unescape(body).ok()
        }
    })
}

/// How many quotes open the string that starts `text`.
pub(super) fn quote_length(text: &str) -> usize {
    if text.starts_with("'''") || text.starts_with("\"\"\"") {
        3
    } else {
        1
    }
}

/// The length of the string that starts `text`, with its quotes.
pub(crate) fn quoted_length(text: &str, may_span_lines: bool) -> Option<usize> {
    delimited_length(text, &text[..1], may_span_lines)
}

fn delimited_length(text: &str, delimiter: &str, may_span_lines: bool) -> Option<usize> {
    let mut chars = text.char_indices().skip(delimiter.len());
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => drop(chars.next()),
            '\n' if !may_span_lines => return None,
            _ if text[at..].starts_with(delimiter) => return Some(at + delimiter.len()),
            _ => {}
        }
    }
    None
}

fn next_piece(code: &str, first: char, dialect: Dialect) -> (Piece, usize) {
    let run = |belongs: fn(char) -> bool| code.find(|c| !belongs(c)).unwrap_or(code.len());
    let closed = |piece, length: Option<usize>| length.map_or((Piece::Foreign, code.len()), |length| (piece, length));
    match (dialect, first) {
        _ if first.is_whitespace() => (Piece::Space, run(char::is_whitespace)),
        (Dialect::Rust, '/') if code.starts_with("//") => (Piece::Comment, run(|c| c != '\n')),
        (Dialect::Rust, '/') if code.starts_with("/*") => closed(Piece::Comment, comment_length(code, "*/", true)),
        (Dialect::Rust, '"') => closed(Piece::Quoted, quoted_length(code, true)),
        (Dialect::Rust, '\'') => character_or_lifetime(code),
        (Dialect::Rust, '#') if code[1..].starts_with(' ') => (Piece::Foreign, 1),
        (Dialect::Rust, 'r' | 'b' | 'c') if raw_hashes(code).is_some() => {
            closed(Piece::Quoted, raw_string_length(code))
        }
        (Dialect::Python, '#') => (Piece::Comment, run(|c| c != '\n')),
        (Dialect::Python, '"' | '\'') if quote_length(code) == 3 => {
            closed(Piece::Quoted, delimited_length(code, &code[..3], true))
        }
        (Dialect::Python, '"' | '\'') => closed(Piece::Quoted, quoted_length(code, false)),
        _ if is_word_part(first) => (Piece::Word, run(is_word_part)),
        _ => (Piece::Mark, first.len_utf8()),
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
}

fn character_or_lifetime(code: &str) -> (Piece, usize) {
    let mut chars = code[1..].chars();
    let name_length = code[1..].find(|c| !is_word_part(c)).unwrap_or(code.len() - 1);
    let length = match (chars.next(), chars.next()) {
        (Some('\\'), _) => quoted_length(code, false),
        (Some(c), Some('\'')) => Some(c.len_utf8() + 2),
        _ if name_length > 0 && !code[1 + name_length..].starts_with('\'') => return (Piece::Mark, 1 + name_length),
        _ => None,
    };
    length.map_or((Piece::Foreign, 1), |length| (Piece::Quoted, length))
}

/// The length of the comment that the first two bytes of `code` open.
pub(super) fn comment_length(code: &str, closer: &str, nests: bool) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match code.as_bytes().get(at..at + 2)? {
            pair if nests && pair == &code.as_bytes()[..2] => (at + 2, depth + 1),
            pair if pair == closer.as_bytes() => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

/// If a raw string starts `code`: its hashes, and the text after its opening quote.
fn raw_hashes(code: &str) -> Option<(&str, &str)> {
    let after_prefix = code.strip_prefix(['b', 'c']).unwrap_or(code).strip_prefix('r')?;
    let (hashes, rest) = after_prefix.split_at(after_prefix.len() - after_prefix.trim_start_matches('#').len());
    Some((hashes, rest.strip_prefix('"')?))
}

fn raw_string_length(code: &str) -> Option<usize> {
    let (hashes, body) = raw_hashes(code)?;
    Some(code.len() - body.len() + body.find(&format!("\"{hashes}"))? + 1 + hashes.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(dialect: Dialect, code: &str) {
        assert_eq!(bracketed_length(&format!("{code} }} rest"), dialect), Some(code.len()));
    }

    #[test]
    fn rust_hides_braces_in_many_ways() {
        check(Dialect::Rust, r##"{ f::<'a>('}', '\'', b'{', "\"}", r#""}"#, br"\") }"##);
        check(Dialect::Rust, "{ 'outer: loop { /* } /* { */ */ break 'outer; } // it's }\n }");
    }

    #[test]
    fn python_has_other_ways() {
        check(Dialect::Python, "{ a // b + f('a}b', '''\n}''') # it's }\n }");
    }

    #[test]
    fn only_a_lone_string_is_a_message() {
        assert_eq!(string_value(r#" "a\"b" "#).as_deref(), Some("a\"b"));
        assert_eq!(string_value(r##"r#"a"b"#"##).as_deref(), Some("a\"b"));
        assert_eq!(string_value("'use it'").as_deref(), Some("use it"));
        assert_eq!(string_value(r#""a".into()"#), None);
    }
}
