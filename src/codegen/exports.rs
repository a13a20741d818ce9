//! Decides which names the file offers, leaving to a header those that it wants for itself.

use std::collections::HashSet;

use super::Shape;
use crate::check::Checked;
use crate::grammar::{Code, ExprKind, Rule};
use crate::reader::code::{pieces, Dialect, Piece};

/// The names that headers and trailers define or import at their top level; `*` for a glob import.
pub(super) fn declared_names(grammar: &Checked) -> HashSet<&str> {
    let mut names = HashSet::new();
    for code in grammar.settings.headers.iter().chain(&grammar.settings.trailers) {
        let parts = significant(code);
        let (mut depth, mut in_use) = (0usize, false);
        for (index, &part) in parts.iter().enumerate() {
            let next = parts.get(index + 1).copied().unwrap_or("");
            match part {
                "{" => depth += 1,
                "}" => depth = depth.saturating_sub(1),
                ";" => in_use = false,
                "use" if depth == 0 => in_use = true,
                "struct" | "enum" | "union" | "type" | "trait" | "mod" | "fn" | "static" | "const" if depth == 0 => {
                    names.insert(next);
                }
                _ if in_use && matches!(next, "," | "}" | ";") => drop(names.insert(part)),
                _ => {}
            }
        }
    }
    names
}

pub(super) fn exports(grammar: &Checked, shape: &Shape, declared: &HashSet<&str>) -> Vec<&'static str> {
    let tree =
        ["Children", "Descendants", "Node", "OwnedTree", "Rule", "SourceComment", "TerminalKind", "Tree", "parse"];
    // The parser's own name goes first.
    let class = grammar.settings.class.as_ref().map(|class| class.text.as_str());
    let tree = tree
        .into_iter()
        .chain(grammar.views.as_ref().map(|_| "ast"))
        .filter(|&name| !shape.has_values && Some(name) != class);
    // Two glob imports of one name are ambiguous, so ours gives way unless the grammar writes it as ours is written.
    let has_token = shape.has_values && (!declared.contains("*") || writes_our_token(grammar));
    let others = [Some("ParseError"), has_token.then_some("Token"), shape.has_externs.then_some("TokenKind")];
    // A grammar from before these may get its own from a glob import.
    let is_taken = |name| Some(name) == class || (declared.contains("*") && mentions(grammar, name));
    let tools = ["EditError", "Edits", "Event", "TreeIndex", "Walk"].into_iter().filter(|_| !shape.has_values);
    let newer = ["ErrorKind", "Lines"]
        .into_iter()
        .chain(tools)
        .chain(shape.is_stream.then_some("Records"))
        .chain(grammar.settings.complete.map(|_| "Completion"))
        .filter(|&name| !is_taken(name));
    tree.chain(others.into_iter().flatten()).chain(newer).filter(|name| !declared.contains(name)).collect()
}

/// Whether a header or a type says `Token<` or takes a `Token` as an argument.
fn writes_our_token(grammar: &Checked) -> bool {
    let is_ours = |parts: &[&str]| {
        matches!(parts, [before, "Token", "<"] if *before != ":") || matches!(parts, [":" | "&", "Token", ")" | ","])
    };
    types_and_headers(grammar).any(|code| [vec![""], significant(code)].concat().windows(3).any(is_ours))
}

/// Whether any of the grammar's Rust code has this name.
fn mentions(grammar: &Checked, name: &str) -> bool {
    let actions = grammar.rules.iter().flat_map(Rule::all_alts).filter_map(|alt| alt.action.as_ref());
    let predicates = grammar.rules.iter().flat_map(Rule::parts).filter_map(|expr| match &expr.kind {
        ExprKind::Predicate { code, .. } => Some(code),
        _ => None,
    });
    let mut all = types_and_headers(grammar).chain(actions).chain(predicates).chain(&grammar.settings.state);
    all.any(|code| significant(code).contains(&name))
}

fn types_and_headers(grammar: &Checked) -> impl Iterator<Item = &Code> {
    let labels = grammar.rules.iter().flat_map(Rule::all_alts).flat_map(|alt| &alt.items);
    let types =
        grammar.rules.iter().filter_map(|rule| rule.ty.as_ref()).chain(labels.filter_map(|item| item.ty.as_ref()));
    types.chain(&grammar.settings.headers).chain(&grammar.settings.trailers)
}

fn significant(code: &Code) -> Vec<&str> {
    let parts = pieces(&code.text, Dialect::Rust).filter(|(piece, _)| !matches!(piece, Piece::Space | Piece::Comment));
    parts.map(|(_, text)| text).collect()
}
