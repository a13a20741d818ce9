//! Our verdicts against those of PyPI's `abnf`, on sound and damaged sentences for each rule of a grammar.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{ensure, Context, Result};
use serde_json::Value;

use super::{print_row, Report, FAILURES_SHOWN};
use crate::project::{files, in_parallel, read, release_binary, root, run, scratch};
use crate::python::{installed, python};

const PEER: &str = "abnf==2.9.1";
/// How `bundled.py` names the rules that a grammar takes from another RFC. They have their turn in that one's file.
const IMPORTED: &str = r"rfc\d+-Rule-";

/// A rule, as `verdicts.py` describes it.
struct Rule {
    grammar: PathBuf,
    name: String,
    has_prose: bool,
    samples: Vec<Sample>,
}

struct Sample {
    text: String,
    /// Made from the rule and not damaged, so it is right to accept it whatever the peer says.
    is_sound: bool,
    /// `None` if the peer has run out of stack or time.
    peer_accepts: Option<bool>,
}

/// Takes the grammars that the peer bundles, unless others are `named`.
pub(super) fn check(named: &[PathBuf], seed: u64, report: &mut Report) -> Result<()> {
    let (pegen, packages) = (release_binary()?, installed(PEER)?);
    let script = |name: &str| {
        let mut command = python();
        command.arg("-B").arg(root().join("xtask/scripts/abnf_peer").join(name)).env("PYTHONPATH", &packages);
        // Its other engine, if the machine has that, shows no rules to make sentences from.
        command.env("ABNF_NO_RUST", "1");
        command
    };
    let mut grammars = named.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?;
    if named.is_empty() {
        let folder = scratch("conformance/abnf")?;
        run(script("bundled.py").arg(&folder))?;
        grammars = files(&folder, "rfc", ".abnf")?;
    }
    let rules = in_parallel(&grammars, |grammar| {
        let mut command = script("verdicts.py");
        command.arg(grammar).arg(seed.to_string()).args(named.is_empty().then_some(IMPORTED));
        let lines = read(&mut command).with_context(|| format!("the peer cannot read {}", grammar.display()))?;
        lines.lines().map(|line| Rule::from_json(grammar, line)).collect::<Result<Vec<Rule>>>()
    })?;
    let (with_prose, rules): (Vec<Rule>, Vec<Rule>) = rules.into_iter().flatten().partition(|rule| rule.has_prose);
    ensure!(!rules.is_empty(), "there is no rule without prose");

    let outcomes: Vec<_> = in_parallel(&rules, |rule| rule.outcomes(&pegen, false))?.into_iter().flatten().collect();
    compare(&format!("ABNF, {} rules of {} grammars", rules.len(), grammars.len()), &outcomes, report);
    note_faults_of_peer(&outcomes);

    // Only beyond ASCII is an octet another thing than a character.
    let goes_beyond = |rule: &&Rule| rule.samples.iter().any(|it| it.is_sound && !it.text.is_ascii());
    let wide: Vec<&Rule> = rules.iter().filter(goes_beyond).collect();
    let outcomes: Vec<_> = in_parallel(&wide, |rule| rule.outcomes(&pegen, true))?.into_iter().flatten().collect();
    compare(&format!("ABNF, {} of those with --bytes", wide.len()), &outcomes, report);

    let refusals = in_parallel(&with_prose, |rule| rule.is_refused_for_prose(&pegen))?;
    let failures = with_prose.iter().zip(refusals).filter(|pair| !pair.1).map(|(rule, _)| rule.label()).collect();
    require("ABNF: the other rules lead to prose, and are refused as entries", with_prose.len(), failures, report);
    Ok(())
}

/// What `pegen-rs parse` made of a sample.
struct Outcome<'a> {
    rule: &'a Rule,
    sample: &'a Sample,
    /// The error is a message that gives no verdict, such as that of a limit.
    accepts: Result<bool, String>,
}

fn compare(title: &str, outcomes: &[Outcome<'_>], report: &mut Report) {
    let mut row = |claim: &str, is_meant: &dyn Fn(&Sample) -> bool, expected: bool| {
        let meant: Vec<&Outcome<'_>> = outcomes.iter().filter(|outcome| is_meant(outcome.sample)).collect();
        let wrong = meant.iter().filter(|outcome| outcome.accepts != Ok(expected));
        let failures = wrong.map(|it| format!("{} on {:?}: {:?}", it.rule.label(), it.sample.text, it.accepts));
        require(&format!("{title}: {claim}"), meant.len(), failures.collect(), report);
    };
    row("sentences are accepted", &|it| it.is_sound, true);
    row("damaged ones that the peer accepts are accepted", &|it| !it.is_sound && it.peer_accepts == Some(true), true);
    row("those that it rejects are rejected", &|it| !it.is_sound && it.peer_accepts == Some(false), false);
}

/// These fail no check, but are not hidden either.
fn note_faults_of_peer(outcomes: &[Outcome<'_>]) {
    let note = |claim: &str, is_meant: &dyn Fn(&Sample) -> bool| {
        let meant: Vec<&Outcome<'_>> = outcomes.iter().filter(|outcome| is_meant(outcome.sample)).collect();
        if !meant.is_empty() {
            print_row("", meant.len(), outcomes.len(), &format!("ABNF: {claim}"));
        }
        meant.iter().take(FAILURES_SHOWN).for_each(|it| println!("    {} on {:?}", it.rule.label(), it.sample.text));
    };
    note("the peer is wrong, and rejects a sentence", &|it| it.is_sound && it.peer_accepts == Some(false));
    note("the peer gives no verdict, for left recursion or for time", &|it| it.peer_accepts.is_none());
}

fn require(claim: &str, total: usize, failures: Vec<String>, report: &mut Report) {
    if total > 0 {
        report.require_count(claim, total - failures.len(), total, total);
    }
    failures.iter().take(FAILURES_SHOWN).for_each(|failure| println!("    {failure}"));
}

impl Rule {
    fn from_json(grammar: &Path, line: &str) -> Result<Rule> {
        let rule: Value = serde_json::from_str(line)?;
        let sample = |sample: &Value| {
            let (text, is_sound) = (sample["text"].as_str()?.to_string(), sample["is_sound"].as_bool()?);
            Some(Sample { text, is_sound, peer_accepts: sample["verdict"].as_bool() })
        };
        let whole = || {
            Some(Rule {
                grammar: grammar.to_path_buf(),
                name: rule["name"].as_str()?.to_string(),
                has_prose: rule["has_prose"].as_bool()?,
                samples: rule["samples"].as_array()?.iter().map(sample).collect::<Option<_>>()?,
            })
        };
        whole().with_context(|| format!("the script printed no rule: {line}"))
    }

    fn label(&self) -> String {
        format!("{} of {}", self.name, self.grammar.file_name().unwrap_or_default().display())
    }

    fn parse_command(&self, pegen: &Path) -> Command {
        let mut command = Command::new(pegen);
        command.args(["parse", "--quiet", "--start", &self.name]).arg(&self.grammar);
        command
    }

    fn is_refused_for_prose(&self, pegen: &Path) -> Result<bool> {
        let output = self.parse_command(pegen).output()?;
        Ok(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("described in prose"))
    }

    /// One run parses all samples. With `reads_bytes`, that is those in Latin-1, with a byte for each character.
    fn outcomes(&self, pegen: &Path, reads_bytes: bool) -> Result<Vec<Outcome<'_>>> {
        let folder = tempfile::tempdir()?;
        let mut inputs = Vec::new();
        for (index, sample) in self.samples.iter().enumerate() {
            let bytes = match reads_bytes {
                true => sample.text.chars().map(|c| u8::try_from(c).ok()).collect(),
                // A file's first U+FEFF is a byte-order mark, and no part of the text.
                false if sample.text.starts_with('\u{feff}') => Some(format!("\u{feff}{}", sample.text).into_bytes()),
                false => Some(sample.text.clone().into_bytes()),
            };
            let Some(bytes) = bytes else { continue };
            let name = format!("sample{index}");
            std::fs::write(folder.path().join(&name), bytes)?;
            inputs.push((name, sample));
        }
        if inputs.is_empty() {
            return Ok(Vec::new());
        }
        let mut command = self.parse_command(pegen);
        command.args(reads_bytes.then_some("--bytes")).args(inputs.iter().map(|input| &input.0));
        let output = command.current_dir(&folder).output()?;
        let messages = String::from_utf8_lossy(&output.stderr);
        let error_of = |name: &str| messages.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
        // A faulty grammar gives 1 too, and then no input has an error.
        let status = i32::from(inputs.iter().any(|input| error_of(&input.0).is_some()));
        let verdict = |name: &str| match error_of(name) {
            _ if output.status.code() != Some(status) => Err(messages.lines().next().unwrap_or("a crash").to_string()),
            None => Ok(true),
            Some(error) if error.contains("expected ") && !error.contains("limit") => Ok(false),
            Some(error) => Err(error.to_string()),
        };
        Ok(inputs.iter().map(|(name, sample)| Outcome { rule: self, sample, accepts: verdict(name) }).collect())
    }
}
