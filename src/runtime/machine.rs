//! Parses from a `Program`, with its stack on the heap.
//!
//! This is the careful way to parse: it tracks what was expected, recovers from errors and takes
//! any depth. A generated parser turns to it only when its rule methods fail.

use super::calls::Choice;
use super::calls::Cursor;
use super::calls::Flow;
use super::calls::Frame;
use super::failures::Expected;
use super::failures::Failures;
use super::input::Input;
use super::input::Output;
use super::input::Pos;
use super::input::Token;
use super::memo::is_first_visit;
use super::memo::Memo;
use super::program::Op;
use super::program::Predicate;
use super::program::Program;
use super::recovery::Recovery;
use super::seeds::Seeds;

/// What becomes of failures. A rule reports differently in each mode, so the memo keeps them apart.
pub(crate) type Mode = u32;
/// They do not count.
pub(crate) const QUIET: Mode = 0;
/// They do not count, and nothing stops the parse: this is inside an `invalid_` rule.
pub(crate) const PROBING: Mode = 1;
pub(crate) const REPORTING: Mode = 2;
/// Plus a rule's number: those at the rule's start count as its alias.
pub(crate) const ALIASED: Mode = 3;

/// Watches a parse. Functions and ops are given by their numbers.
pub(crate) trait Observer {
    fn op(&mut self, _function: u32, _op: usize, _pos: Pos) {}
    fn enter(&mut self, _function: u32, _start: Pos) {}
    /// The function is about to run again, with this match as its seed.
    fn grew(&mut self, _end: Option<Pos>) {}
    fn leave(&mut self, _end: Option<Pos>, _answer: Answer) {}
}

impl Observer for () {}

/// Where a call's result came from.
#[derive(Clone, Copy)]
pub(crate) enum Answer {
    Body,
    Memo,
    Seed,
}

pub(crate) enum Stop {
    Matched,
    Failed,
    /// A `&&` failed here, and this text was expected.
    Halted(Pos, u32),
    TooDeep(Pos),
    TooTangled(Pos),
}

pub(crate) struct Machine<'a, I, O, W> {
    pub(crate) program: &'a Program,
    pub(crate) input: &'a mut I,
    pub(crate) output: &'a mut O,
    pub(crate) observer: W,
    pub(crate) max_depth: usize,
    pub(crate) predicate: Predicate,
    pub(crate) first_mode: Mode,
    pub(crate) memo: Memo,
    pub(crate) failures: Failures,
    pub(crate) recovery: Recovery,
    pub(crate) reached: Vec<u32>,
    pub(crate) seeds: Seeds,
    pub(crate) depth: usize,
    pub(crate) callers: Vec<Frame>,
    pub(crate) choices: Vec<Choice>,
    pub(crate) labels: Vec<(u32, Pos, Pos)>,
    /// The `Skip` that is looking for its end: its op, and the position being tried.
    pub(crate) search: (usize, Pos),
}

impl<'a, 'src, I: Input<'src>, O: Output, W: Observer> Machine<'a, I, O, W> {
    pub(crate) fn new(
        program: &'a Program,
        input: &'a mut I,
        output: &'a mut O,
        observer: W,
        max_depth: usize,
    ) -> Self {
        Machine {
            program,
            input,
            output,
            observer,
            max_depth,
            predicate: |_, _| true,
            first_mode: REPORTING,
            memo: Memo::default(),
            failures: Failures::default(),
            recovery: Recovery::default(),
            reached: vec![0; program.functions.len()],
            seeds: Seeds::default(),
            depth: 0,
            callers: Vec::new(),
            choices: Vec::new(),
            labels: Vec::new(),
            search: (0, 0),
        }
    }

    /// One pass over the input, from the entry point `entry`.
    pub(crate) fn run(&mut self, entry: u32) -> Stop {
        (self.seeds, self.depth) = (Seeds::default(), 0);
        self.reached.fill(0);
        self.callers.clear();
        self.choices.clear();
        self.labels.clear();
        self.output.rewind(0);
        let (pos, mode) = (self.input.origin(), self.first_mode);
        let frame = Frame::entry(entry, pos, mode);
        let mut at = Cursor { ops: &self.program.functions[entry as usize].ops[..], op: 0, pos, mode, frame };
        loop {
            let mut flow = self.step(&mut at);
            loop {
                flow = match flow {
                    Flow::Next => break,
                    Flow::Fail => self.backtrack(&mut at),
                    Flow::Leave(matched) => self.leave(&mut at, matched),
                    Flow::Stop(stop) => return stop,
                };
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, at: &mut Cursor<'a>) -> Flow {
        self.observer.op(at.frame.function, at.op, at.pos);
        let op = at.ops[at.op];
        at.op += 1;
        match op {
            Op::Match(terminal) => {
                let end = self.input.terminal(at.pos, terminal);
                return self.consume(at, end, terminal, Expected::Text(terminal));
            }
            Op::MatchOr(terminal, place) => {
                let end = self.input.terminal(at.pos, terminal);
                if let Flow::Next = self.consume(at, end, terminal, Expected::Text(terminal)) {
                    at.op = place as usize;
                }
            }
            Op::AtEnd if !self.input.at_end(at.pos) => return self.miss(at, Expected::End),
            Op::AtEnd => {}
            Op::Same(label) => {
                let (start, end) = self.label(label);
                let same = self.input.same_text(at.pos, (start, end));
                return self.consume(at, same, u32::MAX, Expected::Same(start, end));
            }
            Op::Except(terminal, label) => {
                let text = self.label(label);
                if self.input.is_excluded(terminal, text) {
                    return self.miss(&Cursor { pos: text.0, ..*at }, Expected::SomethingElse);
                }
            }
            Op::Test(predicate, wanted) if self.test(predicate) != wanted => {
                // What is wrong is what the predicate looked at, not what comes after.
                let last_read = self.program.predicates[predicate as usize].last();
                let pos = last_read.map_or(at.pos, |&label| self.label(label).0);
                return self.miss(&Cursor { pos, ..*at }, Expected::SomethingElse);
            }
            Op::Test(..) => {}
            Op::Call(function) => return self.call(at, function, at.mode, false),
            Op::Recall(rule) => {
                let is_first = is_first_visit(&mut self.reached[rule as usize], at.pos);
                return self.call(at, rule, at.mode, !is_first);
            }
            Op::Again(rest, place) if is_first_visit(&mut self.reached[rest as usize], at.pos) => {
                at.op = place as usize
            }
            Op::Again(rest, _) => return self.call(at, rest, at.mode, true),
            Op::Remember(rule) => return self.call(at, rule, at.mode, true),
            Op::Resume(function) => {
                let Frame { start, mark, .. } = at.frame;
                let flow = self.call(at, function, at.mode, false);
                (at.frame.start, at.frame.mark) = (start, mark);
                return flow;
            }
            Op::Probe(_) if at.mode == QUIET => return Flow::Fail,
            Op::Probe(rule) => return self.call(at, rule, PROBING, true),
            Op::Return => return Flow::Leave(true),
            Op::ReturnIfEmpty if at.pos == at.frame.start as usize => return Flow::Leave(true),
            Op::ReturnIfEmpty => {}
            Op::Accept if self.input.is_finished(at.pos) => return Flow::Stop(Stop::Matched),
            Op::Accept => return self.miss(at, Expected::End),
            Op::Fail => return Flow::Fail,
            Op::Guard(set, place) => {
                let kind = self.input.kind(at.pos) as usize;
                if self.program.sets[set as usize][kind / 64] >> (kind % 64) & 1 == 0 {
                    at.op = place as usize;
                }
            }
            Op::Jump(place) => at.op = place as usize,
            Op::Try(place) => self.open_choice(at, place),
            Op::Not(place) => {
                self.open_choice(at, place);
                at.mode = if at.mode == PROBING { PROBING } else { QUIET };
            }
            Op::Progress(_) if self.choices.last().is_some_and(|choice| choice.pos as usize == at.pos) => {
                return Flow::Fail
            }
            Op::Commit(place) | Op::Progress(place) => {
                self.choices.pop();
                at.op = place as usize;
            }
            Op::Peeked(place) => {
                self.restore(at);
                at.op = place as usize;
            }
            Op::Refuted => {
                self.restore(at);
                return self.miss(at, Expected::SomethingElse);
            }
            Op::Halt(text) => return self.halt(at.pos, at.mode, text),
            Op::Label(label) => self.labels.push((label, at.pos, at.pos)),
            Op::EndLabel => {
                if let Some((_, start, end)) = self.labels.last_mut() {
                    (*start, *end) = (self.input.align(*start).min(at.pos), at.pos);
                }
            }
            Op::Record(id, alt) => {
                let start = self.match_start(at);
                self.output.record(id, alt, at.frame.mark as usize, start, at.pos);
            }
            Op::Collapse(id, alt) => {
                let start = self.match_start(at);
                self.output.collapse(id, alt, at.frame.mark as usize, start, at.pos);
            }
            Op::Message(text) => {
                let start = self.match_start(at);
                self.recovery.messages.push((start, at.pos, text));
            }
            Op::Skip => return self.skip(at),
            Op::Resumed => self.resumed(at),
        }
        Flow::Next
    }

    #[inline(always)]
    fn consume(&mut self, at: &mut Cursor<'a>, end: Option<Pos>, terminal: u32, expected: Expected) -> Flow {
        let Some(end) = end else {
            return self.miss(at, expected);
        };
        if I::NEEDS_LEAVES && end > at.pos {
            self.output.leaf(terminal, self.input.align(at.pos), end);
        }
        at.pos = end;
        Flow::Next
    }

    #[inline(always)]
    pub(crate) fn miss(&mut self, at: &Cursor<'a>, expected: Expected) -> Flow {
        if at.mode >= REPORTING {
            self.report(at.pos, at.frame.start as usize, at.mode, expected);
        }
        Flow::Fail
    }

    fn report(&mut self, pos: Pos, start: Pos, mode: Mode, expected: Expected) {
        let is_aliased = mode >= ALIASED && pos == start;
        let alias = if is_aliased { self.program.functions[(mode - ALIASED) as usize].alias } else { None };
        let pos = self.input.align(pos);
        self.failures.add(pos, alias.map_or(expected, Expected::Text), start, self.memo.count());
        self.recovery.is_hit |= self.recovery.target == Some(pos) && !self.recovery.forgiven.contains(&pos);
    }

    #[inline(always)]
    fn match_start(&mut self, at: &Cursor<'a>) -> Pos {
        self.input.align(at.frame.start as usize).min(at.pos)
    }

    fn label(&self, label: u32) -> (Pos, Pos) {
        self.labels.iter().rfind(|entry| entry.0 == label).map_or((0, 0), |entry| (entry.1, entry.2))
    }

    fn test(&mut self, predicate: u32) -> bool {
        let mut tokens: Vec<Token<'_>> = Vec::new();
        for &label in self.program.predicates[predicate as usize].iter() {
            let (start, end) = self.label(label);
            tokens.push(self.input.token(start, end));
        }
        (self.predicate)(predicate, &tokens)
    }
}
