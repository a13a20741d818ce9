//! Our verdicts and rule nodes against those of `pest_vm`, on sound and damaged sentences for each rule of a grammar.

mod characters;
mod grammar;
mod heights;
mod oracle;
mod pairs;
mod published;
mod samples;
mod score;
mod sentences;

use std::path::{Path, PathBuf};

use anyhow::{ensure, Result};

use super::rows::Rows;
use super::{ours, Report};
use crate::project::{in_parallel, scratch};
use grammar::Grammar;
use score::{Claim, Finding};

/// Each with the percentage for which it must hold. Without one, it is only reported.
const CLAIMS: [(Claim, &str, Option<usize>); 8] = [
    (Claim::NotRefused, "entries are not refused for a slice of the stack or PUSH_LITERAL", None),
    (Claim::Decided, "samples get a verdict from the peer", None),
    (Claim::PrefixVerdict, "those get its verdict with --prefix", Some(100)),
    (Claim::PrefixPairs, "those that both accept get its pairs", Some(100)),
    (Claim::WholeVerdict, "samples get its verdict as a whole", Some(100)),
    (Claim::WholePairs, "those that both accept get its pairs", Some(100)),
    (Claim::PlainTags, "trees with tags on single pairs get its tags", Some(100)),
    (Claim::OtherTags, "trees with other tags get its tags", None),
];

/// Takes the grammars of published crates, unless others are `named`.
pub(super) fn check(named: &[PathBuf], pegen: Option<&Path>, seed: u64, report: &mut Report) -> Result<()> {
    let files = if named.is_empty() { published::grammars()? } else { named.to_vec() };
    let (mut grammars, mut left_out) = (Vec::new(), Vec::new());
    for file in &files {
        match Grammar::read(file)? {
            Ok(grammar) => grammars.push(grammar),
            Err(why) => left_out.push(format!("{}: {why}", file.display())),
        }
    }
    let mut entries = Vec::new();
    for grammar in &grammars {
        entries.extend(grammar.entries().map(|entry| (grammar, entry)));
    }
    let mut rows = Rows::new(report);
    let least = named.is_empty().then_some(100);
    rows.list("pest: the peer can judge the grammar", files.len(), &left_out, least);
    ensure!(!entries.is_empty(), "there is no rule to start at");

    let pegen = ours::binary(pegen)?;
    oracle::set_limits();
    let scores = in_parallel(&entries, |&(grammar, entry)| {
        let samples = samples::for_rule(grammar, entry, seed);
        Ok((score::findings(grammar, entry, &samples, &pegen)?, samples))
    })?;
    let (findings, samples): (Vec<_>, Vec<_>) = scores.into_iter().unzip();
    samples::print_shares(&samples, &mut rows);
    for (claim, text, least) in CLAIMS {
        print_claim(claim, &format!("pest: {text}"), least, &findings, &mut rows);
    }
    rows.save(&scratch("conformance/pest")?.join("failures.txt"))
}

fn print_claim(claim: Claim, text: &str, least: Option<usize>, findings: &[Vec<Finding>], rows: &mut Rows<'_>) {
    let (mut total, mut failures) = (0, Vec::new());
    for finding in findings.iter().flatten().filter(|finding| finding.claim == claim) {
        total += 1;
        failures.extend(finding.failure.clone());
    }
    if least.is_some() {
        // The shortest are the easiest to follow.
        failures.sort_by_key(String::len);
        rows.list(text, total, &failures, least);
    } else {
        rows.count(text, total - failures.len(), total, None);
        rows.keep(text, &failures);
    }
}
