//! Rules as text without their actions, a line for each alternative.

use super::levels::{self, Group, Heading};
use super::printable;
use crate::grammar::{Alt, Expr, Rule, RuleId};
use crate::source::Span;

const NEXT_ALTERNATIVE: &str = "\n    | ";
const MARKER_WIDTH: usize = "%right ".len();

/// The text of all rules, in which each item can be marked.
///
/// The grammar's files would not do: actions bury the items, and each use of a parameter has the
/// place of its argument, in some other rule.
pub(super) struct Listing {
    text: String,
    /// For each rule that is written in the grammar. The inner rungs come after those.
    pub(super) blocks: Vec<Block>,
    /// For each rule.
    pub(super) rules: Vec<Listed>,
}

/// The text of one rule.
pub(super) struct Block {
    pub(super) span: Span,
    /// Where its name and flags end.
    pub(super) head_end: usize,
    pub(super) groups: Vec<Group>,
}

#[derive(Clone, Default)]
pub(super) struct Listed {
    /// An inner rung has its heading in it.
    pub(super) name: String,
    /// The rule in whose block its alternatives are.
    pub(super) block: RuleId,
    /// What it tries, if it is a rung.
    pub(super) heading: Option<Heading>,
}

/// Where an alternative is in the listing.
struct Line {
    whole: Span,
    /// Without the marker, since a rule named `left` must not be found in `%left`.
    items: Span,
}

impl Listing {
    /// Lists the rules, and moves the spans of their alternatives and items into the listing. The alternative by
    /// which a rung falls back on the next is not written anywhere, and gets empty spans.
    pub(super) fn relocate(rules: &mut [Rule]) -> Self {
        let mut listing =
            Listing { text: String::new(), blocks: Vec::new(), rules: vec![Listed::default(); rules.len()] };
        for id in 0..rules.iter().take_while(|rule| !rule.is_inner_level()).count() {
            let (name, lines) = (printable(&rules[id].full_name()), listing.append(&rules[id], id));
            listing.rules[id] = Listed { name: name.clone(), block: id, heading: None };
            if rules[id].level.is_none() {
                for (alt, line) in rules[id].alts.iter_mut().zip(&lines) {
                    move_to(alt, Some(line), &listing.text);
                }
                continue;
            }
            for (rung, heading) in levels::rungs(rules, id, &listing.blocks[id].groups) {
                let name = if rung == id { name.clone() } else { format!("{name} ({heading})") };
                listing.rules[rung] = Listed { name, block: id, heading: Some(heading) };
                for alt in &mut rules[rung].alts {
                    move_to(alt, alt.number.map(|number| &lines[number]), &listing.text);
                }
            }
        }
        listing
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    fn append(&mut self, rule: &Rule, id: RuleId) -> Vec<Line> {
        let (alts, groups, text) = (rule.written_alts(), levels::groups(rule, id), &mut self.text);
        let (start, flag) = (text.len(), if rule.is_scannerless { " (scannerless)" } else { "" });
        *text += &format!("{}{flag}:", printable(&rule.full_name()));
        let (head_end, mut lines) = (text.len(), Vec::new());
        for alt in alts {
            text.push_str(if alts.len() > 1 || !groups.is_empty() { NEXT_ALTERNATIVE } else { " " });
            let marker_start = text.len();
            if !groups.is_empty() {
                let marker = alt.marker.map_or(String::new(), |(side, _)| format!("%{}", side.word()));
                *text += &format!("{marker:MARKER_WIDTH$}");
            }
            let items_start = text.len();
            *text += &printable(&Alt { marker: None, ..alt.clone() }.to_string());
            let items = Span { start: items_start, end: text.len() };
            let whole = if alt.marker.is_some() { Span { start: marker_start, ..items } } else { items };
            lines.push(Line { whole, items });
        }
        self.blocks.push(Block { span: Span { start, end: text.len() }, head_end, groups });
        lines
    }
}

fn move_to(alt: &mut Alt, line: Option<&Line>, text: &str) {
    alt.span = line.map_or(Span::default(), |line| line.whole);
    let items = line.map_or(Span::default(), |line| line.items);
    locate(alt.items.iter_mut().map(|item| &mut item.expr).collect(), items, text);
}

/// Finds `exprs`, in their order, in the text of what they are part of.
fn locate(exprs: Vec<&mut Expr>, whole: Span, text: &str) {
    let mut from = whole.start;
    for expr in exprs {
        let own = printable(&expr.to_string());
        // The group in `[a b]` has no brackets of its own, and so is not found.
        let start = text[from..whole.end].find(&own).map(|at| from + at);
        let span = start.map_or(whole, |start| Span { start, end: start + own.len() });
        (expr.span, from) = (span, span.end);
        locate(expr.children_mut(), span, text);
    }
}
