//! Damaged copies of examples. Some are still right, and ANTLR says which.

use anyhow::Result;
use fastrand::Rng;

use super::suites::Suite;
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

fn damaged(text: &str, random: &mut Rng) -> String {
    let mut words = words(text);
    let visible = Vec::from_iter((0..words.len()).filter(|&index| !words[index].trim().is_empty()));
    let (Some(&place), Some(&other)) = (random.choice(&visible), random.choice(&visible)) else { return text.into() };
    match random.u8(..5) {
        0 => words[place] = "",
        1 => drop(words.splice(place..place, [words[place], " "])),
        2 => words[place] = words[other],
        3 => words.swap(place, other),
        _ => words.truncate(place),
    }
    words.concat()
}

/// Each run of letters and digits, and each other character.
fn words(text: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let run = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let (word, after) = rest.split_at(run.max(first.len_utf8()));
        words.push(word);
        rest = after;
    }
    words
}
