//! When a record is given, what a faulty stream gives, and how much work it takes.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::Stdio;

use pegen_rs::Grammar;

use crate::support::{project_file, run, Drip, Sandbox};

const NO_LIMIT: usize = 64 << 20;
const SETTINGS: &str = "r: NAME '=' NUMBER ';'";

fn load(grammar: &str) -> Grammar {
    Grammar::from_text("g.gram", &format!("@stream\n{grammar}")).unwrap()
}

/// Each record's text, or its error.
fn records(grammar: &str, reader: impl Read, limit: usize) -> Vec<String> {
    let mut all = Vec::new();
    load(grammar).read_records(reader, limit, |record, _| {
        all.push(record.map_or_else(|error| format!("{:?} {error}", error.kind()), |tree| tree.root().text().into()));
    });
    all
}

/// How many bytes were read when each record was given.
fn moments(grammar: &str, bytes: &[u8], size: usize) -> Vec<usize> {
    let (sent, mut all) = (Cell::new(0), Vec::new());
    load(grammar).read_records(Drip::new(bytes, &[size], &sent), NO_LIMIT, |_, _| all.push(sent.get()));
    all
}

#[test]
fn a_record_is_given_with_the_byte_that_decides_it() {
    // A bar stands after each such byte.
    for (grammar, text) in [
        ("r: NAME NEWLINE", "a\n|b\r\n|c\rd|\n|"),
        ("r: NAME NUMBER*", "a 1 2 b| 3 # c\nd| "),
        ("r: NAME (';' | ';;' '!')", "a; |b;;!|"),
        ("r: NAME (LINE_BREAK | ';')", "a \n|b;|"),
        ("r: n=NAME '<' \\n '>'", "ab<ab>|c<c>|"),
        ("@skip / +/ /<[^>]*>/\nr: '<' | '['", "[| <a> [|"),
        ("@scannerless\nr: /[^\\n]*\\n/ | 'x'", "a\n|\n|"),
        ("@scannerless\n@skip / +/\nr: 'go' | /[0-9]{2}/", "go |12|34|"),
        ("@bytes\nr: n=/[0-9]/ ':' ANY{\\n}", "2:ab|0:|1:c|"),
        ("r: t\nt (scannerless): '`' (/[^`$]+/ | '${' NAME '}')* '`'", "`it's`|`${a}`|"),
        (SETTINGS, "a = ;| b\nc = 1;|d?|"),
    ] {
        let bars = text.match_indices('|').enumerate().map(|(count, (at, _))| at - count);
        let stream = text.replace('|', "") + "  ";
        let found = moments(grammar, stream.as_bytes(), 1);
        assert!(found.starts_with(&Vec::from_iter(bars)), "{grammar} on {text:?}: {found:?}");
    }
}

#[test]
fn a_long_counted_body_does_not_wait_for_more() {
    let http = std::fs::read_to_string(project_file("grammars/http.gram")).unwrap();
    let request = format!("PUT / HTTP/1.1\r\nContent-Length: 3000000\r\n\r\n{}", "x".repeat(3_000_000));
    let size = 1_500;
    assert_eq!(moments(&http, request.repeat(2).as_bytes(), size)[0], request.len().next_multiple_of(size));
}

#[test]
fn a_long_record_that_comes_byte_by_byte_is_not_parsed_for_each() {
    let text = format!("[{}] ", "a ".repeat(30_000));
    assert_eq!(moments("r: '[' NAME* ']'", text.as_bytes(), 1).len(), 1);
}

#[test]
fn bytes_that_are_no_text_cost_only_their_line() {
    let not_text = |place, byte| format!("Input {place}: the stream is not valid UTF-8 (byte 0x{byte})");
    let found =
        records(SETTINGS, &b"a = 1;\xff b = 2;\nc = 3; # caf\xe9\nd\xe9 = 4;\n\xc3\xa9 = 5;\n\xc3"[..], NO_LIMIT);
    let wanted = [
        "a = 1;".into(),
        not_text("1:7", "FF"),
        "c = 3;".into(),
        not_text("2:13", "E9"),
        not_text("3:2", "E9"),
        "é = 5;".into(),
        not_text("5:1", "C3"),
    ];
    assert_eq!(found, wanted);
    let lines = records("@scannerless\nr: /[^\\n]+/ ('\\n' | $)", &b"a\nb\xe9c\nd"[..], NO_LIMIT);
    assert_eq!(lines, ["a\n".into(), not_text("2:2", "E9"), "d".into()]);
}

#[test]
fn the_limit_counts_from_the_first_token() {
    let text = format!("abc = 12;{}# note\nabcd = 12;\na = 1;\n{}", "\n".repeat(50), "x".repeat(99));
    let too_long = |line| {
        format!(
            "Limit {line}:10: the record that starts at line {line}, column 1 passes the limit of 9 bytes (max_record)"
        )
    };
    assert_eq!(
        records(SETTINGS, text.as_bytes(), 9),
        ["abc = 12;".into(), too_long(52), "a = 1;".into(), too_long(54)]
    );
    assert_eq!(records("r: NAME NUMBER*", &b"a 1 2 3 4   b"[..], 9), ["a 1 2 3 4", "b"]);
}

#[test]
fn a_failed_read_comes_after_the_records_before_it() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("cut off"))
        }
    }
    let text = format!("{} = 1;\nb = ", "a".repeat(3_000));
    let found = records(SETTINGS, Drip::new(text.as_bytes(), &[1], &Cell::new(0)).chain(Broken), NO_LIMIT);
    assert_eq!((found.len(), &found[1][..]), (2, "Input 2:5: cannot read the stream: cut off"));
    assert_eq!(records(SETTINGS, b"? ".chain(Broken), NO_LIMIT)[1], "Input 1:3: cannot read the stream: cut off");
}

#[test]
fn an_empty_match_is_an_error_and_skipped_text_is_none() {
    let found = records("r: NAME*", &b"a b 1\nc\n# end"[..], NO_LIMIT);
    assert_eq!(found, ["a b", "Syntax 1:5: expected NAME, found NUMBER '1'", "c"]);
}

#[test]
fn lines_count_on_over_many_reads() {
    let text = "a = 1;\r\n".repeat(20_000) + "é = ?";
    assert_eq!(
        records(SETTINGS, text.as_bytes(), NO_LIMIT)[20_000],
        "Syntax 20001:5: expected NUMBER, found a stray character '?'"
    );
}

#[test]
fn the_command_prints_each_record_before_it_waits() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.write("g.gram", SETTINGS).pegen_command();
    command.args(["parse", "g.gram", "--stream"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for name in ["a", "b"] {
        write!(child.stdin.as_ref().unwrap(), "{name} = 1;").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), format!(r#"(r "{name}" "=" "1" ";")"#));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn json_has_the_offsets_of_the_stream() {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", "r: ANY{2}");
    let printed = run(
        sandbox.pegen_command().args(["parse", "g.gram", "--stream", "--bytes", "--format", "json"]),
        b"\xe9\xffa\x80",
    );
    let record = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["children"][0].to_string();
    let wanted =
        [r#"{"span":[0,2],"text":"éÿ","token":"ANY"}"#, "{\"span\":[2,4],\"text\":\"a\u{80}\",\"token\":\"ANY\"}"];
    assert_eq!(Vec::from_iter(printed.success().lines().map(record)), wanted);
}
