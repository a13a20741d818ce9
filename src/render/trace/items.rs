//! The item of the listing that each of the machine's ops stands for.

use crate::check::Checked;
use crate::grammar::{ExprKind, Rule, Target};
use crate::plan::assemble::tables::Tables;
use crate::plan::model::{Function, Plan, Role, StepKind};
use crate::runtime::program::{LabelOp, LookOp, MemoOp, Op, SearchOp};
use crate::source::Span;

/// What an op tries to match.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Atom(Target),
    Backreference,
}

/// For each function, the item of each op. An op's place is its whole step, such as `!a` or `(a | b)?`, whose outcome
/// is not that of `a`. So an op that tries an atom gets that atom.
pub(super) fn of_ops(grammar: &Checked, plan: &Plan, tables: &Tables) -> Vec<Vec<Span>> {
    let atoms = atoms(grammar);
    let mut items = tables.places.clone();
    for (function, places) in tables.program.functions.iter().zip(&mut items) {
        for (&op, place) in function.ops.iter().zip(places) {
            let Some(subject) = subject_of(op, plan) else { continue };
            let first = atoms.partition_point(|(span, _)| span.start < place.start);
            let mut inside = atoms[first..].iter().take_while(|(span, _)| span.start < place.end);
            if let Some(&(span, _)) = inside.find(|(_, atom)| *atom == subject) {
                *place = span;
            }
        }
    }
    items
}

/// Whether the function only leads from an ordinary rule into a scannerless one, or the other way. All callers share
/// it, so it has no item of its own.
pub(super) fn is_bridge(function: &Function) -> bool {
    let first_step = function.branches.first().and_then(|branch| branch.steps.first());
    first_step.is_some_and(|step| matches!(step.kind, StepKind::Cross(..)))
}

/// In the order of the listing.
fn atoms(grammar: &Checked) -> Vec<(Span, Subject)> {
    let mut atoms = Vec::new();
    for expr in grammar.rules.iter().flat_map(Rule::parts) {
        match expr.kind {
            ExprKind::Atom(_, target) => atoms.push((expr.span, Subject::Atom(target))),
            ExprKind::Backreference(_) => atoms.push((expr.span, Subject::Backreference)),
            _ => {}
        }
    }
    atoms.sort_by_key(|(span, _)| span.start);
    atoms
}

fn subject_of(op: Op, plan: &Plan) -> Option<Subject> {
    let target = match op {
        Op::Match(terminal) | Op::MatchOr(terminal, _) => Target::Terminal(terminal as usize),
        Op::AtEnd => Target::End,
        Op::Look(LookOp::Start) => Target::Start,
        Op::Stack(op) => Target::Stack(op),
        Op::Look(LookOp::Gap(needs_line_end)) => Target::Gap { needs_line_end },
        Op::Label(LabelOp::Same(_)) => return Some(Subject::Backreference),
        Op::Call(function)
        | Op::Memo(MemoOp::Remember(function) | MemoOp::Recall(function))
        | Op::Search(SearchOp::Enter(function, _)) => {
            let callee = &plan.functions[function as usize];
            if callee.role != Role::Rule && !is_bridge(callee) {
                return None;
            }
            Target::Rule(callee.rule)
        }
        _ => return None,
    };
    Some(Subject::Atom(target))
}
