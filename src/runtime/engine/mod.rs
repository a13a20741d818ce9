//! The state of one parse, and what its rule methods are made of.

pub(crate) mod abandoning;
pub(crate) mod budget;
pub(crate) mod counting;
pub(crate) mod crossing;
pub(crate) mod doubts;
pub(crate) mod labels;
pub(crate) mod memo;
pub(crate) mod methods;
pub(crate) mod naming;
pub(crate) mod recall;
pub(crate) mod seeds;
pub(crate) mod spelling;
pub(crate) mod text_stack;

use self::budget::Budget;
use self::doubts::Doubts;
use self::memo::Memo;
use self::recall::Memory;
use self::seeds::Seeds;
use self::text_stack::TextStack;
use super::input::{Input, Pos, IN_TEXT};
use super::output::Output;
use super::program::Program;
use super::text::bom_length;
use super::MEMO_SLOTS;

/// A rule as code. It gives the end of its match, or `None` and leaves the output as it was.
pub(crate) type Method<'src, I, O> = fn(&mut Engine<'src, I, O>, Pos) -> Option<Pos>;

/// The method for one of the program's functions, if the machine may call it.
pub(crate) type Methods<'src, I, O> = fn(u32) -> Option<Method<'src, I, O>>;

/// A generated parser's rules are methods of this.
pub(crate) struct Engine<'src, I, O> {
    pub(crate) input: I,
    pub(crate) output: O,
    pub(crate) program: &'src Program,
    pub(crate) methods: Methods<'src, I, O>,
    pub(crate) max_depth: usize,
    pub(crate) budget: Budget,
    #[cfg(not(omit = "memo"))]
    pub(crate) memo: Memo,
    /// For each memoized method, the farthest place where it was entered, plus one.
    #[cfg(not(omit = "memo"))]
    pub(crate) reached: [u32; MEMO_SLOTS],
    #[cfg(not(omit = "memo"))]
    pub(crate) handed_over: Memory,
    #[cfg(not(omit = "seeds"))]
    pub(crate) seeds: Seeds,
    #[cfg(not(omit = "text_stack"))]
    pub(crate) text_stack: TextStack,
    #[cfg(not(omit = "search"))]
    pub(crate) doubts: Doubts,
    #[cfg(not(omit = "prefix"))]
    pub(crate) takes_prefix: bool,
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    #[inline(always)]
    pub(crate) fn new(input: I, program: &'src Program, methods: Methods<'src, I, O>, max_depth: usize) -> Self {
        Engine {
            output: O::with_capacity(input.terminal_count()),
            input,
            program,
            methods,
            max_depth,
            budget: Budget::from_here(),
            memo: Memo::default(),
            reached: [0; MEMO_SLOTS],
            handed_over: Memory::default(),
            seeds: Seeds::default(),
            text_stack: TextStack::default(),
            doubts: Doubts::default(),
            takes_prefix: false,
        }
    }

    /// Whether the rule methods take the whole input. They track no errors, only how far they came.
    #[inline]
    pub(crate) fn accepts(&mut self, entry: u32) -> bool {
        self.forget();
        self.text_stack = TextStack::default();
        let origin = self.origin(self.program, entry);
        let end = self.try_method(entry, origin, self.max_depth);
        self.note_verdict(end.is_some());
        self.drop_memos();
        #[cfg(not(omit = "prefix"))]
        if self.takes_prefix {
            return end.flatten().is_some();
        }
        end.flatten().is_some_and(|end| self.input.is_finished(end))
    }

    /// Where a parse from an entry point of `program` starts. A scannerless rule sees the whole input, with nothing skipped.
    pub(crate) fn origin(&mut self, program: &Program, entry: u32) -> Pos {
        #[cfg(not(omit = "text_rules"))]
        if program.starts_in_text(entry) {
            return bom_length(self.input.source()) | IN_TEXT;
        }
        self.input.origin()
    }

    /// What a function's method makes of `start` within `depth` calls, unless there is none or it gives up.
    pub(crate) fn try_method(&mut self, function: u32, start: Pos, depth: usize) -> Option<Option<Pos>> {
        let method = (self.methods)(function)?;
        self.budget.allow_depth(depth.checked_sub(self.program.depth_slack)?);
        let end = method(self, start);
        self.note_reach(end.unwrap_or(start));
        (!self.budget.is_spent()).then_some(end)
    }

    #[inline(always)]
    pub(crate) fn note_reach(&mut self, pos: Pos) {
        self.budget.reach = self.budget.reach.max(self.input.rank(pos));
    }
}
