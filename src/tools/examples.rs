//! The examples of a `.tests` file, which has tree-sitter's form, and whether a parse meets them.

use std::fmt::Write;
use std::ops::Range;

use super::sexp::Sexp;
use crate::reader::escapes::unescape_bytes;
use crate::runtime::report::error::ParseError;
use crate::runtime::text::{bom_length, line_end};

/// On a line under an example's name: its input has the escapes of a literal, and its own line ends are left out.
const ESCAPES: &str = ":escapes";

/// A line of the file, without its line end.
#[derive(Clone, Copy)]
struct Line<'a> {
    start: usize,
    text: &'a str,
}

pub(crate) struct Example<'a> {
    pub(crate) name: &'a str,
    /// Where the name is.
    pub(crate) offset: usize,
    /// With `\n` for each line end, unless it has escapes.
    pub(crate) input: Vec<u8>,
    pub(crate) wanted: Outcome<'a>,
    /// The lines of the result, with the line end before them; or where they would go.
    pub(crate) result: Range<usize>,
    /// The comment lines among those.
    comments: Vec<&'a str>,
}

/// What a parse is to give, or has given.
#[derive(Default)]
pub(crate) struct Outcome<'a> {
    tree: Sexp<'a>,
    /// Each error's line, its column, and a part of its message.
    errors: Vec<(usize, usize, &'a str)>,
}

/// The offset of what is wrong with a file, and a message.
pub(crate) type Fault = (usize, &'static str);

pub(crate) fn read(text: &str) -> Result<Vec<Example<'_>>, Fault> {
    let lines = lines_of(text);
    let preface = lines.iter().take_while(|line| line.is_blank() || line.is_comment()).count();
    let Some(first) = lines.get(preface) else { return Ok(Vec::new()) };
    // What follows the first header's signs follows all others too, so that an input can hold lines like these.
    let suffix = first.text.trim_start_matches('=').trim_end();
    let header_length = |at: usize| {
        let length = 3 + usize::from(lines.get(at + 2).is_some_and(|line| line.text.trim() == ESCAPES));
        let [above, name, .., below] = lines.get(at..at + length)? else { return None };
        (above.is_rule('=', suffix) && !name.is_blank() && below.is_rule('=', suffix)).then_some(length)
    };
    let (mut examples, mut header) = (Vec::new(), preface);
    while header < lines.len() {
        let fault = (first.start, "expected an example's name, on one line between two lines of `===`");
        let body = header + header_length(header).ok_or(fault)?;
        let next = (body..lines.len()).find(|&at| header_length(at).is_some()).unwrap_or(lines.len());
        examples.push(Example::of(lines[header + 1], body - header > 3, &lines[body..next], suffix)?);
        header = next;
    }
    Ok(examples)
}

fn lines_of(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut start) = (Vec::new(), bom_length(text));
    while start < text.len() {
        let end = line_end(text, start);
        lines.push(Line { start, text: &text[start..end] });
        start = end + 1 + usize::from(text[end..].starts_with("\r\n"));
    }
    lines
}

impl Line<'_> {
    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with([';', '#'])
    }

    fn is_rule(&self, sign: char, suffix: &str) -> bool {
        let rest = self.text.trim_start_matches(sign);
        self.text.len() - rest.len() >= 3 && rest.trim_end() == suffix
    }

    fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// The lines from the first to the last that are not `is_outer`.
fn inner<'a, 'b>(lines: &'b [Line<'a>], is_outer: fn(&Line<'a>) -> bool) -> &'b [Line<'a>] {
    let lines = &lines[lines.iter().take_while(|line| is_outer(line)).count()..];
    &lines[..lines.len() - lines.iter().rev().take_while(|line| is_outer(line)).count()]
}

impl<'a> Example<'a> {
    fn of(name: Line<'a>, has_escapes: bool, body: &[Line<'a>], suffix: &str) -> Result<Self, Fault> {
        // No result has such a line, so any before the last is input.
        let divider = body.iter().rposition(|line| line.is_rule('-', suffix));
        let divider = divider.ok_or((name.start, "this example has no line of `---` after its input"))?;
        let (input, after) = (&body[..divider], &body[divider + 1..]);
        refuse_broken_header(input, suffix)?;
        let input = input_of(inner(input, Line::is_blank), has_escapes)?;
        let written = inner(after, |line| line.is_blank() || line.is_comment());
        let before = written.first().map_or(0, |first| after.partition_point(|line| line.start < first.start));
        let start = body[divider + before].end();
        Ok(Example {
            name: name.text.trim(),
            offset: name.start,
            input,
            wanted: Outcome::read(written)?,
            result: start..written.last().map_or(start, Line::end),
            comments: written.iter().filter(|line| line.is_comment()).map(|line| line.text).collect(),
        })
    }

    /// What is to stand in place of `result`, so that the example wants what it has got.
    pub(crate) fn new_result(&self, got: &Outcome<'_>, line_end: &str) -> String {
        let shown = got.shown_beside(&self.wanted);
        let gap = self.result.is_empty().then_some("");
        gap.into_iter()
            .chain(self.comments.iter().copied())
            .chain(shown.lines())
            .flat_map(|line| [line_end, line])
            .collect()
    }
}

fn input_of(lines: &[Line<'_>], has_escapes: bool) -> Result<Vec<u8>, Fault> {
    if !has_escapes {
        return Ok(Vec::from_iter(lines.iter().map(|line| line.text)).join("\n").into_bytes());
    }
    let mut bytes = Vec::new();
    for line in lines {
        let spelled = unescape_bytes(line.text).map_err(|(range, message)| (line.start + range.start, message))?;
        bytes.extend(spelled.chars().map(|c| c as u8));
    }
    Ok(bytes)
}

/// A header that lacks a line would make one input of two examples, and `--update` would then hide that.
fn refuse_broken_header(input: &[Line<'_>], suffix: &str) -> Result<(), Fault> {
    let mut after_divider = input.iter().skip_while(|line| !line.is_rule('-', suffix));
    match after_divider.find(|line| line.is_rule('=', suffix)) {
        Some(line) => Err((line.start, "an example's name stands on one line, between two lines of `===`")),
        None => Ok(()),
    }
}

impl<'a> Outcome<'a> {
    pub(crate) fn of(tree: &'a str, errors: &'a [ParseError]) -> Self {
        let errors = errors.iter().map(|error| (error.line(), error.column(), error.message())).collect();
        Outcome { tree: Sexp::of(tree), errors }
    }

    fn read(lines: &[Line<'a>]) -> Result<Self, Fault> {
        let (mut outcome, mut depth, mut tree_start) = (Outcome::default(), 0, 0);
        for line in lines.iter().filter(|line| !line.is_comment()) {
            if depth == 0 && line.text.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
                let fault =
                    (line.start, "an error is written as `LINE:COLUMN`, or `LINE:COLUMN: a part of its message`");
                outcome.errors.push(read_error(line.text.trim()).ok_or(fault)?);
                continue;
            }
            tree_start = if depth == 0 { line.start } else { tree_start };
            outcome.tree.add_line(line.text, &mut depth).map_err(|(at, message)| (line.start + at, message))?;
        }
        if depth > 0 {
            return Err((tree_start, "this tree lacks a `)`"));
        }
        Ok(outcome)
    }

    /// An example that lists errors may leave the tree out.
    pub(crate) fn is_met_by(&self, got: &Outcome<'_>) -> bool {
        let are_errors_met = self.errors.len() == got.errors.len()
            && self.errors.iter().zip(&got.errors).all(|(wanted, got)| is_error_met(wanted, got));
        are_errors_met && (self.is_only_errors() || self.tree == got.tree)
    }

    fn is_only_errors(&self) -> bool {
        self.tree.is_empty() && !self.errors.is_empty()
    }

    /// As a file has it. What `wanted` says rightly in fewer words is said in those.
    pub(crate) fn shown_beside(&self, wanted: &Outcome<'_>) -> String {
        let shows_tree = !wanted.is_only_errors() || self.errors.is_empty();
        let mut text = if shows_tree { self.tree.laid_out() } else { String::new() };
        for error in &self.errors {
            let (line, column, message) = wanted.errors.iter().find(|own| is_error_met(own, error)).unwrap_or(error);
            let first_line = message.split(['\n', '\r']).next().unwrap_or("");
            let _ = writeln!(text, "{line}:{column}{}{first_line}", if first_line.is_empty() { "" } else { ": " });
        }
        text
    }
}

fn read_error(text: &str) -> Option<(usize, usize, &str)> {
    let mut parts = text.splitn(3, ':');
    Some((parts.next()?.parse().ok()?, parts.next()?.parse().ok()?, parts.next().unwrap_or("").trim_start()))
}

fn is_error_met(wanted: &(usize, usize, &str), got: &(usize, usize, &str)) -> bool {
    (wanted.0, wanted.1) == (got.0, got.1) && got.2.contains(wanted.2)
}
