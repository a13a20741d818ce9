//! Records do not depend on how their bytes arrive, and a prefix is what a whole parse finds first.

use std::cell::Cell;

use fastrand::Rng;
use pegen_rs::{Grammar, Switch};

use super::{is_varied, sample, seeds};
use crate::support::{compiles_all, project_file, run, Batch, Drip, Sandbox};

const NO_LIMIT: usize = 1 << 20;

/// What the random grammars lack. Each has pieces of input, between bars.
const WRITTEN: [(&str, &str); 9] = [
    ("r: NAME ('=' | '==' | '=>') (NUMBER | STRING)+ ';'?", "a|é| |=|==|>|1|.5|e|;|\n|\r\n|\r|'|'s'|'''|#|\\|\u{feff}"),
    ("r: 'if' NAME NEWLINE | 'is not' \"iff\" | '(' r* ')'", "if|f| |is| not|x|(|)|\n|\r|\r\n|# c|?"),
    (
        "@skip /\\s+/ /\\/\\*(?s:.)*?\\*\\//\nr: '/' '*'? | '.' '.' | '...' | NAME (LINE_BREAK | $)",
        "/|*|*/|.|a| |\n|\"|1",
    ),
    (
        "@skip / +/ C\nC (scannerless): '(*' (C | !'*)' ANY)* '*)'\nr: '(' '*'? | ')' | NAME !SPACE '*'",
        "(|*|)|(*|*)|a| |\n",
    ),
    ("r: t ';' | n=NAME '=' \\n\nt (scannerless): '`' (/[^`$]+/ | '${' r '}')* '`'", "`|a|${|}|;|=| |'|\n|#|`a`;|a=a"),
    (
        "@scannerless\n@skip /[ \\n]+|--.*/\nr: 'let' /[a-z]+/ | '-'+ | 'a'{2,3} &'b' | /[0-9]+(\\.[0-9]+)?/",
        "let|l|a|b| |-|\n|\r|1|.|é",
    ),
    ("@newline_after NAME ')'\n@skip / +/ /<[^>]*>/\nr: '+'.(NAME | '(' ')')+ NEWLINE", "a|+|(|)| |\n|\r|<|>|<\n>"),
    (
        "@bytes\nr: n=/[0-9]+/ ':' ANY{\\n} | 'l' n=ANY r{\\n:le} | 'é'i | '\\xff' /(?u:\\w)/",
        "1|2|0|:|l|\x01|\x02|é|a|\n|\r",
    ),
    ("r: FSTRING_START (FSTRING_MIDDLE | '{' NAME '}')* FSTRING_END | STRING | NAME '!'", "f|'|''|{|}|a|!| |\n|f'a'"),
];

fn load(text: &str) -> Grammar {
    Grammar::without(&[Switch::SecondChance], "g.gram", text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// A line for each record, as `programs/records.rs` prints it; and all else that can be seen of them.
fn describe_records(grammar: &Grammar, bytes: &[u8], limit: usize, sizes: &[usize]) -> (String, String) {
    let (mut lines, mut details) = (String::new(), String::new());
    grammar.read_records(Drip::new(bytes, sizes, &Cell::new(0)), limit, |record, offset| {
        let shown = match &record {
            Ok(tree) => tree.to_string(),
            Err(error) => format!("{error} {:?} {}", error.kind(), error.is_incomplete()),
        };
        lines += &format!("{offset} {shown}\n");
        let spans =
            record.as_ref().map(|tree| Vec::from_iter(tree.root().descendants().map(|it| (it.span(), it.text()))));
        details += &format!("{spans:?} {:?}\n", record.as_ref().ok().map(|tree| Vec::from_iter(tree.comments())));
    });
    (lines, details)
}

/// A grammar with `@stream`, and streams for it.
fn stream_sample(seed: u64) -> (String, Vec<Vec<u8>>) {
    let mut random = Rng::with_seed(seed);
    let (grammar, mut pieces): (String, Vec<Vec<u8>>) = if seed.is_multiple_of(3) {
        let (grammar, pieces) = WRITTEN[(seed / 3) as usize % WRITTEN.len()];
        (grammar.into(), pieces.split('|').map(Vec::from).collect())
    } else {
        let (grammar, inputs) = sample(seed, false);
        (grammar.to_string(), inputs.into_iter().map(|input| input.0.into()).chain(["\n".into(), " ".into()]).collect())
    };
    pieces.extend((seed % 4 == 1).then(|| [vec![0xff], vec![0xc3]]).into_iter().flatten());
    let stream = |length| (0..length).flat_map(|_| random.choice(&pieces).unwrap().clone()).collect();
    (format!("@stream\n{grammar}"), [3, 5, 8, 12, 20, 20, 80].map(stream).into())
}

#[test]
fn records_and_errors_do_not_depend_on_the_reads() {
    let (mut records, mut errors) = (0, 0);
    for seed in seeds(90) {
        let (text, streams) = stream_sample(seed);
        let grammar = load(&text);
        for (bytes, limit) in streams.iter().zip([NO_LIMIT, NO_LIMIT, 6].into_iter().cycle()) {
            let wanted = describe_records(&grammar, bytes, limit, &[usize::MAX]);
            for sizes in [&[1][..], &[3, 0, 2, 7]] {
                let context =
                    format!("seed {seed}, {sizes:?} of {:?}, limit {limit}\n{text}", bytes.escape_ascii().to_string());
                assert_eq!(describe_records(&grammar, bytes, limit, sizes), wanted, "{context}");
            }
            records += wanted.0.lines().filter(|line| line.ends_with(')')).count();
            errors += wanted.0.lines().filter(|line| !line.ends_with(')')).count();
        }
    }
    assert!(records > 500 && errors > 500, "{records} records, {errors} errors");
}

/// The interpreter has no rule methods, and theirs is the quick answer to whether a record is finished.
#[test]
fn generated_parsers_read_the_same_records() {
    let count = if compiles_all() { 2 * WRITTEN.len() } else { 4 };
    let chosen = seeds(1000).filter(|&seed| seed.is_multiple_of(3) || is_varied(&sample(seed, false)));
    let (written, random): (Vec<u64>, Vec<u64>) = chosen.take(3 * count).partition(|seed| seed.is_multiple_of(3));
    let samples = Vec::from_iter(
        written.into_iter().take(count / 2).chain(random.into_iter().take(count / 2)).map(stream_sample),
    );
    let (folder, drip) = (Sandbox::new(), include_str!("../support/drip.rs").split_once('\n').unwrap().1);
    let program = |(text, _): &(String, _)| {
        folder.write("g.gram", text).pegen(&["g.gram", "-q"]).success() + drip + include_str!("../programs/records.rs")
    };
    let batch = Batch::compile(&Vec::from_iter(samples.iter().map(program)));
    for (index, (text, streams)) in samples.iter().enumerate() {
        let grammar = load(text);
        for (bytes, size) in streams.iter().flat_map(|bytes| [(bytes, "1"), (bytes, "5"), (bytes, "9999")]) {
            let printed = run(batch.command(index, &folder).args([&NO_LIMIT.to_string(), size]), bytes).success();
            let context = format!("{size} at a time of {:?}\n{text}", bytes.escape_ascii().to_string());
            assert_eq!(printed, describe_records(&grammar, bytes, NO_LIMIT, &[usize::MAX]).0, "{context}");
        }
    }
}

/// Gives how many proper prefixes of the stream's first record are errors.
fn check_prefixes_of_first_record(grammar: &Grammar, bytes: &[u8], context: &str) -> usize {
    let (mut length, mut is_first) = (0, true);
    grammar.read_records(bytes, NO_LIMIT, |record, _| {
        length = record.ok().filter(|_| is_first).map_or(length, |tree| tree.source().chars().count());
        is_first = false;
    });
    let mut errors = 0;
    for prefix in (0..length).map(|end| &bytes[..end]).filter(|it| context.contains("@bytes") || it.is_ascii()) {
        let mut is_first = true;
        grammar.read_records(prefix, NO_LIMIT, |record, _| {
            if let (Err(error), true) = (record, std::mem::take(&mut is_first)) {
                assert!(error.is_incomplete(), "{error} for {:?}\n{context}", prefix.escape_ascii().to_string());
                errors += 1;
            }
        });
    }
    errors
}

#[test]
fn each_proper_prefix_of_a_record_is_incomplete_unless_it_is_a_record() {
    let mut errors = 0;
    for seed in seeds(120) {
        let (text, streams) = stream_sample(seed);
        let grammar = load(&text);
        errors +=
            streams[..6].iter().map(|bytes| check_prefixes_of_first_record(&grammar, bytes, &text)).sum::<usize>();
    }
    assert!(errors > 100, "only {errors} prefixes were errors");
    let protocols: [(&str, &[u8]); 3] = [
        ("resp", b"*3\r\n$3\r\nSET\r\n%1\r\n,1.5e3\r\n$-1\r\n$4\r\n\xff\r\n\0\r\n"),
        ("http", b"PUT /a HTTP/1.1\r\nA: b\r\nContent-Length: 2\r\nC: d\r\n\r\n\r\n"),
        ("http", b"PUT /a HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n0a;x\r\n0123456789\r\n0\r\nA: b\r\n\r\n"),
    ];
    for (name, record) in protocols {
        let text = std::fs::read_to_string(project_file(&format!("grammars/{name}.gram"))).unwrap();
        assert_eq!(check_prefixes_of_first_record(&load(&text), record, &text), record.len() - 1);
    }
}

#[test]
fn a_prefix_is_the_match_that_a_whole_parse_has() {
    let mut matched = 0;
    for seed in seeds(150) {
        let (grammar, inputs) = sample(seed, false);
        let (whole, partial) = (load(&grammar.to_string()), load(&format!("@prefix\n{grammar}")));
        for (input, _) in &inputs {
            let context = format!("seed {seed}, input {input:?}\n{grammar}");
            match (whole.parse(input), partial.parse(input)) {
                (Ok(whole), partial) => {
                    assert_eq!(partial.map(|tree| tree.to_string()), Ok(whole.to_string()), "{context}")
                }
                (Err(whole), Err(partial)) => assert_eq!(partial.span(), whole.span(), "{context}"),
                (Err(_), Ok(partial)) => matched += usize::from(partial.source().len() < input.len()),
            }
        }
    }
    assert!(matched > 250, "only {matched} inputs had a proper prefix that matches");
}
