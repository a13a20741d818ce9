//! A piece of work, and the ways to do it.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{ensure, Result};

/// Many files are timed in parts, so that contenders take turns before the machine's speed can drift.
pub const FILES_PER_PART: usize = 50;

/// Contenders that are run by turns. The others are set against the first.
pub struct Race {
    pub work: &'static str,
    pub input: String,
    pub contenders: Vec<Contender>,
    pub score: Score,
    /// Whether it counts in the geometric mean of the races with the same work.
    pub is_in_mean: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Score {
    /// Each part's best time counts.
    BestRun,
    /// Each part's median time counts, where a lucky run would say little.
    MedianRun,
    /// As `BestRun`, but the ratio is the median of the parts' ratios.
    MedianPart,
}

/// One way to do a piece of work.
pub struct Contender {
    pub name: &'static str,
    /// The input's size.
    pub bytes: usize,
    /// Each does one part of the work, and gives the time that it took.
    pub parts: Vec<Box<dyn Fn() -> Result<Duration>>>,
}

impl Race {
    pub fn new(work: &'static str, input: impl Into<String>, contenders: Vec<Contender>) -> Self {
        Race { work, input: input.into(), contenders, score: Score::BestRun, is_in_mean: false }
    }
}

impl Contender {
    pub fn new<T>(name: &'static str, texts: &[&'static str], parse: impl Fn(&'static str) -> T + 'static) -> Self {
        Self::in_parts_of(FILES_PER_PART, name, texts, parse)
    }

    pub fn in_parts_of<T>(
        files_per_part: usize,
        name: &'static str,
        texts: &[&'static str],
        parse: impl Fn(&'static str) -> T + 'static,
    ) -> Self {
        let parse = &*Box::leak(Box::new(parse));
        let mut contender = Contender { name, bytes: texts.iter().map(|text| text.len()).sum(), parts: Vec::new() };
        for part in texts.chunks(files_per_part).map(<[_]>::to_vec) {
            contender.parts.push(Box::new(move || Ok(part.iter().map(|text| time(text, parse)).sum())));
        }
        contender
    }

    /// For texts that take no longer than reading the clock does. Dropping the results counts too.
    pub fn in_one_loop<T>(
        name: &'static str,
        texts: &[&'static str],
        parse: impl Fn(&'static str) -> T + 'static,
    ) -> Self {
        let (bytes, texts) = (texts.iter().map(|text| text.len()).sum(), texts.to_vec());
        let all = move || {
            let start = Instant::now();
            texts.iter().for_each(|text| drop(black_box(parse(black_box(text)))));
            Ok(start.elapsed())
        };
        Contender { name, bytes, parts: vec![Box::new(all)] }
    }
}

/// Dropping the result is left out.
pub fn time<T>(text: &'static str, parse: impl Fn(&'static str) -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(parse(black_box(text)));
    start.elapsed()
}

/// The seconds that a program prints for itself, so that starting it and reading files do not count.
pub fn reported_time(command: &mut Command) -> Result<Duration> {
    let output = command.output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(Duration::from_secs_f64(String::from_utf8(output.stdout)?.trim().parse()?))
}
