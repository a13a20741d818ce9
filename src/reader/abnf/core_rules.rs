//! The rules that every ABNF grammar has, from appendix B of RFC 5234.

use crate::grammar::{Alt, Atom, Expr, ExprKind, Name, Rule};
use crate::reader::plain;
use crate::source::Span;

const NAMES: [&str; 16] = [
    "ALPHA", "BIT", "CHAR", "CR", "CRLF", "CTL", "DIGIT", "DQUOTE", "HEXDIG", "HTAB", "LF", "LWSP", "OCTET", "SP",
    "VCHAR", "WSP",
];

/// The name of a core rule in capitals, if `name` is one.
pub(super) fn spelling(name: &str) -> Option<&'static str> {
    NAMES.into_iter().find(|core| core.eq_ignore_ascii_case(name))
}

/// The core rule with this `spelling`, all of it placed at `span`. One that is a class of characters is a token, which
/// costs no call and gives errors its name. But `HEXDIG` and `WSP` follow the rules that they are made of, where the
/// grammar `redefines` those.
pub(super) fn rule(spelling: &str, span: Span, redefines: &dyn Fn(&str) -> bool) -> Rule {
    let class = |pattern: &str| Alt::of([Expr::atom(Atom::Pattern(pattern.to_string()), span)], span);
    let calls = |names: &[&str]| Alt::of(names.iter().map(|name| plain::reference(name, span)), span);
    let alts = match spelling {
        "ALPHA" => vec![class("[A-Za-z]")],
        "BIT" => vec![class("[01]")],
        "CHAR" => vec![class(r"[\x01-\x7f]")],
        "CR" => vec![class(r"\r")],
        "CRLF" => vec![calls(&["CR", "LF"])],
        "CTL" => vec![class(r"[\x00-\x1f\x7f]")],
        "DIGIT" => vec![class("[0-9]")],
        "DQUOTE" => vec![class("\"")],
        "HEXDIG" if redefines("DIGIT") => vec![calls(&["DIGIT"]), class("[A-Fa-f]")],
        "HEXDIG" => vec![class("[0-9A-Fa-f]")],
        "HTAB" => vec![class(r"\t")],
        "LF" => vec![class(r"\n")],
        "LWSP" => {
            let round = Expr::new(ExprKind::Group(vec![calls(&["WSP"]), calls(&["CRLF", "WSP"])]), span);
            vec![Alt::of([Expr::repeat(round, 0, None, span)], span)]
        }
        "OCTET" => vec![class(r"[\x00-\xff]")],
        "SP" => vec![class(" ")],
        "VCHAR" => vec![class("[!-~]")],
        "WSP" if redefines("SP") || redefines("HTAB") => vec![calls(&["SP"]), calls(&["HTAB"])],
        "WSP" => vec![class(r"[ \t]")],
        _ => unreachable!("`{spelling}` is no core rule"),
    };
    let name = Name { text: spelling.to_string(), span };
    Rule { name, alts, is_hidden: true, may_be_token: true, has_unseen_use: true, ..Rule::default() }
}
