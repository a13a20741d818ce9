//! How the search calls a function, and returns from it.
//!
//! The first call at a place is just made. The second goes into the table, and later ones take its ends from there.
//! A left-recursive call finds itself in the table, and waits there for the ends that are still to come.

use super::stacks::{Activation, Sequel, Thread};
use super::table::{CallEnd, NO_CALL, NO_MORE};
use super::Searcher;
use crate::runtime::engine::memo::is_first_visit;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::calls::Flow;
use crate::runtime::machine::following::Turn;
use crate::runtime::machine::{Mode, Observer, Stop, ALIASED, REPORTING};
use crate::runtime::output::Output;
use crate::runtime::program::{CallSite, Op, SearchOp};
use crate::runtime::report::mistake::Limit;

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn begin_call(&mut self, at: &mut Thread, function: u32, site: CallSite) -> Flow {
        if !self.is_new_state(at) {
            return Flow::Fail;
        }
        let (program, outer) = (self.machine.program, self.activations[at.activation as usize]);
        let mut callee = Activation {
            caller: *at,
            function,
            start: at.pos,
            depth: outer.depth + program.functions[function as usize].depth,
            mode: self.mode_of_call(at, function),
            tabled: NO_CALL,
            leader: NO_CALL,
            serial: 0,
            frontier: (0, 0),
            ..outer
        };
        let is_first = is_first_visit(&mut self.call_table.entered_until[function as usize], at.pos as Pos);
        if !is_first || program.forks.left_cycles[function as usize] != 0 {
            if let Some(flow) = self.ask_table(at, &mut callee, site) {
                return flow;
            }
        }
        if callee.depth as usize > self.machine.max_depth {
            return Flow::Stop(Stop::Passed(at.pos as Pos, Limit::Depth(self.machine.max_depth)));
        }
        // So each end of a list that recurs on the right goes straight to the list's caller.
        if site == CallSite::Last && outer.tabled == NO_CALL && callee.leader == NO_CALL && !W::SEES_SEARCH {
            callee.caller = outer.caller;
            self.drop_calls_after(outer.caller.activation);
        }
        callee.earlier_threads = self.waiting.len() as u32;
        self.activations.push(callee);
        (at.activation, at.function, at.op) = (self.activations.len() as u32 - 1, function, 0);
        if site != CallSite::WithLabels {
            at.last_binding = 0;
        }
        self.try_rule_method(at, site)
    }

    #[inline(always)]
    fn mode_of_call(&mut self, at: &Thread, function: u32) -> Mode {
        #[cfg(not(omit = "aliases"))]
        if self.is_explaining && self.machine.engine.input.rank(at.pos as Pos) >= self.fence {
            let outer = &self.activations[at.activation as usize];
            if outer.mode >= ALIASED && outer.start == at.pos {
                return outer.mode;
            } else if self.machine.program.functions[function as usize].alias.is_some() {
                return ALIASED + function;
            }
        }
        REPORTING
    }

    /// Goes on after the call if the table has it, and otherwise gives `callee` its entry.
    fn ask_table(&mut self, at: &mut Thread, callee: &mut Activation, site: CallSite) -> Option<Flow> {
        let (outer, input) = (&self.activations[at.activation as usize], &mut self.machine.engine.input);
        let cycle_of = |function: u32| self.machine.program.forks.left_cycles[function as usize];
        let cycle = cycle_of(callee.function);
        if cycle == cycle_of(at.function) && input.rank(outer.start as Pos) == input.rank(at.pos as Pos) {
            callee.leader = outer.leader;
        }
        // Its ends depend on the labels. Every cycle also has a rule, which reads none.
        if site == CallSite::WithLabels {
            return None;
        }
        let mut key = [0, callee.function, callee.mode, at.pos];
        #[cfg(not(omit = "invalid_rules"))]
        {
            key[2] ^= u32::from(callee.is_muted) << 31;
        }
        let cell = self.states.cell_for(key);
        let (known, calls) = (cell.wrapping_sub(1), &self.call_table.tabled_calls);
        if let Some(call) = calls.get(known as usize) {
            let (is_closed, first_end) = (calls[call.leader as usize].is_closed, call.first_end);
            // A call that is open and in no cycle with this one has matched nothing, and may match more later.
            if is_closed || call.leader == callee.leader {
                if !is_closed {
                    self.call_table.add_waiter(known, *at);
                    self.kept_activations = self.kept_activations.max(self.activations.len());
                    self.turn_log.keep_turns();
                }
                if first_end == NO_MORE {
                    self.show_answer(at, None);
                    return Some(Flow::Fail);
                }
                self.take_ends_from(at, first_end);
                return Some(Flow::Next);
            }
        }
        callee.tabled = self.call_table.open_call(callee.leader, at.last_turn);
        *cell = callee.tabled + 1;
        if callee.leader == NO_CALL {
            callee.leader = if cycle == 0 { NO_CALL } else { callee.tabled };
            self.put_off(*at, Sequel::CloseCall(callee.tabled));
        }
        None
    }

    #[inline(always)]
    pub(crate) fn finish_call(&mut self, at: &mut Thread) -> Flow {
        if !self.is_new_end(at) {
            return Flow::Fail;
        }
        let Activation { caller, tabled, .. } = self.activations[at.activation as usize];
        if tabled != NO_CALL && self.share_end(at, tabled, caller) {
            return Flow::Fail;
        }
        self.show_return(at);
        let last_turn = if self.hides_rounds(&caller) { caller.last_turn } else { at.last_turn };
        *at = Thread { pos: at.pos, last_turn, ..caller };
        self.drop_calls_after(caller.activation);
        Flow::Next
    }

    /// Puts an end in the table. Gives whether left-recursive callers wait for it: they go first, to make it longer.
    fn share_end(&mut self, at: &Thread, call: u32, caller: Thread) -> bool {
        let stretch = (self.call_table.tabled_calls[call as usize].last_turn, at.last_turn);
        let end = CallEnd {
            pos: at.pos,
            stretch,
            next_end: NO_MORE,
            // The observer's tree.
            shown_tree: self.save_shown(at),
        };
        let (end, mut next) =
            (self.call_table.add_end(call, end), self.call_table.tabled_calls[call as usize].first_waiter);
        self.turn_log.keep_turns();
        if next == NO_MORE {
            if self.drop_sequel(Sequel::CloseCall(call)) {
                self.call_table.close_call(call);
            }
            return false;
        }
        self.show_return(at);
        self.put_off(caller, Sequel::TakeEnd(end));
        while let Some(&(waiter, later)) = self.call_table.waiters.get(next as usize) {
            self.put_off(waiter, Sequel::TakeEnd(end));
            next = later;
        }
        true
    }

    pub(crate) fn take_ends_from(&mut self, at: &mut Thread, end: u32) {
        let next = self.call_table.call_ends[end as usize].next_end;
        if next != NO_MORE {
            self.put_off(*at, Sequel::TakeEndsFrom(next));
        }
        self.take_end(at, end);
    }

    pub(crate) fn take_end(&mut self, at: &mut Thread, end: u32) {
        let end = self.call_table.call_ends[end as usize];
        self.show_answer(at, Some(end));
        if end.stretch.0 != end.stretch.1 && !self.hides_rounds(at) {
            self.turn_log.add_turn(at, Turn::Stretch(end.stretch.0, end.stretch.1));
        }
        at.pos = end.pos;
    }

    /// A rule method notes no rounds, so on the way to an error none count in a call that one may make.
    #[inline(always)]
    fn hides_rounds(&self, caller: &Thread) -> bool {
        let call = || self.machine.program.functions[caller.function as usize].ops[caller.op as usize - 1];
        self.is_explaining && matches!(call(), Op::Search(SearchOp::Enter(_, CallSite::InRound)))
    }
}
