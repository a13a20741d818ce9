//! Keeps the rule methods from overflowing the stack, and from taking quadratic time.

use super::input::Pos;

/// How much of the caller's stack the rule methods may use.
const STACK_BYTES: usize = 256 << 10;
/// How many rounds all repeats together may take for each position, before that counts as rescanning.
const ROUNDS_PER_POSITION: usize = 64;

/// When a part of it runs out the rule methods give up, and the machine takes over: its stack is on
/// the heap, and it memoizes repeats.
#[derive(Default)]
pub(crate) struct Budget {
    calls: usize,
    rounds: usize,
    stack_floor: usize,
}

impl Budget {
    pub(crate) fn new(calls: usize, positions: usize) -> Self {
        let rounds = (positions + 1_000).saturating_mul(ROUNDS_PER_POSITION);
        Budget { calls, rounds, stack_floor: stack_address().saturating_sub(STACK_BYTES) }
    }

    #[inline(always)]
    pub(crate) fn enter(&mut self) -> Option<()> {
        if self.calls == 0 || stack_address() < self.stack_floor {
            self.give_up()?;
        }
        self.calls -= 1;
        Some(())
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self) {
        self.calls += 1;
    }

    /// Whether a repeat may take one more round.
    #[inline(always)]
    pub(crate) fn round(&mut self) -> bool {
        self.rounds.checked_sub(1).map(|rounds| self.rounds = rounds).is_some()
    }

    /// Fails this call, and every counted call and round from now on.
    #[cold]
    pub(crate) fn give_up(&mut self) -> Option<Pos> {
        (self.rounds, self.stack_floor) = (0, usize::MAX);
        None
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.rounds == 0
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0u8;
    std::ptr::addr_of!(local) as usize
}
