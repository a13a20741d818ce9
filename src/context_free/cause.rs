//! Finds the decision at which the PEG leaves every derivation of an input.
//!
//! The search goes down from the root, always into a match that the forest has and the PEG does not
//! make. Within a production it follows the PEG for as long as some derivation does, so that a
//! harmless ambiguity is not blamed.

use std::collections::BTreeMap;

use super::budget::GaveUp;
use super::forest::{Forest, Link, NodeId, WHOLE};
use super::hashing::Table;
use super::ordered::{Attempt, Matcher, Outcome, Verdict};
use super::productions::{Construct, NonterminalId, Productions, Symbol};
use crate::runtime::input::Input;
use crate::source::Span;

pub(super) struct Cause {
    /// Where the decision was made.
    pub(super) nonterminal: NonterminalId,
    pub(super) decision: Decision,
    pub(super) loser: Loser,
}

pub(super) enum Decision {
    /// This alternative matched from here to there.
    Won(Span, (u32, u32)),
    /// An option, a repeat or a left-recursive alternative took this text as well.
    Took(Span, (u32, u32)),
    Cut(Span),
    Halted(Span),
    /// A left-recursive rule never has the shorter match that the loser builds on.
    Outgrew(Span),
}

pub(super) enum Loser {
    /// An alternative, and what it would match.
    Alternative(Span, (u32, u32)),
    /// The item that comes next.
    Follower(Span),
}

/// A match that a derivation needs, and the next item after it that consumes something.
#[derive(Clone, Copy)]
struct Goal {
    node: NodeId,
    follower: Span,
}

enum Finding {
    Cause(Cause),
    Inside(Goal),
    /// The production needs a seed other than the one that the PEG has.
    WrongSeed,
    /// No choice is to blame: a circular lookahead objects, or the PEG agrees.
    Nothing,
}

/// For each item of a match, the next items, each with the match between the two.
type Steps = Table<NodeId, Vec<(NodeId, NodeId)>>;

pub(super) fn find<'src>(
    forest: &Forest,
    matcher: &mut Matcher<'_, impl Input<'src>>,
) -> Result<Option<Cause>, GaveUp> {
    let productions = matcher.productions;
    if !matcher.rejects()? {
        return Ok(None);
    }
    let mut goal = Goal { node: forest.root, follower: productions.nonterminal(productions.entry).span };
    let mut search = Search { forest, productions, matcher };
    loop {
        match search.examine(goal)? {
            Finding::Cause(cause) => return Ok(Some(cause)),
            Finding::Inside(inner) => goal = inner,
            Finding::WrongSeed | Finding::Nothing => return Ok(None),
        }
    }
}

struct Search<'a, 'm, I> {
    forest: &'a Forest,
    productions: &'m Productions,
    matcher: &'a mut Matcher<'m, I>,
}

impl<'src, I: Input<'src>> Search<'_, '_, I> {
    /// Replays the rounds of a growing match for as long as the derivations have them too.
    fn examine(&mut self, goal: Goal) -> Result<Finding, GaveUp> {
        let (attempt, end) = (self.forest.attempt(goal.node), self.forest.node(goal.node).end);
        let nonterminal = self.productions.nonterminal(attempt.nonterminal);
        let mut so_far = Outcome::FAILED;
        let mut outcome = self.matcher.round(attempt, so_far)?;
        if !nonterminal.grows() {
            return self.compare(goal, outcome, so_far);
        }
        let extensions = self.extensions(goal.node)?;
        let is_wanted = |reached: u32| reached == end || extensions.contains_key(&Some(reached));
        while outcome.end() > so_far.end() && outcome.end().is_some_and(is_wanted) {
            so_far = outcome;
            outcome = self.matcher.round(attempt, so_far)?;
        }
        let Some(&node) = extensions.get(&so_far.end()) else {
            return Ok(self.blame_greed(attempt, outcome, end, goal.follower));
        };
        let follower = if node == goal.node { goal.follower } else { nonterminal.span };
        self.compare(Goal { node, follower }, outcome, so_far)
    }

    /// The shorter matches that a growing match is built on: for the end of each, and for none, the next one.
    fn extensions(&mut self, longest: NodeId) -> Result<BTreeMap<Option<u32>, NodeId>, GaveUp> {
        let (forest, productions) = (self.forest, self.productions);
        let attempt = forest.attempt(longest);
        let cycle = |attempt: Attempt| productions.nonterminal(attempt.nonterminal).cycle;
        let can_lead_back = |other: Attempt| {
            other == attempt || other.start == attempt.start && cycle(other).is_some() && cycle(other) == cycle(attempt)
        };
        let mut extensions = BTreeMap::from([(None, longest)]);
        let mut seen: Table<NodeId, ()> = [(longest, ())].into_iter().collect();
        let mut pending = vec![(longest, longest)];
        while let Some((node, around)) = pending.pop() {
            for part in forest.links(node).flat_map(Link::parts) {
                self.matcher.budget.spend(1)?;
                let other = forest.attempt(part);
                // A rule that grows further out answers from its seed, so the way back does not lead through it.
                let is_seed = other != attempt && self.matcher.is_growing(other);
                if !can_lead_back(other) || is_seed || seen.insert(part, ()).is_some() {
                    continue;
                }
                let is_shorter_match = forest.node(part).slot == WHOLE && other == attempt;
                if is_shorter_match {
                    extensions.insert(Some(forest.node(part).end), around);
                    if forest.node(part).end < forest.node(extensions[&None]).end {
                        extensions.insert(None, part);
                    }
                }
                pending.push((part, if is_shorter_match { part } else { around }));
            }
        }
        Ok(extensions)
    }

    /// Compares one round of the PEG with the alternatives that derive the goal.
    fn compare(&mut self, goal: Goal, outcome: Outcome, so_far: Outcome) -> Result<Finding, GaveUp> {
        let (attempt, end) = (self.forest.attempt(goal.node), self.forest.node(goal.node).end);
        let nonterminal = self.productions.nonterminal(attempt.nonterminal);
        let mut finished: BTreeMap<u32, Vec<NodeId>> = BTreeMap::new();
        for link in self.forest.links(goal.node) {
            if let Symbol::Done(index) = self.productions.slot(self.forest.node(link.before).slot).symbol {
                finished.entry(index).or_default().push(link.before);
            }
        }
        let decided = (!matches!(outcome.verdict, Verdict::Failed)).then_some(outcome.alternative);
        let mut candidates: Vec<(u32, Vec<NodeId>)> = finished.into_iter().collect();
        candidates.sort_by_key(|(index, _)| Some(*index) != decided);
        let span_of = |index: u32| nonterminal.alternatives[index as usize].span;
        let blame = |decision, index: u32| {
            let loser = Loser::Alternative(span_of(index), (attempt.start, end));
            Finding::Cause(Cause { nonterminal: attempt.nonterminal, decision, loser })
        };
        let mut unreachable = None;
        for (index, items) in candidates {
            if decided.is_none_or(|decided| decided >= index) {
                match self.follow(items, goal.follower, so_far)? {
                    Finding::WrongSeed => unreachable = unreachable.or(Some(index)),
                    Finding::Nothing => {}
                    finding => return Ok(finding),
                }
            } else if nonterminal.construct == Construct::Optional {
                return Ok(self.blame_greed(attempt, outcome, end, goal.follower));
            } else if nonterminal.construct != Construct::Repeat {
                let decision = match outcome.verdict {
                    Verdict::Matched(end) => Decision::Won(span_of(outcome.alternative), (attempt.start, end)),
                    Verdict::Cut(slot) => Decision::Cut(self.productions.slot(slot).span),
                    Verdict::Halted(forced) => Decision::Halted(self.productions.nonterminal(forced).span),
                    Verdict::Failed => continue,
                };
                return Ok(blame(decision, index));
            }
        }
        let rule = self.productions.nonterminal(nonterminal.rule as NonterminalId);
        Ok(unreachable.map_or(Finding::Nothing, |index| blame(Decision::Outgrew(rule.span), index)))
    }

    /// The derivation stops at `end`, and the PEG tries for more.
    fn blame_greed(&self, attempt: Attempt, outcome: Outcome, end: u32, follower: Span) -> Finding {
        let alternatives = &self.productions.nonterminal(attempt.nonterminal).alternatives;
        let decision = match outcome.verdict {
            Verdict::Matched(further) if further > end => {
                Decision::Took(alternatives[outcome.alternative as usize].span, (end, further))
            }
            Verdict::Halted(forced) => Decision::Halted(self.productions.nonterminal(forced).span),
            _ => return Finding::Nothing,
        };
        Finding::Cause(Cause { nonterminal: attempt.nonterminal, decision, loser: Loser::Follower(follower) })
    }

    /// Follows the PEG through the production that these items finish, up to the first symbol where it differs.
    fn follow(&mut self, finished: Vec<NodeId>, follower: Span, so_far: Outcome) -> Result<Finding, GaveUp> {
        let forest = self.forest;
        let own = forest.attempt(finished[0]);
        let (mut item, steps) = self.steps_to(finished)?;
        while let Some(nexts) = steps.get(&item) {
            let node = forest.node(item);
            let slot = self.productions.slot(node.slot);
            item = match slot.symbol {
                Symbol::Call(callee) => {
                    let attempt = self.matcher.attempt(callee, node.end, node.scope);
                    let is_repeating = callee == own.nonterminal
                        && self.productions.nonterminal(callee).construct == Construct::Repeat;
                    let reached = if is_repeating { so_far } else { self.matcher.call(attempt)? }.end();
                    let distance = |next: &&(NodeId, NodeId)| forest.node(next.0).end.abs_diff(reached.unwrap_or(0));
                    let Some(&(next, inner)) = nexts.iter().min_by_key(distance) else { break };
                    if reached == Some(forest.node(next).end) {
                        next
                    } else if is_repeating || self.matcher.is_growing(attempt) {
                        return Ok(Finding::WrongSeed);
                    } else {
                        let follower = self.next_consumer(next, &steps).unwrap_or(follower);
                        return Ok(Finding::Inside(Goal { node: inner, follower }));
                    }
                }
                Symbol::Test { subject, positive, .. } => {
                    let outcome = self.matcher.call(self.matcher.attempt(subject, node.end, node.scope))?;
                    if let Verdict::Halted(_) = outcome.verdict {
                        let follower = self.next_consumer(item, &steps).unwrap_or(follower);
                        let attempt = Attempt { nonterminal: subject, ..own };
                        return Ok(self.blame_greed(attempt, outcome, node.end, follower));
                    } else if outcome.end().is_some() != positive {
                        break;
                    }
                    nexts[0].0
                }
                _ => nexts[0].0,
            };
        }
        Ok(Finding::Nothing)
    }

    /// The first item of a production, and the ways from there to the finished ones.
    fn steps_to(&mut self, mut pending: Vec<NodeId>) -> Result<(NodeId, Steps), GaveUp> {
        let (mut first, mut steps) = (pending[0], Steps::default());
        while let Some(item) = pending.pop() {
            if self.forest.links(item).next().is_none() {
                first = item;
            }
            for link in self.forest.links(item) {
                self.matcher.budget.spend(1)?;
                let nexts = steps.entry(link.before).or_default();
                pending.extend(nexts.is_empty().then_some(link.before));
                nexts.push((item, link.last));
            }
        }
        Ok((first, steps))
    }

    fn next_consumer(&self, mut item: NodeId, steps: &Steps) -> Option<Span> {
        loop {
            let (node, next) = (self.forest.node(item), steps.get(&item)?[0].0);
            if self.forest.node(next).end > node.end {
                return Some(self.productions.slot(node.slot).span);
            }
            item = next;
        }
    }
}
