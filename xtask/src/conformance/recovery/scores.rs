//! Scores a parser on faulty copies of sound files.

use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{ensure, Result};

use crate::conformance::listing;
use crate::project::read;

/// A file, and a copy with one mistake in the place of these bytes of it.
pub(super) struct Fault {
    pub(super) original: PathBuf,
    pub(super) faulty: PathBuf,
    pub(super) touched: Range<usize>,
    pub(super) growth: isize,
}

/// What a parser makes of one file.
pub(super) struct Reading {
    pub(super) errors: usize,
    pub(super) spans: Vec<Range<usize>>,
}

/// How many files have a tree, exactly one error, at most three, and all functions that the mistake did not touch.
#[derive(Default)]
pub(super) struct Score {
    pub(super) trees: usize,
    pub(super) one_error: usize,
    pub(super) few_errors: usize,
    pub(super) intact: usize,
    /// A line for each other file: its path, the original's, the mistake's offset, and what falls short.
    pub(super) shortfalls: String,
}

impl Fault {
    /// Whether the copy has this function as the original has it, unless the mistake is in it. A stray token right
    /// beside a function may belong to it, but a new line does not.
    fn keeps(&self, function: &Range<usize>, faulty: &Reading, is_line: bool) -> bool {
        let Range { start, end } = self.touched;
        let moved = |at: usize| at.saturating_add_signed(self.growth);
        let is_beside = function.end == start || function.start == end;
        match function.clone() {
            _ if is_beside && !is_line => true,
            before if before.end <= start => faulty.spans.contains(&before),
            after if after.start >= end => faulty.spans.contains(&(moved(after.start)..moved(after.end))),
            _ => true,
        }
    }
}

pub(super) fn score(parser: &mut Command, faults: &[Fault]) -> Result<Score> {
    let paths: Vec<PathBuf> = faults.iter().flat_map(|fault| [fault.original.clone(), fault.faulty.clone()]).collect();
    let mut score = Score::default();
    for (fault, pair) in faults.iter().zip(readings(parser, &paths)?.chunks(2)) {
        let [Some(clean), Some(faulty)] = pair else { continue };
        let text = std::fs::read(&fault.faulty)?;
        let (before, after) = (&text[..fault.touched.start], fault.touched.end.saturating_add_signed(fault.growth));
        let is_line = [before, &text[..after]].iter().all(|text| text.last().is_none_or(|&byte| byte == b'\n'));
        let is_intact = clean.spans.iter().all(|function| fault.keeps(function, faulty, is_line));
        if !is_intact || faulty.errors != 1 {
            let (paths, errors) = ([fault.faulty.display(), fault.original.display()], faulty.errors);
            let at = fault.touched.start;
            score.shortfalls += &format!("{} {} {at} errors={errors} intact={is_intact}\n", paths[0], paths[1]);
        }
        score.trees += 1;
        score.one_error += usize::from(faulty.errors == 1);
        score.few_errors += usize::from(faulty.errors <= 3);
        score.intact += usize::from(is_intact);
    }
    Ok(score)
}

/// Runs a program that prints, for each path on its standard input, a count of errors and then pairs of offsets.
pub(super) fn readings(parser: &mut Command, files: &[PathBuf]) -> Result<Vec<Option<Reading>>> {
    let mut all = Vec::new();
    for line in read(parser.stdin(listing("for_recovery", files)?))?.lines() {
        let numbers: Vec<usize> = line.split(' ').filter_map(|number| number.parse().ok()).collect();
        let spans = numbers.rchunks_exact(2).rev().map(|pair| pair[0]..pair[1]).collect();
        all.push(numbers.first().map(|&errors| Reading { errors, spans }));
    }
    ensure!(all.len() == files.len(), "{} of {} files were read", all.len(), files.len());
    Ok(all)
}
