//! Finds the end of code in another tool's host language: C, C++, Go or JavaScript.

use crate::grammar::{is_word_part, is_word_start};
use crate::reader::textbook::scanner::{is_blank, Scanner};

/// Takes `{ … }`, and gives the inside. Braces in strings and comments do not count.
pub(super) fn block<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let start = scanner.at;
    // cpp-peglib lists bare operators there, and these open no comment or string.
    let is_code = !is_precedence(&scanner.rest()[1..]);
    let mut depth = 0;
    while let Some(c) = scanner.peek() {
        if is_code && skip_string_or_comment(scanner, c) {
            continue;
        }
        scanner.at += c.len_utf8();
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => return &scanner.file.text[start + 1..scanner.at - 1],
            '}' => depth -= 1,
            _ => {}
        }
    }
    scanner.fault(start..start + 1, "this action's '{' is never closed", "end it with '}'");
    ""
}

pub(super) fn is_precedence(inside: &str) -> bool {
    let rest = inside.trim_start().strip_prefix("precedence");
    rest.is_some_and(|rest| rest.starts_with(char::is_whitespace) && rest.trim_start().starts_with(['L', 'R']))
}

fn skip_string_or_comment(scanner: &mut Scanner<'_>, first: char) -> bool {
    let start = scanner.at;
    if scanner.eat("//") {
        scanner.take_line();
    } else if scanner.eat("/*") {
        skip_past(scanner, "*/");
    } else if scanner.eat("`") {
        skip_past(scanner, "`");
    } else if scanner.eat("\\") {
        scanner.at += scanner.peek().filter(|c| "\\'\"`".contains(*c)).map_or(0, char::len_utf8);
    } else if matches!(first, '"' | '\'') && scanner.enclosed(first, true).is_none() {
        scanner.at = start + 1;
    }
    scanner.at > start
}

/// Goes to the end of the file if `closer` never comes.
pub(super) fn skip_past(scanner: &mut Scanner<'_>, closer: &str) -> bool {
    let found = scanner.rest().find(closer);
    scanner.at = found.map_or(scanner.file.text.len(), |at| scanner.at + at + closer.len());
    found.is_some()
}

/// Takes what follows a directive's name: the rest of the line, and strings or blocks that start the next lines.
pub(super) fn directive_arguments(scanner: &mut Scanner<'_>) {
    let mut is_on_first_line = true;
    loop {
        let end = scanner.at;
        is_on_first_line &= !scanner.take_while(char::is_whitespace).contains('\n');
        match scanner.peek() {
            Some('{') => drop(block(scanner)),
            Some(quote @ ('"' | '\'')) => drop(scanner.quoted(quote, true)),
            Some(c) if is_on_first_line && !"#%".contains(c) && !starts_rule(scanner.rest()) => {
                scanner.take_while(|c| !c.is_whitespace() && !"{\"'".contains(c));
            }
            _ => return scanner.at = end,
        }
    }
}

fn starts_rule(text: &str) -> bool {
    text.starts_with(is_word_start) && text.trim_start_matches(is_word_part).trim_start().starts_with("<-")
}

/// Takes one of pointlander/peg's `package x`, `import …` and `type X Peg { … }`, whose first word has been taken.
pub(super) fn go_declaration(scanner: &mut Scanner<'_>, word: &str) -> bool {
    let next = scanner.rest().trim_start_matches(is_blank);
    match word {
        "package" if next.starts_with(is_word_start) => {
            scanner.take_while(is_blank);
            scanner.take_while(is_word_part);
        }
        "import" if next.starts_with('(') => drop(skip_past(scanner, ")")),
        "import" if next.starts_with(|c| c == '"' || is_word_start(c)) => drop(scanner.take_line()),
        "type" if next.trim_start_matches(is_word_part).trim_start().starts_with("Peg") => {
            scanner.take_while(|c| c.is_whitespace() || is_word_part(c));
            if scanner.peek() == Some('{') {
                block(scanner);
            }
        }
        _ => return false,
    }
    true
}
