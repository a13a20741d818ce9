//! EBNF's `a - b` inside a token rule: an automaton that runs both, and accepts where only the first does.

use std::rc::Rc;

use super::dfa::Dfa;
use super::pattern::{Body, Pattern};
use super::token_rules::{Piece, TokenRules};
use crate::diagnostic::Diagnostic;
use crate::grammar::Rule;
use crate::source::Span;
use crate::support::graph::{postorder, reachable, reversed};

/// The first state is the start.
#[derive(Clone)]
pub(super) struct Difference(pub(super) Vec<State>);

#[derive(Clone)]
pub(super) struct State {
    pub(super) accepts: bool,
    /// Ranges of characters, with the state that they lead to.
    pub(super) edges: Vec<(Vec<(u32, u32)>, usize)>,
}

impl Difference {
    pub(super) fn can_be_empty(&self) -> bool {
        self.0[0].accepts
    }

    pub(super) fn can_start_with(&self, c: char) -> bool {
        self.0[0].edges.iter().flat_map(|edge| &edge.0).any(|&(first, last)| (first..=last).contains(&c.into()))
    }

    fn of(dfa: &Dfa) -> Self {
        let edges = Vec::from_iter((0..dfa.accepted.len()).map(|state| dfa.edges(state)));
        let graph = Vec::from_iter(edges.iter().map(|edges| Vec::from_iter(edges.iter().map(|edge| edge.1))));
        let accepts = |state: usize| dfa.accepted[state] == [0];
        let is_alive = reachable(&reversed(&graph), (0..graph.len()).filter(|&state| accepts(state)));
        // The automaton's state 0 is dead, and its start comes next.
        let mut states = Vec::new();
        for (state, mut edges) in edges.into_iter().enumerate().skip(1) {
            edges.retain(|edge| is_alive[edge.1]);
            edges.iter_mut().for_each(|edge| edge.1 -= 1);
            states.push(State { accepts: accepts(state), edges });
        }
        states.extend(states.is_empty().then(|| State { accepts: false, edges: Vec::new() }));
        Difference(states)
    }
}

/// Leaves no `Piece::Except` in `rules`, which are those of `tokens`.
pub(super) fn work_out(rules: TokenRules, tokens: &[Rule], report: &mut Vec<Diagnostic>) -> TokenRules {
    let (calls, mut rules) = (rules.call_graph(), Rc::new(rules));
    for rule in postorder(&calls, 0..calls.len()) {
        if !rules.bodies[rule].parts().iter().any(|part| matches!(part, Piece::Except(..))) {
            continue;
        }
        let (name, mut body) = (&tokens[rule].name, rules.bodies[rule].clone());
        if rules.are_recursive[rule] {
            let message = format!("the token rule `{}` has an exception and nests, which is not supported", name.text);
            report.push(Diagnostic::error(name.span, message).hint("move the exception to a rule of its own"));
        } else if let Err(error) = replace_in(&mut body, &rules, name.span) {
            report.push(error);
        }
        Rc::make_mut(&mut rules).bodies[rule] = body;
    }
    Rc::unwrap_or_clone(rules)
}

fn replace_in(piece: &mut Piece, rules: &Rc<TokenRules>, span: Span) -> Result<(), Diagnostic> {
    piece.children_mut().iter_mut().try_for_each(|child| replace_in(child, rules, span))?;
    if let Piece::Except(item, excluded) = piece {
        let sides = [Piece::clone(item), Piece::Text(excluded.clone())];
        let patterns = sides.map(|piece| Pattern::exhaustive(Body::Piece(rules.clone(), piece), span));
        *piece = Piece::Difference(Difference::of(&Dfa::build(&patterns, &[vec![0, 1]])?));
    }
    Ok(())
}
