//! Keeps the rule methods from overflowing the stack, and from taking quadratic time or memory.

use crate::runtime::input::Pos;

/// How much of the caller's stack the rule methods may use.
const STACK_BYTES: usize = 192 << 10;
/// How many rounds all repeats together may take for each position, before that counts as rescanning.
const ROUNDS_PER_POSITION: usize = 32;
/// How many records the output may hold for each position, beyond those of a tree without backtracking.
const RECORDS_PER_POSITION: usize = 8;

/// Where the depth runs out the machine parses that one call. When anything else does, the rule methods give up.
#[derive(Default)]
pub(crate) struct Budget {
    /// How many more rule calls the rule methods may open, and how many beyond those the machine may.
    pub(crate) depth: usize,
    pub(crate) reserve: usize,
    /// Where the stack was when the parse began. The rules of `@skip` run under the others, and share their part.
    stack_top: usize,
    stack_floor: usize,
    #[cfg(not(omit = "memo"))]
    pub(crate) rounds_left: usize,
    #[cfg(not(omit = "memo"))]
    pub(crate) most_records: usize,
    /// How many rounds were left when the methods gave up.
    #[cfg(not(omit = "search"))]
    pub(crate) spared_rounds: usize,
    /// The rank of the farthest position that was given up, and the starts of the long matches that were.
    pub(crate) reach: usize,
    #[cfg(not(omit = "memo"))]
    pub(crate) abandoned: Vec<Pos>,
    /// The rank of the farthest position that an alternative might have come to, had a glance not ruled it out.
    #[cfg(not(omit = "glances"))]
    pub(crate) glanced: usize,
    /// Whether to do without glances, so that `reach` is exact.
    #[cfg(not(omit = "glances"))]
    pub(crate) is_thorough: bool,
    /// What `reach` was when a `&&` failed.
    pub(crate) halted_at: Option<usize>,
}

impl Budget {
    pub(crate) fn from_here() -> Self {
        Budget { stack_top: stack_address(), ..Budget::default() }
    }

    /// For an input of `size` positions, at each of which `left_depth` rules can start.
    pub(crate) fn allow_rounds(&mut self, size: usize, left_depth: usize) {
        self.rounds_left = (size + 1_000).saturating_mul(ROUNDS_PER_POSITION);
        self.most_records = (size + 10_000).saturating_mul(RECORDS_PER_POSITION + left_depth);
    }

    /// The rule methods count calls by an estimate that errs on the high side, so they take only a part of `depth`.
    pub(crate) fn allow_depth(&mut self, depth: usize) {
        (self.depth, self.reserve) = (depth / 4, depth - depth / 4);
        self.stack_floor = self.stack_top.saturating_sub(STACK_BYTES);
    }

    #[inline(always)]
    pub(crate) fn has_room(&self, calls: usize) -> bool {
        self.depth >= calls && stack_address() >= self.stack_floor
    }

    /// Whether a repeat may take one more round.
    #[cfg(not(omit = "memo"))]
    #[inline(always)]
    pub(crate) fn round(&mut self) -> bool {
        if self.rounds_left == 0 {
            return self.give_up().is_some();
        }
        self.rounds_left -= 1;
        true
    }

    /// Counts rounds that have been taken. The next one fails if they were too many.
    #[cfg(not(omit = "memo"))]
    #[inline(always)]
    pub(crate) fn spend(&mut self, rounds: usize) {
        self.rounds_left = self.rounds_left.saturating_sub(rounds);
    }

    /// Fails this call, and every counted call and round from now on.
    #[cold]
    pub(crate) fn give_up(&mut self) -> Option<Pos> {
        self.stack_floor = usize::MAX;
        self.spared_rounds += self.rounds_left;
        self.rounds_left = 0;
        None
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.stack_floor == usize::MAX
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0u8;
    core::ptr::addr_of!(local) as usize
}
