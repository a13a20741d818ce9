//! Gets the outcomes of inputs from the interpreter, and from compiled parsers.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use pegen_rs::{Builder, Node};

use super::Sample;
use crate::fuzz::process;
use crate::project;

include!("../../scripts/outcomes.rs");

pub fn interpreted(sample: &Sample, loaded: &pegen_rs::Grammar, input: &str) -> String {
    if !sample.grammar.has_actions {
        return with_tree!(loaded.parse(input), loaded.recover(input));
    }
    let (tree, mut matches) = (loaded.parse(input), Vec::new());
    if let Ok(tree) = &tree {
        list_matches(tree.root(), &mut matches);
    }
    with_actions!(tree.as_ref().map(|_| matches), loaded.recover(input).1)
}

fn list_matches<'tree>(node: Node<'tree>, matches: &mut Vec<(&'tree str, Range<usize>)>) {
    node.children().filter(|child| !child.is_token()).for_each(|child| list_matches(child, matches));
    matches.push((node.name(), node.span()));
}

/// Compiles the parsers to one program, which is much quicker than one for each. It has all of the debug checks.
pub fn compile(samples: &[Sample], folder: &Path) -> Result<()> {
    let (mut modules, mut arms) = (String::new(), String::new());
    for Sample { seed, grammar, inputs, max_depth, off } in samples {
        let path = folder.join(format!("g{seed}.gram"));
        fs::write(&path, grammar.to_string())?;
        fs::write(path.with_extension("rs"), Builder::new(&path).quiet(true).without(off).generate()?)?;
        let outcome = match grammar.has_actions {
            false => "with_tree!(parser().parse(), parser().recover())",
            true => {
                "let mut matches = Vec::new(); let result = parser().parse(&mut matches); \
                 with_actions!(result.map(|()| matches), parser().recover(&mut Vec::new()).1)"
            }
        };
        modules += &format!("mod g{seed};\n");
        let parser = format!("let parser = || g{seed}::Parser::new(input).max_depth({max_depth});");
        arms += &format!("\"{seed}\" => for input in {inputs:?} {{ {parser} println!(\"{{}}\", {{ {outcome} }}) }},\n");
    }
    let main = format!("fn main() {{ match std::env::args().nth(1).unwrap().as_str() {{\n{arms}_ => {{}} }} }}");
    fs::write(folder.join("main.rs"), [include_str!("../../scripts/outcomes.rs"), &modules, &main].concat())?;
    let options = ["--edition", "2021", "-Dwarnings", "-Cpanic=abort", "-Ccodegen-units=1", "main.rs", "-o", "parsers"];
    project::run(Command::new("rustc").args(options).current_dir(folder))
}

/// A line for each input, or how the program has crashed.
pub fn generated(sample: &Sample, folder: &Path) -> Result<Result<String, String>> {
    Ok(process::run(&folder.join("parsers"), &[&sample.seed.to_string()], folder)?.map(|ended| ended.stdout))
}
