//! Finds the uses of a variable in an action, from its neighbours alone. Where those do not settle it, it says so.

use crate::grammar::{is_rust_keyword, is_word_part, Code};
use crate::reader::code::{pieces, Dialect, Piece};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    Plain,
    /// `Point { x, y }`, where it also names a field.
    Shorthand,
    /// It may not be the variable, or may not be free to change.
    Unsure,
}

struct Part<'a> {
    piece: Piece,
    text: &'a str,
    start: usize,
    /// The index of the innermost bracket that is open.
    opener: Option<usize>,
}

/// How code should write the variable `name`.
pub(super) fn spelling(name: &str) -> String {
    format!("{name}{}", if is_rust_keyword(name) { "_" } else { "" })
}

pub(super) fn uses(code: &Code, name: &str) -> Vec<(Span, Use)> {
    if name == "_" || !code.text.contains(name) {
        return Vec::new();
    }
    let (parts, spelled) = (parts(code), spelling(name));
    let text = |index: usize| parts.get(index).map_or("", |part| part.text);
    let mut uses = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let is_raw = index >= 2 && (text(index - 2), text(index - 1)) == ("r", "#");
        let first = if is_raw { index - 2 } else { index };
        let span = Span { start: parts[first].start, end: part.start + part.text.len() };
        if part.piece == Piece::Quoted {
            add_placeholders(&parts, index, &spelled, &mut uses);
        } else if part.text == spelled || (is_raw && part.text == name) {
            uses.extend(judge(&parts, first, index).map(|usage| (span, usage)));
        } else if part.text == name && judge(&parts, first, index).is_some() {
            // In Rust this is the keyword, but in Python it is the variable.
            uses.push((span, Use::Unsure));
        }
    }
    uses
}

/// What the word in `first..=last` is, if it is a variable at all.
fn judge(parts: &[Part<'_>], first: usize, last: usize) -> Option<Use> {
    let before = |distance: usize| first.checked_sub(distance).map_or("", |index| parts[index].text);
    let after = |distance: usize| parts.get(last + distance).map_or("", |part| part.text);
    let is_member = (before(1) == "." && before(2) != ".") || (before(2), before(1)) == ("-", ">");
    let is_in_path = (before(2), before(1)) == (":", ":") || (after(1), after(2)) == (":", ":");
    let is_macro = after(1) == "!" && after(2) != "=";
    let opener = parts[first].opener;
    let starts_element = matches!(before(1), "{" | "(" | ",");
    let is_in_call = opener.is_some_and(|opener| parts[opener].text == "(");
    let is_named_argument = is_in_call && starts_element && after(1) == "=" && !matches!(after(2), "=" | ">");
    if is_member || is_in_path || is_macro {
        return None;
    }
    if is_named_argument {
        // In `format!`, placeholders then mean the argument.
        return has_macro(parts).then_some(Use::Unsure);
    }
    let follows_type = |opener: usize| opener > 0 && parts[opener - 1].text.starts_with(char::is_uppercase);
    let is_field = starts_element && opener.is_some_and(|opener| parts[opener].text == "{" && follows_type(opener));
    let may_be_block = || parts[..first].iter().any(|part| matches!(part.text, "if" | "while" | "for" | "match"));
    match (is_field, before(1), after(1)) {
        (true, _, ":") => None,
        (true, "{", "}") if may_be_block() => Some(Use::Unsure),
        (true, _, "," | "}") => Some(Use::Shorthand),
        _ => Some(Use::Plain),
    }
}

/// `{name}` and `{name:?}` in a string, where a macro or Python's `f` may read them.
fn add_placeholders(parts: &[Part<'_>], index: usize, name: &str, uses: &mut Vec<(Span, Use)>) {
    let Part { text, start, .. } = parts[index];
    let before = |distance: usize| index.checked_sub(distance).map_or("", |index| parts[index].text);
    let is_first_argument = (before(2), before(1)) == ("!", "(");
    for (at, _) in text.match_indices(name) {
        let (left, right) = (&text[..at], &text[at + name.len()..]);
        let braces = left.len() - left.trim_end_matches('{').len();
        let is_placeholder = braces % 2 == 1 && right.starts_with(['}', ':']);
        let usage = match is_placeholder {
            _ if left.ends_with(is_word_part) || right.starts_with(is_word_part) => continue,
            true if is_first_argument => Use::Plain,
            _ if before(1) == "f" || (has_macro(parts) && (is_placeholder || right.starts_with('$'))) => Use::Unsure,
            _ => continue,
        };
        uses.push((Span { start: start + at, end: start + at + name.len() }, usage));
    }
}

fn has_macro(parts: &[Part<'_>]) -> bool {
    parts.windows(2).any(|pair| pair[0].piece == Piece::Word && pair[1].text == "!")
}

/// Without space and comments.
fn parts(code: &Code) -> Vec<Part<'_>> {
    let is_rust = pieces(&code.text, Dialect::Rust).all(|(piece, _)| piece != Piece::Foreign);
    let (mut parts, mut open, mut start) = (Vec::new(), Vec::new(), code.span.start);
    for (piece, text) in pieces(&code.text, if is_rust { Dialect::Rust } else { Dialect::Python }) {
        if !matches!(piece, Piece::Space | Piece::Comment) {
            parts.push(Part { piece, text, start, opener: open.last().copied() });
        }
        match text {
            "(" | "[" | "{" => open.push(parts.len() - 1),
            ")" | "]" | "}" => _ = open.pop(),
            _ => {}
        }
        start += text.len();
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `marked` has `§` before a plain use, `¶` before a shorthand and `¿` before an unsure one.
    #[track_caller]
    fn check(name: &str, marked: &str) {
        let text = marked.replace(['§', '¶', '¿'], "");
        let mut found = text.clone();
        for (span, usage) in uses(&Code { text, span: Span::default() }, name).into_iter().rev() {
            found.insert(span.start, ['§', '¶', '¿'][usage as usize]);
        }
        assert_eq!(found, marked);
    }

    #[test]
    fn only_variables_count() {
        check("x", "f(§x.x, x::y, y::x, x!(), §x != 1, 0..§x, xy, 'x') // x");
        check("x", "A { x: §x, y: B { ¶x, z }, z: { §x } }");
        check("x", "if a == None { ¿x } else { §x }");
        check("x", r#"format!("x {§x} {{x}} {§x:?} {xy}"); write!(f, "{¿x}")"#);
        check("x", r#"f("{x}", x=§x, y='a x', z=f"{¿x.y}")"#);
        check("type", "(§r#type, §type_, ¿type)");
    }
}
