//! The ops of one function, with labels for the places that they go on at.

use crate::runtime::program::{CountOp, FastOp, FieldOp, LookOp, MemoOp, Op, SearchOp};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Code {
    ops: Vec<Op>,
    spans: Vec<Span>,
    /// For each label, the index of the op that it stands before.
    places: Vec<u32>,
    /// The place in the grammar that the next ops are for.
    pub(super) span: Span,
}

impl Code {
    /// A new label. An op holds its number until `finish`.
    pub(super) fn label(&mut self) -> u32 {
        self.places.push(0);
        self.places.len() as u32 - 1
    }

    /// Puts a label before the next op.
    pub(super) fn bind(&mut self, label: u32) {
        self.places[label as usize] = self.ops.len() as u32;
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.ops.push(op);
        self.spans.push(self.span);
    }

    /// Emits an op that goes on with the next one.
    pub(super) fn emit_in_line(&mut self, op: fn(u32) -> Op) {
        let next = self.label();
        self.emit(op(next));
        self.bind(next);
    }

    pub(super) fn finish(mut self) -> (Vec<Op>, Vec<Span>) {
        for op in &mut self.ops {
            use Op::{Commit, Guard, MatchOr, Maybe, Memo, Progress, Try};
            if let Try(place)
            | Maybe(place)
            | Commit(place)
            | Progress(place)
            | Op::Look(LookOp::Not(place) | LookOp::Peeked(place))
            | Op::Counted(CountOp::Round(place) | CountOp::Again(place))
            | Op::Search(SearchOp::Fork(_, place) | SearchOp::Go(place) | SearchOp::EndRound(_, place))
            | Op::Fast(FastOp::Jump(place))
            | MatchOr(_, place)
            | Guard(_, place)
            | Memo(MemoOp::FirstVisit(_, place) | MemoOp::Count(place))
            | Op::Field(FieldOp::OfToken(_, place) | FieldOp::OfChildren(_, place)) = op
            {
                *place = self.places[*place as usize];
            }
        }
        (self.ops, self.spans)
    }
}
