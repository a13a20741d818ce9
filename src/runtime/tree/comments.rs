//! Reads comments back from the skipped text, so that the parse need not keep them.

use core::ops::Range;

use super::{Node, OwnedTree, Store, Tree};
use crate::runtime::input::byte_offset;
use crate::runtime::lex::automaton::Scanner;
use crate::runtime::lex::lexeme::{BAD_DEDENT, DEDENT, NEWLINE};
use crate::runtime::program::FIRST_COMMENT;
use crate::runtime::text::{bom_length, char_length};
use crate::runtime::Str;

/// Skipped text that `@skip` names or that ANTLR puts on a channel, or a `#` comment where there is no `@skip`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceComment<'tree> {
    name: &'tree str,
    text: &'tree Str,
    start: usize,
}

impl<'tree> SourceComment<'tree> {
    /// Its name in `@skip`, or `COMMENT`.
    pub fn name(&self) -> &'tree str {
        self.name
    }

    /// The comment, with its marks.
    pub fn text(&self) -> &'tree Str {
        self.text
    }

    /// Where `text` is, in bytes.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

impl Tree<'_> {
    /// All comments, in order.
    pub fn comments(&self) -> impl Iterator<Item = SourceComment<'_>> {
        self.store.all_comments()
    }
}

impl OwnedTree {
    /// All comments, in order.
    pub fn comments(&self) -> impl Iterator<Item = SourceComment<'_>> {
        self.store.all_comments()
    }
}

impl<'tree> Node<'tree> {
    /// The comments between the token before this node and its first.
    pub fn comments(self) -> impl Iterator<Item = SourceComment<'tree>> {
        let (tree, end) = (self.tree, self.span().start);
        let start = if tree.read.counts_tokens(&self.entry()) {
            // A block's indentation stands between a comment and the line that it is about.
            let is_indentation = |kind| (BAD_DEDENT..=DEDENT).contains(&kind) && kind != NEWLINE;
            let before =
                tree.read.lexemes[..self.entry().start as usize].iter().rfind(|lexeme| !is_indentation(lexeme.kind));
            before.map_or(bom_length(&tree.source), |before| before.end as usize)
        } else {
            let first = self.tokens().find(|token| !token.is_missing());
            first.map_or(end, |first| byte_offset(first.entry().first_child as usize))
        };
        tree.comments_in(start..end)
    }
}

impl Store<'_> {
    fn all_comments(&self) -> impl Iterator<Item = SourceComment<'_>> {
        let tokens = self.root_entry().tokens().map(Node::span);
        let (mut from, end) = (bom_length(&self.source), self.source.len());
        tokens.chain(Some(end..end)).flat_map(move |token| {
            let gap = from..token.start;
            from = from.max(token.end);
            self.comments_in(gap)
        })
    }

    pub(crate) fn comments_in(&self, mut gap: Range<usize>) -> impl Iterator<Item = SourceComment<'_>> {
        let (kinds, mut scanner) = (&self.names.comments, Scanner::default());
        core::iter::from_fn(move || {
            while gap.start < gap.end && !kinds.names.is_empty() {
                let (start, source) = (gap.start, &self.source[..gap.end]);
                let scan = kinds.automaton.as_ref().map(|automaton| scanner.scan(automaton, 1, source, start));
                let (mut end, mut comment) =
                    scan.map_or((start, None), |scan| (scan.end, scan.kind.checked_sub(FIRST_COMMENT)));
                #[cfg(not(omit = "noted_comments"))]
                if let Some(&(rule_end, rule)) = self.read.rule_comments.get(&start).filter(|known| known.0 <= gap.end)
                {
                    (end, comment) = (rule_end, Some(rule));
                }
                gap.start = end.max(start + source[start..].chars().next().map_or(1, char_length));
                if let Some(name) = comment.and_then(|comment| kinds.names.get(usize::from(comment))) {
                    return Some(SourceComment { name, text: &source[start..end], start });
                }
            }
            None
        })
    }
}
