//! The rows that sum up the scores of grammars.

use super::score::{Claim, Score};
use crate::conformance::rows::{show, Rows};

impl Rows<'_> {
    /// Counts the grammars for all of whose files the claim holds.
    pub fn grammars(&mut self, text: &str, scores: &[&Score], claim: fn(&Score) -> &Claim, least: Option<usize>) {
        let failures = first_failures(scores, claim);
        self.count(text, scores.len() - failures.len(), scores.len(), least);
        self.keep(text, &failures);
    }

    /// Counts files, and shows one failure for each grammar.
    pub fn files(&mut self, text: &str, scores: &[&Score], claim: fn(&Score) -> &Claim, least: Option<usize>) {
        let (mut total, mut failures) = (0, Vec::new());
        for score in scores {
            total += claim(score).files;
            failures.extend(claim(score).failures.iter().map(|failure| format!("{}: {failure}", score.title)));
        }
        self.count(text, total - failures.len(), total, least);
        show(&first_failures(scores, claim));
        self.keep(text, &failures);
    }
}

fn first_failures(scores: &[&Score], claim: fn(&Score) -> &Claim) -> Vec<String> {
    let mut lines = Vec::new();
    for score in scores {
        let Claim { files, failures } = claim(score);
        lines.extend(failures.first().map(|first| format!("{}, {} of {files}: {first}", score.title, failures.len())));
    }
    lines
}
