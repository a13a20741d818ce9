//! What mutations start from: the test cases, and the bundled grammars with the examples in their comments.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::project::{files, root};

pub struct Sample {
    pub extension: String,
    pub grammar: String,
    pub inputs: Vec<String>,
}

pub fn samples() -> Result<Vec<Sample>> {
    let mut samples = Vec::new();
    for path in files(&root().join("tests/cases"), "", ".toml")? {
        let cases: toml::Table = fs::read_to_string(path)?.parse()?;
        let text = |table: &toml::Value, key: &str| Some(table.get(key)?.as_str()?.to_string());
        for case in cases["case"].as_array().into_iter().flatten() {
            let inputs = case.get("inputs").and_then(toml::Value::as_array).into_iter().flatten();
            samples.push(Sample {
                extension: text(case, "ext").unwrap_or("gram".into()),
                grammar: text(case, "grammar").unwrap_or_default(),
                inputs: inputs.filter_map(|input| text(input, "text")).chain([String::new()]).collect(),
            });
        }
    }
    for path in bundled()? {
        samples.push(Sample {
            extension: "gram".into(),
            grammar: fs::read_to_string(&path)?,
            inputs: vec![example(&path)?],
        });
    }
    Ok(samples)
}

pub fn bundled() -> Result<Vec<PathBuf>> {
    files(&root().join("grammars"), "", ".gram")
}

/// The indented lines of the grammar's first comment.
pub fn example(grammar: &Path) -> Result<String> {
    let text = fs::read_to_string(grammar)?;
    let comment = text.lines().take_while(|line| line.starts_with('#'));
    Ok(comment.filter_map(|line| line.strip_prefix("#     ")).flat_map(|line| [line, "\n"]).collect())
}
