//! Says which comments belong to a node. Code is each token that is neither layout nor blank.

use core::ops::Range;

use super::comments::SourceComment;
use super::index::TreeIndex;
use super::Node;
use crate::runtime::text::{bom_length, is_line_end};

impl<'tree> TreeIndex<'tree> {
    /// The block of comments right above the node: with no blank line in or after it, and no code before it on a line.
    pub fn leading_comments(&self, node: Node<'_>) -> impl Iterator<Item = SourceComment<'tree>> {
        self.block_above(node).unwrap_or_default().into_iter()
    }

    /// The comments after the node on its last line, before and after one `,` or `;`.
    pub fn trailing_comments(&self, node: Node<'_>) -> impl Iterator<Item = SourceComment<'tree>> {
        self.rest_of_line(node).unwrap_or_default().into_iter()
    }

    #[inline]
    fn block_above(&self, node: Node<'_>) -> Option<Vec<SourceComment<'tree>>> {
        let (first, mut below) = self.leaves_in(node)?.find_map(|at| Some((at, self.code_at(at)?.start)))?;
        let code_before = (0..first).rev().find_map(|at| Some((at, self.code_at(at)?.end)));
        let mut block = Vec::new();
        for at in code_before.map_or(0, |code| code.0 + 1)..=first {
            block.extend(self.comments_before(at));
        }
        let on_line_of_code = code_before.map_or(0, |code| self.count_on_line(code.1, &block));
        let mut start = block.len();
        while start > on_line_of_code && self.line_ends_in(end_of_comment(&block[start - 1])..below) < 2 {
            start -= 1;
            below = block[start].span().start;
        }
        Some(block.split_off(start))
    }

    #[inline]
    fn rest_of_line(&self, node: Node<'_>) -> Option<Vec<SourceComment<'tree>>> {
        let (last, mut end) = self.leaves_in(node)?.rev().find_map(|at| Some((at, self.code_at(at)?.end)))?;
        let (mut comments, mut has_passed_mark) = (Vec::new(), false);
        for at in last + 1.. {
            for comment in self.comments_before(at) {
                if self.line_ends_in(end..comment.span().start) > 0 {
                    return Some(comments);
                }
                end = end_of_comment(&comment);
                comments.push(comment);
            }
            let (Some(leaf), is_code) = (self.leaf(at), self.code_at(at).is_some()) else { break };
            let is_mark = !has_passed_mark && matches!(leaf.text().as_bytes().trim_ascii(), b"," | b";");
            if (is_code && !is_mark) || self.line_ends_in(end..leaf.span().end) > 0 {
                break;
            }
            (end, has_passed_mark) = (leaf.span().end, has_passed_mark || is_code);
        }
        Some(comments)
    }

    /// How many of the `comments` after `end` come before the next line end between them.
    fn count_on_line(&self, mut end: usize, comments: &[SourceComment<'_>]) -> usize {
        for (count, comment) in comments.iter().enumerate() {
            if self.line_ends_in(end..comment.span().start) > 0 {
                return count;
            }
            end = end_of_comment(comment);
        }
        comments.len()
    }

    fn leaves_in(&self, node: Node<'_>) -> Option<Range<usize>> {
        node.is_in(self.tree).then(|| self.leaves_before(node.span().start)..self.leaves_before(node.span().end))
    }

    /// The bytes of a leaf that is code, without a line end that its pattern takes in.
    fn code_at(&self, at: usize) -> Option<Range<usize>> {
        let leaf = self.leaf(at).filter(|leaf| !leaf.is_layout())?;
        Some(leaf.span().start..leaf.span().start + leaf.text().as_bytes().trim_ascii_end().len())
            .filter(|code| !code.is_empty())
    }

    /// Those between a leaf and the one before it.
    fn comments_before(&self, at: usize) -> impl Iterator<Item = SourceComment<'tree>> {
        let source = &self.tree.source;
        let start = self.leaf(at.wrapping_sub(1)).map_or(bom_length(source), |before| before.span().end);
        self.tree.comments_in(start..self.leaf(at).map_or(source.len(), |leaf| leaf.span().start))
    }

    fn line_ends_in(&self, bytes: Range<usize>) -> usize {
        let text = &self.tree.source.as_bytes()[bytes];
        (0..text.len()).filter(|&at| is_line_end(&text[at]) && !text[at..].starts_with(b"\r\n")).count()
    }
}

fn end_of_comment(comment: &SourceComment<'_>) -> usize {
    comment.span().start + comment.text().as_bytes().trim_ascii_end().len()
}
