//! `pegen-rs fmt` and files. The style itself is tested beside the formatter.

use crate::support::{run, Sandbox};

#[test]
fn files_are_formatted_in_place_and_check_only_tells() {
    let sandbox = Sandbox::new();
    let message = sandbox.write("g.gram", "a:b|c").pegen(&["fmt", "--check", "g.gram"]).failure(1);
    assert!(message.contains("g.gram is not formatted") && message.contains("+a: b | c"), "{message}");
    assert_eq!(sandbox.read("g.gram"), "a:b|c");
    assert_eq!(sandbox.pegen(&["fmt", "g.gram"]).success(), "");
    assert_eq!(sandbox.read("g.gram"), "a: b | c\n");
    sandbox.pegen(&["fmt", "--check", "g.gram"]).success();
}

#[test]
fn standard_input_goes_to_standard_output() {
    let fmt = |options: &[&str], text| run(Sandbox::new().pegen_command().arg("fmt").args(options), text);
    assert_eq!(fmt(&[], "a:b").success(), "a: b\n");
    assert_eq!(fmt(&["--check"], "a: b\n").success(), "");
    let faulty = fmt(&[], "a: (b");
    assert_eq!(faulty.stdout, "");
    assert!(faulty.failure(1).starts_with("<stdin>:1:4: error"));
}

#[test]
fn a_faulty_file_is_left_alone_and_the_others_are_done() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.gram", "a:b\nc:(").write("other.peg", "a  <- 'b'").write("good.gram", "a:b");
    let message = sandbox.pegen(&["fmt", "bad.gram", "other.peg", "good.gram"]).failure(1);
    assert!(message.contains("bad.gram:2:") && message.contains("only the .gram notation"), "{message}");
    let texts = ["bad.gram", "other.peg", "good.gram"].map(|name| sandbox.read(name));
    assert_eq!(texts, ["a:b\nc:(", "a  <- 'b'", "a: b\n"]);
    assert!(sandbox.pegen(&["fmt", "missing.gram"]).failure(2).contains("cannot read missing.gram"));
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for encode in [|text: &str| text.as_bytes().to_vec(), utf16] {
        let sandbox = Sandbox::new();
        sandbox.write("g.gram", encode("\u{feff}é:b\r\nb:'c'")).pegen(&["fmt", "g.gram"]).success();
        assert_eq!(std::fs::read(sandbox.path("g.gram")).unwrap(), encode("\u{feff}é: b\r\nb: 'c'\r\n"));
        sandbox.pegen(&["fmt", "--check", "g.gram"]).success();
    }
}
