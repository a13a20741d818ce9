//! Holds `grammars/meta.gram` and the hand-written reader to one notation.

mod outline;
mod samples;

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::grammar::{Alt, Rule};
use crate::reader::code::{bracketed_length, Dialect};
use crate::reader::cursor::Cursor;
use crate::reader::token::Token;
use crate::source::{SourceFile, Sources};
use crate::{Builder, Grammar};

const MUTATIONS: usize = 5000;

#[test]
fn the_meta_grammar_and_the_reader_agree() {
    let meta = Grammar::from_file(meta_path()).unwrap();
    samples::SOUND.iter().for_each(|text| assert_eq!(verdict(&meta, text), Some(true), "{text:?}"));
    samples::FAULTY.iter().for_each(|text| assert_eq!(verdict(&meta, text), Some(false), "{text:?}"));

    let mut texts = samples::in_repository(Path::new(env!("CARGO_MANIFEST_DIR")));
    assert!(texts.len() > 50, "only {} grammars were found", texts.len());
    texts.extend(samples::SOUND.iter().chain(samples::FAULTY).map(|text| text.to_string()));
    let mut random = fastrand::Rng::with_seed(1);
    let mutations: Vec<String> =
        texts.iter().cycle().take(MUTATIONS).map(|text| samples::mutation(text, &mut random)).collect();
    texts.extend(mutations);

    let verdicts: Vec<Option<bool>> = texts.iter().map(|text| verdict(&meta, text)).collect();
    let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let (accepted, rejected, excused) = (count(Some(true)), count(Some(false)), count(None));
    println!("both accept {accepted}, both reject {rejected}, and {excused} differ as meta.gram says they may");
    assert!(accepted.min(rejected) > MUTATIONS / 5 && excused < MUTATIONS / 50);

    // Outlines come from the interpreter's trees, so the generated parser must print those very trees.
    let trees = texts.iter().filter_map(|text| Some(meta.parse(text).ok()?.to_string()));
    assert_eq!(generated_trees(&texts), trees.collect::<Vec<_>>());
}

/// Whether both accept the text, or `None` if they differ in a way that `meta.gram` admits to.
#[track_caller]
fn verdict(meta: &Grammar, text: &str) -> Option<bool> {
    let mut sources = Sources::default();
    let file = sources.add("sample.gram".into(), None, text);
    let mut faults = Vec::new();
    let model = super::read(file, &mut faults);
    assert_is_lossless(&model.tokens, &file.text, faults.is_empty());
    let by_reader = faults.is_empty().then(|| outline::of_model(&model, &file.text));
    let by_meta = meta.parse(text).ok().map(|tree| outline::of_tree(tree.root()));
    let has_count_as_action =
        |rule: &Rule| rule.ty.is_some() && rule.all_alts().into_iter().any(Alt::has_count_as_action);
    let may_differ = || may_switch_language(file) || model.rules.iter().any(has_count_as_action);
    if by_reader != by_meta && ((by_meta.is_none() && starts_indented(file)) || may_differ()) {
        return None;
    }
    assert_eq!(by_reader, by_meta, "the reader (left) and meta.gram (right) differ on {text:?}");
    Some(by_meta.is_some())
}

/// The tokens are in order and, in a sound file, leave out nothing but white space.
#[track_caller]
fn assert_is_lossless(tokens: &[SyntaxToken], text: &str, is_sound: bool) {
    let ends = [0].into_iter().chain(tokens.iter().map(|token| token.span.end));
    let starts = tokens.iter().map(|token| token.span.start).chain([text.len()]);
    for (end, start) in ends.zip(starts) {
        assert!(end <= start, "tokens overlap at {start} in {text:?}");
        let is_blank = text[end..start].replace("\\\n", "").trim().is_empty();
        assert!(is_blank || !is_sound, "{:?} is lost from {text:?}", &text[end..start]);
    }
}

#[test]
fn a_faulty_rule_keeps_its_good_part_and_its_names() {
    let mut sources = Sources::default();
    let file = sources.add("g.gram".into(), None, "a: b c | d ) x=e # why\nf: (g\nh: i { j");
    let model = super::read(file, &mut Vec::new());
    let good_parts = model.rules.iter().map(|rule| crate::grammar::Sequence(&rule.good_part, " | ").to_string());
    assert_eq!(good_parts.collect::<Vec<_>>(), ["b c | d", "", "i"]);
    let texts = |kind: SyntaxKind| {
        let tokens = model.tokens.iter().filter(|token| token.kind == kind);
        tokens.map(|token| &file.text[token.span.start..token.span.end]).collect::<Vec<_>>().join(" ")
    };
    let kinds =
        [SyntaxKind::RuleName, SyntaxKind::Reference, SyntaxKind::Label, SyntaxKind::Comment, SyntaxKind::Unread];
    assert_eq!(kinds.map(texts), ["a f h", "b c d e g i", "x", "# why", "{ j"]);
}

/// No rule is indented deeper than the one before it, so the first tells whether any is.
fn starts_indented(file: &SourceFile) -> bool {
    let before = &file.text[..Cursor::new(file).span().start];
    !before.is_empty() && !before.ends_with('\n')
}

/// Whether some code is not read as Rust, so that the reader would try Python first on the next.
fn may_switch_language(file: &SourceFile) -> bool {
    let mut cursor = Cursor::new(file);
    while cursor.peek() != Token::EndMarker {
        cursor.begin_rule();
        let as_rust = || bracketed_length(&file.text[cursor.span().start..], Dialect::Rust);
        let is_opener = matches!(cursor.peek(), Token::OpenBrace | Token::OpenBracket);
        match is_opener.then(as_rust).and_then(|length| Some((length, cursor.code(SyntaxKind::Action, usize::MAX)?))) {
            Some((length, code)) if length != Some(code.text.len() + 2) => {
                return file.text[code.span.end..].contains(['{', '[']);
            }
            Some(_) => {}
            None => drop(cursor.bump()),
        }
    }
    false
}

/// The tree of each text that the generated parser accepts.
fn generated_trees(texts: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("meta.rs", &Builder::new(meta_path()).main(true).generate().unwrap());
    let compiled = Command::new("rustc").args(["--edition", "2021", "meta.rs"]).current_dir(&folder).status();
    assert!(compiled.unwrap().success());
    let names: Vec<String> = (0..texts.len()).map(|index| index.to_string()).collect();
    names.iter().zip(texts).for_each(|(name, text)| write(name, text));
    let output = Command::new(folder.path().join("meta")).args(&names).current_dir(&folder).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "some texts are faulty, and none may crash it");
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

fn meta_path() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars/meta.gram")
}
