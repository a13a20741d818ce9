//! Lays out one rule or directive.

use super::words::Word;
use super::writer::{Writer, INDENT};
use crate::grammar::syntax::SyntaxKind;
use crate::grammar::{is_count, Alt, Expr, ExprKind, Rule};

const WIDTH: usize = 120;
/// Where the items of a level start: after `    | %right `.
const LEVEL_COLUMN: usize = 13;

/// A rule's body, or a pair of brackets in it.
struct Block {
    /// That of the line on which it opens.
    outer_indent: usize,
    /// Whether its current alternative starts a line with a `|`, so that the rest of it must stand deeper.
    follows_bar: bool,
}

pub(super) fn write_directive(words: &[Word<'_>], writer: &mut Writer) {
    writer.write(words[0].text);
    for word in &words[1..] {
        let is_name = word.kind == SyntaxKind::DirectiveName;
        if !word.comments.is_empty() || (word.line_ends > 0 && !is_name) {
            break_before(word, INDENT, INDENT, writer);
        } else if !is_name && word.text != "." && word.kind != SyntaxKind::DirectiveField {
            writer.write(" ");
        }
        writer.write(word.text);
    }
}

pub(super) fn write_rule(mut words: Vec<Word<'_>>, rule: &Rule, writer: &mut Writer) {
    let body = words.iter().position(|word| word.text == ":").map_or(words.len(), |colon| colon + 1);
    drop_idle_breaks(&mut words, body);
    if words[body].text == "|" && words[body].line_ends == 0 {
        words.remove(body);
    }
    let is_listed = words[body].text == "|" || (rule.alts.len() > 1 && !fits_one_line(&words, rule));
    if is_listed {
        list_alternatives(&mut words, body);
    }
    let mut on_levels = alternatives_on_levels(rule).into_iter();
    let mut blocks = vec![Block { outer_indent: 0, follows_bar: false }];
    writer.write(words[0].text);
    for (index, word) in words.iter().enumerate().skip(1) {
        let (previous, depth) = (&words[index - 1], blocks.len() - 1);
        let block = &mut blocks[depth];
        if word.line_ends > 0 {
            block.follows_bar |= word.text == "|";
            let inner_indent = block.outer_indent + INDENT * (1 + usize::from(block.follows_bar && word.text != "|"));
            break_before(word, inner_indent, if word.is_closer() { block.outer_indent } else { inner_indent }, writer);
        } else if has_space_between(previous, word, index < body) {
            writer.write(" ");
        }
        if is_listed && depth == 0 && word.line_ends == 0 {
            let is_on_level = previous.text == "|" && on_levels.next() == Some(true);
            if (is_on_level && word.text != "%") || previous.kind == SyntaxKind::Marker {
                writer.pad_to(LEVEL_COLUMN);
            }
        }
        writer.write(word.text);
        if word.is_opener() {
            blocks.push(Block { outer_indent: writer.indent, follows_bar: false });
        } else if word.is_closer() {
            blocks.pop();
        }
    }
}

/// The comments get `comment_indent` even before a closing bracket, since they are inside it.
fn break_before(word: &Word<'_>, comment_indent: usize, indent: usize, writer: &mut Writer) {
    word.comments.iter().for_each(|comment| writer.comment(comment, comment_indent));
    writer.start_line(indent, word.line_ends > 1);
}

/// Joins what belongs together, such as a label and its item, unless a comment stands between.
fn drop_idle_breaks(words: &mut [Word<'_>], body: usize) {
    for index in 1..words.len() {
        let (previous, word) = (&words[index - 1], &words[index]);
        let is_at_bracket = previous.is_opener() || word.is_closer();
        let is_in_marker = previous.kind == SyntaxKind::Marker || previous.text == "->";
        let may_break = index >= body && !is_in_marker && (is_at_bracket || has_space_between(previous, word, false));
        if word.comments.is_empty() && !may_break {
            words[index].line_ends = 0;
        }
    }
    // No blank line stands between a rule's name and its first alternative.
    let first = &mut words[body];
    match first.comments.iter_mut().find(|comment| comment.line_ends > 0) {
        Some(comment) => comment.line_ends = 1,
        None => first.line_ends = first.line_ends.min(1),
    }
}

fn fits_one_line(words: &[Word<'_>], rule: &Rule) -> bool {
    let is_broken = words[1..].iter().any(|word| word.line_ends > 0 || word.text.contains('\n'));
    let body = words.iter().position(|word| word.text == ":").unwrap_or(0);
    let spaces = (1..words.len()).filter(|&at| has_space_between(&words[at - 1], &words[at], at <= body)).count();
    let width = spaces + words.iter().map(|word| word.text.chars().count()).sum::<usize>();
    !is_broken && width <= WIDTH && rule.alts.iter().all(|alt| alt.marker.is_none())
}

/// Starts a line with a `|` for each of the rule's own alternatives.
fn list_alternatives(words: &mut Vec<Word<'_>>, body: usize) {
    if words[body].text != "|" {
        let first = &mut words[body];
        let bar = Word { comments: std::mem::take(&mut first.comments), line_ends: first.line_ends, ..Word::bar() };
        first.line_ends = 0;
        words.insert(body, bar);
    }
    let mut depth = 0;
    for word in &mut words[body..] {
        depth = depth + usize::from(word.is_opener()) - usize::from(word.is_closer());
        if depth == 0 && word.text == "|" {
            word.line_ends = word.line_ends.max(1);
        }
    }
}

/// For each alternative, whether it is an operator on a level of precedence. Operands are not lined up with those.
fn alternatives_on_levels(rule: &Rule) -> Vec<bool> {
    let first_level = rule.alts.iter().position(|alt| alt.marker.is_some()).unwrap_or(rule.alts.len());
    let is_operator = |alt: &Alt| alt.exprs().take(1).chain(alt.exprs().next_back()).any(|expr| is_use_of(rule, expr));
    rule.alts.iter().enumerate().map(|(index, alt)| index >= first_level && is_operator(alt)).collect()
}

fn is_use_of(rule: &Rule, expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Optional(item) => is_use_of(rule, item),
        _ => expr.name() == Some(&rule.name.text),
    }
}

fn has_space_between(previous: &Word<'_>, word: &Word<'_>, is_in_heading: bool) -> bool {
    match (previous.text, word.text) {
        ("{\\" | "(" | "[" | "<" | "&" | "!" | "=" | "." | "\\" | "%", _) => false,
        (_, ")" | "]" | ">" | "<" | "?" | "*" | "+" | "=" | "." | "," | ":") => false,
        _ if is_in_heading => word.kind != SyntaxKind::Type,
        // A space would hide the slip in `NUMBER{6}` from the check that warns of it.
        (_, action) if word.kind == SyntaxKind::Action => !(word.is_adjacent && is_count(&action[1..action.len() - 1])),
        _ => !matches!(word.kind, SyntaxKind::Type | SyntaxKind::AnyCase | SyntaxKind::Count),
    }
}
