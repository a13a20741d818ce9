//! Uses pegen-rs as someone without this checkout would: installed, and as a build dependency.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{ensure, Context, Result};

use crate::project::{self, cargo, read, root, scratch};

const BUILD_SCRIPT: &str = r#"fn main() -> Result<(), pegen_rs::Error> { pegen_rs::build("src/answer.gram") }"#;
const PROGRAM: &str = r#"
mod answer { include!(concat!(env!("OUT_DIR"), "/answer.rs")); }
fn main() { print!("{}", answer::parse("20").unwrap()); }
"#;
const UNTIDY_GRAMMAR: &str = r#"@header """
use std::{fmt::Debug,collections::HashMap};
pub   fn  twice( x:u8 )->u8{x*2}
"""
start[u8]: NUMBER {twice(  number.text.parse()? )}
"#;

/// Install from a package and from git, and use the result from other crates
#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let outside = Outside { folder: folder.path(), target: scratch("install")? };
    let package = outside.unpack_package()?;

    let pegen = outside.install("from-package", |install| install.arg("--path").arg(&package))?;
    outside.generate_a_calculator(&pegen, &package)?;
    println!("ok  installed from the package, it generates a working parser");

    let commit = read(Command::new("git").args(["rev-parse", "HEAD"]).current_dir(root()))?;
    let url = format!("file:///{}", root().display().to_string().replace('\\', "/").trim_start_matches('/'));
    let from_git = outside.install("from-git", |install| install.args(["--git", &url, "--rev", commit.trim()]))?;
    outside.generate_a_calculator(&from_git, &package)?;
    println!("ok  installed from git (the last commit), it generates a working parser");

    outside.use_from_a_build_script(&package)?;
    for edition in ["2021", "2024"] {
        outside.format(&pegen, edition)?;
        println!("ok  edition {edition}: --check passes after cargo fmt");
        outside.lint(&pegen, &package, edition)?;
        println!("ok  edition {edition}: pedantic clippy is silent on the bundled grammars, as mod and in include!");
    }
    Ok(())
}

/// A folder outside the checkout, and one target folder for all that is built there.
struct Outside<'a> {
    folder: &'a Path,
    target: PathBuf,
}

impl Outside<'_> {
    fn unpack_package(&self) -> Result<PathBuf> {
        let mut package = cargo();
        package.args(["package", "--quiet", "--package", "pegen-rs", "--allow-dirty", "--no-verify"]);
        project::run(package.arg("--target-dir").arg(&self.target))?;
        let id = read(cargo().args(["pkgid", "--package", "pegen-rs"]))?;
        let name = format!("pegen-rs-{}", id.trim().rsplit(['@', '#']).next().unwrap_or_default());
        let archive = self.target.join(format!("package/{name}.crate"));
        project::run(Command::new("tar").arg("-xzf").arg(archive).current_dir(self.folder))?;
        Ok(self.folder.join(name))
    }

    fn install(&self, name: &str, source: impl FnOnce(&mut Command) -> &mut Command) -> Result<PathBuf> {
        let mut install = self.cargo("", &["install", "pegen-rs", "--debug", "--locked", "--root", name]);
        succeed(source(&mut install))?;
        Ok(self.folder.join(name).join("bin/pegen-rs"))
    }

    fn generate_a_calculator(&self, pegen: &Path, package: &Path) -> Result<()> {
        self.write("input.txt", "1 + 2 * 3")?;
        succeed(self.command(pegen).arg(package.join("grammars/calc.gram")).args(["--main", "-o", "calc.rs"]))?;
        succeed(self.command("rustc").args(["--edition", "2021", "calc.rs"]))?;
        let answer = succeed(self.command(self.folder.join("calc")).arg("input.txt"))?;
        ensure!(answer.trim() == "7", "the calculator says that 1 + 2 * 3 is {answer}");
        Ok(())
    }

    fn use_from_a_build_script(&self, package: &Path) -> Result<()> {
        let dependency = format!("pegen-rs = {{ path = {package:?}, default-features = false }}");
        self.write("user/Cargo.toml", &format!("{}[build-dependencies]\n{dependency}\n", manifest("user", "2021")))?;
        self.write("user/build.rs", BUILD_SCRIPT)?;
        self.write("user/src/main.rs", PROGRAM)?;
        let grammar = |rule| self.write("user/src/answer.gram", &format!("@import 'number.gram'\nstart[u8]: {rule}\n"));
        let import = |action| self.write("user/src/number.gram", &format!("n[u8]: NUMBER {{ {action} }}\n"));
        let prints = |expected: &str, claim: &str| {
            let answer = succeed(&mut self.cargo("user", &["run"]))?;
            ensure!(answer == expected, "not true that {claim}: the program prints {answer}, not {expected}");
            println!("ok  {claim}");
            Ok(())
        };

        grammar("n")?;
        import("number.text.parse()?")?;
        prints("20", "a crate generates its parser from build.rs")?;
        grammar("n { n * 2 }")?;
        prints("40", "it is rebuilt when the grammar changes")?;
        import("number.text.parse::<u8>()? + 1")?;
        prints("42", "it is rebuilt when an imported file changes")?;

        let crates = succeed(&mut self.cargo("user", &["tree", "--prefix", "none"]))?;
        ensure!(crates.contains("pegen-rs ") && !crates.lines().any(|line| line.starts_with("clap")), "{crates}");
        println!("ok  it does not build clap");

        grammar("nothing")?;
        let output = self.cargo("user", &["build"]).output()?;
        let report = String::from_utf8_lossy(&output.stderr);
        let has_line = |part| report.lines().any(|line| line.contains(part) && !line.contains("\\n"));
        let is_readable = ["src/answer.gram:2:12: error", "start[u8]: nothing", "^^^^^^^"].into_iter().all(has_line);
        ensure!(!output.status.success() && is_readable, "a faulty grammar gives:\n{report}");
        println!("ok  a grammar error shows its place, its line and a caret in Cargo's output");
        Ok(())
    }

    fn format(&self, pegen: &Path, edition: &str) -> Result<()> {
        const UNTIDY_LIBRARY: &str = "pub   mod   parser ;";
        self.write("tidy/Cargo.toml", &manifest("tidy", edition))?;
        self.write("tidy/src/lib.rs", UNTIDY_LIBRARY)?;
        self.write("tidy/parser.gram", UNTIDY_GRAMMAR)?;
        for options in [&["--main"][..], &["--skip-actions"]] {
            let generate = [&["tidy/parser.gram", "-o", "tidy/src/parser.rs"], options].concat();
            succeed(self.command(pegen).args(&generate))?;
            succeed(&mut self.cargo("tidy", &["fmt"]))?;
            succeed(self.command(pegen).args(&generate).arg("--check"))?;
        }
        let library = std::fs::read_to_string(self.folder.join("tidy/src/lib.rs"))?;
        ensure!(library != UNTIDY_LIBRARY, "cargo fmt formatted nothing");
        Ok(())
    }

    fn lint(&self, pegen: &Path, package: &Path, edition: &str) -> Result<()> {
        let mut library = String::new();
        self.write("linted/Cargo.toml", &manifest("linted", edition))?;
        self.write("linted/src/lib.rs", "")?;
        for entry in std::fs::read_dir(package.join("grammars"))? {
            let grammar = entry?.path();
            let file_name = grammar.file_name().unwrap_or_default().to_string_lossy();
            let Some(name) = file_name.strip_suffix(".gram") else { continue };
            succeed(self.command(pegen).arg(&grammar).args(["-o", &format!("linted/src/{name}.rs")]))?;
            library += &format!("pub mod {name};\npub mod included_{name} {{ include!(\"{name}.rs\"); }}\n");
        }
        self.write("linted/src/lib.rs", &library)?;
        succeed(&mut self.cargo("linted", &["clippy", "--", "-D", "warnings", "-D", "clippy::pedantic"])).map(drop)
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.folder.join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(self.folder))?;
        std::fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))
    }

    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder);
        command
    }

    fn cargo(&self, inside: &str, arguments: &[&str]) -> Command {
        let mut command = cargo();
        command.args(arguments).current_dir(self.folder.join(inside)).env("CARGO_TARGET_DIR", &self.target);
        command
    }
}

fn manifest(name: &str, edition: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"{edition}\"\n[workspace]\n")
}

/// Gives the command's standard output, and shows its standard error only if it fails.
fn succeed(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
