//! `pegen-rs vscode`. `cargo xtask vscode` tries the extensions in the editor.

use serde_json::{json, Value};

use crate::support::{files_under, Sandbox};

fn manifest(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read("out/package.json")).unwrap()
}

fn write_for(sandbox: &Sandbox, grammar: &str, extension: &str) -> crate::support::Output {
    sandbox.pegen(&["vscode", "-o", "out", "--grammar", grammar, "--extension", extension])
}

#[test]
fn the_extension_for_grammars_says_how_to_install_it() {
    let sandbox = Sandbox::new();
    let said = sandbox.pegen(&["vscode", "-o", "out"]).success();
    assert!(said.contains("vsce") && said.contains("code --install-extension pegen-rs.vsix"), "{said}");
    assert_eq!(manifest(&sandbox)["contributes"]["languages"][0]["extensions"], json!([".gram"]));
    let configuration: Value = serde_json::from_str(&sandbox.read("out/language-configuration.json")).unwrap();
    assert_eq!(configuration["comments"]["lineComment"], "#");
}

#[test]
fn an_extension_carries_the_grammar_with_its_imports() {
    let sandbox = Sandbox::new();
    sandbox.write("a/b/main.gram", "@import '../shared/value.gram'\nstart: '(' value ')'");
    sandbox.write("a/shared/value.gram", "@import '../b/word.gram'\nvalue: word");
    sandbox.write("a/b/word.gram", "word: NAME");
    write_for(&sandbox, "a/b/main.gram", "*.x").success();
    std::fs::remove_dir_all(sandbox.path("a")).unwrap();
    assert_eq!(manifest(&sandbox)["serverArguments"], json!(["lsp", "--grammar", "grammar/b/main.gram"]));
    sandbox.write("input.x", "(a)").pegen(&["parse", "out/grammar/b/main.gram", "input.x"]).success();
}

#[cfg(unix)]
#[test]
fn names_and_extensions_stay_text() {
    let (sandbox, name) = (Sandbox::new(), "é\"}, `${x}`\\ <b>\n");
    write_for(sandbox.write(&format!("{name}.gram"), "start: NAME"), &format!("{name}.gram"), name).success();
    let manifest = manifest(&sandbox);
    assert_eq!(manifest["displayName"], name);
    assert_eq!(manifest["contributes"]["languages"][0]["extensions"], json!([format!(".{name}")]));
    assert!(manifest["name"].as_str().unwrap().starts_with("pegen-rs-x-b-"));
    assert!(!sandbox.read("out/extension.js").contains("<b>") && !sandbox.read("out/README.md").contains("<b>"));
}

#[test]
fn only_its_own_files_are_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", "start: NAME").write("out/README.md", "mine");
    assert!(write_for(&sandbox, "g.gram", "x").failure(2).contains("README.md was not written by pegen-rs"));
    assert_eq!(files_under(&sandbox.path("out")).len(), 1);

    std::fs::remove_file(sandbox.path("out/README.md")).unwrap();
    write_for(&sandbox, "g.gram", "x").success();
    write_for(sandbox.write("g.gram", "start: NUMBER"), "g.gram", "y").success();
    assert_eq!(sandbox.read("out/grammar/g.gram"), "start: NUMBER");

    assert!(write_for(sandbox.write("out/package.json", "{}"), "g.gram", "y").failure(2).contains("package.json"));
    assert_eq!(sandbox.read("out/package.json"), "{}");
}

#[test]
fn nothing_is_written_for_a_grammar_that_cannot_serve() {
    let sandbox = Sandbox::new();
    let absolute = format!("@import '{}'\nstart: word", sandbox.write("w.gram", "word: NAME").path("w.gram").display());
    for (grammar, said) in
        [("start: nothing", "not defined"), ("start: &{ true }", "predicate"), (&absolute, "absolute")]
    {
        assert!(write_for(sandbox.write("g.gram", grammar), "g.gram", "x").failure(1).contains(said));
    }
    assert!(write_for(&sandbox, "no.gram", "x").failure(2).contains("cannot read"));
    assert!(write_for(&sandbox, "w.gram", ".").failure(2).contains("--extension"));
    assert!(!sandbox.path("out").exists());
}
