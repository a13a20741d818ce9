//! The machine's stacks: calls that are open, and choices to come back to.

use super::input::Input;
use super::input::Output;
use super::input::Pos;
use super::machine::Answer;
use super::machine::Machine;
use super::machine::Mode;
use super::machine::Observer;
use super::machine::Stop;
use super::machine::ALIASED;
use super::machine::PROBING;
use super::machine::REPORTING;
use super::memo::expect_revisits;
use super::memo::Outcome;
use super::program::Op;
use super::seeds::Entered;

pub(crate) enum Flow {
    Next,
    Fail,
    Leave(bool),
    Stop(Stop),
}

pub(crate) struct Cursor<'a> {
    pub(crate) ops: &'a [Op],
    pub(crate) op: usize,
    pub(crate) pos: Pos,
    pub(crate) mode: Mode,
    pub(crate) frame: Frame,
}

/// A call in progress.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub(crate) function: u32,
    pub(crate) start: u32,
    pub(crate) mark: u32,
    pub(crate) choices: u32,
    labels: u32,
    pub(crate) mode: Mode,
    is_memoized: bool,
    caller_op: u32,
    caller_mode: Mode,
}

impl Frame {
    pub(crate) fn entry(function: u32, start: Pos, mode: Mode) -> Self {
        Frame { function, start: start as u32, mode, ..Frame::default() }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) op: u32,
    pub(crate) pos: u32,
    pub(crate) mark: u32,
    pub(crate) mode: Mode,
}

/// As a choice's op: try the search one step further on.
pub(crate) const SEARCH: u32 = u32::MAX;

impl<'a, 'src, I: Input<'src>, O: Output, W: Observer> Machine<'a, I, O, W> {
    #[inline(always)]
    pub(crate) fn call(&mut self, at: &mut Cursor<'a>, function: u32, mut mode: Mode, is_memoized: bool) -> Flow {
        let callee = &self.program.functions[function as usize];
        if mode >= ALIASED && at.pos != at.frame.start as usize {
            mode = REPORTING;
        }
        if mode == REPORTING && callee.alias.is_some() {
            mode = ALIASED + function;
        }
        self.observer.enter(function, at.pos);
        let key = mode << 16 | function;
        let known = match callee.cycle {
            Some(cycle) => self.seeds.enter(&self.memo, key, cycle, at.pos),
            None if is_memoized => self.memo.get(key, at.pos).map_or(Entered::Run, Entered::Known),
            None => Entered::Run,
        };
        match known {
            Entered::Seed(outcome) => return self.answer(at, outcome, Answer::Seed),
            Entered::Known(outcome) => {
                expect_revisits(&mut self.reached[function as usize], at.pos);
                return self.answer(at, outcome, Answer::Memo);
            }
            Entered::TooTangled => return Flow::Stop(Stop::TooTangled(at.pos)),
            Entered::Run => {}
        }
        self.callers.push(at.frame);
        at.frame = Frame {
            function,
            start: at.pos as u32,
            mark: self.output.mark() as u32,
            choices: self.choices.len() as u32,
            labels: self.labels.len() as u32,
            mode,
            is_memoized,
            caller_op: at.op as u32,
            caller_mode: at.mode,
        };
        (at.ops, at.op, at.mode) = (&callee.ops[..], 0, mode);
        self.depth += callee.depth as usize;
        match mode {
            _ if self.depth <= self.max_depth => Flow::Next,
            PROBING => Flow::Fail,
            _ => Flow::Stop(Stop::TooDeep(at.pos)),
        }
    }

    #[inline(always)]
    fn answer(&mut self, at: &mut Cursor<'a>, outcome: Outcome, answer: Answer) -> Flow {
        let end = outcome.replay(self.output);
        self.observer.leave(end, answer);
        at.pos = end.unwrap_or(at.pos);
        if end.is_some() {
            Flow::Next
        } else {
            Flow::Fail
        }
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self, at: &mut Cursor<'a>, matched: bool) -> Flow {
        let frame = at.frame;
        let (start, mark) = (frame.start as usize, frame.mark as usize);
        let mut end = matched.then_some(at.pos);
        self.choices.truncate(frame.choices as usize);
        self.labels.truncate(frame.labels as usize);
        let callee = &self.program.functions[frame.function as usize];
        if callee.cycle.is_some() {
            let outcome = Outcome::save(self.output, mark, end);
            self.output.rewind(mark);
            let Some(best) = self.seeds.offer(&mut self.memo, outcome) else {
                self.observer.grew(end);
                (at.op, at.pos, at.mode) = (0, start, frame.mode);
                return Flow::Next;
            };
            end = best.replay(self.output);
        } else if frame.is_memoized {
            self.memo.insert(frame.mode << 16 | frame.function, start, Outcome::save(self.output, mark, end));
        }
        let Some(caller) = self.callers.pop() else {
            return Flow::Stop(Stop::Failed);
        };
        self.observer.leave(end, Answer::Body);
        self.depth -= callee.depth as usize;
        at.ops = &self.program.functions[caller.function as usize].ops[..];
        (at.frame, at.op, at.mode, at.pos) =
            (caller, frame.caller_op as usize, frame.caller_mode, end.unwrap_or(start));
        if end.is_some() {
            Flow::Next
        } else {
            Flow::Fail
        }
    }

    #[inline(always)]
    pub(crate) fn open_choice(&mut self, at: &Cursor<'a>, op: u32) {
        self.choices.push(Choice { op, pos: at.pos as u32, mark: self.output.mark() as u32, mode: at.mode });
    }

    /// Closes the last choice, returns to where it was opened, and gives its op.
    #[inline(always)]
    pub(crate) fn restore(&mut self, at: &mut Cursor<'a>) -> u32 {
        self.choices.pop().map_or(0, |choice| {
            self.output.rewind(choice.mark as usize);
            (at.pos, at.mode) = (choice.pos as usize, choice.mode);
            choice.op
        })
    }

    #[inline(always)]
    pub(crate) fn backtrack(&mut self, at: &mut Cursor<'a>) -> Flow {
        if self.choices.len() == at.frame.choices as usize {
            return Flow::Leave(false);
        }
        match self.restore(at) {
            SEARCH => {
                let next = self.input.advance(self.search.1);
                self.search_at(at, self.search.0, next)
            }
            op => {
                at.op = op as usize;
                Flow::Next
            }
        }
    }
}
