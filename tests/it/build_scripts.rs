//! `build.rs`, under Cargo.

use crate::support::{project_file, run, Output, Sandbox};

/// A crate whose build script has this body, and counts its runs in the file `runs`.
fn project(name: &str, script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let dependency = format!("pegen-rs = {{ path = {:?}, default-features = false }}", project_file(""));
    let count = r#"std::fs::write("runs", std::fs::read_to_string("runs").unwrap_or_default() + "|").unwrap();"#;
    sandbox
        .write(
            "Cargo.toml",
            format!("[package]\nname = '{name}'\nedition = '2021'\n[build-dependencies]\n{dependency}"),
        )
        .write("Cargo.lock", std::fs::read(project_file("Cargo.lock")).unwrap())
        .write("build.rs", format!("fn main() -> Result<(), pegen_rs::Error> {{ {count} {script} }}"))
        .write("src/lib.rs", "");
    sandbox
}

fn check(sandbox: &Sandbox) -> Output {
    run(sandbox.cargo().arg("build"), "")
}

#[test]
fn two_grammars_of_one_name_are_refused() {
    let script = r#"pegen_rs::build("a/g.gram")?; pegen_rs::build("./a/g.gram")?; pegen_rs::build("b/g.gram")"#;
    let sandbox = project("clash", script);
    let message = check(sandbox.write("a/g.gram", "a: NAME").write("b/g.gram", "b: NAME")).failure(101);
    assert!(message.contains("a/g.gram and b/g.gram would both be written to"), "{message}");
}

#[test]
fn a_deleted_output_is_made_again_and_nothing_else_reruns_the_script() {
    let sandbox = project("deleted", r#"pegen_rs::Builder::new("g.gram").output("src/parser.rs").build()"#);
    sandbox.write("g.gram", "a: NAME").write("src/lib.rs", "pub mod parser;");
    let runs_after_two_builds = || {
        check(&sandbox).success();
        check(&sandbox).success();
        sandbox.read("runs").len()
    };
    assert_eq!(runs_after_two_builds(), 1);
    std::fs::remove_file(sandbox.path("src/parser.rs")).unwrap();
    assert_eq!(runs_after_two_builds(), 2);
}

#[test]
fn each_configuration_gets_its_own_parser_in_a_shared_output() {
    let script = r#"pegen_rs::Builder::new("g.gram").collapse(cfg!(feature = "c")).output("src/parser.rs").build()"#;
    let sandbox = project("configurations", script);
    let main = r#"mod parser; fn main() { print!("{}", parser::parse("x").unwrap()) }"#;
    sandbox.write("Cargo.toml", sandbox.read("Cargo.toml") + "\n[features]\nc = []");
    sandbox.write("g.gram", "a: b\nb: NAME").write("src/main.rs", main);
    let tree = |features| run(sandbox.cargo().args(["run", "--features", features]), "").success();
    let (whole, collapsed) = (r#"(a (b "x"))"#, r#"(b "x")"#);
    assert_eq!([tree(""), tree("c"), tree("")], [whole, collapsed, whole]);
    sandbox.write("src/main.rs", main);
    assert_eq!(tree("c"), collapsed);
    let runs = sandbox.read("runs");
    assert_eq!((tree("c"), sandbox.read("runs")), (collapsed.into(), runs));
}

#[test]
fn an_inner_attribute_under_include_is_explained() {
    let sandbox = project("inner", r#"pegen_rs::build("g.gram")"#);
    sandbox.write("g.gram", "a: NAME\n@header '#![allow(dead_code)]'");
    sandbox.write("src/lib.rs", r#"pub mod parser { include!(concat!(env!("OUT_DIR"), "/g.rs")); }"#);
    let message = check(&sandbox).failure(101);
    assert!(message.contains("g.gram:2:9: warning: this header has an inner attribute"), "{message}");
    assert!(message.contains("#![allow(dead_code)] // not under `include!`"), "{message}");
}
