//! Finds or downloads the real files, and lists them for the benchmark's programs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::npm;
use crate::project::{files_below, scratch};
use crate::python::{library_of, python_312};
use crate::rust::Sources;

/// Newer releases of three have no minified build, or split the library into several files.
const PACKAGES: [&str; 4] = ["three@0.160.0", "lodash@4.18.1", "react-dom@18.3.1", "typescript@5.9.3"];

const PROGRAMS: [&str; 5] = [
    "three/build/three.js",
    "three/build/three.min.js",
    "lodash/lodash.js",
    "react-dom/cjs/react-dom.development.js",
    "typescript/lib/typescript.js",
];

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    Python,
    Javascript,
    JavascriptModules,
    Rust,
    Json,
}

pub fn folder() -> Result<PathBuf> {
    scratch("bench-lists")
}

impl List {
    pub fn write(self, json_folder: &Path) -> Result<()> {
        let in_packages = |path| Ok(npm::install("bench-packages", &PACKAGES)?.join("node_modules").join(path));
        let (name, paths) = match self {
            List::Python => ("python", library_of(&mut Command::new(python_312()?.0))?),
            List::Javascript => ("javascript", PROGRAMS.into_iter().map(in_packages).collect::<Result<_>>()?),
            List::JavascriptModules => ("javascript-modules", files_below(&in_packages("three/src")?, "js")?),
            List::Rust => ("rust", Sources::find()?.files),
            List::Json => ("json", vec![json_folder.join("canada.json"), json_folder.join("citm_catalog.json")]),
        };
        let lines: String = paths.iter().map(|path| format!("{}\n", path.display())).collect();
        Ok(std::fs::write(folder()?.join(format!("{name}.txt")), lines)?)
    }
}
