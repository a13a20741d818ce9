//! Real files for the bundled grammars of Protocol Buffers and CSS.

use std::path::{Path, PathBuf};

use anyhow::{ensure, Result};

use crate::npm;
use crate::project::files_below;

const PROTOBUF_PACKAGES: [&str; 1] = ["google-proto-files@5.0.3"];

const CSS_PACKAGES: [&str; 7] = [
    "animate.css@4.1.1",
    "bootstrap@5.3.9",
    "bulma@1.0.4",
    "daisyui@5.8.3",
    "katex@0.19.1",
    "open-props@1.7.23",
    "tailwindcss@4.3.5",
];

/// Google's APIs, nearly all in proto3. Sorted.
pub fn protobuf_files() -> Result<Vec<PathBuf>> {
    // These are most of the package, and more of the same.
    let left_out = ["google-proto-files/google/ads", "google-proto-files/google/cloud"];
    package_files(&npm::install("protobuf", &PROTOBUF_PACKAGES)?, &PROTOBUF_PACKAGES, "proto", &left_out)
}

/// Style sheets both as written and minified. Sorted.
pub fn css_files() -> Result<Vec<PathBuf>> {
    // These repeat `bulma.css` with small changes.
    let left_out = ["bulma/css/versions"];
    package_files(&npm::install("css", &CSS_PACKAGES)?, &CSS_PACKAGES, "css", &left_out)
}

/// The files of the packages themselves: the versions of their dependencies are not pinned.
fn package_files(folder: &Path, packages: &[&str], extension: &str, left_out: &[&str]) -> Result<Vec<PathBuf>> {
    let modules = folder.join("node_modules");
    let mut paths = Vec::new();
    for &package in packages {
        let name = package.rsplit_once('@').map_or(package, |(name, _)| name);
        let found = files_below(&modules.join(name), extension)?;
        ensure!(!found.is_empty(), "{package} has no .{extension} files");
        paths.extend(found);
    }
    paths.retain(|path| !left_out.iter().any(|part| path.starts_with(modules.join(part))));
    paths.sort();
    Ok(paths)
}
