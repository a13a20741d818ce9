//! Keeps the rule methods from overflowing the stack.

/// How much of the caller's stack the rule methods may use.
const STACK_BUDGET: usize = 256 << 10;

/// Counts recursive calls. Past its limits the rule methods give up, and the machine, whose stack
/// is on the heap, takes over.
#[derive(Default)]
pub(crate) struct Depth {
    calls_left: usize,
    stack_floor: usize,
}

impl Depth {
    pub(crate) fn new(calls_left: usize) -> Self {
        Depth { calls_left, stack_floor: stack_address().saturating_sub(STACK_BUDGET) }
    }

    #[inline(always)]
    pub(crate) fn enter(&mut self) -> bool {
        if self.calls_left == 0 || stack_address() < self.stack_floor {
            self.give_up();
            return false;
        }
        self.calls_left -= 1;
        true
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self) {
        self.calls_left += 1;
    }

    /// Fails every recursive call from now on.
    #[cold]
    pub(crate) fn give_up(&mut self) {
        self.stack_floor = usize::MAX;
    }

    pub(crate) fn gave_up(&self) -> bool {
        self.stack_floor == usize::MAX
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0u8;
    std::ptr::addr_of!(local) as usize
}
