//! The rules that every `.pest` file has, and its terminals.

use crate::grammar::{Atom, Expr, ExprKind, Literal, Target};
use crate::reader::plain;
use crate::reader::textbook::characters;
use crate::runtime::program::StackOp;
use crate::source::Span;

const PATTERNS: [(&str, &str); 11] = [
    ("ASCII_DIGIT", "[0-9]"),
    ("ASCII_NONZERO_DIGIT", "[1-9]"),
    ("ASCII_BIN_DIGIT", "[01]"),
    ("ASCII_OCT_DIGIT", "[0-7]"),
    ("ASCII_HEX_DIGIT", "[0-9a-fA-F]"),
    ("ASCII_ALPHA_LOWER", "[a-z]"),
    ("ASCII_ALPHA_UPPER", "[A-Z]"),
    ("ASCII_ALPHA", "[a-zA-Z]"),
    ("ASCII_ALPHANUMERIC", "[a-zA-Z0-9]"),
    ("ASCII", r"[\x00-\x7f]"),
    ("NEWLINE", r"\n|\r\n?"),
];

/// `is_at_start` if no text can come before it.
pub(super) fn named(name: &str, span: Span, is_at_start: bool) -> Option<Expr> {
    let built_in = |target: Target| Expr::new(ExprKind::Atom(Atom::Name(name.to_string(), Vec::new()), target), span);
    Some(match name {
        "ANY" => Expr::atom(Atom::Any, span),
        "EOI" => Expr::atom(Atom::End, span),
        "SOI" if is_at_start => plain::literal("", span),
        "SOI" => built_in(Target::Start),
        "PEEK" => built_in(Target::Stack(StackOp::Peek)),
        "POP" => built_in(Target::Stack(StackOp::Pop)),
        "DROP" => built_in(Target::Stack(StackOp::Drop)),
        "PEEK_ALL" => built_in(Target::Stack(StackOp::PeekAll)),
        "POP_ALL" => built_in(Target::Stack(StackOp::PopAll)),
        "SURROGATE" => plain::never(span),
        _ => {
            let known = PATTERNS.iter().find(|known| known.0 == name).map(|known| known.1.to_string());
            Expr::atom(Atom::Pattern(known.or_else(|| unicode_property(name))?), span)
        }
    })
}

/// pest knows properties, categories and scripts by their long names, in capitals.
fn unicode_property(name: &str) -> Option<String> {
    let is_long = name.len() > 2 || name == "YI";
    let pattern = format!(r"\p{{{name}}}");
    (is_long && !name.contains(char::is_lowercase) && regex_syntax::parse(&pattern).is_ok()).then_some(pattern)
}

/// To pest, only ASCII letters have two cases.
pub(super) fn text(text: &str, any_case: bool, span: Span) -> Expr {
    if any_case && !text.is_ascii() {
        let class =
            |c: char| [c.to_ascii_lowercase(), c.to_ascii_uppercase()].map(|c| characters::range(c, c)).concat();
        return Expr::atom(Atom::Pattern(text.chars().map(|c| format!("[{}]", class(c))).collect()), span);
    }
    Expr::atom(Atom::Literal(Literal { text: text.to_string(), is_soft: false, any_case }), span)
}

pub(super) fn range(low: char, high: char, span: Span) -> Expr {
    match low <= high {
        true => Expr::atom(Atom::Pattern(format!("[{}]", characters::range(low, high))), span),
        false => plain::never(span),
    }
}
