//! The project's own chores.

mod bench;
mod browser;
mod chromium;
mod codegen;
mod conda;
mod conformance;
mod corpora;
mod crates;
mod fuzz;
mod install;
mod neovim;
mod npm;
mod pictures;
mod price;
mod project;
mod python;
mod random;
mod rust;
#[path = "../bench/src/slips.rs"]
mod slips;
mod vscode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Codegen(codegen::Arguments),
    Conformance(conformance::Arguments),
    Install(install::Arguments),
    Browser(browser::Arguments),
    Neovim(neovim::Arguments),
    Vscode(vscode::Arguments),
    Pictures(pictures::Arguments),
    Bench(bench::Arguments),
    Price(price::Arguments),
    Fuzz(fuzz::Arguments),
    Random(random::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Codegen(arguments) => codegen::run(&arguments),
        Task::Conformance(arguments) => conformance::run(&arguments),
        Task::Install(arguments) => install::run(&arguments),
        Task::Browser(arguments) => browser::run(&arguments),
        Task::Neovim(arguments) => neovim::run(&arguments),
        Task::Vscode(arguments) => vscode::run(&arguments),
        Task::Pictures(arguments) => pictures::run(&arguments),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Price(arguments) => price::run(&arguments),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Random(arguments) => random::run(&arguments),
    }
}
