//! Turns the characters of a class into a pattern.

use regex_syntax::hir::{Class, ClassUnicode, HirKind};

use crate::diagnostic::Diagnostic;
use crate::reader::escapes::EscapeFault;
use crate::source::Span;

const POSIX_CLASSES: [&str; 14] = [
    "alnum", "alpha", "ascii", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space", "upper", "word",
    "xdigit",
];

/// One element of a literal or a class.
#[derive(Clone, PartialEq)]
pub(super) enum Piece {
    /// It may be a surrogate, which can bound a range but is in no text.
    Code(u32),
    /// A `-` that is not escaped.
    Dash,
    /// Such as `\d`, in the syntax of patterns.
    Set(String),
}

impl Piece {
    pub(super) fn plain(c: char) -> Piece {
        if c == '-' {
            Piece::Dash
        } else {
            Piece::Code(c.into())
        }
    }

    pub(super) fn code(&self) -> Option<u32> {
        match self {
            Piece::Code(code) => Some(*code),
            Piece::Dash => Some('-'.into()),
            Piece::Set(_) => None,
        }
    }
}

/// The `[:alpha:]` or `[:^alpha:]` that `text` starts with.
pub(crate) fn posix_set(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("[:")?;
    let rest = rest.strip_prefix('^').unwrap_or(rest);
    let after = POSIX_CLASSES.iter().find_map(|name| rest.strip_prefix(name)?.strip_prefix(":]"))?;
    Some(&text[..text.len() - after.len()])
}

/// The warning for a `set` such as `[:alpha:]` that stands in no class.
pub(crate) fn bare_posix_set(set: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(span, format!("`{set}` is read as a class of these very letters and signs"))
        .hint(format!("a named set stands inside a class: `[{set}]`"))
}

/// The named set that `text` starts with, and its length: `\d`, `\p{Lu}`, `[:alpha:]` and their like.
pub(super) fn named_set(text: &str) -> Option<(Piece, usize)> {
    if let Some(set) = posix_set(text) {
        return Some((Piece::Set(set.to_string()), set.len()));
    }
    let mut rest = text.strip_prefix('\\')?.chars();
    let ascii = match rest.next()? {
        'd' => "[:digit:]",
        'D' => "[:^digit:]",
        's' => "[:space:]",
        'S' => "[:^space:]",
        'w' => "[:word:]",
        'W' => "[:^word:]",
        'p' | 'P' => {
            let length = match rest.next()? {
                '{' => text.len() - rest.as_str().trim_start_matches(|c: char| c.is_alphabetic() || c == '_').len() + 1,
                letter => 2 + letter.len_utf8(),
            };
            let set = text.get(..length).filter(|set| regex_syntax::parse(set).is_ok())?;
            return Some((Piece::Set(set.to_string()), length));
        }
        _ => return None,
    };
    Some((Piece::Set(ascii.to_string()), 2))
}

/// The class as a pattern, or `None` if nothing can match it. Each piece comes with its place in a text of `length`.
pub(super) fn class(pieces: &[(Piece, usize)], length: usize, is_negated: bool) -> Result<Option<String>, EscapeFault> {
    let (mut inside, mut rest) = (String::new(), pieces);
    while let [(first, start), after @ ..] = rest {
        rest = after;
        if let Piece::Set(set) = first {
            inside += set;
        }
        let Some(low) = first.code() else { continue };
        let mut high = low;
        if let [(Piece::Dash, _), (last, _), after @ ..] = rest {
            if let Some(code) = last.code() {
                (high, rest) = (code, after);
            }
        }
        if low > high {
            return Err((*start..rest.first().map_or(length, |next| next.1), "this range runs backwards"));
        }
        inside += &range(char::from_u32(low).unwrap_or('\u{e000}'), char::from_u32(high).unwrap_or('\u{d7ff}'));
    }
    Ok(match (inside.is_empty(), is_negated) {
        (true, true) => Some("(?s:.)".to_string()),
        (true, false) => None,
        (false, true) => Some(format!("[^{inside}]")),
        (false, false) => Some(format!("[{inside}]")),
    })
}

/// A range as it stands inside a pattern's class.
pub(in crate::reader) fn range(low: char, high: char) -> String {
    match low.cmp(&high) {
        std::cmp::Ordering::Less => format!("{}-{}", in_class(low), in_class(high)),
        std::cmp::Ordering::Equal => in_class(low),
        std::cmp::Ordering::Greater => String::new(),
    }
}

/// The characters of a pattern that is one class.
pub(crate) fn set_of(pattern: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => Some(set),
        HirKind::Literal(literal) => {
            let c = only_character(std::str::from_utf8(&literal.0).ok()?)?;
            Some(ClassUnicode::new([regex_syntax::hir::ClassUnicodeRange::new(c, c)]))
        }
        _ => None,
    }
}

pub(super) fn only_character(text: &str) -> Option<char> {
    text.chars().next().filter(|c| c.len_utf8() == text.len())
}

fn in_class(c: char) -> String {
    match c {
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' | '/' => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c.is_control() || !c.is_ascii() && !c.is_alphanumeric() => format!("\\x{{{:x}}}", u32::from(c)),
        _ => c.to_string(),
    }
}
