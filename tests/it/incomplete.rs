//! `is_incomplete` holds for just the rejected texts that more input can mend, as trying every ending shows.

use std::collections::HashSet;

use pegen_rs::Grammar;

/// Texts of up to `SHORT` characters are judged by all of up to `LONG`.
const SHORT: usize = 3;
const LONG: usize = 6;

#[track_caller]
fn check(grammar: &str, alphabet: &str) {
    let loaded = Grammar::from_text("g.gram", grammar).unwrap();
    let (mut texts, mut index) = (vec![String::new()], 0);
    while texts[index].len() < LONG {
        texts.extend(alphabet.chars().map(|c| format!("{}{c}", texts[index])).collect::<Vec<_>>());
        index += 1;
    }
    let valid = texts.iter().filter(|text| loaded.parse(text).is_ok());
    let starts: HashSet<&str> = valid.flat_map(|text| (0..=text.len()).map(|end| &text[..end])).collect();
    for text in texts.iter().filter(|text| text.len() <= SHORT) {
        let Err(error) = loaded.parse(text) else { continue };
        let can_be_mended = starts.contains(&text[..]) || has_ending(&loaded, text, alphabet, 5);
        assert_eq!(error.is_incomplete(), can_be_mended, "{text:?} in\n{grammar}");
    }
}

/// Looks farther, but only where the errors give hope.
fn has_ending(grammar: &Grammar, text: &str, alphabet: &str, length: usize) -> bool {
    let Err(error) = grammar.parse(text) else { return true };
    let leads_on = |c| has_ending(grammar, &format!("{text}{c}"), alphabet, length - 1);
    length > 0 && error.is_incomplete() && alphabet.chars().any(leads_on)
}

#[test]
fn among_characters() {
    check("@scannerless\ns: 'abc' | 'a' 'c' | /b+\\.c/", "abc.");
    check("@scannerless\ns: (/1+(\\.1+)?/ | 'ab'i)+", "1.aB");
    check("@scannerless\n@skip / +/ /<<[^>]*>/\ns: !'a' /[a-z]+/", "a <>");
    check("@scannerless\ns: x=/a+b?/ '-' \\x", "ab-");
}

#[test]
fn among_tokens() {
    check("s: 'if' NAME | NUMBER", "if1 ");
    check("s: 'aba'i | '==' | NAME '=' NAME", "aB= ");
    check("s: STRING | '+' '+'", "\"a+ ");
    check("s: NUMBER | '-' NAME", "1e- ");
    check("s: 'a' '...' | 'a' '.' 'b' | '...'", "ab.");
    check("s: !'ab' NAME | NUMBER &&'=='", "ab1=");
    check("s: name ';' | ':'\nname: NAME !'::' | NAME '::'", "a:; ");
    check("s: x=NAME '=' \\x", "ab=");
}

#[test]
fn inside_comments_and_scannerless_rules() {
    check("@skip / +/ /\\/\\*[^!]*!/\ns: NAME ('/' NAME)?", "a/*!");
    check("@skip NOTE\ns: NAME | '(' ')'\nNOTE (scannerless): '(*' (NOTE | 'a')* ')'", "a(*)");
    check("s: NAME '/' NAME | T\nT (scannerless): /\\/a+\\// | '<<' '<'", "a/<");
}

#[test]
fn with_layout() {
    check("s: 'a' NEWLINE | 'ab' '+' NEWLINE", "ab+\n");
    check("@skip / +/ /--[^\\n]*/\ns: ('a' NEWLINE)+ | '+' INDENT", "a\n -");
}
