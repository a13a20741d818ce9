//! The machine: it parses from a `Program`, with its stack on the heap.
//!
//! It tracks what was expected and takes any depth. A generated parser turns to it only where its rule methods fail.

pub(crate) mod calls;
pub(crate) mod counting;
pub(crate) mod crossing;
pub(crate) mod explaining;
pub(crate) mod failures;
pub(crate) mod fast;
pub(crate) mod following;
pub(crate) mod guards;
pub(crate) mod incomplete;
pub(crate) mod labels;
pub(crate) mod looking;
pub(crate) mod naming;
pub(crate) mod openers;
pub(crate) mod probing;
pub(crate) mod recovery;
pub(crate) mod remembering;
pub(crate) mod rounds;
pub(crate) mod skipping;
pub(crate) mod stacking;
pub(crate) mod takeover;
pub(crate) mod watching;

use self::calls::{Choice, Cursor, Flow, Frame};
use self::explaining::Shortcuts;
use self::failures::{Expected, Failure, Failures};
use self::following::Route;
use self::probing::Probes;
use self::recovery::Recovery;
use self::rounds::Rounds;
use super::engine::recall::Memory;
use super::engine::Engine;
use super::input::{Input, Pos};
use super::output::Output;
use super::program::{Op, Program};
use super::report::mistake::Limit;

/// What becomes of failures. A rule reports differently in each mode, so the memo keeps them apart.
pub(crate) type Mode = u32;
/// They do not count.
pub(crate) const QUIET: Mode = 0;
/// They do not count, and nothing stops the parse: this is inside an `invalid_` rule.
pub(crate) const PROBING: Mode = 1;
pub(crate) const REPORTING: Mode = 2;
/// Their place counts, but not what they expected.
pub(crate) const UNLISTED: Mode = 3;
/// Plus a rule's number: those at the rule's start count as its alias.
pub(crate) const ALIASED: Mode = 4;

/// The machine's lists start so long, which spares a short text their growth.
const FIRST_ROOM: usize = 12;

/// Watches a parse. Functions and ops are given by their numbers.
pub(crate) trait Observer {
    /// Whether the machine keeps `Budget::reach` as the rule methods do.
    const TRACKS_REACH: bool = false;
    /// Whether the machine is in no mode but `QUIET`. The code for the others then drops out.
    const IS_QUIET: bool = false;
    /// Whether it is shown the search of a context-free grammar, and not just the derivation that is found.
    const SEES_SEARCH: bool = false;

    /// Whether a function may match a terminal here.
    #[cfg(not(omit = "complete"))]
    #[inline(always)]
    fn admits<'src>(&mut self, _terminal: u32, _function: u32, _: Mode, _: Pos, _: &mut impl Input<'src>) -> bool {
        true
    }

    fn on_op<'src>(&mut self, _function: u32, _op: usize, _pos: Pos, _input: &mut impl Input<'src>) {}
    fn on_enter<'src>(&mut self, _function: u32, _start: Pos, _input: &mut impl Input<'src>) {}
    /// The last op has failed, and the search goes back.
    fn on_retreat(&mut self) {}
    /// The function is about to run again, with this match as its seed.
    fn on_grew<'src>(&mut self, _end: Option<Pos>, _input: &mut impl Input<'src>) {}
    fn on_leave<'src>(&mut self, _end: Option<Pos>, _answer: Answer, _input: &mut impl Input<'src>) {}
}

impl Observer for () {}

/// Where a call's result came from.
#[derive(Clone, Copy)]
pub(crate) enum Answer {
    Body,
    Memo,
    Seed,
}

#[derive(Clone, Copy)]
pub(crate) enum Stop {
    Matched(Pos),
    Failed,
    /// A `&&` failed here, and this term was expected.
    #[cfg(not(omit = "lookaheads"))]
    Halted(Pos, u32),
    /// The limit is passed here.
    Passed(Pos, Limit),
    /// The tokens have changed, so the run must start again.
    #[cfg(not(omit = "error_rules"))]
    Recut,
}

pub(crate) struct Machine<'a, 'src, I, O, W> {
    pub(crate) engine: &'a mut Engine<'src, I, O>,
    pub(crate) program: &'src Program,
    pub(crate) observer: W,
    pub(crate) max_depth: usize,
    pub(crate) first_mode: Mode,
    pub(crate) depth: usize,
    pub(crate) callers: Vec<Frame>,
    pub(crate) choices: Vec<Choice>,
    pub(crate) failures: Failures,
    /// Those inside a `!`. They are no errors, but more input could turn them into matches.
    #[cfg(not(omit = "lookaheads"))]
    pub(crate) negated: Failures,
    pub(crate) shortcuts: Shortcuts,
    #[cfg(not(omit = "memo"))]
    pub(crate) memory: Memory,
    #[cfg(not(omit = "labels"))]
    pub(crate) labels: Vec<(u32, Pos, Pos)>,
    #[cfg(not(omit = "invalid_rules"))]
    pub(crate) probes: Probes,
    #[cfg(not(omit = "error_rules"))]
    pub(crate) recovery: Recovery,
    #[cfg(not(omit = "repair"))]
    pub(crate) rounds: Rounds,
    #[cfg(not(omit = "search"))]
    pub(crate) route: Route,
}

impl<'a, 'src, I: Input<'src>, O: Output, W: Observer> Machine<'a, 'src, I, O, W> {
    pub(crate) fn new(engine: &'a mut Engine<'src, I, O>, program: &'src Program, observer: W, depth: usize) -> Self {
        Machine {
            engine,
            program,
            observer,
            max_depth: depth,
            first_mode: REPORTING,
            depth: 0,
            callers: Vec::new(),
            choices: Vec::new(),
            failures: Failures::default(),
            negated: Failures::default(),
            shortcuts: Shortcuts::default(),
            memory: Memory::default(),
            labels: Vec::new(),
            probes: Probes::default(),
            recovery: Recovery::default(),
            rounds: Rounds::default(),
            route: Route::default(),
        }
    }

    /// One pass over the input, from the entry point `entry`.
    pub(crate) fn run(&mut self, entry: u32) -> Stop {
        (self.depth, self.callers, self.choices) = (0, Vec::with_capacity(FIRST_ROOM), Vec::with_capacity(FIRST_ROOM));
        self.engine.output.rewind(0);
        self.memory.reached.clear();
        self.rounds.restart();
        self.labels.clear();
        self.engine.text_stack.current = 0;
        let origin = self.engine.origin(self.program, entry);
        // A rule can fail without trying any terminal.
        if self.failures.all.is_empty() {
            self.failures.farthest = origin;
            self.failures.all.reserve(FIRST_ROOM);
        }
        #[cfg(not(omit = "search"))]
        if let Err(stop) = self.find_route(entry, origin) {
            return stop;
        }
        self.call_alone(Frame::default(), entry, origin)
    }

    /// Runs until the call of `function` at `start` is over. No other may be open. It inherits from `frame`.
    pub(crate) fn call_alone(&mut self, frame: Frame, function: u32, start: Pos) -> Stop {
        self.memory.begin(self.program.functions.len());
        let mut at = Cursor { ops: &[], op: 0, pos: start, mode: self.first_mode, frame };
        let mut flow = self.call(&mut at, function, false);
        loop {
            flow = match flow {
                Flow::Next if at.ops.is_empty() => return Stop::Matched(at.pos),
                Flow::Fail if at.ops.is_empty() => return Stop::Failed,
                Flow::Next => loop {
                    match self.step(&mut at) {
                        Flow::Next => {}
                        flow => break flow,
                    }
                },
                Flow::Fail => self.backtrack(&mut at),
                Flow::Leave(matched) => self.leave(&mut at, matched),
                Flow::Stop(stop) => return stop,
            };
        }
    }

    #[inline(always)]
    fn step(&mut self, at: &mut Cursor<'src>) -> Flow {
        self.hurry(at);
        self.watch_op(at);
        let (op, Engine { input, output, .. }) = (at.ops[at.op], &mut *self.engine);
        let (start, mark) = (at.frame.start as usize, at.frame.mark as usize);
        at.op += 1;
        match op {
            Op::Match(terminal) => return self.match_terminal(at, terminal),
            Op::MatchOr(terminal, place) => {
                if let Flow::Next = self.match_terminal(at, terminal) {
                    at.op = place as usize;
                }
            }
            Op::Call(function) => return self.call(at, function, false),
            Op::Shortcut(function) => return self.shortcut(at, function),
            Op::ReturnIfEmpty if at.pos != start => {}
            Op::Return | Op::ReturnIfEmpty => return Flow::Leave(true),
            Op::Fail => return Flow::Fail,
            Op::Try(place) => self.open_choice(at, place, false),
            Op::Maybe(place) => self.open_choice(at, place, true),
            Op::Progress(_) if self.choices.last().is_some_and(|choice| choice.pos as usize == at.pos) => {
                return Flow::Fail
            }
            Op::Commit(place) | Op::Progress(place) => {
                self.note_round(at, op);
                self.choices.pop();
                at.op = place as usize;
            }
            Op::Record(id, alt) => output.record(id, alt, mark, input.start_of(start, at.pos), at.pos),
            Op::Collapse(id, alt) => output.collapse(id, alt, mark, input.start_of(start, at.pos), at.pos),
            Op::Look(op) => return self.look_step(at, op),
            Op::Memo(op) => return self.memo_step(at, op),
            Op::Label(op) => return at.lend(|at| self.label_step(at, op)),
            Op::Stack(op) => return at.lend(|at| self.stack_step(at, op)),
            Op::Counted(op) => return at.lend(|at| self.count_step(at, op)),
            Op::Field(op) => self.field_step(at, op),
            Op::Cross(op) => return at.lend(|at| self.cross_step(at, op)),
            Op::Invalid(op) => return at.lend(|at| self.invalid_step(at, op)),
            Op::Error(op) => return at.lend(|at| self.error_step(at, op)),
            Op::Search(op) => return at.lend(|at| self.route_step(at, op)),
            Op::Guard(set, place) => self.guard(at, set, place),
            Op::Fast(op) => return self.fast_step(at, op),
            Op::AtEnd if input.at_end(at.pos) => {}
            #[cfg(not(omit = "prefix"))]
            Op::Accept if self.engine.takes_prefix => return Flow::Stop(Stop::Matched(at.pos)),
            Op::Accept if self.engine.input.is_finished(at.pos) => return Flow::Stop(Stop::Matched(at.pos)),
            Op::AtEnd | Op::Accept => return self.miss(at, Expected::End),
        }
        Flow::Next
    }

    #[inline(always)]
    pub(crate) fn match_terminal(&mut self, at: &mut Cursor<'src>, terminal: u32) -> Flow {
        #[cfg(not(omit = "error_rules"))]
        if self.is_barred(at) {
            return Flow::Fail;
        }
        #[cfg(not(omit = "complete"))]
        if !self.observer.admits(terminal, at.frame.function, at.mode, at.pos, &mut self.engine.input) {
            return self.miss(at, Expected::Text(terminal));
        }
        let Some(end) = self.engine.input.terminal(at.pos, terminal) else {
            return self.miss(at, Expected::Text(terminal));
        };
        #[cfg(not(omit = "characters"))]
        self.engine.add_leaf(terminal, at.pos, end);
        self.note_bracket(at, terminal);
        at.pos = end;
        Flow::Next
    }

    #[inline(always)]
    pub(crate) fn miss(&mut self, at: &Cursor<'src>, expected: Expected) -> Flow {
        if at.mode >= REPORTING {
            self.report(&{ *at }, expected);
        }
        self.note_if_negated(at, expected);
        Flow::Fail
    }

    fn report(&mut self, at: &Cursor<'src>, wanted: Expected) {
        let mut expected = wanted;
        let rank = self.engine.input.rank(at.pos);
        #[cfg(not(omit = "aliases"))]
        if at.mode >= ALIASED && at.pos == at.frame.start as usize {
            expected = self.program.functions[(at.mode - ALIASED) as usize].alias.map_or(expected, Expected::Text);
        }
        self.note_failure(at, rank, &mut expected);
        let is_optional = self.choices.last().is_some_and(|choice| choice.optional_at == rank as u32);
        let failure = Failure { wanted, expected, is_optional };
        if self.failures.add(self.engine.input.align(at.pos), rank, failure) {
            self.note_text_rule(at);
            self.note_opener(at, wanted);
            self.note_wanted(at, failure);
        }
    }
}
