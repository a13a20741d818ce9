//! Finds the dots that a number takes from the item next to it: `1..2` is cut into `1.` and `.2`.

use super::properties::Properties;
use super::Checked;
use crate::diagnostic::Diagnostic;
use crate::grammar::{call_graph, Alt, Expr, ExprKind, Target, TerminalId};
use crate::lexer::Definition;
use crate::runtime::lex::automaton::Scanner;
use crate::runtime::lex::terminals::{Spelling, START_STATE};
use crate::support::graph::{fixpoint, leading};

pub(super) fn dots_taken_by_numbers(grammar: &Checked, properties: &Properties<'_>) -> Vec<Diagnostic> {
    if !grammar.settings.externs.is_empty() {
        return Vec::new();
    }
    let edge = |side, is_wanted: &dyn Fn(TerminalId) -> bool| Edge {
        grammar,
        properties,
        side,
        is_wanted: (0..grammar.terminals.len()).map(is_wanted).collect(),
        of_rules: vec![None; grammar.rules.len()],
    };
    let takes_dot_after = |id| matches_one(grammar, id) && match_length(grammar, id, "1..") == 2;
    let takes_dot_before =
        |id| is_token(grammar, id) && matches_one(grammar, id) && match_length(grammar, id, ".1") == 2;
    let conflicts = [
        Conflict {
            left: edge(Side::Last, &takes_dot_after).through_rules(),
            right: edge(Side::First, &|id| literal(grammar, id).starts_with("..")).through_rules(),
            taken: "1.",
        },
        // Through rules this would object to every `atom '.' NAME`, though nobody writes `1.name`.
        Conflict {
            left: edge(Side::Last, &takes_dot_after),
            right: edge(Side::First, &|id| literal(grammar, id).starts_with('.')),
            taken: "1.",
        },
        Conflict {
            left: edge(Side::Last, &|id| is_token(grammar, id) && literal(grammar, id) == "."),
            right: edge(Side::First, &takes_dot_before),
            taken: ".1",
        },
    ];
    let first_in = |sequence: &[&Expr]| conflicts.iter().find_map(|conflict| conflict.find(sequence));
    let mut warnings = Vec::new();
    for rule in grammar.rules.iter().filter(|rule| !rule.is_invalid) {
        for alt in rule.all_alts() {
            warnings.extend(first_in(&alt.exprs().collect::<Vec<_>>()));
        }
        for expr in rule.parts() {
            if let ExprKind::Repeat { item, separator: Some(separator), .. } = &expr.kind {
                warnings.extend(first_in(&[item, separator, item]));
            }
        }
    }
    warnings
}

fn literal(grammar: &Checked, id: TerminalId) -> &str {
    match &grammar.terminals[id].definition {
        Definition::Literal(literal) => &literal.text,
        _ => "",
    }
}

fn is_token(grammar: &Checked, id: TerminalId) -> bool {
    grammar.lexer.spelling(id).is_none()
}

/// Whether the terminal is a pattern that matches `1`.
fn matches_one(grammar: &Checked, id: TerminalId) -> bool {
    use Definition::{Builtin, Inline, Named, TokenRule};
    if !matches!(grammar.terminals[id].definition, Builtin(_) | Inline(_) | Named(_) | TokenRule(..)) {
        return false;
    } else if !is_token(grammar, id) {
        return match_length(grammar, id, "1") == 1;
    }
    let lexicon = &grammar.lexer.tokens.lexicon;
    lexicon.terminals[id].contains(&Scanner::default().scan(&lexicon.automaton, START_STATE, "1", 0).kind)
}

/// How much of `text` is taken where a rule asks for the terminal: the first token, whichever it is, or its own match.
fn match_length(grammar: &Checked, id: TerminalId, text: &str) -> usize {
    let (automaton, start) = match grammar.lexer.spelling(id) {
        None => (&grammar.lexer.tokens.lexicon.automaton, START_STATE),
        Some(&(Spelling::Pattern(start), _)) => (&grammar.lexer.patterns.automaton, start),
        Some((Spelling::Exact(_), _)) => return 0,
    };
    Scanner::default().scan(automaton, start, text, 0).end
}

/// Two terminals that make the one token `taken` where they touch.
struct Conflict<'a> {
    left: Edge<'a>,
    right: Edge<'a>,
    taken: &'static str,
}

impl Conflict<'_> {
    fn find(&self, sequence: &[&Expr]) -> Option<Diagnostic> {
        let mut before = None;
        for expr in sequence {
            if let Some((left, right)) = before.zip(self.right.in_item(expr)) {
                let [left, right] = [left, right].map(|id: TerminalId| &self.left.grammar.terminals[id].name);
                let message = format!("{left} cannot touch {right} here: `{}` is read as one number", self.taken);
                let hint = r"define numbers of your own, as in `NUMBER: /[0-9]+/` or `/[0-9]+(\.[0-9]+)?/`";
                return Some(Diagnostic::warning(expr.span, message).hint(hint));
            }
            before = self.left.in_item(expr).or(before.filter(|_| self.left.may_pass(expr)));
        }
        None
    }
}

#[derive(Clone, Copy)]
enum Side {
    First,
    Last,
}

/// Finds one of the wanted terminals at one side of a match.
struct Edge<'a> {
    grammar: &'a Checked,
    properties: &'a Properties<'a>,
    side: Side,
    is_wanted: Vec<bool>,
    of_rules: Vec<Option<TerminalId>>,
}

impl Edge<'_> {
    fn through_rules(mut self) -> Self {
        let rules = &self.grammar.rules;
        fixpoint(&call_graph(rules), |id| {
            if self.of_rules[id].is_some() || rules[id].is_invalid {
                return false;
            }
            self.of_rules[id] = self.in_choice(&rules[id].alts);
            self.of_rules[id].is_some()
        });
        self
    }

    fn in_item(&self, expr: &Expr) -> Option<TerminalId> {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Terminal(id)) => self.is_wanted[id].then_some(id),
            &ExprKind::Atom(_, Target::Rule(rule)) => self.of_rules[rule],
            ExprKind::Group(alts) => self.in_choice(alts),
            ExprKind::Optional(item) | ExprKind::Forced(item) | ExprKind::Repeat { item, .. } => self.in_item(item),
            _ => None,
        }
    }

    fn in_choice(&self, alts: &[Alt]) -> Option<TerminalId> {
        alts.iter().find_map(|alt| match self.side {
            Side::First => self.in_sequence(alt.exprs()),
            Side::Last => self.in_sequence(alt.exprs().rev()),
        })
    }

    fn in_sequence<'e>(&self, exprs: impl Iterator<Item = &'e Expr>) -> Option<TerminalId> {
        leading(exprs, |expr| self.may_pass(expr)).find_map(|expr| self.in_item(expr))
    }

    /// A test is not passed, since it may be there to keep the two apart.
    fn may_pass(&self, expr: &Expr) -> bool {
        !expr.is_assertion() && self.properties.can_be_empty(expr)
    }
}
