//! Reads the braces that repeat an item of a `.gram` file, and tells them from an action.

use unicode_ident::is_xid_continue;

use super::cursor::Cursor;
use super::token::{is_name, Token};
use crate::diagnostic::Diagnostic;
use crate::grammar::syntax::SyntaxKind;
use crate::grammar::{is_count, Expr, ExprKind, Name, Times};
use crate::source::Span;

pub(crate) const HOW_TO_COUNT: &str = "a count touches a plain item or a group, as in `a{2,4}` or `(a b?){3}`";

/// The item, which starts at `first`, with its count if one follows.
pub(super) fn counted(cursor: &mut Cursor<'_>, item: Expr, first: Span) -> Result<Expr, Diagnostic> {
    if cursor.peek() != Token::OpenBrace || !cursor.is_adjacent() {
        return Ok(item);
    }
    let (min, max, times) = match times(cursor)? {
        Some(times) => (0, None, Some(Box::new(times))),
        None => {
            let Some((min, max)) = bounds(cursor) else { return Ok(item) };
            (min, max, None)
        }
    };
    let kind = ExprKind::Repeat { item: Box::new(item), separator: None, min, max, times };
    Ok(Expr::new(kind, cursor.span_from(first)))
}

/// `'{' NUMBER '}' | '{' NUMBER? ',' NUMBER? '}'`
fn bounds(cursor: &mut Cursor<'_>) -> Option<(usize, Option<usize>)> {
    let rest = &cursor.rest()[1..];
    let inside = &rest[..rest.find(|c: char| !c.is_ascii_digit() && c != ',' && c != ' ')?];
    let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
    let numbers = [least.trim(), most.trim()];
    if !rest[inside.len()..].starts_with('}') || !is_count(inside) || numbers.iter().any(|it| it.contains(' ')) {
        return None;
    }
    let start = cursor.checkpoint();
    cursor.bump_bytes(SyntaxKind::Count, inside.len() + 2);
    // A number was a working action before there were counts, and stays one.
    let ends_alternative = !cursor.peek().starts_item() && !matches!(cursor.peek(), Token::Arrow | Token::OpenBrace);
    if cursor.is_in_typed_rule && ends_alternative && !inside.contains(',') {
        cursor.rewind(start);
        return None;
    }
    let [min, max] = numbers.map(|digits| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX)));
    Some((min.unwrap_or(0), max))
}

/// `'{\' NAME (':hex' | ':be' | ':le')? '}'`
fn times(cursor: &mut Cursor<'_>) -> Result<Option<Times>, Diagnostic> {
    let rest = cursor.rest().strip_prefix("{\\").unwrap_or("");
    let (label, after) = rest.split_at(rest.find(|c| !is_xid_continue(c)).unwrap_or(rest.len()));
    if !is_name(label) {
        return Ok(None);
    }
    let is_next = |suffix: &str| after.strip_prefix(suffix).is_some_and(|rest| rest.starts_with('}'));
    let Some((form, suffix, _)) = Times::FORMS.into_iter().find(|form| is_next(form.1)) else {
        let error = Diagnostic::error(cursor.span(), "this is no count");
        return Err(error.hint(format!("write `{{\\{label}}}`, or add `:hex`, `:be` or `:le` after the label")));
    };
    cursor.bump_bytes(SyntaxKind::Count, 2);
    let label = Name { text: label.to_string(), span: cursor.bump_as(SyntaxKind::Backreference) };
    cursor.bump_bytes(SyntaxKind::Count, suffix.len() + 1);
    Ok(Some(Times { label, form, is_token: false }))
}
