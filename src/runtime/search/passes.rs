//! The passes of the search over one input: one for a derivation and, if there is none, one for the error.

use core::mem;

use super::Searcher;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::failures::Failures;
use crate::runtime::machine::following::TOO_MANY_WAYS;
use crate::runtime::machine::{Machine, Observer, Stop, QUIET};
use crate::runtime::output::Output;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// Makes the machine ready to follow the first derivation, if the grammar is context-free. Or else ends its run.
    pub(crate) fn find_route(&mut self, entry: u32, origin: Pos) -> Result<(), Stop> {
        if !self.program.forks.is_context_free() {
            return Ok(());
        }
        self.shortcuts.fence = 0;
        #[cfg(not(omit = "interpreter"))]
        if W::SEES_SEARCH {
            let stop = Searcher::new(self, Some(0)).explore(entry, origin);
            return Err(stop.map_or_else(|stop| stop, |last| Stop::Matched(last.pos as Pos)));
        }
        if let Some((pos, limit)) = self.engine.doubts.passed_limit {
            return Err(Stop::Passed(pos, limit));
        }
        if self.first_mode == QUIET {
            return self.find_derivation(entry, origin);
        }
        if !self.engine.doubts.is_rejected {
            match self.find_derivation(entry, origin) {
                Err(Stop::Failed) => {}
                found => return found,
            }
        }
        self.find_error(entry, origin)?;
        // Only a fault of the rule methods leads here.
        self.find_derivation(entry, origin)
    }

    fn find_derivation(&mut self, entry: u32, origin: Pos) -> Result<(), Stop> {
        self.engine.forget();
        let first_mode = mem::replace(&mut self.first_mode, QUIET);
        let mut searcher = Searcher::new(self, None);
        let found = searcher.explore(entry, origin).and_then(|last| {
            searcher.turn_log.turns_back_from(last.last_turn).ok_or(Stop::Passed(last.pos as Pos, TOO_MANY_WAYS))
        });
        self.engine.budget.reach = searcher.farthest_rank.max(searcher.guesses.method_reach);
        self.engine.doubts.is_rejected = matches!(found, Err(Stop::Failed));
        self.engine.drop_memos();
        match found {
            // Left recursion nests as deep as it has rounds, which the search does not count as depth.
            Ok(turns) => (self.route.turns, self.max_depth) = (turns, usize::MAX),
            Err(stop) => {
                if let Stop::Passed(pos, limit) = stop {
                    self.engine.doubts.passed_limit = Some((pos, limit));
                }
                self.first_mode = first_mode;
                return Err(stop);
            }
        }
        Ok(())
    }

    /// The fence must not lie beyond the error, but the methods may have come farther, in a `!`.
    fn find_error(&mut self, entry: u32, origin: Pos) -> Result<(), Stop> {
        let mut fence = self.engine.budget.reach;
        loop {
            self.engine.forget();
            let mut searcher = Searcher::new(self, Some(fence));
            let stop = searcher.explore(entry, origin).map(drop);
            #[cfg(not(omit = "repair"))]
            searcher.report_rounds();
            let (reached, failed) = (searcher.farthest_rank, self.failures.rank);
            if failed >= fence || !matches!(stop, Err(Stop::Failed)) {
                return stop;
            }
            fence = if reached < fence { reached.max(failed) } else { failed };
            self.failures = Failures { farthest: origin, ..Failures::default() };
            self.memory.memo.keep_first(0);
        }
    }
}
