//! Prints a Markdown table of the allocations in one short parse. A block that grows counts again.

use std::alloc::System;

use anyhow::Result;
use pegen_rs_bench::groups::short;
use pegen_rs_bench::short::texts::COUNT;
use stats_alloc::{Region, StatsAlloc, INSTRUMENTED_SYSTEM};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() -> Result<()> {
    println!("\n| Work | Input | Parser | Allocations for each text |\n|---|---|---|--:|");
    for race in short::races()? {
        for contender in &race.contenders {
            let region = Region::new(HEAP);
            contender.parts[0]()?;
            let count = (region.change().allocations + region.change().reallocations) as f64 / COUNT as f64;
            println!("| {} | {} | {} | {count:.1} |", race.work, race.input, contender.name);
        }
    }
    Ok(())
}
