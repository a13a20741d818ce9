//! Token rules as the automaton needs them: with their patterns read, and their names resolved.

use std::collections::HashMap;

use regex_syntax::hir::Hir;

use super::difference::Difference;
use super::pattern;
use super::{builtin, octets, Definition, Request};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind};
use crate::support::graph::{cycles, fixpoint, leading, reachable, reversed, update};

#[derive(Clone)]
pub(super) enum Piece {
    Text(Hir),
    /// The end of the input.
    End,
    Call(usize),
    Sequence(Vec<Piece>),
    Choice(Vec<Piece>),
    Repeat(Box<Piece>, Bounds),
    /// EBNF's `a - b`, until it is a `Difference`.
    Except(Box<Piece>, Hir),
    Difference(Difference),
}

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) min: u32,
    pub(super) max: Option<u32>,
    pub(super) is_lazy: bool,
}

/// All of a grammar's tokens, since a token rule may use those that are one pattern too. None is left-recursive.
#[derive(Clone, Default)]
pub(super) struct TokenRules {
    indexes: HashMap<String, usize>,
    pub(super) bodies: Vec<Piece>,
    are_empty: Vec<bool>,
    /// For each rule, the number of the cycle that it is in.
    pub(super) cycles: Vec<Option<u32>>,
    /// For each rule, whether it leads to one in a cycle, and whether to the end of the input.
    pub(super) are_recursive: Vec<bool>,
    pub(super) see_end: Vec<bool>,
}

impl TokenRules {
    /// The checks have reported the items that a token rule cannot have. Those match nothing.
    pub(super) fn of(request: &Request<'_>, report: &mut Vec<Diagnostic>) -> Self {
        let (tokens, mut all) = (request.tokens, TokenRules::default());
        if !tokens.iter().any(|token| token.is_token_rule) {
            return all;
        }
        all.indexes = tokens.iter().map(|token| token.name.text.clone()).zip(0..).collect();
        all.bodies = tokens.iter().map(|token| all.choice(&token.alts, request, report)).collect();
        all.are_empty = vec![false; tokens.len()];
        fixpoint(&all.call_graph(), |rule| {
            all.can_be_empty(&all.bodies[rule]) && update(&mut all.are_empty[rule], true)
        });

        let left_calls = Vec::from_iter(all.bodies.iter().map(|body| callees(all.leading_pieces(body))));
        for (rule, _) in cycles(&left_calls).into_iter().enumerate().filter(|(_, cycle)| cycle.is_some()) {
            let name = &tokens[rule].name;
            let error = Diagnostic::error(name.span, format!("the token rule `{}` is left-recursive", name.text));
            report.push(error.hint("a token rule must read something before it calls itself; write a repeat"));
            all.bodies[rule] = Piece::Text(Hir::fail());
        }
        let calls = all.call_graph();
        let leading_to = |is_wanted: &dyn Fn(usize) -> bool| {
            reachable(&reversed(&calls), (0..calls.len()).filter(|&rule| is_wanted(rule)))
        };
        all.cycles = cycles(&calls);
        all.are_recursive = leading_to(&|rule| all.cycles[rule].is_some());
        all.see_end = leading_to(&|rule| all.bodies[rule].parts().iter().any(|part| matches!(part, Piece::End)));
        super::difference::work_out(all, tokens, report)
    }

    pub(super) fn index_of(&self, name: &str) -> usize {
        self.indexes[name]
    }

    pub(super) fn call_graph(&self) -> Vec<Vec<usize>> {
        self.bodies.iter().map(|body| callees(body.parts())).collect()
    }

    pub(super) fn can_be_empty(&self, piece: &Piece) -> bool {
        match piece {
            Piece::Text(hir) => pattern::can_be_empty(hir),
            Piece::End => true,
            Piece::Call(rule) => self.are_empty[*rule],
            Piece::Sequence(parts) => parts.iter().all(|part| self.can_be_empty(part)),
            Piece::Choice(parts) => parts.iter().any(|part| self.can_be_empty(part)),
            Piece::Repeat(item, bounds) => bounds.min == 0 || self.can_be_empty(item),
            Piece::Except(item, excluded) => self.can_be_empty(item) && !pattern::can_be_empty(excluded),
            Piece::Difference(difference) => difference.can_be_empty(),
        }
    }

    pub(super) fn can_start_with(&self, piece: &Piece, c: char) -> bool {
        let (mut pending, mut is_seen) = (vec![piece], vec![false; self.bodies.len()]);
        while let Some(body) = pending.pop() {
            for piece in self.leading_pieces(body) {
                match piece {
                    Piece::Text(hir) if pattern::can_start_with(hir, c) => return true,
                    Piece::Difference(difference) if difference.can_start_with(c) => return true,
                    &Piece::Call(rule) if update(&mut is_seen[rule], true) => pending.push(&self.bodies[rule]),
                    _ => {}
                }
            }
        }
        false
    }

    /// The parts of `body` that a match can come to before it has read anything.
    fn leading_pieces<'a>(&self, body: &'a Piece) -> Vec<&'a Piece> {
        let (mut pieces, mut next) = (vec![body], 0);
        while let Some(&piece) = pieces.get(next) {
            match piece {
                Piece::Sequence(parts) => pieces.extend(leading(parts, |part| self.can_be_empty(part))),
                _ => pieces.extend(piece.children()),
            }
            next += 1;
        }
        pieces
    }

    fn choice(&self, alts: &[Alt], request: &Request<'_>, report: &mut Vec<Diagnostic>) -> Piece {
        let mut choices = Vec::new();
        for alt in alts {
            let parts = alt.exprs().map(|expr| self.piece(expr, request, report)).collect();
            choices.push(sole_or(Piece::Sequence, parts));
        }
        sole_or(Piece::Choice, choices)
    }

    fn piece(&self, expr: &Expr, request: &Request<'_>, report: &mut Vec<Diagnostic>) -> Piece {
        let repeat = |item: Piece, min: usize, max: Option<usize>| {
            let bounds = Bounds { min: min as u32, max: max.map(|max| max as u32), is_lazy: expr.is_lazy };
            Piece::Repeat(Box::new(item), bounds)
        };
        let mut inner = |expr: &Expr| self.piece(expr, request, report);
        match &expr.kind {
            ExprKind::Atom(atom, _) => self.atom(atom, expr, request, report),
            ExprKind::Group(alts) => self.choice(alts, request, report),
            ExprKind::Optional(item) => repeat(inner(item), 0, Some(1)),
            ExprKind::Repeat { item, separator: None, min, max, .. } => repeat(inner(item), *min, *max),
            ExprKind::Repeat { item, separator: Some(separator), min, .. } => {
                let item = inner(item);
                let further = repeat(Piece::Sequence(vec![inner(separator), item.clone()]), 0, None);
                repeat(Piece::Sequence(vec![item, further]), *min, Some(1))
            }
            ExprKind::Except { item, excluded } => match (inner(item), inner(excluded)) {
                (item, Piece::Text(excluded)) => Piece::Except(Box::new(item), excluded),
                (item, _) => item,
            },
            _ => Piece::Text(Hir::fail()),
        }
    }

    fn atom(&self, atom: &Atom, expr: &Expr, request: &Request<'_>, report: &mut Vec<Diagnostic>) -> Piece {
        let any = || pattern::builtin("(?s:.)");
        Piece::Text(match atom {
            Atom::Name(name, _) => match (self.indexes.get(name), builtin::in_token_rule(name)) {
                (Some(&rule), _) => return Piece::Call(rule),
                (_, Some(Definition::Builtin(text))) => pattern::builtin(text),
                (_, Some(_)) => any(),
                (_, None) => Hir::fail(),
            },
            Atom::Literal(literal) if request.settings.bytes.is_some() => octets::of_literal(literal),
            Atom::Literal(literal) => pattern::spelled(literal),
            Atom::Pattern(text) => pattern::read(text, expr.span, (request.is_of_bytes)(expr.span), report),
            Atom::End => return Piece::End,
            Atom::Any => any(),
            Atom::Prose(_) => Hir::fail(),
        })
    }
}

impl Piece {
    fn children(&self) -> &[Piece] {
        match self {
            Piece::Sequence(parts) | Piece::Choice(parts) => parts,
            Piece::Repeat(item, _) | Piece::Except(item, _) => std::slice::from_ref(item),
            _ => &[],
        }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Piece] {
        match self {
            Piece::Sequence(parts) | Piece::Choice(parts) => parts,
            Piece::Repeat(item, _) | Piece::Except(item, _) => std::slice::from_mut(item),
            _ => &mut [],
        }
    }

    /// It, and all that is inside it.
    pub(super) fn parts(&self) -> Vec<&Piece> {
        let (mut parts, mut next) = (vec![self], 0);
        while let Some(&part) = parts.get(next) {
            parts.extend(part.children());
            next += 1;
        }
        parts
    }
}

fn callees(pieces: Vec<&Piece>) -> Vec<usize> {
    pieces.into_iter().filter_map(|piece| if let Piece::Call(rule) = piece { Some(*rule) } else { None }).collect()
}

fn sole_or(several: fn(Vec<Piece>) -> Piece, mut parts: Vec<Piece>) -> Piece {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    several(parts)
}
