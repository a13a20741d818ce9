//! Lets the machine follow the derivation that the search has found, and so write the output.
#![cfg(not(omit = "search"))]

use super::calls::{Cursor, Flow};
use super::{Machine, Observer, Stop};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::{SearchOp, EVERY_KIND};
use crate::runtime::report::mistake::Limit;

/// A fixed number, and one for each position. Empty matches can double in number with each rule of a grammar.
const MAX_EMPTY_MATCHES: (usize, usize) = (4_000_000, 16);

pub(crate) const TOO_MANY_WAYS: Limit = Limit::Work("the grammar allows too many ways to read the text up to here");

/// What a derivation does where the next two tokens do not tell.
#[derive(Clone, Copy)]
pub(crate) enum Turn {
    FirstWay,
    /// At a fork its other way, and at the call of a rule with a method the rule's ops.
    OtherWay,
    /// The rule's method has saved this output, and ended here.
    ByMethod(u32, u32),
    /// The turns after one in the log, up to another.
    Stretch(u32, u32),
    /// On the way to an error, only these are noted.
    #[cfg(not(omit = "repair"))]
    RoundEdge(bool, u32),
}

#[derive(Default)]
pub(crate) struct Route {
    /// The last one is the next.
    pub(crate) turns: Vec<Turn>,
    empty_matches: usize,
}

/// Which ways of a fork can go on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OpenWays {
    First,
    Other,
    Both,
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    pub(crate) fn route_step(&mut self, at: &mut Cursor<'src>, op: SearchOp) -> Flow {
        match op {
            SearchOp::Fork(ways, other) => {
                let open = self.open_ways(ways, at.pos, usize::MAX);
                let is_turning = open == OpenWays::Both && matches!(self.route.turns.pop(), Some(Turn::OtherWay));
                if is_turning || open == OpenWays::Other {
                    at.op = other as usize;
                }
            }
            SearchOp::Go(place) | SearchOp::EndRound(_, place) => at.op = place as usize,
            SearchOp::Enter(function, _) => {
                match (self.engine.methods)(function).and_then(|_| self.route.turns.pop()) {
                    Some(Turn::ByMethod(saved, end)) => {
                        self.engine.output.replay(saved);
                        at.pos = end as Pos;
                    }
                    _ => return self.call(at, function, false),
                }
            }
            SearchOp::Leave(_) => {
                self.route.empty_matches += usize::from(at.pos == at.frame.start as usize);
                let most =
                    self.engine.input.size().saturating_mul(MAX_EMPTY_MATCHES.1).saturating_add(MAX_EMPTY_MATCHES.0);
                if self.route.empty_matches > most {
                    return Flow::Stop(Stop::Passed(at.pos, TOO_MANY_WAYS));
                }
                return Flow::Leave(true);
            }
            SearchOp::NameAll(field) => self.engine.output.name_children(field, at.frame.mark as usize),
            SearchOp::Ask(_) | SearchOp::Offer | SearchOp::BeginRound(_) => {}
        }
        Flow::Next
    }

    /// A way that would fail at the rank `fence` or later counts as open, since an error must list what it wants.
    #[inline(always)]
    pub(crate) fn open_ways(&mut self, ways: u32, pos: Pos, fence: usize) -> OpenWays {
        let (forks, input) = (&self.program.forks, &mut self.engine.input);
        let [one_first, one_second, other_first, other_second] = forks.way_sets[ways as usize];
        let look = |pos: Pos, one: u32, other: u32, input: &mut I| match input.symbol_at(pos) {
            _ if input.rank(pos) >= fence => OpenWays::Both,
            kind if !forks.has_kind(one, kind) => OpenWays::Other,
            kind if !forks.has_kind(other, kind) => OpenWays::First,
            _ => OpenWays::Both,
        };
        match look(pos, one_first, other_first, input) {
            OpenWays::Both if (one_second, other_second) != (EVERY_KIND, EVERY_KIND) => {
                input.advance(pos).map_or(OpenWays::Both, |next| look(next, one_second, other_second, input))
            }
            open => open,
        }
    }
}
