//! Asks ANTLR's interpreter, and keeps its answers. `Oracle.java` describes their format.

use std::collections::HashMap;
use std::fmt::Write;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{bail, ensure, Context, Result};

use super::suites::Suite;
use crate::conformance::ours::Verdict;
use crate::project::{files, root, run, scratch};

const VERSION: &str = "4.13.2";

/// What ANTLR says of a suite whose grammar it can load.
#[derive(Default)]
pub struct Answer {
    pub grammar_file: String,
    pub entry: String,
    pub has_host_code: bool,
    /// Its trees have the rule's name where ours have a label.
    pub rules_by_label: HashMap<String, String>,
    /// One for each example.
    pub verdicts: Vec<Verdict>,
}

/// The file with the answer for each suite. Java runs only if one is missing.
pub fn ask(suites: &[Suite]) -> Result<Vec<PathBuf>> {
    let sources = files(&root().join("xtask/scripts/antlr_peer"), "", ".java")?;
    let (mut answers, mut jobs) = (Vec::new(), String::new());
    for suite in suites {
        let answer = answer_file(suite, &sources)?;
        if !answer.exists() {
            write!(jobs, "{}\t{}\t{}\t{}", answer.display(), suite.folder.display(), suite.grammar, suite.entry)?;
            for example in &suite.examples {
                write!(jobs, "\t{}", example.display())?;
            }
            jobs.push('\n');
        }
        answers.push(answer);
    }
    if !jobs.is_empty() {
        eprintln!("Asking ANTLR about {} grammars", jobs.lines().count());
        do_jobs(&jobs, &sources)?;
    }
    Ok(answers)
}

/// Its name changes with all that the answer depends on.
fn answer_file(suite: &Suite, sources: &[PathBuf]) -> Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    (VERSION, &suite.grammar, &suite.entry).hash(&mut hasher);
    for file in sources.iter().chain(&files(&suite.folder, "", ".g4")?).chain(&suite.examples) {
        (file.file_name(), std::fs::read(suite.folder.join(file))?).hash(&mut hasher);
    }
    let name = suite.folder.file_name().unwrap_or_default().display();
    Ok(scratch("conformance/antlr/answers")?.join(format!("{name}-{:016x}.tsv", hasher.finish())))
}

fn do_jobs(jobs: &str, sources: &[PathBuf]) -> Result<()> {
    let (jar, jdk_programs) = antlr().context("there is no ANTLR: install micromamba, or set ANTLR_JAR")?;
    let work = tempfile::tempdir()?;
    run(Command::new(jdk_programs.join("javac")).arg("-cp").arg(&jar).arg("-d").arg(work.path()).args(sources))?;
    std::fs::write(work.path().join("jobs"), jobs)?;
    let mut java = Command::new(jdk_programs.join("java"));
    java.args(["-Xmx4g", "-XX:+UseSerialGC", "-cp"]).arg(std::env::join_paths([&jar, work.path()])?).arg("Oracle");
    // The locale decides how Java reads the names of files.
    run(java.env("LC_ALL", "C.UTF-8").stdin(File::open(work.path().join("jobs"))?))
}

/// The jar, and the folder with `java` and `javac`, which is empty for those on the PATH.
fn antlr() -> Result<(PathBuf, PathBuf)> {
    if let Some(jar) = std::env::var_os("ANTLR_JAR").map(PathBuf::from) {
        ensure!(jar.is_file(), "ANTLR_JAR names {}, which is no file", jar.display());
        return Ok((jar, PathBuf::new()));
    }
    let prefix = scratch("conda")?.join("antlr");
    let (jar, jdk_programs) = (prefix.join(format!("lib/antlr4-{VERSION}-complete.jar")), prefix.join("lib/jvm/bin"));
    if !jar.exists() || !jdk_programs.join("javac").exists() {
        crate::conda::install(&format!("antlr={VERSION}"), &prefix)?;
    }
    Ok((jar, jdk_programs))
}

/// The inner error says why ANTLR cannot load the grammar.
pub fn read(file: &Path) -> Result<Result<Answer, String>> {
    let mut answer = Answer::default();
    for line in std::fs::read_to_string(file)?.lines() {
        match Vec::from_iter(line.splitn(3, '\t'))[..] {
            ["unloadable", why] => return Ok(Err(why.into())),
            ["grammar", name] => answer.grammar_file = name.into(),
            ["entry", rule] => answer.entry = rule.into(),
            ["host-code", has] => answer.has_host_code = has.parse()?,
            ["label", label, rule] => drop(answer.rules_by_label.insert(label.into(), rule.into())),
            ["accepted", _, tree] => answer.verdicts.push(Verdict::Accepted(tree.into())),
            ["rejected", _, why] => answer.verdicts.push(Verdict::Rejected(why.into())),
            ["undecided", _, why] => answer.verdicts.push(Verdict::Undecided(why.into())),
            _ => bail!("{} has a line of no known kind: {line}", file.display()),
        }
    }
    Ok(Ok(answer))
}
