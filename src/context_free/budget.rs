//! Bounds on work. They count steps and not time, so that the result is the same on every machine.

use std::fmt;

/// For one input of `parse --all`. A step stores some 16 bytes, so this bounds memory too.
pub(super) const ALL_STEPS: usize = 50_000_000;
/// For explaining one rejected input, and for all those of a run.
const EXPLANATION_STEPS: usize = 4_000_000;
const RUN_STEPS: usize = 8_000_000;
/// What each input still gets once the run's steps are gone.
const LEAST_STEPS: usize = 5_000;
const BYTES_PER_STEP: usize = 4;

/// Why there is no answer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum GaveUp {
    Steps,
    Digits,
    TreeSize,
    Predicate,
}

impl fmt::Display for GaveUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GaveUp::Steps => write!(
                f,
                "the input is too long or too ambiguous for --all, whose limit is {} million steps; try a shorter one",
                ALL_STEPS / 1_000_000
            ),
            GaveUp::Digits => f.write_str("the number of derivations is finite, but too large to work out"),
            GaveUp::TreeSize => f.write_str("the next derivation is too large to print"),
            GaveUp::Predicate => f.write_str("a predicate cannot run without being compiled"),
        }
    }
}

pub(super) struct Budget {
    left: usize,
}

impl Budget {
    pub(super) fn new(steps: usize) -> Self {
        Budget { left: steps }
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        self.left = self.left.checked_sub(steps).ok_or(GaveUp::Steps)?;
        Ok(())
    }

    #[inline]
    pub(super) fn spend_on_text(&mut self, bytes: usize) -> Result<(), GaveUp> {
        self.spend(bytes / BYTES_PER_STEP)
    }

    /// Runs `work` with `steps` of its own, and takes what it used from this budget, as far as that goes.
    pub(super) fn lend<T>(&mut self, steps: usize, work: impl FnOnce(&mut Budget) -> T) -> T {
        let mut part = Budget::new(steps);
        let result = work(&mut part);
        self.left = self.left.saturating_sub(steps - part.left);
        result
    }
}

/// The steps that one run may spend on explanations, so that many rejected files stay quick.
pub(crate) struct Allowance(Budget);

impl Default for Allowance {
    fn default() -> Self {
        Allowance(Budget::new(RUN_STEPS))
    }
}

impl Allowance {
    pub(super) fn spend_on<T>(&mut self, work: impl FnOnce(&mut Budget) -> T) -> T {
        self.0.lend(self.0.left.clamp(LEAST_STEPS, EXPLANATION_STEPS), work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_costly_inputs_falls_back_to_the_least_steps() {
        let mut allowance = Allowance::default();
        let mut use_up = || allowance.spend_on(|budget| std::mem::take(&mut budget.left));
        let granted: Vec<usize> = (0..1000).map(|_| use_up()).collect();
        assert_eq!((granted[0], granted[999]), (EXPLANATION_STEPS, LEAST_STEPS));
        assert!(granted.iter().sum::<usize>() <= RUN_STEPS + 1000 * LEAST_STEPS);
    }
}
