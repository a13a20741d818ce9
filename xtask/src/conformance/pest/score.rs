//! Sets our verdicts on the samples of one rule against the peer's.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::grammar::Grammar;
use super::oracle::Answer;
use super::pairs::{self, Pair};
use super::samples::Sample;
use crate::conformance::ours::{Parser, Verdict};

#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    NotRefused,
    Decided,
    PrefixVerdict,
    PrefixPairs,
    WholeVerdict,
    WholePairs,
    PlainTags,
    OtherTags,
}

/// Whether a claim is true of one sample, or of one rule.
pub struct Finding {
    pub claim: Claim,
    pub failure: Option<String>,
}

pub fn findings(grammar: &Grammar, entry: &str, samples: &[Sample], pegen: &Path) -> Result<Vec<Finding>> {
    let folder = tempfile::tempdir()?;
    let names = Vec::from_iter((0..samples.len()).map(|index| PathBuf::from(format!("sample{index}"))));
    for (name, sample) in names.iter().zip(samples) {
        std::fs::write(folder.path().join(name), &sample.text)?;
    }
    let names = Vec::from_iter(names.iter().map(PathBuf::as_path));
    let run = |flags| Parser { pegen, folder: folder.path(), grammar: &grammar.file, entry, flags }.verdicts(&names);
    let (prefixes, wholes) = (run(&["--format", "json", "--prefix"])?, run(&["--format", "json"])?);

    let label = format!("{entry} of {}", grammar.title);
    let refusal = match wholes.first() {
        Some(Verdict::Undecided(why)) if grammar.has_unsupported && why.contains("is not supported") => {
            Some(format!("{label}: {why}"))
        }
        _ => None,
    };
    let mut findings = vec![Finding { claim: Claim::NotRefused, failure: refusal.clone() }];
    if refusal.is_some() {
        return Ok(findings);
    }
    for (sample, (prefix, whole)) in samples.iter().zip(prefixes.iter().zip(&wholes)) {
        for (claim, failure) in judge(grammar, sample, prefix, whole)? {
            findings
                .push(Finding { claim, failure: failure.map(|why| format!("{label} on {:?}: {why}", sample.text)) });
        }
    }
    Ok(findings)
}

fn judge(
    grammar: &Grammar,
    sample: &Sample,
    prefix: &Verdict,
    whole: &Verdict,
) -> Result<Vec<(Claim, Option<String>)>> {
    if let Answer::Undecided(why) = &sample.answer {
        return Ok(vec![(Claim::Decided, Some(why.clone()))]);
    }
    let mut claims = vec![(Claim::Decided, None)];
    for (ours, theirs, same_verdict, same_pairs) in [
        (prefix, sample.answer.pairs_to(0), Claim::PrefixVerdict, Claim::PrefixPairs),
        (whole, sample.answer.pairs_to(sample.text.len()), Claim::WholeVerdict, Claim::WholePairs),
    ] {
        match (ours, theirs) {
            (Verdict::Accepted(tree), Some(theirs)) => {
                let ours = pairs::from_json(tree)?;
                let difference = pairs::difference(&ours, theirs);
                if let (None, Some(claim)) = (&difference, claim_on_tags(grammar, &ours, theirs)) {
                    claims.push((claim, pairs::difference_in_tags(&ours, theirs)));
                }
                claims.extend([(same_verdict, None), (same_pairs, difference)]);
            }
            (Verdict::Rejected(_), None) => claims.push((same_verdict, None)),
            (Verdict::Accepted(_), None) => claims.push((same_verdict, Some("only we accept it".into()))),
            (Verdict::Rejected(why) | Verdict::Undecided(why), _) => claims.push((same_verdict, Some(why.clone()))),
        }
    }
    Ok(claims)
}

/// There is none if neither tree has a tag.
fn claim_on_tags(grammar: &Grammar, ours: &[Pair], theirs: &[Pair]) -> Option<Claim> {
    let mut tags = ours.iter().chain(theirs).filter_map(|pair| pair.tag.as_ref()).peekable();
    tags.peek()?;
    Some(if tags.any(|tag| grammar.loose_tags.contains(tag)) { Claim::OtherTags } else { Claim::PlainTags })
}
