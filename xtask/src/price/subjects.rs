//! The grammars on which optimizations are priced, and their inputs.

#[allow(dead_code)]
#[path = "../../bench/src/home_made.rs"]
mod home_made;
#[allow(dead_code)]
#[path = "../../bench/src/short/texts.rs"]
mod short_texts;
#[allow(dead_code)]
#[path = "../../bench/src/traffic.rs"]
mod traffic;

use std::path::{Path, PathBuf};

use anyhow::Result;
use pegen_rs::Builder;

use crate::bench::inputs::{pest_grammars, List};
use crate::corpora;
use crate::project::{root, scratch};
use crate::python::pegen_source;

/// Of many files, about this many bytes are parsed. Callgrind is fifty times slower than the processor.
const SAMPLE: u64 = 1_500_000;

/// A name, and how to get the grammar and the files. Some of those are downloaded.
type Recipe<'a> = (&'static str, &'a dyn Fn() -> Result<PathBuf>, &'a dyn Fn() -> Result<Vec<PathBuf>>);

pub struct Subject {
    pub name: &'static str,
    pub grammar: PathBuf,
    pub files: Vec<PathBuf>,
    pub bytes: u64,
}

impl Subject {
    /// Its parser builds a tree, so that no action dilutes a gain. That of short texts makes values, as in the benchmark.
    pub fn builder(&self) -> Builder {
        let builder = Builder::new(&self.grammar).skip_actions(!self.has_short_texts());
        match self.name {
            "Python" => builder.collapse(true),
            "Python-CF" => builder.collapse(true).context_free(true),
            "GraphQL" => builder.start("service_document"),
            _ => builder,
        }
    }

    /// The same for `pegen-rs parse`.
    pub fn flags(&self) -> &'static [&'static str] {
        match self.name {
            "Python" => &["--collapse"],
            "Python-CF" => &["--collapse", "--context-free"],
            "GraphQL" => &["--start", "service_document"],
            _ => &[],
        }
    }

    /// Whether each line of its files is a text of its own.
    pub fn has_short_texts(&self) -> bool {
        matches!(self.name, "filters" | "headers" | "log")
    }

    /// pegen's grammar gives its parser a name.
    pub fn parser_name(&self) -> &'static str {
        if self.name.starts_with("Python") {
            "PythonParser"
        } else {
            "Parser"
        }
    }
}

/// All of them, if there are no `names`.
pub fn named(names: &[String], json_folder: &Path) -> Result<Vec<Subject>> {
    let programs = || List::Javascript.files(json_folder);
    let own = |path: &str| Ok(root().join(path));
    let all: [Recipe; 14] = [
        ("Python", &python, &|| sample(List::Python.files(json_folder)?)),
        ("JS", &|| own("grammars/javascript.gram"), &programs),
        ("JS by rules", &|| own("xtask/bench/grammars/javascript_by_rules.gram"), &programs),
        ("Rust", &|| own("grammars/rust.gram"), &|| sample(List::Rust.files(json_folder)?)),
        ("JSON", &|| own("xtask/bench/grammars/json.gram"), &|| List::Json.files(json_folder)),
        ("calc", &|| own("xtask/bench/grammars/calc.gram"), &arithmetic),
        ("indirect", &|| own("xtask/bench/grammars/calc_indirect.gram"), &arithmetic),
        ("protobuf", &|| own("grammars/protobuf.gram"), &|| sample(corpora::protobuf_files()?)),
        ("Python-CF", &python, &|| sample(List::Python.files(json_folder)?)),
        ("CSS", &|| own("grammars/css.gram"), &|| sample(corpora::css_files()?)),
        ("GraphQL", &graphql, &|| List::Graphql.files(json_folder)),
        ("filters", &|| own("xtask/bench/grammars/short_filter.gram"), &|| lines("filters", short_texts::filter)),
        ("headers", &|| own("xtask/bench/grammars/short_header.gram"), &|| lines("headers", short_texts::header)),
        ("log", &|| own("grammars/access_log.gram"), &|| made("log", traffic::access_log(200_000))),
    ];
    let mut subjects = Vec::new();
    for (name, grammar, files) in all {
        if names.is_empty() || names.iter().any(|wanted| wanted.eq_ignore_ascii_case(name)) {
            let files = files()?;
            subjects.push(Subject { name, grammar: grammar()?, bytes: size(&files)?, files });
        }
    }
    Ok(subjects)
}

fn python() -> Result<PathBuf> {
    Ok(pegen_source()?.join("data/python.gram"))
}

fn graphql() -> Result<PathBuf> {
    let [_, (_, grammar), _] = pest_grammars()?;
    Ok(grammar)
}

fn lines(name: &str, make: fn(&mut fastrand::Rng) -> String) -> Result<Vec<PathBuf>> {
    made(name, short_texts::sound(make).join("\n"))
}

fn arithmetic() -> Result<Vec<PathBuf>> {
    made("arithmetic", home_made::arithmetic())
}

fn made(name: &str, text: impl AsRef<[u8]>) -> Result<Vec<PathBuf>> {
    let path = scratch("price")?.join(format!("{name}.txt"));
    std::fs::write(&path, text)?;
    Ok(vec![path])
}

fn sample(files: Vec<PathBuf>) -> Result<Vec<PathBuf>> {
    let step = size(&files)?.div_ceil(SAMPLE).max(1);
    Ok(files.into_iter().step_by(step as usize).collect())
}

fn size(files: &[PathBuf]) -> Result<u64> {
    files.iter().map(|path| Ok(path.metadata()?.len())).sum()
}
