//! Generates the parsers that the chosen features need. `cargo xtask bench` says where pegen's grammar is.

#[allow(dead_code)]
#[path = "../src/conformance/walker.rs"]
mod walker;

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;

use pegen_rs::Builder;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const JAVASCRIPT: &str = "../../grammars/javascript.gram";
const RUST: &str = "../../grammars/rust.gram";
/// Each is a folder and its grammars, with the parser's last.
const ANTLR: [(&str, &[&str]); 3] = [
    ("script", &["Script.g4"]),
    ("query", &["QueryLexer.g4", "QueryParser.g4"]),
    ("template", &["TemplateLexer.g4", "TemplateParser.g4"]),
];
/// Each is a language and the entry of its published grammar.
const PEST: [(&str, &str); 3] = [("json", "json"), ("graphql", "service_document"), ("handlebars", "template")];

fn main() -> Result<()> {
    println!("cargo:rerun-if-env-changed=PYTHON_GRAM");
    for path in ["grammars", "../../grammars"] {
        println!("cargo:rerun-if-changed={path}");
    }
    languages()?;
    own_grammars()?;
    if cfg!(feature = "context-free") {
        both_readings()?;
    }
    if cfg!(feature = "antlr") {
        antlr_grammars()?;
    }
    if cfg!(feature = "pest") {
        pest_grammars()?;
    }
    #[cfg(feature = "values")]
    lalrpop::Configuration::new().set_in_dir("grammars").set_out_dir(out_dir()?.join("lalrpop")).process()?;
    Ok(())
}

fn languages() -> Result<()> {
    let python = std::env::var("PYTHON_GRAM").map_err(|_| "PYTHON_GRAM is not set: use `cargo xtask bench`")?;
    let python_builder = |grammar: PathBuf| Builder::new(grammar).skip_actions(true).collapse(true);
    if cfg!(feature = "python-parser") {
        write("python.rs", &python_builder((&python).into()).generate()?)?;
    }
    if cfg!(feature = "javascript-parser") {
        write_with_walker("javascript", JAVASCRIPT)?;
    }
    if cfg!(feature = "fields") {
        let grammar = write("without_fields.gram", &without_fields(&std::fs::read_to_string(JAVASCRIPT)?))?;
        write("javascript_without_fields.rs", &Builder::new(grammar).generate()?)?;
    }
    if cfg!(feature = "rust") {
        write_with_walker("rust", RUST)?;
    }
    if cfg!(feature = "recovery") {
        write("recovering_python.rs", &python_builder(python.into()).recover(true).generate()?)?;
        write("recovering_javascript.rs", &Builder::new(JAVASCRIPT).recover(true).generate()?)?;
        write("recovering_rust.rs", &Builder::new(RUST).recover(true).generate()?)?;
    }
    Ok(())
}

fn own_grammars() -> Result<()> {
    let mut names = Vec::new();
    if cfg!(feature = "json") {
        names.extend(["json", "json_inserting", "json_scannerless"]);
        write("json_tree.rs", &Builder::new("grammars/json.gram").skip_actions(true).generate()?)?;
    }
    if cfg!(feature = "javascript") {
        names.push("javascript_by_rules");
    }
    if cfg!(feature = "calc") {
        names.push("calc");
    }
    if cfg!(feature = "short") {
        names.extend(["short_filter", "short_version", "short_header"]);
    }
    if cfg!(feature = "growth") {
        names.extend(["nested", "comments"]);
    }
    if cfg!(feature = "streams") {
        names.extend(["log_whole", "prefixes"]);
        for name in ["resp", "http", "access_log"] {
            pegen_rs::build(format!("../../grammars/{name}.gram"))?;
        }
        let settings = Builder::new("grammars/settings.gram");
        write("settings_whole.rs", &settings.generate()?)?;
        write("settings.rs", &settings.stream(true).start("line").quiet(true).generate()?)?;
    }
    for name in names {
        pegen_rs::build(format!("grammars/{name}.gram"))?;
    }
    Ok(())
}

fn both_readings() -> Result<()> {
    for (name, grammar, skips_actions) in
        [("json_value", "json", false), ("json_nodes", "json", true), ("sql", "sql", false)]
    {
        let builder = || Builder::new(format!("../../grammars/{grammar}.gram")).skip_actions(skips_actions);
        write(&format!("ordered_{name}.rs"), &builder().generate()?)?;
        write(&format!("free_{name}.rs"), &builder().context_free(true).generate()?)?;
    }
    pegen_rs::build("grammars/searched.gram")?;
    write("searched_recovering.rs", &Builder::new("grammars/searched.gram").recover(true).generate()?)?;
    Ok(())
}

/// The peer's generator holds a Python and takes minutes to build. So it is no dependency, and `--lint` does without it.
fn antlr_grammars() -> Result<()> {
    println!("cargo:rerun-if-env-changed=ANTLR_RUST_GEN");
    for (name, files) in ANTLR {
        let grammars = Vec::from_iter(files.iter().map(|file| format!("../../grammars/antlr/{name}/{file}")));
        write(&format!("antlr_{name}.rs"), &Builder::new(&grammars[grammars.len() - 1]).generate()?)?;
        let Some(generator) = std::env::var_os("ANTLR_RUST_GEN") else { continue };
        println!("cargo:rustc-cfg=has_antlr_generator");
        for (variant, flags) in [("adaptive", &[][..]), ("fixed", &["--fixed-lookahead", "3"])] {
            let mut command = Command::new(&generator);
            command.args(&grammars).args(flags).arg("--out-dir").arg(out_dir()?.join(variant));
            if !command.status()?.success() {
                return Err(format!("{command:?} failed").into());
            }
        }
    }
    Ok(())
}

/// pest's macro takes a grammar's path only as a literal, so the item that it derives from is written here too.
fn pest_grammars() -> Result<()> {
    for (language, entry) in PEST {
        let variable = format!("{}_PEST", language.to_uppercase());
        println!("cargo:rerun-if-env-changed={variable}");
        let grammar =
            std::env::var(&variable).map_err(|_| format!("{variable} is not set: use `cargo xtask bench`"))?;
        write(&format!("pest_{language}.rs"), &Builder::new(&grammar).start(entry).quiet(true).generate()?)?;
        let item = format!("#[derive(pest_derive::Parser)]\n#[grammar = {grammar:?}]\npub struct Derived;\n");
        write(&format!("derived_{language}.rs"), &format!("{item}pub const ENTRY: Rule = Rule::{entry};\n"))?;
    }
    Ok(())
}

fn write_with_walker(name: &str, grammar: &str) -> Result<()> {
    let parser = Builder::new(grammar).generate()?;
    write(&format!("{name}.rs"), &parser)?;
    write(&format!("{name}_walker.rs"), &walker::walker(&parser))?;
    Ok(())
}

/// Drops each `label=`, and the directives that need labels. The `fields` group checks that the trees stay the same.
fn without_fields(grammar: &str) -> String {
    let (mut kept, mut is_dropped) = (String::new(), false);
    for line in grammar.split_inclusive('\n') {
        is_dropped = ["@ast", "@define", "@highlight"].iter().any(|name| line.starts_with(name))
            || (is_dropped && line.starts_with(' '));
        kept += if is_dropped { "" } else { line };
    }
    let mut stripped = String::new();
    for c in kept.chars() {
        let before_word = stripped.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        if c == '=' && before_word.len() < stripped.len() {
            stripped.truncate(before_word.len());
        } else {
            stripped.push(c);
        }
    }
    stripped
}

fn write(name: &str, text: &str) -> Result<PathBuf> {
    let path = out_dir()?.join(name);
    std::fs::write(&path, text)?;
    Ok(path)
}

fn out_dir() -> Result<PathBuf> {
    Ok(std::env::var("OUT_DIR")?.into())
}
