//! How long the generated parser, and the generator itself, take to compile.

use std::path::{Path, PathBuf};

use anyhow::Result;
use pegen_rs::Builder;

use super::{bench_cargo, best_of, python_grammar, time};
use crate::project::{self, cargo, root, scratch};

const ROUNDS: usize = 3;

pub fn run() -> Result<()> {
    println!("| Build | Crate | Seconds | Time against the first |\n|---|---|--:|--:|");
    python_parser()?;
    cold_builds()
}

fn python_parser() -> Result<()> {
    let parser = Builder::new(python_grammar()?).skip_actions(true).collapse(true).generate()?;
    let ours = write_crate("python-parser", "", &[("src/lib.rs", &parser)])?;
    let ruff = || {
        let package = ["--quiet", "--locked", "--profile", "defaults", "--package", "ruff_python_parser"];
        project::run(bench_cargo("clean")?.args(package))?;
        time(bench_cargo("build")?.args(package))
    };
    // Its dependencies may be built with other features when it is built alone.
    ruff()?;
    let best = best_of(ROUNDS, &[&|| cold_build(&ours, &["--release"]), &ruff])?;
    let name = format!("our Python parser, {} lines", parser.lines().count());
    print_rows("release, without dependencies", &[&name, "ruff_python_parser"], &best);
    Ok(())
}

/// A crate with a one-rule grammar for each tool, set up as that tool's manual says.
fn cold_builds() -> Result<()> {
    let pegen_rs = write_crate(
        "with-pegen-rs",
        &format!("[build-dependencies]\npegen-rs = {{ path = {:?}, default-features = false }}", root()),
        &[
            ("build.rs", "fn main() { pegen_rs::build(\"src/g.gram\").unwrap() }"),
            ("src/g.gram", "start: 'a'+"),
            ("src/lib.rs", "include!(concat!(env!(\"OUT_DIR\"), \"/g.rs\"));"),
        ],
    )?;
    let lalrpop = write_crate(
        "with-lalrpop",
        "[build-dependencies]\nlalrpop = \"0.23\"\n[dependencies]\nlalrpop-util = { version = \"0.23\", features = [\"lexer\", \"unicode\"] }",
        &[
            ("build.rs", "fn main() { lalrpop::process_src().unwrap() }"),
            ("src/g.lalrpop", "grammar;\npub Start: () = \"a\"+ => ();"),
            ("src/lib.rs", "lalrpop_util::lalrpop_mod!(pub g);"),
        ],
    )?;
    let pest = write_crate(
        "with-pest",
        "[dependencies]\npest = \"2\"\npest_derive = \"2\"",
        &[
            ("src/g.pest", "start = { \"a\"+ }"),
            ("src/lib.rs", "#[derive(pest_derive::Parser)]\n#[grammar = \"g.pest\"]\npub struct G;"),
        ],
    )?;
    let best =
        best_of(ROUNDS, &[&|| cold_build(&pegen_rs, &[]), &|| cold_build(&lalrpop, &[]), &|| cold_build(&pest, &[])])?;
    print_rows("cold, debug, with dependencies", &["with pegen-rs", "with lalrpop", "with pest"], &best);
    Ok(())
}

fn write_crate(name: &str, dependencies: &str, files: &[(&str, &str)]) -> Result<PathBuf> {
    let folder = scratch("builds")?.join(name);
    std::fs::create_dir_all(folder.join("src"))?;
    let manifest = format!("[package]\nname = \"{name}\"\nedition = \"2021\"\n[workspace]\n{dependencies}\n");
    for (file, text) in files.iter().chain([&("Cargo.toml", manifest.as_str())]) {
        std::fs::write(folder.join(file), text)?;
    }
    project::run(cargo().args(["fetch", "--quiet"]).current_dir(&folder))?;
    Ok(folder)
}

fn cold_build(folder: &Path, flags: &[&str]) -> Result<f64> {
    let target = tempfile::tempdir()?;
    // Cargo would build pegen-rs incrementally because it comes from a path, and the peers not.
    time(
        cargo()
            .env("CARGO_INCREMENTAL", "0")
            .args(["build", "--quiet", "--offline", "--target-dir"])
            .arg(target.path())
            .args(flags)
            .current_dir(folder),
    )
}

fn print_rows(build: &str, names: &[&str], seconds: &[f64]) {
    for (name, own) in names.iter().zip(seconds) {
        println!("| {build} | {name} | {own:.1} | {:.2}× |", own / seconds[0]);
    }
}
