//! Prints each contender's peak use of the heap in bytes, a line for each race. It is a program of
//! its own because counting allocations would slow those contenders most that allocate most.

use peak_alloc::PeakAlloc;
use pegen_rs_bench::{races, Contender};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> anyhow::Result<()> {
    let peak = |contender: &Contender| {
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        for part in (0..contender.parts).filter(|_| contender.is_in_process) {
            (contender.run)(part);
        }
        (HEAP.peak_usage() - before).to_string()
    };
    for race in races()? {
        println!("{}", race.contenders.iter().map(peak).collect::<Vec<_>>().join(" "));
    }
    Ok(())
}
