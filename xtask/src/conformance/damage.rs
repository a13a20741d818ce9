//! Slips in a text, whatever its language.

use fastrand::Rng;

/// Drops, doubles, replaces or swaps a word or a sign, or cuts the text short.
pub fn damaged(text: &str, random: &mut Rng) -> String {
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
