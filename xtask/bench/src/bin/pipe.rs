//! `pipe` sends itself 2 GB of an access log through a pipe, and prints a Markdown table.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{ensure, Context, Result};
use pegen_rs_bench::groups::streams::bytes_sent;
use pegen_rs_bench::ours::log_whole;
use pegen_rs_bench::traffic;

#[cfg(feature = "mimalloc")]
#[global_allocator]
static HEAP: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A whole parse takes at most 1 GiB, so it gets the same lines in this many parts.
const PARTS: usize = 20;
const PART_SIZE: usize = 100_000_000;
const ROUNDS: usize = 3;

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("stream") => report(bytes_sent(io::stdin().lock())),
        Some("whole") => report(parse_whole()?),
        _ => compare(),
    }
}

fn parse_whole() -> Result<usize> {
    let (mut part, mut sum) = (vec![0; std::env::var("PART_LENGTH")?.parse()?], 0);
    for _ in 0..PARTS {
        io::Read::read_exact(&mut io::stdin().lock(), &mut part)?;
        sum += log_whole::parse(&part)?;
    }
    Ok(sum)
}

/// Prints the sum, and the most memory that the process has had, in kB. That needs Linux.
fn report(sum: usize) -> Result<()> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("there is no VmHWM")?;
    println!("{sum} {}", peak.trim_end_matches("kB").trim());
    Ok(())
}

fn compare() -> Result<()> {
    let part = traffic::access_log(PART_SIZE);
    let (wanted, mut best) = (PARTS * bytes_sent(&part[..]), [(f64::MAX, 0.0); 2]);
    for turn in 0..2 * ROUNDS {
        let (seconds, sum, peak) = send(["stream", "whole"][turn % 2], &part)?;
        ensure!(sum == wanted, "the sums differ");
        best[turn % 2] = (seconds.min(best[turn % 2].0), peak.max(best[turn % 2].1));
    }
    println!("\n| 2 GB through a pipe | s | MB/s | Time against the first | Peak resident MB |\n|---|--:|--:|--:|--:|");
    for (name, (seconds, peak)) in ["Records", "parsed whole, 100 MB at a time"].into_iter().zip(best) {
        let speed = (PARTS * part.len()) as f64 / seconds / 1e6;
        println!("| {name} | {seconds:.2} | {speed:.0} | {:.2}× | {:.1} |", seconds / best[0].0, peak / 1e3);
    }
    Ok(())
}

/// Gives the seconds, the sum and the peak.
fn send(mode: &str, part: &[u8]) -> Result<(f64, usize, f64)> {
    let (start, mut command) = (Instant::now(), Command::new(std::env::current_exe()?));
    command.arg(mode).env("PART_LENGTH", part.len().to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn()?;
    let mut pipe = child.stdin.take().context("there is no pipe")?;
    (0..PARTS).try_for_each(|_| pipe.write_all(part))?;
    drop(pipe);
    let printed = String::from_utf8(child.wait_with_output()?.stdout)?;
    let (sum, peak) = printed.trim().split_once(' ').context("the reader has failed")?;
    Ok((start.elapsed().as_secs_f64(), sum.parse()?, peak.parse()?))
}
