//! Lays out a `.gram` file in one style.
//!
//! It works on tokens and changes only the space between them, apart from the `|` that may lead a rule's first
//! alternative. So it can lose no comment and touch no code. It breaks a rule only at its alternatives, and keeps the
//! author's other line breaks wherever an item starts.

mod definition;
#[cfg(test)]
mod tests;
mod words;
mod writer;

use crate::diagnostic::Diagnostic;
use crate::grammar::syntax::SyntaxKind;
use crate::grammar::Grammar;
use crate::notation::Notation;
use crate::reader;
use crate::source::{SourceFile, Sources};
use words::{Comment, Word};
use writer::{Writer, INDENT};

/// The file's text in the one style, with `\n` for line ends, or else why it is left alone.
pub(crate) fn format(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let refusal = |message: &str, hint: &str| vec![Diagnostic::error(file.span(0..0), message).hint(hint)];
    if Notation::of(file) != Notation::Gram {
        return Err(refusal("only the .gram notation can be formatted", "leave this file out"));
    }
    let mut faults = Vec::new();
    let grammar = reader::read(file, &mut faults);
    if !faults.is_empty() {
        return Err(faults);
    }
    let text = lay_out(file, &grammar);
    if !reads_the_same(&text, file, &grammar) {
        let hint = "an action may end at different braces as Rust and as Python; give each a line of its own";
        return Err(refusal("formatting would change how this file is read", hint));
    }
    Ok(text)
}

/// The kind of line end that formatted text gets: that of the first line of `original`.
pub(crate) fn line_end_of(original: &str) -> &'static str {
    match original.find(['\r', '\n']).map(|at| &original[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

fn lay_out(file: &SourceFile, grammar: &Grammar) -> String {
    let (words, last_comments) = words::of(file, &grammar.tokens);
    let mut rules = grammar.rules.iter();
    let mut writer = Writer::default();
    // The column of the definition above.
    let mut margin = None;
    for own in words.chunk_by(|_, next| !next.kind.starts_definition()) {
        write_between(&own[0].comments, margin, &mut writer);
        margin = Some(own[0].column);
        writer.start_line(0, own[0].line_ends > 1);
        let rule = if own[0].kind == SyntaxKind::RuleName { rules.next() } else { None };
        let own = [&[Word { comments: Vec::new(), ..own[0].clone() }], &own[1..]].concat();
        match rule {
            Some(rule) => definition::write_rule(own, rule, &mut writer),
            None => definition::write_directive(&own, &mut writer),
        }
    }
    write_between(&last_comments, margin, &mut writer);
    writer.finish()
}

/// Indented comments right under a definition stay part of it, as an alternative that is commented out should.
fn write_between(comments: &[Comment<'_>], margin: Option<usize>, writer: &mut Writer) {
    let mut is_part_of_previous = true;
    for comment in comments {
        if comment.line_ends > 0 {
            is_part_of_previous &= comment.line_ends == 1 && margin.is_some_and(|margin| comment.column > margin);
        }
        writer.comment(comment, if is_part_of_previous { INDENT } else { 0 });
    }
}

/// Where code ends depends on what follows it on its line, so this is checked and not assumed.
fn reads_the_same(text: &str, file: &SourceFile, grammar: &Grammar) -> bool {
    let mut sources = Sources::default();
    let formatted = sources.add(file.name.clone(), None, text);
    let mut faults = Vec::new();
    let read_again = reader::read(formatted, &mut faults);
    faults.is_empty() && essence(formatted, &read_again) == essence(file, grammar)
}

/// The tokens without comments, and without any `|` before a rule's first alternative.
fn essence<'a>(file: &'a SourceFile, grammar: &Grammar) -> Vec<(SyntaxKind, &'a str)> {
    let tokens = grammar.tokens.iter().filter(|token| token.kind != SyntaxKind::Comment);
    let mut essence: Vec<_> = tokens.map(|token| (token.kind, file.slice(token.span))).collect();
    essence.dedup_by(|next, previous| (previous.1, next.1) == (":", "|"));
    essence
}
