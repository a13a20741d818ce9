//! What must hold for any grammar and input. The interpreter is checked, and generated parsers must agree with it.

use pegen_rs::{ParseError, Tree};

use super::model::{Comments, Grammar};

/// What is wrong with the result of recovery, if anything is.
pub fn recovery(grammar: &Grammar, loaded: &pegen_rs::Grammar, input: &str) -> Result<(), String> {
    let ((tree, errors), strict) = (loaded.recover(input), loaded.parse(input));
    let place = |error: &ParseError| error.span().start;
    if !errors.iter().map(place).is_sorted() || errors.first().map(place) != strict.as_ref().err().map(place) {
        return Err(format!("the errors are out of order, or not those of a plain parse: {errors:?}"));
    }
    match tree {
        Some(tree) => holds_each_token_once(&tree, grammar.comments).map_err(|fault| format!("{fault} in {tree}")),
        None if grammar.recovers => Err("there is no tree".into()),
        None => Ok(()),
    }
}

/// More input can mend any start of a valid input, and the error must say so.
pub fn prefixes(loaded: &pegen_rs::Grammar, valid: &str) -> Result<(), String> {
    for (end, _) in valid.char_indices() {
        if let Some(error) = loaded.parse(&valid[..end]).err().filter(|error| !error.is_incomplete()) {
            return Err(format!("{:?} is not called incomplete: {error}", &valid[..end]));
        }
    }
    Ok(())
}

fn holds_each_token_once(tree: &Tree<'_>, comments: Comments) -> Result<(), String> {
    let (source, mut end) = (tree.source(), 0);
    let tokens = tree.root().descendants().filter(|node| node.is_token() && !node.text().is_empty());
    for span in tokens.map(|token| token.span()).chain(std::iter::once(source.len()..source.len())) {
        let gap = source.get(end..span.start).ok_or(format!("the text at {} stands twice", span.start))?;
        if !is_skipped(gap, comments) {
            return Err(format!("{gap:?} is lost"));
        }
        end = span.end;
    }
    Ok(())
}

fn is_skipped(mut gap: &str, comments: Comments) -> bool {
    loop {
        gap = gap.trim_start();
        match comment_length(gap, comments) {
            Some(length) => gap = &gap[length..],
            None => return gap.is_empty(),
        }
    }
}

fn comment_length(text: &str, comments: Comments) -> Option<usize> {
    let line = text.find('\n').unwrap_or(text.len());
    match comments {
        Comments::Default => text.starts_with('#').then_some(line),
        Comments::Slashes if text.starts_with("//") => Some(line),
        Comments::Slashes => text.strip_prefix("/*")?.find("*/").map(|inside| inside + 4),
        Comments::Nested => {
            let mut rest = text.strip_prefix("(*")?;
            while !rest.starts_with("*)") {
                rest = &rest[comment_length(rest, comments).or(rest.chars().next().map(char::len_utf8))?..];
            }
            Some(text.len() - rest.len() + 2)
        }
    }
}

/// Two loadings of one grammar agree. Only the choice of names in a shortened message may differ.
pub fn same_result(one: &pegen_rs::Grammar, other: &pegen_rs::Grammar, input: &str) -> Result<(), String> {
    let [one, other] = [one, other].map(|grammar| match grammar.parse(input) {
        Ok(tree) => tree.to_string(),
        Err(error) => format!("{:?} {:?} {}", error.span(), error.expected(), error.is_incomplete()),
    });
    if one == other {
        return Ok(());
    }
    Err(format!("a switch changes the result:\n{one}\n{other}"))
}
