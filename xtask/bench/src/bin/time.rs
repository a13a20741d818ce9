//! `time GROUP LISTS` runs the races of a group, and prints a Markdown table.

use std::time::{Duration, Instant};

use anyhow::{bail, Result};
use pegen_rs_bench::groups;
use pegen_rs_bench::inputs::Lists;
use pegen_rs_bench::race::{Race, Score};

#[cfg(feature = "mimalloc")]
#[global_allocator]
static HEAP: mimalloc::MiMalloc = mimalloc::MiMalloc;

const MIN_ROUNDS: usize = 5;
const MIN_TIME: Duration = Duration::from_secs(4);

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [group, lists] => print_table(&groups::races(group, &Lists(lists.into()))?),
        #[cfg(feature = "cold")]
        [mode, parser, path] if mode == groups::cold::ONCE => groups::cold::print_one_run(parser, path.as_ref()),
        _ => bail!("use `cargo xtask bench`"),
    }
}

fn print_table(races: &[Race]) -> Result<()> {
    println!("| Work | Input | Parser | ms | MB/s | Time against the first |\n|---|---|---|--:|--:|--:|");
    for same_work in races.chunk_by(|one, other| one.work == other.work) {
        let mut averaged = Vec::new();
        for race in same_work {
            let ratios = print_rows(race)?;
            if race.is_in_mean {
                averaged.push(ratios);
            }
        }
        if !averaged.is_empty() {
            print_means(&same_work[0], &averaged);
        }
    }
    Ok(())
}

/// Gives each contender's time against the first's.
fn print_rows(race: &Race) -> Result<Vec<f64>> {
    let times = part_times(race)?;
    let mut ratios = Vec::new();
    for (contender, parts) in race.contenders.iter().zip(&times) {
        let seconds: f64 = parts.iter().sum();
        let ratio = if race.score == Score::MedianPart {
            median(parts.iter().zip(&times[0]).map(|(own, first)| own / first).collect())
        } else {
            seconds / times[0].iter().sum::<f64>()
        };
        let (ms, speed) = (seconds * 1e3, contender.bytes as f64 / seconds / 1e6);
        println!("| {} | {} | {} | {ms:.2} | {speed:.1} | {ratio:.2}× |", race.work, race.input, contender.name);
        ratios.push(ratio);
    }
    Ok(ratios)
}

fn print_means(race: &Race, ratios: &[Vec<f64>]) {
    let count = ratios.len();
    for (index, contender) in race.contenders.iter().enumerate().skip(1) {
        let mean = ratios.iter().map(|ratios| ratios[index]).product::<f64>().powf(1.0 / count as f64);
        println!("| {} | geometric mean of {count} | {} | | | {mean:.2}× |", race.work, contender.name);
    }
}

/// For each contender, the seconds for each part. They run by turns, in a new order each round: the heap that one
/// leaves behind changes the next one's time by up to a tenth.
fn part_times(race: &Race) -> Result<Vec<Vec<f64>>> {
    let (count, parts) = (race.contenders.len(), race.contenders[0].parts.len());
    let mut runs = vec![vec![Vec::new(); parts]; count];
    let (mut order, mut random) = (Vec::from_iter(0..count), fastrand::Rng::with_seed(1));
    let start = Instant::now();
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < MIN_TIME) {
        random.shuffle(&mut order);
        for turn in 0..parts * count {
            let (part, index) = (turn / count, order[turn % count]);
            runs[index][part].push(race.contenders[index].parts[part]()?.as_secs_f64());
        }
    }
    let score = if race.score == Score::MedianRun { median } else { least };
    Ok(runs.into_iter().map(|parts| parts.into_iter().map(score).collect()).collect())
}

fn least(values: Vec<f64>) -> f64 {
    values.into_iter().fold(f64::MAX, f64::min)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
