//! Writes out what cpp-peglib's `%whitespace` and `%word` mean.
//!
//! White space is skipped at the start, and after each literal and each `< >`. Inside `< >` it is not, nor in the
//! rules that are called there, so those get a copy. Rules with parameters must have been expanded for this.

use std::collections::HashMap;

use crate::grammar::{call_graph, Alt, Atom, Expr, ExprKind, Rule, RuleId, Target, WHITESPACE_RULE, WORD_RULE};
use crate::notation::Notation;
use crate::reader::set_of;
use crate::source::{Sources, Span};
use crate::support::graph::{reachable, reversed};

/// How many steps it may take to find out whether a literal starts with a word.
const MOST_STEPS: usize = 200;

pub(super) fn write_out(rules: &mut Vec<Rule>, starts: &[RuleId], sources: &Sources) {
    let is_peg = |rule: &Rule| Notation::at(rule.name.span, sources) == Notation::Peg;
    let [whitespace, word] =
        [WHITESPACE_RULE, WORD_RULE].map(|name| rules.iter().position(|rule| rule.name.text == name && is_peg(rule)));
    if whitespace.or(word).is_none() {
        return;
    }
    let written = rules.clone();
    let has_stop =
        |&id: &RuleId| written[id].parts().any(|expr| literal_text(expr).is_some() || is_token(expr, sources));
    let is_affected = reachable(&reversed(&call_graph(&written)), (0..written.len()).filter(has_stop));
    let ways = Vec::from_iter((0..written.len()).map(|id| match Some(id) {
        rule if rule == word => (id, Place::InWord),
        rule if rule == whitespace => (id, Place::InToken),
        _ => (id, Place::Outside),
    }));
    let ids = ways.iter().copied().zip(0..).collect();
    let mut spacer =
        Spacer { written: &written, sources, whitespace, word, is_affected, ways, ids, keywords: Vec::new() };
    rules.clear();
    while let Some(&(id, place)) = spacer.ways.get(rules.len()) {
        if let Place::Keyword(index) = place {
            rules.push(spacer.keywords[index].clone());
            continue;
        }
        let mut rule = written[id].clone();
        if rules.len() != id {
            rule.instance += if place == Place::InWord { "<word>" } else { "<token>" };
        }
        if is_peg(&rule) {
            rule.alts.iter_mut().flat_map(|alt| &mut alt.items).for_each(|item| spacer.rewrite(&mut item.expr, place));
        }
        rules.push(rule);
    }
    if let Some(whitespace) = whitespace {
        rules[whitespace].alias = Some("white space".into());
        for &start in starts.iter().filter(|&&start| is_peg(&written[start]) && start != whitespace) {
            skip_before(start, whitespace, rules);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Outside,
    InToken,
    /// Here a literal may also stand before more letters.
    InWord,
    /// The rule is the one at this index of `Spacer::keywords`.
    Keyword(usize),
}

struct Spacer<'a> {
    written: &'a [Rule],
    sources: &'a Sources,
    whitespace: Option<RuleId>,
    word: Option<RuleId>,
    /// For each rule, whether it leads to a literal or a token.
    is_affected: Vec<bool>,
    /// For each rule to be, the one that it is made of.
    ways: Vec<(RuleId, Place)>,
    ids: HashMap<(RuleId, Place), RuleId>,
    keywords: Vec<Rule>,
}

impl Spacer<'_> {
    fn rewrite(&mut self, expr: &mut Expr, place: Place) {
        let (span, is_token) = (expr.span, is_token(expr, self.sources));
        let inner =
            if is_token && place == Place::Outside && self.whitespace.is_some() { Place::InToken } else { place };
        expr.children_mut().into_iter().for_each(|child| self.rewrite(child, inner));
        if let ExprKind::Atom(_, Target::Rule(callee)) = &mut expr.kind {
            *callee = self.copy_of(*callee, place);
        }
        let text = literal_text(expr);
        let gap = self.whitespace.filter(|_| place == Place::Outside && (is_token || text.is_some()));
        if place != Place::InWord && text.is_some_and(|text| self.starts_as_word(text)) {
            *expr = self.keyword(expr);
        }
        if let Some(whitespace) = gap {
            *expr = sequence([expr.clone(), call(whitespace, self.written, span)], span);
        }
    }

    fn starts_as_word(&self, text: &str) -> bool {
        let (rules, mut steps) = (self.written, MOST_STEPS);
        self.word.is_some_and(|word| after_choice(&rules[word].alts, text, rules, &mut steps).is_some())
    }

    /// The call of a rule for the literal. With its alias, an error wants the keyword at the start of a longer word.
    fn keyword(&mut self, literal: &Expr) -> Expr {
        let (Some(word), span) = (self.word, literal.span) else { return literal.clone() };
        let written = literal.to_string();
        let index = self.keywords.iter().position(|rule| rule.alias.as_ref() == Some(&written)).unwrap_or_else(|| {
            let item = Box::new(sequence([literal.clone(), call(word, self.written, span)], span));
            let items = [Expr::new(ExprKind::Lookahead { item, positive: false }, span), literal.clone()];
            let (instance, alts) = (format!("<{written}>"), vec![Alt::of(items, span)]);
            self.keywords.push(Rule { instance, alts, alias: Some(written.clone()), ..self.written[word].clone() });
            self.keywords.len() - 1
        });
        let id = self.id_of(word, Place::Keyword(index));
        Expr::new(ExprKind::Atom(Atom::Name(written, Vec::new()), Target::Rule(id)), span)
    }

    fn copy_of(&mut self, rule: RuleId, place: Place) -> RuleId {
        if self.is_affected[rule] {
            self.id_of(rule, place)
        } else {
            rule
        }
    }

    fn id_of(&mut self, rule: RuleId, place: Place) -> RuleId {
        *self.ids.entry((rule, place)).or_insert_with(|| {
            self.ways.push((rule, place));
            self.ways.len() - 1
        })
    }
}

/// Other calls of the entry rule skip nothing first, so they get a copy. But left recursion must stay one rule.
fn skip_before(start: RuleId, whitespace: RuleId, rules: &mut Vec<Rule>) {
    let first_callee = |alt: &Alt| alt.exprs().next()?.target()?.rule();
    let first_calls: Vec<Vec<RuleId>> =
        rules.iter().map(|rule| rule.alts.iter().filter_map(first_callee).collect()).collect();
    let is_left_recursive = reachable(&first_calls, first_calls[start].iter().copied())[start];
    if !is_left_recursive && rules.iter().any(|rule| rule.callees().contains(&start)) {
        let copy = rules.len();
        rules.push(Rule { instance: "<inner>".into(), ..rules[start].clone() });
        for rule in rules.iter_mut() {
            rule.walk_mut(&mut |expr| match &mut expr.kind {
                ExprKind::Atom(_, Target::Rule(callee)) if *callee == start => *callee = copy,
                _ => {}
            });
        }
    }
    let span = rules[start].name.span;
    let gap = Alt::of([call(whitespace, rules, span)], span).items;
    for alt in rules[start].alts.iter_mut().filter(|alt| first_callee(alt) != Some(start)) {
        alt.items.splice(..0, gap.clone());
    }
}

fn call(rule: RuleId, rules: &[Rule], beside: Span) -> Expr {
    let atom = Atom::Name(rules[rule].name.text.clone(), Vec::new());
    Expr::new(ExprKind::Atom(atom, Target::Rule(rule)), Span { start: beside.end, ..beside })
}

fn sequence(items: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    Expr::new(ExprKind::Group(vec![Alt::of(items, span)]), span)
}

fn literal_text(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Atom(Atom::Literal(literal), Target::Terminal(_)) => Some(&literal.text),
        _ => None,
    }
}

/// Whether it is written `< a >`. An argument may start with one, and is a group too.
fn is_token(expr: &Expr, sources: &Sources) -> bool {
    let ExprKind::Group(alts) = &expr.kind else { return false };
    alts.first().is_some_and(|alt| alt.span.start > expr.span.start)
        && sources.file(expr.span).slice(expr.span).starts_with('<')
}

/// What is left of `text` after a match.
fn after_choice<'a>(alts: &[Alt], text: &'a str, rules: &[Rule], steps: &mut usize) -> Option<&'a str> {
    alts.iter().find_map(|alt| alt.exprs().try_fold(text, |rest, expr| after(expr, rest, rules, steps)))
}

fn after<'a>(expr: &Expr, text: &'a str, rules: &[Rule], steps: &mut usize) -> Option<&'a str> {
    *steps = steps.checked_sub(1)?;
    match &expr.kind {
        ExprKind::Group(_) | ExprKind::Atom(_, Target::Rule(_)) => {
            after_choice(expr.alternatives(rules), text, rules, steps)
        }
        ExprKind::Atom(Atom::Literal(literal), _) => {
            let (head, rest) = text.split_at_checked(literal.text.len())?;
            (head == literal.text || (literal.any_case && head.eq_ignore_ascii_case(&literal.text))).then_some(rest)
        }
        ExprKind::Atom(Atom::Pattern(class), _) => {
            let class = set_of(class)?;
            text.strip_prefix(|c: char| class.iter().any(|range| (range.start()..=range.end()).contains(&c)))
        }
        ExprKind::Atom(..) => text.strip_prefix(|_: char| true),
        ExprKind::Optional(item) => after(item, text, rules, steps).or(Some(text)),
        ExprKind::Repeat { item, min, max, .. } => {
            let (mut rest, mut rounds) = (text, 0);
            while let Some(next) = after(item, rest, rules, steps).filter(|_| Some(rounds) != *max) {
                (rest, rounds) = (next, rounds + 1);
            }
            (rounds >= *min).then_some(rest)
        }
        ExprKind::Lookahead { item, positive } => {
            (after(item, text, rules, steps).is_some() == *positive).then_some(text)
        }
        _ => Some(text),
    }
}
