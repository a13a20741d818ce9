//! Hints for names that are not defined because they are another tool's, or no names at all there.

use crate::notation::{Borrowed, Hint, Notation};
use crate::source::{SourceFile, Span};

/// What pest, ANTLR, ABNF and their like call things. Letter case, `_`, `-` and a leading `ASCII_` do not count.
const NAMES: [(&str, Borrowed); 22] = [
    ("soi sof bof boi startofinput", Borrowed::Start),
    ("eoi eof eos endofinput endoffile", Borrowed::End),
    ("epsilon eps ε empty", Borrowed::Empty),
    ("anychar", Borrowed::AnyCharacter),
    ("digit", Borrowed::Class("[0-9]")),
    ("nonzerodigit", Borrowed::Class("[1-9]")),
    ("bindigit bit", Borrowed::Class("[0-1]")),
    ("octdigit", Borrowed::Class("[0-7]")),
    ("hexdigit hexdig xdigit", Borrowed::Class("[0-9a-fA-F]")),
    ("alpha", Borrowed::Class("[a-zA-Z]")),
    ("alphalower", Borrowed::Class("[a-z]")),
    ("alphaupper", Borrowed::Class("[A-Z]")),
    ("alphanumeric alnum", Borrowed::Class("[a-zA-Z0-9]")),
    ("letter", Borrowed::Class(r"[\p{L}]")),
    ("xidstart", Borrowed::Class(r"[\p{XID_Start}]")),
    ("xidcontinue", Borrowed::Class(r"[\p{XID_Continue}]")),
    ("wsp", Borrowed::Class(r"[ \t]")),
    ("id ident identifier cname", Borrowed::Token("NAME")),
    ("int integer float num", Borrowed::Token("NUMBER")),
    ("str stringliteral escapedstring", Borrowed::Token("STRING")),
    ("nl eol", Borrowed::Token("NEWLINE")),
    ("ws whitespace", Borrowed::Blanks),
];

/// `has_tokens` says whether the built-in ones can be used.
pub(super) fn hint(name: &str, span: Span, file: &SourceFile, has_tokens: bool) -> Option<Hint> {
    if Notation::of(file).has_plain_names() {
        return None;
    }
    if Notation::of(file) == Notation::Gram {
        if let Some(hint) = by_neighbours(name, span, file) {
            return Some(hint);
        }
    }
    let key = name.strip_prefix("ASCII_").unwrap_or(name).to_lowercase().replace(['_', '-'], "");
    // peggy's and rust-peg's grammars call their blanks `_`.
    let key = if key.is_empty() { "ws" } else { &key };
    let &(_, borrowed) = NAMES.iter().find(|(names, _)| names.split(' ').any(|known| known == key))?;
    (has_tokens || !matches!(borrowed, Borrowed::Token(_) | Borrowed::Blanks)).then_some(Hint::Borrowed(borrowed))
}

fn by_neighbours(name: &str, span: Span, file: &SourceFile) -> Option<Hint> {
    let (before, after) = file.around(span);
    let is_in_brackets = before.ends_with('[') && after.starts_with(']');
    Some(match name {
        "_" if is_in_brackets => Hint::Borrowed(Borrowed::AnyCharacter),
        _ if is_in_brackets => {
            format!("add a rule `{name}: ...`, which `[ ]` makes optional; a class is a pattern: `/[{name}]/`").into()
        }
        _ if before.ends_with('/') && name.chars().all(|flag| "imsx".contains(flag)) => {
            format!("a pattern's flags stand inside it, as in `/(?{name})text/`").into()
        }
        "r" if after.starts_with(['\'', '"']) => "a pattern stands between slashes, as in `/[a-z]+/`".into(),
        _ => return None,
    })
}

/// For a `\name` without such a label, which may be the escape of a regular expression.
pub(super) fn escape_hint(name: &str) -> Option<String> {
    match name {
        "d" | "D" | "w" | "W" | "s" | "S" => Some(format!("a class of characters is a pattern: `/\\{name}/`")),
        "n" | "r" | "t" => Some(format!("an escape stands in a literal or a pattern: `'\\{name}'`, `/[ \\{name}]/`")),
        _ => None,
    }
}
