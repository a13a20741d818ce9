//! Finds the first derivation of a context-free grammar: a backtracking search that may go back into a finished call.
//!
//! It goes on only once from each op of a call at each place, and shares the ends of a call among its callers, so it
//! takes cubic time at worst. It writes no output. It logs its turns, and the machine then follows them.
#![cfg(not(omit = "search"))]

mod bindings;
mod calls;
mod lending;
pub(crate) mod limits;
mod log;
mod methods;
mod passes;
mod rounds;
mod stacks;
mod states;
mod table;
mod watching;

use self::bindings::Binding;
use self::limits::OPS_BETWEEN_CHECKS;
use self::log::TurnLog;
use self::methods::Guesses;
use self::stacks::{Activation, Pending, Sequel, Thread};
use self::states::StateMap;
use self::table::CallTable;
use super::input::{Input, Pos};
use super::machine::calls::Flow;
use super::machine::failures::Expected;
use super::machine::following::{OpenWays, Turn, TOO_MANY_WAYS};
use super::machine::{Machine, Observer, Stop, REPORTING};
use super::output::Output;
use super::program::{FieldOp, InvalidOp, Op, SearchOp};

/// One pass over the input.
pub(crate) struct Searcher<'m, 'a, 'src, I, O, W> {
    machine: &'m mut Machine<'a, 'src, I, O, W>,
    /// Whether it looks for what an error must say, and not for a derivation.
    is_explaining: bool,
    /// The rank from which it tries every way, and takes no method's word.
    fence: usize,
    /// The farthest position that a thread has come to, and its rank.
    farthest_pos: Pos,
    farthest_rank: usize,
    activations: Vec<Activation>,
    /// So many of those stay, whatever is taken back.
    kept_activations: usize,
    waiting: Vec<Pending>,
    call_table: CallTable,
    states: StateMap,
    turn_log: TurnLog,
    bindings: Vec<Binding>,
    guesses: Guesses,
    ops_done: usize,
    /// The activation that the observer takes for the current one.
    #[cfg(not(omit = "interpreter"))]
    watched: u32,
}

impl<'m, 'a, 'src, I: Input<'src>, O: Output, W: Observer> Searcher<'m, 'a, 'src, I, O, W> {
    /// With a fence it explains.
    fn new(machine: &'m mut Machine<'a, 'src, I, O, W>, fence: Option<usize>) -> Self {
        Searcher {
            is_explaining: fence.is_some(),
            fence: fence.unwrap_or(usize::MAX),
            farthest_pos: 0,
            farthest_rank: 0,
            activations: Vec::new(),
            kept_activations: 0,
            waiting: Vec::new(),
            call_table: CallTable::for_functions(machine.program.functions.len()),
            states: StateMap::default(),
            turn_log: TurnLog::default(),
            bindings: vec![Binding::default()],
            guesses: Guesses::default(),
            ops_done: 0,
            watched: 0,
            machine,
        }
    }

    /// Gives the thread that has reached the end of the input.
    fn explore(&mut self, entry: u32, origin: Pos) -> Result<Thread, Stop> {
        let (mut at, mut next_check) = (self.first_thread(entry, origin), 0);
        let found = loop {
            match self.take_op(&mut at) {
                Flow::Fail if !self.retreat(&mut at) => break Err(Stop::Failed),
                Flow::Stop(Stop::Matched(_)) => break Ok(at),
                Flow::Stop(stop) => break Err(stop),
                _ => self.ops_done += 1,
            }
            if self.ops_done >= next_check {
                next_check = self.ops_done + OPS_BETWEEN_CHECKS;
                if self.is_over_limit() {
                    // Most often a mistake there has made the search go back.
                    self.note_farthest(&at);
                    break Err(Stop::Passed(self.machine.engine.input.align(self.farthest_pos), TOO_MANY_WAYS));
                }
            }
        };
        self.machine.engine.doubts.searched_ops += self.ops_done;
        self.waiting = Vec::new();
        found
    }

    #[inline(always)]
    fn take_op(&mut self, at: &mut Thread) -> Flow {
        let (op, pos) = (self.machine.program.functions[at.function as usize].ops[at.op as usize], at.pos as Pos);
        self.show_op(at, op);
        at.op += 1;
        match op {
            Op::Search(op) => return self.take_search_op(at, op),
            Op::Match(terminal) => return self.take_terminal(at, terminal),
            Op::MatchOr(terminal, place) => {
                if let Flow::Next = self.take_terminal(at, terminal) {
                    at.op = place;
                }
            }
            Op::ReturnIfEmpty if at.pos == self.activations[at.activation as usize].start => {
                return self.finish_call(at)
            }
            Op::Fail => return Flow::Fail,
            Op::AtEnd if self.machine.engine.input.at_end(pos) => {}
            Op::Accept if self.machine.engine.input.is_finished(pos) => return Flow::Stop(Stop::Matched(pos)),
            Op::AtEnd | Op::Accept => return self.lack(at, Expected::End),
            #[cfg(not(omit = "fields"))]
            Op::Field(FieldOp::OfToken(_, place) | FieldOp::OfChildren(_, place)) => at.op = place,
            Op::Look(op) => return self.lend(at, |machine, cursor| machine.look_step(cursor, op)),
            Op::Label(op) => return self.take_label_op(at, op),
            Op::Cross(op) => return self.lend(at, |machine, cursor| machine.cross_step(cursor, op)),
            Op::Invalid(InvalidOp::Mute) => self.activations[at.activation as usize].is_muted = self.is_explaining,
            // The rest only write the output.
            _ => {}
        }
        Flow::Next
    }

    #[inline(always)]
    fn take_search_op(&mut self, at: &mut Thread, op: SearchOp) -> Flow {
        match op {
            SearchOp::Fork(ways, other) => match self.machine.open_ways(ways, at.pos as Pos, self.fence) {
                OpenWays::First => {}
                OpenWays::Other => at.op = other,
                OpenWays::Both if !self.is_new_state(at) => return Flow::Fail,
                OpenWays::Both => {
                    self.put_off(Thread { op: other, ..*at }, Sequel::TurnAside);
                    self.note_turn(at, Turn::FirstWay);
                }
            },
            SearchOp::Go(place) => at.op = place,
            SearchOp::Enter(function, site) => return self.begin_call(at, function, site),
            SearchOp::Leave(follow) => {
                let (input, pos) = (&mut self.machine.engine.input, at.pos as Pos);
                let can_go_on = self.machine.program.forks.has_kind(follow, input.symbol_at(pos));
                return if can_go_on || input.rank(pos) >= self.fence { self.finish_call(at) } else { Flow::Fail };
            }
            SearchOp::Ask(function) => return self.ask_machine(at, function),
            SearchOp::Offer => at.optional_at = at.pos,
            SearchOp::BeginRound(keeps_start) => return self.begin_round(at, keeps_start),
            SearchOp::EndRound(has_start, place) => return self.end_round(at, has_start, place),
            SearchOp::NameAll(_) => {}
        }
        Flow::Next
    }

    #[inline(always)]
    fn take_terminal(&mut self, at: &mut Thread, terminal: u32) -> Flow {
        #[cfg(not(omit = "complete"))]
        if !self.machine.observer.admits(
            terminal,
            at.function,
            REPORTING,
            at.pos as Pos,
            &mut self.machine.engine.input,
        ) {
            return self.lack(at, Expected::Text(terminal));
        }
        let Some(end) = self.machine.engine.input.terminal(at.pos as Pos, terminal) else {
            return self.lack(at, Expected::Text(terminal));
        };
        self.pass_bracket(at, terminal);
        // A pattern may read far.
        self.ops_done += end.saturating_sub(at.pos as Pos) / 32;
        at.pos = end as u32;
        Flow::Next
    }
}
