//! `memory LISTS GROUP…` prints a Markdown table of each contender's peak use of the heap. It is a
//! program of its own because counting allocations would slow those contenders most that allocate most.

use anyhow::{Context, Result};
use peak_alloc::PeakAlloc;
use pegen_rs_bench::groups;
use pegen_rs_bench::inputs::Lists;
use pegen_rs_bench::race::{Contender, Race};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let lists = Lists(arguments.next().context("use `cargo xtask bench`")?.into());
    println!("| Work | Input | Parser | Peak heap, MB | Per input byte | Against the first | The first's over this |");
    println!("|---|---|---|--:|--:|--:|--:|");
    for group in arguments {
        for race in groups::races(&group, &lists)? {
            // The peak over many files would be that of one of them.
            if race.contenders[0].parts.len() == 1 {
                print_rows(&race)?;
            }
        }
    }
    Ok(())
}

fn print_rows(race: &Race) -> Result<()> {
    let peaks: Vec<f64> = race.contenders.iter().map(peak_bytes).collect::<Result<_>>()?;
    for (contender, peak) in race.contenders.iter().zip(&peaks) {
        let (megabytes, per_byte, ratio) = (peak / 1e6, peak / contender.bytes as f64, peak / peaks[0]);
        let (work, input, name) = (race.work, &race.input, contender.name);
        println!("| {work} | {input} | {name} | {megabytes:.2} | {per_byte:.1} | {ratio:.2}× | {:.2}× |", 1.0 / ratio);
    }
    Ok(())
}

fn peak_bytes(contender: &Contender) -> Result<f64> {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    contender.parts[0]()?;
    Ok((HEAP.peak_usage() - before) as f64)
}
