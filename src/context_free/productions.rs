//! A grammar as flat productions. Groups, options and repeats are nonterminals of their own.

use crate::grammar::RuleId;
use crate::runtime::program::Term;
use crate::source::Span;
use crate::support::bitset::BitSet;

pub(super) type NonterminalId = u32;
/// A place in a production: before a symbol.
pub(super) type SlotId = u32;

pub(super) struct Productions {
    /// The rules come first, under their own numbers.
    pub(super) nonterminals: Vec<Nonterminal>,
    /// The productions one after another, each ending in `Done`.
    pub(super) slots: Vec<Slot>,
    /// One for each entry rule, and the one to parse from.
    pub(super) entries: Vec<NonterminalId>,
    pub(super) entry: NonterminalId,
    /// For each terminal, the kinds that it can start with, or `None` if it can be empty.
    pub(super) terminal_starts: Vec<Option<Vec<usize>>>,
    /// The terminals' names, then the rules' aliases.
    pub(super) texts: Vec<Term>,
}

pub(super) struct Nonterminal {
    pub(super) construct: Construct,
    /// The rule that it is, or is part of.
    pub(super) rule: RuleId,
    pub(super) span: Span,
    /// There is at least one.
    pub(super) alternatives: Vec<Alternative>,
    pub(super) alias: Option<u32>,
    pub(super) can_be_empty: bool,
    /// The kinds that a match can start with, if it is not empty.
    pub(super) starts: BitSet,
    /// Whether a `&&` can stop the parse even where it has nothing to start with.
    pub(super) can_halt_at_once: bool,
    /// Its left-recursive cycle. A repeat's call of itself makes none.
    pub(super) cycle: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Construct {
    Rule,
    /// The entry rule, then the end of the input.
    Entry,
    Group,
    /// An item that `\label` reads.
    Label,
    /// `&&a`.
    Forced,
    /// The item, or else nothing.
    Optional,
    /// Itself and one more item, or else the least that it can match.
    Repeat,
}

#[derive(Clone, Copy)]
pub(super) struct Alternative {
    pub(super) first: SlotId,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) symbol: Symbol,
    pub(super) span: Span,
    /// An empty match does not count here, as in an iteration of a repeat.
    pub(super) must_consume: bool,
    /// The field that its match gets in a tree, or 0.
    pub(super) field: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Terminal(u32),
    Call(NonterminalId),
    /// The text that this `Construct::Label` matched.
    Same(NonterminalId),
    /// Fails if the terminal matches all of the text that this `Construct::Label` matched.
    Except(u32, NonterminalId),
    /// A lookahead. It is circular if it leads back to its own rule without consuming anything.
    Test {
        subject: NonterminalId,
        positive: bool,
        is_circular: bool,
    },
    End,
    /// Like `End`, but a last NEWLINE may be left over.
    Finished,
    /// Skipped text or, with `true`, a line end in it.
    Gap(bool),
    Cut,
    Predicate,
    Never,
    /// The end of the alternative with this index.
    Done(u32),
}

impl Productions {
    pub(super) fn nonterminal(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id as usize]
    }

    pub(super) fn slot(&self, id: SlotId) -> &Slot {
        &self.slots[id as usize]
    }

    /// The slots of an alternative, without its `Done`.
    pub(super) fn body(&self, alternative: &Alternative) -> &[Slot] {
        let slots = &self.slots[alternative.first as usize..];
        &slots[..slots.iter().take_while(|slot| !matches!(slot.symbol, Symbol::Done(_))).count()]
    }

    pub(super) fn can_be_empty(&self, slot: &Slot) -> bool {
        match slot.symbol {
            _ if slot.must_consume => false,
            Symbol::Terminal(id) => self.terminal_starts[id as usize].is_none(),
            Symbol::Call(id) | Symbol::Same(id) => self.nonterminal(id).can_be_empty,
            Symbol::Never => false,
            _ => true,
        }
    }

    /// Whether the slot's symbol is worth trying before a token, or byte, of this kind.
    #[inline]
    pub(super) fn can_start(&self, slot: SlotId, kind: u16) -> bool {
        match self.slot(slot).symbol {
            Symbol::Terminal(id) => {
                self.terminal_starts[id as usize].as_ref().is_none_or(|kinds| kinds.binary_search(&kind.into()).is_ok())
            }
            Symbol::Call(id) => self.nonterminal(id).can_be_empty || self.nonterminal(id).starts.contains(kind.into()),
            _ => true,
        }
    }
}

impl Nonterminal {
    /// Whether a PEG runs it again for as long as its match gets longer.
    pub(super) fn grows(&self) -> bool {
        self.construct == Construct::Repeat || self.has_seed()
    }

    pub(super) fn has_seed(&self) -> bool {
        self.construct == Construct::Rule && self.cycle.is_some()
    }
}
