//! Says which comments belong to a node. Code is each token that is neither layout nor blank.

use core::ops::Range;

use super::comments::SourceComment;
use super::index::TreeIndex;
use super::Node;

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
        let first = self.stretches_in(node)?.find(|&at| self.is_code(at))?;
        let code_before = (0..first).rfind(|&at| self.is_code(at));
        let mut block = Vec::new();
        for at in code_before.map_or(0, |at| at + 1)..first {
            block.extend(self.comments_at(at));
        }
        let on_line_of_code = code_before.map_or(0, |at| self.count_on_line(self.end_of_code(at), &block));
        let (mut start, mut below) = (block.len(), self.bytes_at(first).start);
        while start > on_line_of_code && self.line_ends_in(end_of_comment(&block[start - 1])..below) < 2 {
            start -= 1;
            below = block[start].span().start;
        }
        Some(block.split_off(start))
    }

    #[inline]
    fn rest_of_line(&self, node: Node<'_>) -> Option<Vec<SourceComment<'tree>>> {
        let last = self.stretches_in(node)?.rfind(|&at| self.is_code(at))?;
        let (mut comments, mut end, mut has_passed_mark) = (Vec::new(), self.end_of_code(last), false);
        for at in last + 1..self.stretches.len() - 1 {
            for comment in self.comments_at(at) {
                if self.line_ends_in(end..comment.span().start) > 0 {
                    return Some(comments);
                }
                end = end_of_comment(&comment);
                comments.push(comment);
            }
            let bytes = self.bytes_at(at);
            let is_mark = !has_passed_mark && matches!(self.tree.source[bytes.clone()].trim(), "," | ";");
            if self.line_ends_in(end..bytes.end) > 0 || (self.is_code(at) && !is_mark) {
                break;
            }
            (end, has_passed_mark) = (bytes.end, has_passed_mark || self.is_code(at));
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

    fn stretches_in(&self, node: Node<'_>) -> Option<Range<usize>> {
        node.is_in(self.tree).then(|| self.stretches_before(node.span().start)..self.stretches_before(node.span().end))
    }

    fn bytes_at(&self, at: usize) -> Range<usize> {
        self.stretches[at].0 as usize..self.stretches[at + 1].0 as usize
    }

    /// A token's pattern may take in its line end.
    fn end_of_code(&self, at: usize) -> usize {
        self.bytes_at(at).start + self.tree.source[self.bytes_at(at)].trim_end().len()
    }

    fn token_at(&self, at: usize) -> Option<Node<'tree>> {
        self.in_slot(self.stretches[at].1).filter(|node| node.is_token())
    }

    fn is_code(&self, at: usize) -> bool {
        self.token_at(at).is_some_and(|token| !token.is_layout() && !token.text().trim_start().is_empty())
    }

    fn comments_at(&self, at: usize) -> impl Iterator<Item = SourceComment<'tree>> {
        self.tree.comments_in(if self.token_at(at).is_none() { self.bytes_at(at) } else { 0..0 })
    }

    fn line_ends_in(&self, bytes: Range<usize>) -> usize {
        let text = &self.tree.source[bytes];
        text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
    }
}

fn end_of_comment(comment: &SourceComment<'_>) -> usize {
    comment.span().start + comment.text().trim_end().len()
}
