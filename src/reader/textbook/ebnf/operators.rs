//! Settles the signs whose meaning depends on their neighbours, and warns where another one may be meant.

use super::Survey;
use crate::diagnostic::Diagnostic;
use crate::reader::textbook::scanner::Scanner;
use crate::reader::textbook::token::{starts_rule, Kind, Token};
use crate::source::{SourceFile, Span};

pub(super) fn settle(tokens: &[Token], survey: &Survey, scanner: &mut Scanner<'_>) -> Vec<Token> {
    warn_of_rare_full_stops(tokens, scanner);
    let mut done = Vec::new();
    let mut rest = tokens;
    while let [token, after @ ..] = rest {
        warn_of_other_meaning(rest, scanner);
        if let Some(count) = count(rest, survey, scanner) {
            done.push(Token { kind: Kind::Times(count), span: token.span.to(after[0].span) });
            rest = &after[1..];
        } else if let [Token { kind: Kind::Or, .. }, dots @ Token { kind: Kind::Sign('…'), .. }, Token { kind: Kind::Or, .. }, after @ ..] =
            rest
        {
            // `"a" | … | "z"` is a range.
            done.push(dots.clone());
            rest = after;
        } else {
            done.push(token.clone());
            rest = after;
        }
    }
    done
}

/// The number of a `3 * item` at the start of `tokens`. A bare number is a literal too, so `0* 1` is a repeat.
fn count(tokens: &[Token], survey: &Survey, scanner: &mut Scanner<'_>) -> Option<usize> {
    let file = scanner.file;
    let [number, star, item, ..] = tokens else { return None };
    if !is_number(number, file) || star.kind != Kind::Sign('*') || !starts_item(&tokens[2..]) {
        return None;
    }
    let count = file.slice(number.span).parse().unwrap_or(usize::MAX);
    let (span, is_attached) = (number.span.to(star.span), touches(number, star));
    let looks_like_suffix = is_attached && !touches(star, item);
    if looks_like_suffix && !survey.has_commas && (count < 2 || is_number(item, file)) {
        let message = "this is read as a repeat of the number, not as a count";
        scanner.warn_once(span, message, "put the number in quotes, or write a count as `3 * item`");
        return None;
    } else if looks_like_suffix || is_attached && count < 2 || is_number(item, file) {
        let message = "this is read as a count: exactly that many of the next item";
        scanner.warn_once(span, message, "write `item+` for one or more, and put a number in quotes to repeat it");
    }
    Some(count)
}

fn warn_of_other_meaning(tokens: &[Token], scanner: &mut Scanner<'_>) {
    let file = scanner.file;
    let [first, second, after @ ..] = tokens else { return };
    let is_in_angles = |token: &Token| file.slice(token.span).starts_with('<');
    match (&second.kind, after) {
        (Kind::Sign('-'), [last, ..]) if first.kind.character().is_some() && last.kind.character().is_some() => {
            let message = "this is read as an exception, not as a range";
            scanner.warn_once(first.span.to(last.span), message, r#"a range looks like "a" … "z", or [a-z]"#);
        }
        (Kind::Sign('{'), [number, next, ..])
            if touches(first, second)
                && is_number(number, file)
                && matches!(next.kind, Kind::Sign('}' | ','))
                && matches!(first.kind, Kind::Name(..) | Kind::Class(_) | Kind::Literal { .. } | Kind::Sign(')')) =>
        {
            let message = "this is read as a repeat of the number, not as a count of the item before it";
            scanner.warn_once(second.span.to(next.span), message, "a count looks like `3 * item`");
        }
        (Kind::Sign('+' | '*'), [next, ..])
            if is_in_angles(first) && !touches(first, second) && is_in_angles(next) && starts_item(after) =>
        {
            let message = "this sign is read as a repeat of the item before it, not as text to match";
            let hint = "put it in quotes to match it, or right after the item to repeat that";
            scanner.warn_once(second.span, message, hint);
        }
        (Kind::Define(_), [next, ..]) if matches!(next.kind, Kind::Sign(';') | Kind::End) || starts_rule(after) => {
            // Before the next rule, a comment on a later line is about that rule.
            let gap = file.slice(Span { start: second.span.end, end: next.span.start });
            let body = if next.kind == Kind::Sign(';') { gap } else { gap.lines().next().unwrap_or("") };
            if !body.trim().is_empty() {
                let warning = Diagnostic::warning(
                    first.span,
                    "this rule is only a comment, so it is read as matching the empty text",
                );
                scanner.report(warning.hint(r#"spell out what the comment describes, or write "" for the empty text"#));
            }
        }
        _ => {}
    }
}

/// Where most rules do without one, a `.` may be meant as any character.
fn warn_of_rare_full_stops(tokens: &[Token], scanner: &mut Scanner<'_>) {
    let stops: Vec<&Token> = tokens.iter().filter(|token| scanner.file.slice(token.span) == ".").collect();
    let rules = tokens.iter().filter(|token| token.kind.is_define()).count();
    if let Some(stop) = stops.first().filter(|_| 2 * stops.len() <= rules) {
        let message = "this `.` is read as the end of the rule, not as any character";
        scanner.warn_once(stop.span, message, "write [#x0-#x10FFFF] for any character, or \".\" for a full stop");
    }
}

fn starts_item(tokens: &[Token]) -> bool {
    tokens[0].kind.can_start_item() && !starts_rule(tokens)
}

fn touches(left: &Token, right: &Token) -> bool {
    left.span.end == right.span.start
}

fn is_number(token: &Token, file: &SourceFile) -> bool {
    file.slice(token.span).starts_with(|c: char| c.is_ascii_digit())
}
