//! Gets the verdicts of `pegen-rs parse`.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use wait_timeout::ChildExt;

use crate::project::release_binary;

const TIME_PER_FILE: Duration = Duration::from_secs(20);
const TIME_PER_GRAMMAR: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub enum Verdict {
    /// With the tree.
    Accepted(String),
    Rejected(String),
    /// A limit, a crash or a refused grammar.
    Undecided(String),
}

/// The command that is `named`, or else a release build.
pub fn binary(named: Option<&Path>) -> Result<PathBuf> {
    match named {
        Some(path) => Ok(std::path::absolute(path)?),
        None => release_binary(),
    }
}

pub struct Parser<'a> {
    pub pegen: &'a Path,
    pub folder: &'a Path,
    pub grammar: &'a Path,
    pub entry: &'a str,
    /// They must choose a format that has a tree on one line.
    pub flags: &'a [&'a str],
}

impl Parser<'_> {
    /// One run parses all examples. If it crashes or takes too long, each gets its own, so that only the culprits fail.
    pub fn verdicts(&self, examples: &[&Path]) -> Result<Vec<Verdict>> {
        if examples.is_empty() {
            return Ok(Vec::new());
        }
        if let Ok(verdicts) = self.run(examples, TIME_PER_GRAMMAR)? {
            return Ok(verdicts);
        }
        let (start, mut verdicts) = (Instant::now(), Vec::new());
        for example in examples {
            let outcome = match start.elapsed() < TIME_PER_GRAMMAR {
                true => self.run(&[example], TIME_PER_FILE)?,
                false => Err("the grammar's time is used up".into()),
            };
            verdicts.extend(outcome.unwrap_or_else(|why| vec![Verdict::Undecided(why)]));
        }
        Ok(verdicts)
    }

    /// The inner error says why the run did not come to its end.
    fn run(&self, examples: &[&Path], limit: Duration) -> Result<Result<Vec<Verdict>, String>> {
        // A pipe would fill up while we wait.
        let outputs = tempfile::tempdir()?;
        let (trees, messages) = (outputs.path().join("trees"), outputs.path().join("messages"));
        let mut command = Command::new(self.pegen);
        command.arg("parse").args(self.flags).args(["--start", self.entry, "--"]).arg(self.grammar);
        command.args(examples).current_dir(self.folder);
        command.stdin(Stdio::null()).stdout(File::create(&trees)?).stderr(File::create(&messages)?);
        let mut child = command.spawn().with_context(|| format!("cannot run {}", self.pegen.display()))?;
        let Some(status) = child.wait_timeout(limit)? else {
            child.kill()?;
            child.wait()?;
            return Ok(Err("out of time".into()));
        };
        let text = |path| std::fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(read_output(examples, status, &text(&trees)?, &text(&messages)?))
    }
}

fn read_output(examples: &[&Path], status: ExitStatus, trees: &str, messages: &str) -> Result<Vec<Verdict>, String> {
    let complaint = || {
        let line = messages.lines().find(|line| line.contains("error:") || line.contains("panicked"));
        line.or(messages.lines().next()).map_or(status.to_string(), str::to_string)
    };
    if !matches!(status.code(), Some(0 | 1)) {
        return Err(format!("{status}: {}", complaint()));
    }
    let error_of = |example: &Path| {
        let prefix = format!("{}:", example.display());
        messages.lines().find_map(|line| line.strip_prefix(&prefix))
    };
    let errors = Vec::from_iter(examples.iter().map(|example| error_of(example)));
    if trees.is_empty() && errors.iter().all(Option::is_none) {
        // The grammar is refused.
        return Ok(vec![Verdict::Undecided(complaint()); examples.len()]);
    }
    let (mut trees, mut verdicts) = (trees.lines(), Vec::new());
    for error in errors {
        verdicts.push(match error {
            Some(error) if is_about_a_limit(error) => Verdict::Undecided(error.into()),
            Some(error) => Verdict::Rejected(error.into()),
            None => Verdict::Accepted(trees.next().ok_or("neither a tree nor an error")?.into()),
        });
    }
    trees.next().map_or(Ok(verdicts), |_| Err("more trees than accepted files".into()))
}

fn is_about_a_limit(error: &str) -> bool {
    error.contains("its limit on work") || error.contains("nested deeper than the limit")
}
