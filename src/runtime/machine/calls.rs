//! The machine's stacks: calls that are open, and choices to come back to.

use super::skipping::SEARCH;
use super::{Answer, Machine, Mode, Observer, Stop, ALIASED, PROBING, REPORTING};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::Op;
use crate::runtime::report::mistake::Limit;

pub(crate) enum Flow {
    Next,
    Fail,
    Leave(bool),
    Stop(Stop),
}

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    /// Empty outside the outermost call.
    pub(crate) ops: &'a [Op],
    pub(crate) op: usize,
    pub(crate) pos: Pos,
    pub(crate) mode: Mode,
    pub(crate) frame: Frame,
}

impl<'a> Cursor<'a> {
    /// For a function that is not inlined. Once its address is taken, the cursor cannot stay in registers.
    #[inline(always)]
    pub(crate) fn lend(&mut self, to: impl FnOnce(&mut Cursor<'a>) -> Flow) -> Flow {
        let mut copy = *self;
        let flow = to(&mut copy);
        *self = copy;
        flow
    }
}

/// A call in progress.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub(crate) function: u32,
    pub(crate) start: u32,
    pub(crate) mark: u32,
    pub(crate) choices: u32,
    pub(crate) mode: Mode,
    caller_op: u32,
    caller_mode: Mode,
    #[cfg(not(omit = "memo"))]
    pub(crate) is_memoized: bool,
    #[cfg(not(omit = "labels"))]
    labels: u32,
    #[cfg(not(omit = "text_stack"))]
    pub(crate) stack_state: u32,
    /// Whether `invalid_` rules are off.
    #[cfg(not(omit = "invalid_rules"))]
    pub(crate) is_muted: bool,
    /// The innermost scannerless rule that an ordinary one has called: its name, and the caller's position.
    #[cfg(not(omit = "text_rules"))]
    pub(crate) text_rule: Option<(u32, u32)>,
    /// The position of the last opening bracket that it or a caller has matched.
    #[cfg(not(omit = "characters"))]
    pub(crate) opener: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) op: u32,
    pub(crate) pos: u32,
    pub(crate) mark: u32,
    pub(crate) mode: Mode,
    /// The rank at which the innermost option or round began.
    pub(crate) optional_at: u32,
    #[cfg(not(omit = "invalid_rules"))]
    pub(crate) looked_at: u32,
    #[cfg(not(omit = "text_stack"))]
    pub(crate) stack_state: u32,
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn call(&mut self, at: &mut Cursor<'src>, function: u32, is_memoized: bool) -> Flow {
        let (callee, mut mode) = (&self.program.functions[function as usize], at.mode);
        #[cfg(not(omit = "aliases"))]
        {
            if mode >= ALIASED && at.pos != at.frame.start as usize {
                mode = REPORTING;
            }
            if mode == REPORTING && callee.alias.is_some() {
                mode = ALIASED + function;
            }
        }
        let frame = Frame {
            function,
            start: at.pos as u32,
            mark: self.engine.output.mark() as u32,
            choices: self.choices.len() as u32,
            mode,
            caller_op: at.op as u32,
            caller_mode: at.mode,
            #[cfg(not(omit = "memo"))]
            is_memoized,
            labels: self.labels.len() as u32,
            stack_state: self.engine.text_stack.current,
            ..at.frame
        };
        self.watch_call(function, at.pos);
        #[cfg(not(omit = "memo"))]
        if let Some(flow) = self.look_up(at, &frame) {
            return flow;
        }
        self.callers.push(at.frame);
        (at.frame, at.ops, at.op, at.mode) = (frame, &callee.ops[..], 0, mode);
        self.depth += callee.depth as usize;
        match mode {
            _ if self.depth <= self.max_depth => Flow::Next,
            #[cfg(not(omit = "invalid_rules"))]
            PROBING => Flow::Fail,
            _ => Flow::Stop(Stop::Passed(at.pos, Limit::Depth(self.max_depth))),
        }
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self, at: &mut Cursor<'src>, matched: bool) -> Flow {
        let (frame, mut end, functions) = (at.frame, matched.then_some(at.pos), &self.program.functions);
        self.choices.truncate(frame.choices as usize);
        if !matched {
            self.engine.output.rewind(frame.mark as usize);
            self.engine.text_stack.current = frame.stack_state;
        }
        self.labels.truncate(frame.labels as usize);
        #[cfg(not(omit = "memo"))]
        if let Some(flow) = self.note_result(at, &mut end) {
            return flow;
        }
        self.watch_return(end, Answer::Body);
        self.depth -= functions[frame.function as usize].depth as usize;
        at.frame = self.callers.pop().unwrap_or_default();
        at.ops = if self.callers.is_empty() { &[] } else { &functions[at.frame.function as usize].ops[..] };
        (at.op, at.mode) = (frame.caller_op as usize, frame.caller_mode);
        self.hide_rounds_of_shortcut(at, frame.start as usize);
        go_to(at, end)
    }

    #[inline(always)]
    pub(crate) fn open_choice(&mut self, at: &Cursor<'src>, op: u32, is_optional: bool) {
        let optional_at = match self.choices.last() {
            _ if is_optional && at.mode >= REPORTING => self.engine.input.rank(at.pos) as u32,
            outer => outer.map_or(u32::MAX, |outer| outer.optional_at),
        };
        self.choices.push(Choice {
            op,
            pos: at.pos as u32,
            mark: self.engine.output.mark() as u32,
            mode: at.mode,
            optional_at,
            looked_at: self.probes.looked_at,
            stack_state: self.engine.text_stack.current,
        });
    }

    /// Closes the last choice, returns to where it was opened, and gives its op. `was_lookahead` if all went well.
    #[inline(always)]
    pub(crate) fn restore(&mut self, at: &mut Cursor<'src>, was_lookahead: bool) -> u32 {
        let Some(choice) = self.choices.pop() else { return 0 };
        self.note_look(at, &choice, was_lookahead);
        self.undo_rounds(at, &choice);
        self.engine.output.rewind(choice.mark as usize);
        self.engine.text_stack.current = choice.stack_state;
        (at.pos, at.mode) = (choice.pos as usize, choice.mode);
        choice.op
    }

    #[inline(always)]
    pub(crate) fn backtrack(&mut self, at: &mut Cursor<'src>) -> Flow {
        if self.choices.len() == at.frame.choices as usize {
            return Flow::Leave(false);
        }
        at.op = self.restore(at, false) as usize;
        #[cfg(not(omit = "error_rules"))]
        if at.op == SEARCH as usize {
            return at.lend(|at| self.search_on(at));
        }
        Flow::Next
    }
}

/// Goes on at the end of a match, or fails.
#[inline(always)]
pub(crate) fn go_to(at: &mut Cursor<'_>, end: Option<Pos>) -> Flow {
    at.pos = end.unwrap_or(at.pos);
    end.map_or(Flow::Fail, |_| Flow::Next)
}
