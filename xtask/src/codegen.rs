//! Keeps the generated files that are committed in step with their grammars.

use anyhow::{ensure, Result};
use pegen_rs::Builder;

use crate::project::root;

/// Each grammar, and the parser that the tests build from it.
const GENERATED: [(&str, &str); 1] = [("grammars/toy.gram", "tests/generated/toy.rs")];

/// Regenerate the parsers that are committed
#[derive(clap::Args)]
pub struct Arguments {
    /// Write nothing, and fail if one is stale
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    for (grammar, output) in GENERATED {
        let (parser, path) = (Builder::new(root().join(grammar)).generate()?, root().join(output));
        if std::fs::read_to_string(&path).is_ok_and(|old| old.replace("\r\n", "\n") == parser) {
            println!("{output} is up to date");
            continue;
        }
        ensure!(!arguments.check, "{output} is stale: run `cargo xtask codegen`");
        std::fs::write(&path, parser)?;
        println!("wrote {output}");
    }
    Ok(())
}
