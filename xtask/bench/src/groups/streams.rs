//! Prefixes and streams. All readers read from memory here; `cargo xtask bench` adds a pipe.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{ensure, Result};
use winnow::Partial;

use crate::ours::{access_log, http, log_whole, prefixes, resp, settings, settings_whole};
use crate::protocols;
use crate::race::{Contender, Race};
use crate::traffic;

const SIZE: usize = 8 << 20;

/// Runs `$use` on each record, which must all be sound.
macro_rules! each_record {
    ($parser:ident, $reader:expr, |$record:ident| $use:expr) => {{
        let mut records = $parser::Records::new($reader);
        while let Some($record) = records.next_record() {
            let $record = $record.expect("the input is valid");
            $use;
        }
    }};
}

pub fn races() -> Result<Vec<Race>> {
    Ok(vec![log()?, log_with_lexer()?, redis()?, requests()?, many_prefixes()?])
}

fn contender<T>(name: &'static str, input: &'static [u8], work: impl Fn(&'static [u8]) -> T + 'static) -> Contender {
    let time = move || -> Result<Duration> {
        let start = Instant::now();
        black_box(work(black_box(input)));
        Ok(start.elapsed())
    };
    Contender { name, bytes: input.len(), parts: vec![Box::new(time)] }
}

/// The sum of the sizes in a log.
pub fn bytes_sent(reader: impl std::io::Read) -> usize {
    let mut sum = 0;
    each_record!(access_log, reader, |entry| sum += entry.size.unwrap_or(0) as usize);
    sum
}

fn log() -> Result<Race> {
    let log = &*traffic::access_log(SIZE).leak();
    ensure!(bytes_sent(log) == log_whole::parse(log)?, "the sums differ");
    Ok(Race::new(
        "an access log",
        "8 MB",
        vec![contender("Records", log, bytes_sent), contender("parsed whole", log, log_whole::parse)],
    ))
}

fn log_with_lexer() -> Result<Race> {
    let log = &*traffic::settings(SIZE).leak();
    let whole = |bytes| std::str::from_utf8(bytes).ok().and_then(|text| settings_whole::parse(text).ok());
    let streamed = |bytes: &[u8]| {
        let mut sum = 0;
        each_record!(settings, bytes, |line| sum += line);
        sum
    };
    ensure!(whole(log) == Some(streamed(log)), "the sums differ");
    Ok(Race::new(
        "a log of pairs, with a lexer",
        "8 MB",
        vec![contender("Records", log, streamed), contender("parsed whole", log, whole)],
    ))
}

/// Races a protocol against winnow, after a check that both give the same values.
macro_rules! against_winnow {
    ($work:literal, $parser:ident, $peer:path, $input:expr) => {{
        let bytes = &*$input.leak();
        let mut rest = Partial::new(bytes);
        each_record!($parser, bytes, |record| ensure!($peer(&mut rest).ok() == Some(record), "the values differ"));
        let theirs = |bytes| protocols::read_all(bytes, |input| $peer(input).map(|record| drop(black_box(record))));
        ensure!(rest.is_empty() && theirs(bytes), "winnow has not read all");
        let ours = |bytes| each_record!($parser, bytes, |record| drop(black_box(record)));
        Ok(Race::new($work, "8 MB", vec![contender("pegen-rs", bytes, ours), contender("winnow", bytes, theirs)]))
    }};
}

fn redis() -> Result<Race> {
    against_winnow!("RESP commands", resp, protocols::message, traffic::redis_commands(SIZE))
}

fn requests() -> Result<Race> {
    against_winnow!("HTTP requests", http, protocols::request, traffic::http_requests(SIZE))
}

fn many_prefixes() -> Result<Race> {
    const AFTER: &str = " }} isn't \"closed {{ ";
    let sum_of_all = |mut rest: &str| {
        let mut sum = 0;
        while let Ok((value, end)) = prefixes::Parser::new(rest).parse_prefix() {
            (sum, rest) = (sum + value, &rest[end + AFTER.len()..]);
        }
        sum
    };
    let mut contenders = Vec::new();
    for (name, count) in [("100,000", 100_000), ("1,000,000", 1_000_000)] {
        let text = &*format!("1 + (20 + 300){AFTER}").repeat(count).leak();
        ensure!(sum_of_all(text) == 321 * count as i64, "the sum is wrong");
        contenders.push(Contender::new(name, &[text], sum_of_all));
    }
    Ok(Race::new("prefixes of one text", "a template", contenders))
}
