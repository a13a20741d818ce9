//! Our verdicts and trees against those of ANTLR's interpreter, on `.g4` grammars and their examples.

mod damage;
mod oracle;
mod rows;
mod score;
mod suites;
mod trees;

use std::path::Path;

use anyhow::{ensure, Context, Result};

use super::rows::Rows;
use super::{ours, Report};
use crate::project::{in_parallel, root, scratch};
use score::Score;

const LEAST_PERCENT_OF_GRAMMARS: usize = 97;
const LEAST_PERCENT_OF_TREES: usize = 98;

/// Takes our own grammars and damaged copies of their examples, unless a `folder` is named.
pub(super) fn check(folder: Option<&Path>, pegen: Option<&Path>, seed: u64, report: &mut Report) -> Result<()> {
    let top = folder.map_or(root().join("grammars/antlr"), Path::to_owned);
    let top = top.canonicalize().with_context(|| format!("cannot read {}", top.display()))?;
    let mut suites = suites::find(&top)?;
    ensure!(!suites.is_empty(), "{} has no .g4 grammar with examples", top.display());
    if folder.is_none() {
        for suite in &mut suites {
            damage::add_copies(suite, seed)?;
        }
    }
    let asked = Vec::from_iter(suites.iter().zip(oracle::ask(&suites)?));
    let pegen = ours::binary(pegen)?;
    let outcomes = in_parallel(&asked, |(suite, answer)| match oracle::read(answer)? {
        Ok(answer) => score::score(suite, &answer, &pegen).map(Ok),
        Err(why) => Ok(Err(format!("{}: {why}", suite.title))),
    })?;
    let (mut scores, mut unloadable) = (Vec::new(), Vec::new());
    for outcome in outcomes {
        match outcome {
            Ok(score) => scores.push(score),
            Err(why) => unloadable.push(why),
        }
    }

    let mut rows = Rows::new(report);
    let all = Vec::from_iter(&scores);
    let least = folder.is_none().then_some(100);
    rows.list("ANTLR loads the grammar", suites.len(), &unloadable, least);
    rows.grammars("ANTLR gives a verdict on every example of the grammar", &all, |it| &it.decided, least);
    rows.files("ANTLR gives a verdict on the file", &all, |it| &it.decided, least);
    if folder.is_none() {
        rows.files("ANTLR, our grammars: what it accepts is accepted", &all, |it| &it.accepted, least);
        rows.files("ANTLR, our grammars: those files get its tree", &all, |it| &it.same_tree, least);
        rows.files("ANTLR, our grammars: what it rejects is rejected", &all, |it| &it.rejected, least);
    } else {
        let (with, without): (Vec<&Score>, Vec<&Score>) = scores.iter().partition(|score| score.has_host_code);
        compare("without host code", &without, true, &mut rows);
        compare("with host code", &with, false, &mut rows);
    }
    rows.save(&scratch("conformance/antlr")?.join("failures.txt"))
}

fn compare(kind: &str, scores: &[&Score], is_required: bool, rows: &mut Rows<'_>) {
    // A grammar of whose examples ANTLR accepts none would pass for nothing.
    let tried = Vec::from_iter(scores.iter().copied().filter(|score| score.accepted.files > 0));
    let claim = |text: &str| format!("ANTLR, {kind}: {text}");
    let least = is_required.then_some(LEAST_PERCENT_OF_GRAMMARS);
    rows.grammars(&claim("grammars accept every example that it accepts"), &tried, |it| &it.accepted, least);
    rows.files(&claim("files that it accepts are accepted"), &tried, |it| &it.accepted, None);
    let least = is_required.then_some(LEAST_PERCENT_OF_TREES);
    rows.files(&claim("files that it accepts get its tree"), &tried, |it| &it.same_tree, least);
    rows.files(&claim("files that it rejects are rejected"), scores, |it| &it.rejected, None);
    let whole = scores.iter().filter(|score| score.accepts_all).count();
    rows.count(&claim("grammars accept every example on which it gives a verdict"), whole, scores.len(), None);
}
