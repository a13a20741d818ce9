//! Whole runs of the command line, start-up included.

use std::process::Command;

use anyhow::{ensure, Result};

use super::{best_of, python_grammar, time};
use crate::project::{read, release_binary, scratch};
use crate::python::{pegen_source, python};

const ROUNDS: usize = 5;
const OPERANDS: usize = 200;
const CHAIN: usize = 20_000;

pub fn run() -> Result<()> {
    let (binary, folder, grammar) = (release_binary()?, scratch("bench")?, python_grammar()?);
    let pegen_rs = || {
        let mut command = Command::new(&binary);
        command.current_dir(&folder);
        command
    };
    // The interpreter itself, so that no launcher script counts against pegen.
    let interpreter = read(python().args(["-c", "import sys; print(sys.executable)"]))?;
    let pegen = || {
        let mut command = Command::new(interpreter.trim());
        command.env("PYTHONPATH", pegen_source()?.join("src")).current_dir(&folder);
        time(command.args(["-m", "pegen", "-q", "-o", "python_parser.py"]).arg(&grammar))
    };
    let generate = || time(pegen_rs().arg(&grammar).args(["--skip-actions", "--collapse", "-q"]));

    std::fs::write(folder.join("sum.gram"), "e: e '+' e | NUMBER\n")?;
    std::fs::write(folder.join("sum.txt"), ["1"; OPERANDS].join(" + "))?;
    let count = ["parse", "sum.gram", "sum.txt", "--all", "--count"];
    let catalan = format!("import math; n = {OPERANDS} - 1; print(math.comb(2 * n, n) // (n + 1))");
    ensure!(
        read(pegen_rs().args(count))?.trim() == read(python().args(["-c", &catalan]))?.trim(),
        "the count is wrong"
    );

    let rules: String = (0..CHAIN).map(|rule| format!("r{rule}: r{} | 'k{rule}'\n", rule + 1)).collect();
    std::fs::write(folder.join("chain.gram"), format!("{rules}r{CHAIN}: NAME\n"))?;

    let best = best_of(
        ROUNDS,
        &[&generate, &pegen, &|| time(pegen_rs().args(count)), &|| time(pegen_rs().arg("chain.gram"))],
    )?;
    println!("| Work | Tool | ms | Time against pegen-rs |\n|---|---|--:|--:|");
    println!("| generating from python.gram | pegen-rs | {:.0} | 1.0× |", best[0] * 1e3);
    println!("| generating from python.gram | pegen | {:.0} | {:.1}× |", best[1] * 1e3, best[1] / best[0]);
    println!("| counting the derivations of a sum of {OPERANDS} operands | pegen-rs | {:.0} | |", best[2] * 1e3);
    println!("| generating from a chain of {CHAIN} rules | pegen-rs | {:.0} | |", best[3] * 1e3);
    Ok(())
}
