//! Runs the productions as a PEG, from any nonterminal at any place, and says what decided each match.

use super::budget::{Budget, GaveUp};
use super::hashing::Table;
use super::labels::{Labels, Scope, NO_LABELS};
use super::productions::{Construct, NonterminalId, Productions, SlotId, Symbol};
use crate::runtime::input::{Input, Pos};

/// Matching costs more time and memory than a step of the chart does.
const STEPS_PER_CALL: usize = 3;

/// A nonterminal at a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Attempt {
    pub(super) nonterminal: NonterminalId,
    pub(super) start: u32,
    pub(super) scope: Scope,
}

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub(super) verdict: Verdict,
    /// The last alternative that was tried.
    pub(super) alternative: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Matched(u32),
    Failed,
    /// It failed after this cut.
    Cut(SlotId),
    /// This `&&` stopped the parse.
    Halted(NonterminalId),
}

impl Outcome {
    pub(super) const FAILED: Outcome = Outcome { verdict: Verdict::Failed, alternative: 0 };

    pub(super) fn end(self) -> Option<u32> {
        match self.verdict {
            Verdict::Matched(end) => Some(end),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
struct Frame {
    attempt: Attempt,
    alternative: u32,
    slot: SlotId,
    pos: u32,
    scope: Scope,
    cut: Option<SlotId>,
    /// The longest match of the rounds so far.
    best: Outcome,
}

/// A left-recursive rule that is growing.
struct Seed {
    attempt: Attempt,
    best: Outcome,
    was_read: bool,
    /// Tells this round from every other, and from 0.
    round: u32,
}

pub(super) struct Matcher<'a, I> {
    pub(super) productions: &'a Productions,
    pub(super) input: &'a mut I,
    pub(super) budget: &'a mut Budget,
    pub(super) labels: Labels,
    /// Whether a failed `&&` stops the parse, or just fails.
    halts: bool,
    /// Each outcome is under the round of growth that it depends on.
    memo: Table<(Attempt, u32), Outcome>,
    seeds: Vec<Seed>,
    rounds: u32,
}

impl<'a, 'src, I: Input<'src>> Matcher<'a, I> {
    pub(super) fn new(productions: &'a Productions, input: &'a mut I, budget: &'a mut Budget) -> Self {
        let (labels, memo) = (Labels::default(), Table::default());
        Matcher { productions, input, budget, labels, halts: false, memo, seeds: Vec::new(), rounds: 0 }
    }

    /// Whether the PEG rejects the whole input. From here on, `&&` has its force.
    pub(super) fn rejects(&mut self) -> Result<bool, GaveUp> {
        self.halts = true;
        self.memo.clear();
        let origin = self.input.origin() as u32;
        let attempt = self.attempt(self.productions.entry, origin, NO_LABELS);
        Ok(self.call(attempt)?.end().is_none())
    }

    /// Rules do not see their callers' labels.
    pub(super) fn attempt(&self, nonterminal: NonterminalId, start: u32, scope: Scope) -> Attempt {
        let is_rule = self.productions.nonterminal(nonterminal).construct == Construct::Rule;
        Attempt { nonterminal, start, scope: if is_rule { NO_LABELS } else { scope } }
    }

    pub(super) fn call(&mut self, attempt: Attempt) -> Result<Outcome, GaveUp> {
        match self.known(attempt) {
            Some(outcome) => Ok(outcome),
            None => {
                let frame = self.open(attempt)?;
                self.run(frame, true)
            }
        }
    }

    /// Tries the alternatives once, with `so_far` as the nonterminal's own match there. A rule
    /// keeps that seed afterwards, so that its parts can be tried as they were in this round.
    pub(super) fn round(&mut self, attempt: Attempt, so_far: Outcome) -> Result<Outcome, GaveUp> {
        if self.productions.nonterminal(attempt.nonterminal).has_seed() {
            self.seeds.pop_if(|seed| seed.attempt == attempt);
            self.plant(attempt, so_far);
        }
        self.run(self.frame(attempt, 0, so_far), false)
    }

    pub(super) fn is_growing(&self, attempt: Attempt) -> bool {
        self.seed_of(attempt).is_some()
    }

    /// Where a symbol that calls nothing ends.
    #[inline]
    pub(super) fn scan(&mut self, symbol: Symbol, pos: u32, scope: Scope) -> Result<Option<u32>, GaveUp> {
        let at = pos as Pos;
        let end = match symbol {
            Symbol::Terminal(terminal) => self.input.terminal(at, terminal),
            Symbol::Same(label) => self.labels.text(scope, label).and_then(|text| self.input.same_text(at, text)),
            Symbol::Except(terminal, label) => {
                self.labels.text(scope, label).is_some_and(|text| !self.input.is_excluded(terminal, text)).then_some(at)
            }
            Symbol::Gap(needs_line_end) => self.input.has_gap(at, needs_line_end).then_some(at),
            Symbol::End => self.input.at_end(at).then_some(at),
            Symbol::Finished => self.input.is_finished(at).then_some(at),
            Symbol::Cut => Some(at),
            Symbol::Predicate => return Err(GaveUp::Predicate),
            _ => None,
        };
        self.budget.spend_on_text(end.map_or(0, |end| end - at))?;
        Ok(end.map(|end| end as u32))
    }

    /// The labels after `symbol` has matched `start..end`.
    #[inline]
    pub(super) fn scope_after(&mut self, symbol: Symbol, scope: Scope, start: u32, end: u32) -> Scope {
        match symbol {
            Symbol::Call(label) if self.productions.nonterminal(label).construct == Construct::Label => {
                let text = (self.input.align(start as Pos).min(end as Pos), end as Pos);
                self.labels.bind(scope, label, text)
            }
            _ => scope,
        }
    }

    /// Unless `is_whole`, the first frame runs one round and leaves no trace.
    fn run(&mut self, mut frame: Frame, is_whole: bool) -> Result<Outcome, GaveUp> {
        let mut callers = Vec::new();
        let mut returned = None;
        loop {
            self.budget.spend(1)?;
            let symbol = self.productions.slot(frame.slot).symbol;
            let verdict = match symbol {
                Symbol::Done(_) => Some(Verdict::Matched(frame.pos)),
                Symbol::Call(callee) | Symbol::Test { subject: callee, .. } => {
                    let attempt = self.attempt(callee, frame.pos, frame.scope);
                    let outcome = match returned.take() {
                        Some(outcome) => Some(outcome),
                        None => self.without_calling(attempt, &frame),
                    };
                    match outcome {
                        Some(outcome) => self.take_outcome(&mut frame, symbol, outcome),
                        None => {
                            callers.push(std::mem::replace(&mut frame, self.open(attempt)?));
                            continue;
                        }
                    }
                }
                _ => {
                    if symbol == Symbol::Cut && frame.cut.is_none() {
                        frame.cut = Some(frame.slot);
                    }
                    let end = self.scan(symbol, frame.pos, frame.scope)?;
                    self.move_on(&mut frame, end)
                }
            };
            let Some(verdict) = verdict else { continue };
            let outcome = Outcome { verdict, alternative: frame.alternative };
            if callers.is_empty() && !is_whole {
                return Ok(outcome);
            }
            let Some(outcome) = self.close(&mut frame, outcome) else { continue };
            let Some(caller) = callers.pop() else { return Ok(outcome) };
            (frame, returned) = (caller, Some(outcome));
        }
    }

    fn take_outcome(&mut self, frame: &mut Frame, symbol: Symbol, outcome: Outcome) -> Option<Verdict> {
        let end = match (outcome.verdict, symbol) {
            (Verdict::Halted(_), _) => return Some(outcome.verdict),
            (_, Symbol::Test { positive, .. }) => (outcome.end().is_some() == positive).then_some(frame.pos),
            _ => outcome.end(),
        };
        self.move_on(frame, end)
    }

    /// Goes to the next slot or the next alternative. Gives the verdict if there is neither.
    fn move_on(&mut self, frame: &mut Frame, end: Option<u32>) -> Option<Verdict> {
        let slot = self.productions.slot(frame.slot);
        if let Some(end) = end.filter(|&end| end > frame.pos || !slot.must_consume) {
            frame.scope = self.scope_after(slot.symbol, frame.scope, frame.pos, end);
            (frame.slot, frame.pos) = (frame.slot + 1, end);
            return None;
        }
        let nonterminal = self.productions.nonterminal(frame.attempt.nonterminal);
        if frame.cut.is_none() && frame.alternative as usize + 1 < nonterminal.alternatives.len() {
            *frame = self.frame(frame.attempt, frame.alternative + 1, frame.best);
            return None;
        }
        if self.halts && nonterminal.construct == Construct::Forced {
            return Some(Verdict::Halted(frame.attempt.nonterminal));
        }
        Some(frame.cut.map_or(Verdict::Failed, Verdict::Cut))
    }

    /// A repeat's call of itself stands for its rounds so far.
    fn without_calling(&mut self, attempt: Attempt, caller: &Frame) -> Option<Outcome> {
        let is_repeat = self.productions.nonterminal(attempt.nonterminal).construct == Construct::Repeat;
        if is_repeat && attempt.nonterminal == caller.attempt.nonterminal {
            return Some(caller.best);
        }
        self.known(attempt)
    }

    /// The outcome if the next token, a seed or the memo tells it.
    fn known(&mut self, attempt: Attempt) -> Option<Outcome> {
        let callee = self.productions.nonterminal(attempt.nonterminal);
        let can_start =
            callee.can_be_empty || callee.starts.contains(self.input.symbol_at(attempt.start as Pos).into());
        if !can_start && !callee.can_halt_at_once {
            return Some(Outcome::FAILED);
        }
        let Some(index) = self.seed_of(attempt) else {
            return self.memo.get(&(attempt, self.round_seen_by(attempt))).copied();
        };
        self.seeds[index].was_read = true;
        Some(self.seeds[index].best)
    }

    fn open(&mut self, attempt: Attempt) -> Result<Frame, GaveUp> {
        self.budget.spend(STEPS_PER_CALL)?;
        if self.productions.nonterminal(attempt.nonterminal).has_seed() {
            self.plant(attempt, Outcome::FAILED);
        }
        Ok(self.frame(attempt, 0, Outcome::FAILED))
    }

    /// Ends a round. Gives the final outcome, or `None` if the frame is set for another round.
    fn close(&mut self, frame: &mut Frame, mut outcome: Outcome) -> Option<Outcome> {
        let (attempt, nonterminal) = (frame.attempt, self.productions.nonterminal(frame.attempt.nonterminal));
        let seed = if nonterminal.has_seed() { self.seeds.pop() } else { None };
        let was_read = seed.is_some_and(|seed| seed.was_read);
        if outcome.end() > frame.best.end() {
            if was_read {
                self.plant(attempt, outcome);
            }
            if was_read || nonterminal.construct == Construct::Repeat {
                *frame = self.frame(attempt, 0, outcome);
                return None;
            }
        } else if !matches!(outcome.verdict, Verdict::Halted(_)) {
            outcome = frame.best;
        }
        self.memo.insert((attempt, self.round_seen_by(attempt)), outcome);
        Some(outcome)
    }

    fn frame(&self, attempt: Attempt, alternative: u32, best: Outcome) -> Frame {
        let slot = self.productions.nonterminal(attempt.nonterminal).alternatives[alternative as usize].first;
        Frame { attempt, alternative, slot, pos: attempt.start, scope: attempt.scope, cut: None, best }
    }

    fn plant(&mut self, attempt: Attempt, best: Outcome) {
        self.rounds += 1;
        self.seeds.push(Seed { attempt, best, was_read: false, round: self.rounds });
    }

    fn seed_of(&self, attempt: Attempt) -> Option<usize> {
        let here = self.seeds.iter().enumerate().rev().take_while(|(_, seed)| self.is_visible(seed, attempt));
        here.filter(|(_, seed)| seed.attempt == attempt).map(|(index, _)| index).next()
    }

    fn round_seen_by(&self, attempt: Attempt) -> u32 {
        self.seeds.last().filter(|seed| self.is_visible(seed, attempt)).map_or(0, |seed| seed.round)
    }

    fn is_visible(&self, seed: &Seed, attempt: Attempt) -> bool {
        let cycle = |attempt: Attempt| self.productions.nonterminal(attempt.nonterminal).cycle;
        seed.attempt.start == attempt.start && cycle(seed.attempt) == cycle(attempt)
    }
}
