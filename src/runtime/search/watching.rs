//! Shows the search to an observer, which knows only calls that nest. The output is then written as the search goes.
//!
//! To go back into a finished call, it fails the calls that are open and enters that one again.
#![cfg(not(omit = "interpreter"))]

use super::stacks::Thread;
use super::table::CallEnd;
use super::Searcher;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::{Answer, Observer};
use crate::runtime::output::Output;
use crate::runtime::program::{Op, SearchOp};

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    pub(crate) fn show_entry(&mut self, entry: u32, origin: Pos) {
        if W::SEES_SEARCH {
            self.kept_activations = usize::MAX;
            self.machine.watch_call(entry, origin);
        }
    }

    #[inline(always)]
    pub(crate) fn show_op(&mut self, at: &mut Thread, op: Op) {
        if !W::SEES_SEARCH {
            return;
        }
        self.show_way_to(at.activation);
        self.show_place(at.function, at.op, at.pos);
        let (call, engine) = (&self.activations[at.activation as usize], &mut *self.machine.engine);
        let (mark, end) = (call.caller.shown_tree as usize, at.pos as Pos);
        let start = engine.input.start_of(call.start as Pos, end);
        match op {
            Op::Record(kind, alt) => engine.output.record(kind, alt, mark, start, end),
            Op::Collapse(kind, alt) => engine.output.collapse(kind, alt, mark, start, end),
            _ => {}
        }
        at.shown_tree = engine.output.mark() as u32;
    }

    #[inline(always)]
    pub(crate) fn show_return(&mut self, at: &Thread) {
        if W::SEES_SEARCH {
            self.machine.watch_return(Some(at.pos as Pos), Answer::Body);
            self.watched = self.activations[at.activation as usize].caller.activation;
        }
    }

    pub(crate) fn save_shown(&mut self, at: &Thread) -> u32 {
        let call = &self.activations[at.activation as usize];
        match W::SEES_SEARCH {
            true => self.machine.engine.output.save(call.caller.shown_tree as usize, call.start as Pos, at.pos as Pos),
            false => 0,
        }
    }

    /// The table answers the call that the thread has just come to.
    #[inline(always)]
    pub(crate) fn show_answer(&mut self, at: &Thread, end: Option<CallEnd>) {
        if !W::SEES_SEARCH {
            return;
        }
        let call = self.machine.program.functions[at.function as usize].ops[at.op as usize - 1];
        let Op::Search(SearchOp::Enter(function, _)) = call else { return };
        let cycles = &self.machine.program.forks.left_cycles;
        let is_seed = cycles[function as usize] != 0 && cycles[function as usize] == cycles[at.function as usize];
        self.show_place(at.function, at.op - 1, at.pos);
        self.machine.watch_call(function, at.pos as Pos);
        self.machine.engine.output.replay(end.map_or(0, |end| end.shown_tree));
        self.machine.watch_return(end.map(|end| end.pos as Pos), if is_seed { Answer::Seed } else { Answer::Memo });
    }

    #[inline(always)]
    pub(crate) fn show_retreat(&mut self, to: &Thread) {
        if W::SEES_SEARCH {
            self.machine.observer.on_retreat();
            self.machine.engine.output.rewind(to.shown_tree as usize);
            self.show_way_to(to.activation);
        }
    }

    /// A caller always lies before its callee.
    fn show_way_to(&mut self, activation: u32) {
        let (mut common, mut to_enter) = (activation, Vec::new());
        while common != self.watched {
            if common > self.watched {
                to_enter.push(self.activations[common as usize]);
                common = self.activations[common as usize].caller.activation;
            } else {
                self.machine.watch_return(None, Answer::Body);
                self.watched = self.activations[self.watched as usize].caller.activation;
            }
        }
        for call in to_enter.iter().rev() {
            self.show_place(call.caller.function, call.caller.op - 1, call.caller.pos);
            self.machine.watch_call(call.function, call.start as Pos);
        }
        self.watched = activation;
    }

    fn show_place(&mut self, function: u32, op: u32, pos: u32) {
        self.machine.observer.on_op(function, op as usize, pos as Pos, &mut self.machine.engine.input);
    }
}
