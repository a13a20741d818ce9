//! The tokens that the formatter places, each with the comments and the space before it.

use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::source::SourceFile;

/// A token that is not a comment.
#[derive(Clone)]
pub(super) struct Word<'a> {
    pub(super) kind: SyntaxKind,
    pub(super) text: &'a str,
    pub(super) comments: Vec<Comment<'a>>,
    /// How many lie between it and the token or comment before it.
    pub(super) line_ends: usize,
    pub(super) is_adjacent: bool,
    pub(super) column: usize,
}

#[derive(Clone)]
pub(super) struct Comment<'a> {
    pub(super) text: &'a str,
    /// None if it trails a token.
    pub(super) line_ends: usize,
    /// The width of the space before it, if it does.
    pub(super) gap: usize,
    pub(super) column: usize,
}

impl Word<'_> {
    pub(super) fn bar() -> Self {
        let kind = SyntaxKind::Punctuation;
        Word { kind, text: "|", comments: Vec::new(), line_ends: 0, is_adjacent: false, column: 0 }
    }

    pub(super) fn is_opener(&self) -> bool {
        matches!(self.text, "(" | "[" | "<")
    }

    pub(super) fn is_closer(&self) -> bool {
        matches!(self.text, ")" | "]" | ">")
    }
}

/// The words, and the comments after the last one.
pub(super) fn of<'a>(file: &'a SourceFile, tokens: &[SyntaxToken]) -> (Vec<Word<'a>>, Vec<Comment<'a>>) {
    let (mut words, mut comments) = (Vec::new(), Vec::new());
    let (mut previous_end, mut column) = (0, 0);
    for token in tokens {
        let (gap, text) = (&file.text[previous_end..token.span.start - file.base], file.slice(token.span));
        // The first token starts a line too.
        let line_ends = gap.matches('\n').count().max(usize::from(previous_end == 0));
        column = column_after(column, gap);
        if token.kind == SyntaxKind::Comment {
            comments.push(Comment { text: text.trim_end(), line_ends, gap: gap.chars().count(), column });
        } else {
            let comments = std::mem::take(&mut comments);
            words.push(Word { kind: token.kind, text, comments, line_ends, is_adjacent: gap.is_empty(), column });
        }
        (previous_end, column) = (token.span.end - file.base, column_after(column, text));
    }
    lead_with_bars(&mut words);
    (words, comments)
}

pub(super) fn column_after(column: usize, text: &str) -> usize {
    let (start, last_line) = text.rsplit_once('\n').map_or((column, text), |(_, last_line)| (0, last_line));
    last_line.chars().fold(start, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

/// Moves a line break after a `|`, and the comments with it, before that `|`.
fn lead_with_bars(words: &mut [Word<'_>]) {
    for index in 1..words.len() {
        let [bar, next] = &mut words[index - 1..=index] else { continue };
        if bar.text != "|" || next.line_ends == 0 {
            continue;
        }
        if let Some(first) = next.comments.first_mut() {
            first.line_ends = first.line_ends.max(bar.line_ends);
        }
        bar.line_ends = if next.comments.is_empty() { bar.line_ends.max(next.line_ends) } else { next.line_ends };
        bar.comments.append(&mut next.comments);
        next.line_ends = 0;
    }
}
