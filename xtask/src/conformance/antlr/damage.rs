//! Damaged copies of examples. Some are still right, and ANTLR says which.

use anyhow::Result;
use fastrand::Rng;

use super::suites::Suite;
use crate::conformance::damage::damaged;
use crate::project::scratch;

const COPIES_PER_EXAMPLE: usize = 60;

pub fn add_copies(suite: &mut Suite, seed: u64) -> Result<()> {
    let folder = scratch(&format!("conformance/antlr/damaged/{}", suite.title))?;
    let mut random = Rng::with_seed(seed);
    for example in suite.examples.clone() {
        let text = std::fs::read_to_string(suite.folder.join(&example))?;
        for number in 0..COPIES_PER_EXAMPLE {
            let copy = folder.join(format!("{number}-{}", example.file_name().unwrap_or_default().display()));
            std::fs::write(&copy, damaged(&text, &mut random))?;
            suite.examples.push(copy);
        }
    }
    Ok(())
}
