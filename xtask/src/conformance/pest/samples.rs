//! The texts on which a rule is tried, with the peer's answers.

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;

use super::grammar::{Grammar, SKIPPED};
use super::oracle::Answer;
use super::sentences::Writer;
use crate::conformance::damage::damaged;
use crate::conformance::rows::Rows;

const SENTENCES_PER_RULE: usize = 12;
const TRIES_PER_SENTENCE: usize = 4;

pub struct Sample {
    pub text: String,
    pub is_damaged: bool,
    pub answer: Answer,
}

impl Sample {
    fn is_accepted(&self) -> bool {
        self.answer.pairs_to(self.text.len()).is_some()
    }
}

pub fn for_rule(grammar: &Grammar, entry: &str, seed: u64) -> Vec<Sample> {
    let mut hasher = DefaultHasher::new();
    (entry, seed).hash(&mut hasher);
    let mut random = Rng::with_seed(hasher.finish());
    let sample = |text: String, is_damaged| Sample { answer: grammar.oracle.ask(entry, &text), text, is_damaged };
    let mut samples = Vec::new();
    for _ in 0..SENTENCES_PER_RULE {
        let mut attempt = || sample(Writer::new(grammar, random.fork()).sentence(entry), false);
        let mut sentence = attempt();
        for _ in 1..TRIES_PER_SENTENCE {
            if !sentence.is_accepted() {
                sentence = attempt();
            }
        }
        let copies = damaged_copies(&sentence.text, grammar, &mut random);
        samples.push(sentence);
        samples.extend(copies.map(|text| sample(text, true)));
    }
    // We skip a byte-order mark, and pest does not.
    samples.retain(|sample| !sample.text.starts_with('\u{feff}'));
    samples.sort_by(|one, other| (&one.text, one.is_damaged).cmp(&(&other.text, other.is_damaged)));
    samples.dedup_by(|one, other| one.text == other.text);
    samples
}

/// One with a slip, one with skipped text at any place, and one with that at its end, where it may lengthen spans.
fn damaged_copies(text: &str, grammar: &Grammar, random: &mut Rng) -> [String; 3] {
    let mut skipped = Writer::new(grammar, random.fork()).sentence(SKIPPED[usize::from(random.u8(..4) == 0)]);
    if skipped.is_empty() {
        skipped.push(' ');
    }
    let (before, after) = text.split_at(text.floor_char_boundary(random.usize(..=text.len())));
    [damaged(text, random), format!("{before}{skipped}{after}"), format!("{text}{skipped}")]
}

/// How much the peer accepts, since agreement on rejected texts alone would say little.
pub fn print_shares(samples_by_rule: &[Vec<Sample>], rows: &mut Rows<'_>) {
    let reached = samples_by_rule.iter().filter(|samples| samples.iter().any(Sample::is_accepted)).count();
    rows.count("pest: rules have a sample that the peer accepts whole", reached, samples_by_rule.len(), None);
    for (is_damaged, kind) in [(false, "sentences"), (true, "damaged ones")] {
        let meant = Vec::from_iter(samples_by_rule.iter().flatten().filter(|sample| sample.is_damaged == is_damaged));
        let accepted = meant.iter().filter(|sample| sample.is_accepted()).count();
        rows.count(&format!("pest: {kind} are accepted whole by the peer"), accepted, meant.len(), None);
    }
}
