//! Sets our verdicts on one suite against ANTLR's.

use std::path::Path;

use anyhow::Result;

use super::oracle::Answer;
use super::suites::Suite;
use super::trees;
use crate::conformance::ours::{Parser, Verdict};

/// The files of which something is claimed, with a line for each of which it is not true.
#[derive(Default)]
pub struct Claim {
    pub files: usize,
    pub failures: Vec<String>,
}

#[derive(Default)]
pub struct Score {
    pub title: String,
    pub has_host_code: bool,
    /// We accept what ANTLR accepts.
    pub accepted: Claim,
    /// We build the same tree for it. A file that we do not accept fails here too.
    pub same_tree: Claim,
    /// We reject what ANTLR rejects.
    pub rejected: Claim,
    /// ANTLR gives a verdict.
    pub decided: Claim,
    /// We accept each example that has a verdict, whichever that is.
    pub accepts_all: bool,
}

impl Claim {
    fn count(&mut self, example: &Path, failure: Option<String>) {
        self.files += 1;
        self.failures.extend(failure.map(|why| format!("{}: {why}", example.display())));
    }
}

pub fn score(suite: &Suite, answer: &Answer, pegen: &Path) -> Result<Score> {
    let mut score = Score { title: suite.title.clone(), has_host_code: answer.has_host_code, ..Score::default() };
    let (mut examples, mut theirs) = (Vec::new(), Vec::new());
    for (example, verdict) in suite.examples.iter().zip(&answer.verdicts) {
        if let Verdict::Undecided(why) = verdict {
            score.decided.count(example, Some(why.clone()));
        } else {
            score.decided.count(example, None);
            examples.push(example.as_path());
            theirs.push(verdict);
        }
    }
    let (grammar, flags) = (Path::new(&answer.grammar_file), &["--format", "sexp"]);
    let ours = Parser { pegen, folder: &suite.folder, grammar, entry: &answer.entry, flags }.verdicts(&examples)?;
    score.accepts_all = !ours.is_empty() && ours.iter().all(|own| matches!(own, Verdict::Accepted(_)));
    for (example, verdicts) in examples.into_iter().zip(ours.iter().zip(theirs)) {
        match verdicts {
            (Verdict::Accepted(own), Verdict::Accepted(other)) => {
                score.accepted.count(example, None);
                score.same_tree.count(example, trees::difference(own, other, &answer.rules_by_label));
            }
            (Verdict::Rejected(why) | Verdict::Undecided(why), Verdict::Accepted(_)) => {
                score.accepted.count(example, Some(why.clone()));
                score.same_tree.count(example, Some("not accepted".into()));
            }
            (Verdict::Rejected(_), _) => score.rejected.count(example, None),
            (Verdict::Undecided(why), _) => score.rejected.count(example, Some(why.clone())),
            (Verdict::Accepted(_), Verdict::Rejected(why) | Verdict::Undecided(why)) => {
                score.rejected.count(example, Some(format!("we accept it, and ANTLR says {why}")));
            }
        }
    }
    Ok(score)
}
