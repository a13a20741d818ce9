//! Finds or downloads the real files, and lists them for the benchmark's programs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::project::{files_below, root, scratch};
use crate::python::{library_of, python_312};
use crate::rust::Sources;
use crate::{crates, npm};

/// Newer releases of three have no minified build, or split the library into several files.
const PACKAGES: [&str; 4] = ["three@0.160.0", "lodash@4.18.1", "react-dom@18.3.1", "typescript@5.9.3"];

const PROGRAMS: [&str; 5] = [
    "three/build/three.js",
    "three/build/three.min.js",
    "lodash/lodash.js",
    "react-dom/cjs/react-dom.development.js",
    "typescript/lib/typescript.js",
];

const PEST_INPUT_PACKAGES: [&str; 2] = ["@octokit/graphql-schema@15.26.1", "typedoc-default-themes@0.12.10"];

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    Python,
    Javascript,
    JavascriptModules,
    Rust,
    Json,
    Graphql,
    Handlebars,
}

pub fn folder() -> Result<PathBuf> {
    scratch("bench-lists")
}

/// The variables that tell the benchmark's build script where the published grammars are.
pub fn pest_grammars() -> Result<[(&'static str, PathBuf); 3]> {
    Ok([
        ("JSON_PEST", crates::file("pest_grammars@2.9.5", "src/grammars/json.pest")?),
        ("GRAPHQL_PEST", crates::file("async-graphql-parser@7.0.17", "src/graphql.pest")?),
        ("HANDLEBARS_PEST", crates::file("handlebars@6.4.4", "src/grammar.pest")?),
    ])
}

impl List {
    /// Also writes the list, for the benchmark's programs.
    pub fn files(self, json_folder: &Path) -> Result<Vec<PathBuf>> {
        let in_packages = |path| Ok(npm::install("bench-packages", &PACKAGES)?.join("node_modules").join(path));
        match self {
            List::Python => {
                let (python, version) = python_312()?;
                write_once("python", &format!("{python:?} {version}"), || library_of(&mut Command::new(&python)))
            }
            List::Rust => {
                write_once("rust", &std::fs::read_to_string(root().join("Cargo.lock"))?, || Ok(Sources::find()?.files))
            }
            List::Javascript => write("javascript", PROGRAMS.into_iter().map(in_packages).collect::<Result<_>>()?),
            List::JavascriptModules => write("javascript-modules", files_below(&in_packages("three/src")?, "js")?),
            List::Json => write("json", vec![json_folder.join("canada.json"), json_folder.join("citm_catalog.json")]),
            List::Graphql => write("graphql", vec![pest_input("@octokit/graphql-schema/schema.graphql")?]),
            // The other theme repeats these templates, and has its styles and scripts pasted into one.
            List::Handlebars => {
                write("handlebars", files_below(&pest_input("typedoc-default-themes/bin/default")?, "hbs")?)
            }
        }
    }
}

fn pest_input(path: &str) -> Result<PathBuf> {
    Ok(npm::install("bench-pest-packages", &PEST_INPUT_PACKAGES)?.join("node_modules").join(path))
}

/// For a list that takes longer to make than to race on. It is kept while `origin` is the same and its files exist.
fn write_once(name: &str, origin: &str, find: impl FnOnce() -> Result<Vec<PathBuf>>) -> Result<Vec<PathBuf>> {
    let stamp = folder()?.join(format!("{name}.origin"));
    let is_current = std::fs::read_to_string(&stamp).is_ok_and(|known| known == origin)
        && std::fs::read_to_string(list_path(name)?)
            .is_ok_and(|list| list.lines().all(|path| Path::new(path).exists()));
    if !is_current {
        write(name, find()?)?;
        std::fs::write(stamp, origin)?;
    }
    Ok(std::fs::read_to_string(list_path(name)?)?.lines().map(PathBuf::from).collect())
}

fn write(name: &str, paths: Vec<PathBuf>) -> Result<Vec<PathBuf>> {
    let lines: String = paths.iter().map(|path| format!("{}\n", path.display())).collect();
    std::fs::write(list_path(name)?, lines)?;
    Ok(paths)
}

fn list_path(name: &str) -> Result<PathBuf> {
    Ok(folder()?.join(format!("{name}.txt")))
}
