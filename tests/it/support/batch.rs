//! Compiles many parsers to one program, which is much quicker than a program for each.

use std::cmp::Reverse;
use std::path::PathBuf;
use std::process::Command;

use super::parallel::{in_parallel, workers};
use super::Sandbox;

/// With more, rustc needs gigabytes.
const PARSERS_PER_PROGRAM: usize = 32;

/// Parsers that were generated with `--main`. A program runs the one whose index is in the variable `PARSER`.
pub struct Batch {
    /// Each program's folder, and the indices of its parsers.
    programs: Vec<(Sandbox, Vec<usize>)>,
}

impl Batch {
    pub fn compile(parsers: &[String]) -> Self {
        let programs = in_parallel(&even_shares(parsers), |share| (compile_together(parsers, share), share.clone()));
        Batch { programs }
    }

    /// The file that one parser is in.
    pub fn program(&self, index: usize) -> PathBuf {
        let (folder, _) = self.programs.iter().find(|(_, share)| share.contains(&index)).unwrap();
        folder.path("program").with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// The program of one parser, to run in `folder`.
    pub fn command(&self, index: usize, folder: &Sandbox) -> Command {
        let mut command = folder.command(self.program(index));
        command.env("PARSER", index.to_string());
        command
    }
}

/// Deals out the indices so that all workers have about as much code to compile.
fn even_shares(parsers: &[String]) -> Vec<Vec<usize>> {
    let count = parsers.len().div_ceil(PARSERS_PER_PROGRAM).next_multiple_of(workers()).min(parsers.len());
    let mut shares = vec![Vec::new(); count];
    let mut indices: Vec<usize> = (0..parsers.len()).collect();
    indices.sort_by_key(|&index| Reverse(parsers[index].len()));
    let size = |share: &[usize]| share.iter().map(|&index| parsers[index].len()).sum::<usize>();
    for index in indices {
        shares.iter_mut().min_by_key(|share| size(share)).unwrap().push(index);
    }
    shares
}

fn compile_together(parsers: &[String], share: &[usize]) -> Sandbox {
    let sandbox = Sandbox::new();
    let (mut modules, mut arms) = (String::new(), String::new());
    for &index in share {
        sandbox.write(&format!("parser_{index}.rs"), &parsers[index]);
        modules += &format!("mod parser_{index};\n");
        arms += &format!("\"{index}\" => parser_{index}::main(),\n");
    }
    let choice = format!("match std::env::var(\"PARSER\").unwrap().as_str() {{ {arms} _ => unreachable!() }}");
    let main = format!("{modules}#[allow(unreachable_code)]\nfn main() -> std::process::ExitCode {{ {choice} }}");
    sandbox.write("main.rs", main).compile_quickly("main.rs");
    sandbox
}
