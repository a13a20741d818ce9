//! Runs the races, and prints a Markdown table.

use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{ensure, Result};
use pegen_rs_bench::{races, Race};

const MIN_ROUNDS: usize = 5;
const MIN_TIME: Duration = Duration::from_secs(5);

fn main() -> Result<()> {
    let races = races()?;
    let peaks = peak_memory()?;
    let times: Vec<Vec<f64>> = races.iter().map(best_times).collect();
    println!("| Work | Input | Parser | ms | MB/s | Time against the first | Peak heap, MB | Per input byte |");
    println!("|---|---|---|--:|--:|--:|--:|--:|");
    for ((race, times), peaks) in races.iter().zip(&times).zip(peaks) {
        for ((contender, time), peak) in race.contenders.iter().zip(times).zip(peaks) {
            let (bytes, ratio) = (contender.bytes as f64, time / times[0]);
            let memory =
                if contender.is_in_process { format!("{:.2} | {:.1}", peak / 1e6, peak / bytes) } else { "| ".into() };
            let (work, input, name) = (race.work, &race.input, contender.name);
            println!(
                "| {work} | {input} | {name} | {:.2} | {:.1} | {ratio:.2}× | {memory} |",
                time * 1e3,
                bytes / time / 1e6
            );
        }
    }
    let timed: Vec<(&Race, &Vec<f64>)> = races.iter().zip(&times).collect();
    for group in timed.chunk_by(|one, other| one.0.work == other.0.work).filter(|group| group.len() > 2) {
        for (index, contender) in group[0].0.contenders.iter().enumerate().skip(1) {
            let product: f64 = group.iter().map(|(_, times)| times[index] / times[0]).product();
            let mean = product.powf(1.0 / group.len() as f64);
            println!("| {} | geometric mean | {} | | | {mean:.2}× | | |", group[0].0.work, contender.name);
        }
    }
    Ok(())
}

/// For each contender, the sum of its best times for the parts, in seconds. They run by turns, and
/// each round starts with the next one, so that neither the machine nor the heap favours any.
fn best_times(race: &Race) -> Vec<f64> {
    let (count, parts) = (race.contenders.len(), race.contenders[0].parts);
    let mut best = vec![vec![f64::MAX; parts]; count];
    let start = Instant::now();
    for round in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < MIN_TIME) {
        for turn in 0..parts * count {
            let (part, index) = (turn / count, (round + turn) % count);
            best[index][part] = best[index][part].min((race.contenders[index].run)(part).as_secs_f64());
        }
    }
    best.iter().map(|parts| parts.iter().sum()).collect()
}

fn peak_memory() -> Result<Vec<Vec<f64>>> {
    let output =
        Command::new(std::env::current_exe()?.with_file_name("memory")).args(std::env::args().skip(1)).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout)?
        .lines()
        .map(|line| line.split(' ').map(|peak| Ok(peak.parse()?)).collect())
        .collect()
}
