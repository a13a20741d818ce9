//! What each rule cost.

use std::cmp::Reverse;

use super::{Event, TraceStep, Tracer};
use crate::grammar::RuleId;
use crate::runtime::input::Pos;

const HEADINGS: [&str; 5] = ["calls", "memo hits", "failed", "tries", "wasted"];
/// A longer name pushes its own row aside, and not the whole table.
const NAME_WIDTH: usize = 40;

#[derive(Clone, Copy, Default)]
struct Counts {
    calls: u64,
    memo_hits: u64,
    failed: u64,
    /// The calls and terminals that the rule's own body tried.
    tries: u64,
    /// The tries that failed, or whose text the rule gave back.
    wasted: u64,
}

/// A rule whose body is running.
struct Open {
    rule: RuleId,
    /// Where each try ends whose text the rule still holds.
    held: Vec<Pos>,
    seed_end: Option<Pos>,
}

struct Tally {
    counts: Vec<Counts>,
    open: Vec<Open>,
}

/// A row for each of the `shown` rules that was called, the most wasteful first, and their total.
pub(crate) fn table(tracer: &Tracer<'_>, shown: &[bool]) -> String {
    let mut tally = Tally { counts: vec![Counts::default(); shown.len()], open: Vec::new() };
    tracer.run(0, &mut |step| tally.count(step));
    let mut rules: Vec<RuleId> = (0..shown.len()).filter(|&rule| shown[rule] && tally.counts[rule].calls > 0).collect();
    rules.sort_by_key(|&rule| Reverse((tally.counts[rule].wasted, tally.counts[rule].calls)));
    let mut rows: Vec<(&str, [u64; 5])> =
        rules.iter().map(|&rule| (tracer.rule_name(rule), tally.counts[rule].columns())).collect();
    let total = std::array::from_fn(|column| rows.iter().map(|row| row.1[column]).sum());
    rows.push(("(total)", total));

    let name_width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0).min(NAME_WIDTH);
    let line = |name: &str, cells: [String; 5]| {
        let width = |column: usize| HEADINGS[column].len().max(total[column].to_string().len());
        let cells: String =
            cells.iter().enumerate().map(|(column, cell)| format!("  {cell:>0$}", width(column))).collect();
        format!("{name:name_width$}{cells}\n")
    };
    let body: String = rows.iter().map(|(name, counts)| line(name, counts.map(|count| count.to_string()))).collect();
    line("rule", HEADINGS.map(String::from)) + &body
}

impl Counts {
    fn columns(self) -> [u64; 5] {
        [self.calls, self.memo_hits, self.failed, self.tries, self.wasted]
    }
}

impl Tally {
    fn count(&mut self, step: &TraceStep<'_>) {
        let own = &mut self.counts[step.rule];
        own.calls += u64::from(matches!(step.event, Event::Enter | Event::MemoHit | Event::Seed));
        own.memo_hits += u64::from(step.event == Event::MemoHit);
        own.failed +=
            u64::from(matches!(step.event, Event::Leave | Event::MemoHit | Event::Seed) && step.end.is_none());
        match step.event {
            Event::Enter => {
                self.begin_try(step);
                self.open.push(Open { rule: step.rule, held: Vec::new(), seed_end: None });
            }
            Event::MemoHit | Event::Seed | Event::Terminal => {
                self.begin_try(step);
                self.end_try(step);
            }
            Event::Grow => {
                self.give_back(step.end);
                if let Some(open) = self.open.last_mut() {
                    open.held.clear();
                    open.seed_end = step.end;
                }
            }
            Event::Leave => {
                // The round that does not beat the seed is all for nothing.
                let seed_end = self.open.last().and_then(|open| open.seed_end);
                self.give_back(step.end.filter(|_| step.end != seed_end));
                self.open.pop();
                self.end_try(step);
            }
            Event::Finish => {}
        }
    }

    fn begin_try(&mut self, step: &TraceStep<'_>) {
        self.give_back(Some(step.start));
        if let Some(open) = self.open.last() {
            self.counts[open.rule].tries += 1;
        }
    }

    fn end_try(&mut self, step: &TraceStep<'_>) {
        let Some(open) = self.open.last_mut() else { return };
        self.counts[open.rule].wasted += u64::from(step.end.is_none());
        open.held.extend(step.end.filter(|&end| end > step.start));
    }

    /// The innermost rule keeps only its text up to `kept`, if any.
    fn give_back(&mut self, kept: Option<Pos>) {
        let Some(open) = self.open.last_mut() else { return };
        while open.held.pop_if(|end| Some(*end) > kept).is_some() {
            self.counts[open.rule].wasted += 1;
        }
    }
}
