//! Turns the machine's ops and calls into steps. Groups are functions to the machine, but no steps.

use std::cell::RefCell;
use std::ops::Range;

use super::forest::Forest;
use super::items::is_bridge;
use super::{Event, TraceStep, Tracer};
use crate::grammar::RuleId;
use crate::plan::model::Role;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::{Answer, Observer, Stop};
use crate::runtime::program::{CountOp, CrossOp, ErrorOp, LabelOp, LookOp, Op, StackOp, ERROR_NODE};
use crate::runtime::report::mistake::Limit;
use crate::source::Span;

const END_OF_INPUT: &str = "end of input";

pub(super) struct Recorder<'a> {
    tracer: &'a Tracer<'a>,
    forest: &'a RefCell<Forest>,
    watch: &'a mut dyn FnMut(&TraceStep<'_>),
    /// The calls of rules that are open.
    calls: Vec<Call>,
    /// For each open function, whether it is a rule.
    is_rule: Vec<bool>,
    /// A call is a step of its own only once its body runs.
    is_entering: bool,
    negations: Vec<Negation>,
    attempt: Option<Attempt<'a>>,
    /// As of the last op.
    item: Option<Span>,
    /// Where the last match ended, and where the next would start.
    pos: (Pos, Pos),
    /// See `Places::unlisted_token`.
    token: Option<Range<usize>>,
    tree: usize,
}

#[derive(Clone, Copy)]
struct Call {
    rule: RuleId,
    start: Pos,
    caller_item: Option<Span>,
    /// Where the seed ends, and the alternative that gave it.
    seed: Option<(Pos, Option<Span>)>,
}

/// A `!` that is open.
struct Negation {
    start: Pos,
    /// How many functions were open at its start.
    functions: usize,
    /// Where the last of them goes on if the `!` holds.
    op_after: usize,
}

/// A terminal that is being tried. Where the machine goes next tells whether it matched.
struct Attempt<'a> {
    name: &'a str,
    start: Pos,
    op_on_match: Option<usize>,
    kind: AttemptKind,
}

#[derive(Clone, Copy, PartialEq)]
enum AttemptKind {
    Terminal,
    /// `ERROR`, whose match is a node.
    Skip,
    /// The way into a scannerless rule, which a layout token bars. It is a step only then.
    IntoText,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(
        tracer: &'a Tracer<'a>,
        forest: &'a RefCell<Forest>,
        watch: &'a mut dyn FnMut(&TraceStep<'_>),
    ) -> Self {
        Recorder {
            tracer,
            forest,
            watch,
            calls: Vec::new(),
            is_rule: Vec::new(),
            is_entering: false,
            negations: Vec::new(),
            attempt: None,
            item: None,
            pos: (0, 0),
            token: None,
            tree: 0,
        }
    }

    pub(super) fn finish<'src>(&mut self, stop: &Stop, input: &mut impl Input<'src>) {
        let end = matches!(stop, Stop::Matched(_)).then_some(self.pos.0);
        self.settle(end);
        let (verdict, pos, item) = match *stop {
            Stop::Matched(_) => ("accepted".to_string(), None, None),
            Stop::Failed | Stop::Recut => ("rejected".to_string(), None, None),
            Stop::Halted(pos, _) => {
                let item = self.item.map_or("", |item| self.tracer.listing.text(item));
                (format!("stopped: {item} failed"), Some(pos), self.item)
            }
            Stop::Passed(pos, Limit::Work(_)) => ("stopped: too much work".to_string(), Some(pos), self.item),
            Stop::Passed(pos, Limit::Depth(_)) => {
                (format!("stopped: nested deeper than {} rule calls", self.tracer.max_depth), Some(pos), self.item)
            }
        };
        let start = pos.map_or(self.pos.1, |pos| self.tracer.places.around(pos, input).1);
        self.emit(Event::Finish, &verdict, start, end, item);
    }

    /// Reports the terminal that was being tried, if one was.
    fn settle(&mut self, end: Option<Pos>) {
        let Some(Attempt { name, start, kind, .. }) = self.attempt.take() else { return };
        if kind == AttemptKind::IntoText && end.is_some() {
            return;
        }
        if let Some(end) = end.map(|end| end.max(start)) {
            let mut forest = self.forest.borrow_mut();
            let mark = forest.newest;
            if self.tracer.places.has_tokens() {
                (start..end).for_each(|token| forest.add_token(token, token + 1));
            } else if end > start {
                forest.add_token(start, end);
            }
            if kind == AttemptKind::Skip {
                forest.wrap(ERROR_NODE, mark, start, end);
            }
            self.tree = forest.newest;
        }
        self.emit(Event::Terminal, name, start, end, self.item);
    }

    fn emit_call(&mut self, event: Event, call: Call, end: Option<Pos>, item: Option<Span>) {
        self.emit(event, self.tracer.rule_name(call.rule), call.start, end, item);
    }

    fn emit(&mut self, event: Event, name: &str, start: Pos, end: Option<Pos>, item: Option<Span>) {
        let rule = self.calls.last().map_or(self.tracer.grammar.starts[0], |call| call.rule);
        let depth = self.calls.len() + usize::from(event == Event::Terminal);
        // An empty match ends before the skipped text that `start` is after.
        let end = end.map(|end| end.max(start));
        let token_end = self.token.as_ref().filter(|token| token.start == start && token.end > start).map(|it| it.end);
        let (is_negated, tree) = (!self.negations.is_empty(), self.tree);
        (self.watch)(&TraceStep { event, name, rule, depth, start, end, item, token_end, is_negated, tree });
        let steps_left = &mut self.forest.borrow_mut().steps_left;
        *steps_left = steps_left.saturating_sub(1);
    }

    /// The test that the op at `index` makes, if it makes one.
    fn attempt_of(&mut self, function: usize, index: usize) -> Option<Attempt<'a>> {
        let (tracer, item, pos) = (self.tracer, self.item, self.pos.1);
        let op = tracer.tables.program.functions[function].ops[index];
        let terminal = |id: u32| tracer.grammar.terminals[id as usize].name.as_str();
        let as_written = || item.map_or("", |item| tracer.listing.text(item));
        let mut kind = AttemptKind::Terminal;
        let (name, start, op_on_match) = match op {
            Op::Match(id) => (terminal(id), pos, Some(index + 1)),
            Op::MatchOr(id, place) => (terminal(id), pos, Some(place as usize)),
            Op::AtEnd | Op::Accept => (END_OF_INPUT, pos, Some(index + 1)),
            Op::Label(LabelOp::Same(_))
            | Op::Counted(CountOp::Characters(_))
            | Op::Look(LookOp::Gap(_) | LookOp::Start) => (as_written(), pos, Some(index + 1)),
            Op::Stack(op) if !matches!(op, StackOp::Push(_)) => (as_written(), pos, Some(index + 1)),
            Op::Error(ErrorOp::Skip) => {
                kind = AttemptKind::Skip;
                (as_written(), pos, Some(index + 1))
            }
            Op::Cross(CrossOp::IntoText(_)) => {
                kind = AttemptKind::IntoText;
                (tracer.rule_name(tracer.plan.functions[function].rule), pos, Some(index + 1))
            }
            Op::Look(LookOp::Refuted) => {
                (as_written(), self.negations.pop().map_or(pos, |negation| negation.start), None)
            }
            Op::Look(LookOp::Not(place)) => {
                self.negations.push(Negation { start: pos, functions: self.is_rule.len(), op_after: place as usize });
                return None;
            }
            _ => return None,
        };
        Some(Attempt { name, start, op_on_match, kind })
    }
}

impl Observer for Recorder<'_> {
    const SEES_SEARCH: bool = true;

    fn on_retreat(&mut self) {
        self.settle(None);
    }

    fn on_op<'src>(&mut self, function: u32, op: usize, pos: Pos, input: &mut impl Input<'src>) {
        let token = self.tracer.places.unlisted_token(pos, input);
        let pos = self.tracer.places.around(pos, input);
        let has_matched = self.attempt.as_ref().is_some_and(|attempt| attempt.op_on_match == Some(op));
        self.settle(has_matched.then_some(pos.0));
        self.negations.pop_if(|negation| (negation.functions, negation.op_after) == (self.is_rule.len(), op));
        (self.pos, self.token, self.tree) = (pos, token, self.forest.borrow().newest);
        if let (true, Some(&call)) = (self.is_entering, self.calls.last()) {
            self.emit_call(Event::Enter, call, None, call.caller_item);
        }
        self.is_entering = false;
        let function = function as usize;
        if !is_bridge(&self.tracer.plan.functions[function]) {
            self.item =
                Some(self.tracer.items[function][op]).filter(|item| !self.calls.is_empty() && item.start < item.end);
        }
        self.attempt = self.attempt_of(function, op);
    }

    fn on_enter<'src>(&mut self, function: u32, start: Pos, input: &mut impl Input<'src>) {
        let function = &self.tracer.plan.functions[function as usize];
        self.is_entering = function.role == Role::Rule;
        self.is_rule.push(self.is_entering);
        if self.is_entering {
            let start = self.tracer.places.around(start, input).1;
            self.calls.push(Call { rule: function.rule, start, caller_item: self.item, seed: None });
        }
    }

    fn on_grew<'src>(&mut self, end: Option<Pos>, input: &mut impl Input<'src>) {
        let end = end.map(|end| self.tracer.places.around(end, input).0);
        let Some(call) = self.calls.last_mut() else { return };
        call.seed = end.map(|end| (end, self.item));
        let call = *call;
        self.emit_call(Event::Grow, call, end, self.item);
    }

    fn on_leave<'src>(&mut self, end: Option<Pos>, answer: Answer, input: &mut impl Input<'src>) {
        let end = end.map(|end| self.tracer.places.around(end, input).0);
        self.settle(None);
        self.is_entering = false;
        let (Some(true), Some(&call)) = (self.is_rule.pop(), self.calls.last()) else { return };
        if end.is_some() {
            self.tree = self.forest.borrow().newest;
        }
        let (event, item) = match (answer, call.seed) {
            (Answer::Memo, _) => (Event::MemoHit, call.caller_item),
            (Answer::Seed, _) => (Event::Seed, call.caller_item),
            (Answer::Body, Some((seed_end, alternative))) if end == Some(seed_end) => (Event::Leave, alternative),
            (Answer::Body, _) => (Event::Leave, end.and(self.item)),
        };
        self.emit_call(event, call, end, item);
        self.calls.pop();
        self.item = call.caller_item;
    }
}
