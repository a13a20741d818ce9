//! Generates our parsers and lalrpop's. `cargo xtask bench` says where pegen's grammar is.

use std::error::Error;
use std::path::PathBuf;

use pegen_rs::Builder;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    println!("cargo:rerun-if-env-changed=PYTHON_GRAM");
    let python = std::env::var("PYTHON_GRAM").map_err(|_| "PYTHON_GRAM is not set: use `cargo xtask bench`")?;
    let without_hints = out.join("without_hints.gram");
    let text = std::fs::read_to_string(&python)?.replace(" (memo):", ":");
    std::fs::write(&without_hints, text)?;
    for (grammar, name) in [(PathBuf::from(python), "python.rs"), (without_hints, "python_without_hints.rs")] {
        std::fs::write(out.join(name), Builder::new(grammar).skip_actions(true).collapse(true).generate()?)?;
    }
    for name in ["json", "json_scannerless", "calc", "nested", "comments"] {
        pegen_rs::build(format!("grammars/{name}.gram"))?;
    }
    Builder::new("grammars/json.gram").skip_actions(true).output(out.join("json_tree.rs")).build()?;
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .set_in_dir("grammars")
        .set_out_dir(out.join("lalrpop"))
        .process()
}
