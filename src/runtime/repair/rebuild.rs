//! Turns the parse of an edited text into a tree over the input.
#![cfg(not(omit = "tree"))]

use core::ops::Range;

use super::draft::Draft;
use super::edits::{Edit, Edited};
use super::judge::{EngineOf, Judge, Parsers};
use super::mender::Mender;
use super::units::Unit;
use crate::runtime::input::Input;
use crate::runtime::output::Output;
use crate::runtime::program::{Names, Samples, ERROR_NODE, GHOST, TOKEN_NODE};
use crate::runtime::report::error::ParseError;
use crate::runtime::tree::builder::{Builder, Entry, SCANNED};
use crate::runtime::tree::walk::Entries;
use crate::runtime::tree::{Node, Reading, Tree, MISSING};

impl<P: Parsers<Output = Builder>> Judge<'_, P> {
    /// A tree for any input. `root` is the kind of node for the entry rule.
    pub(crate) fn tree_for<'src>(
        &self,
        source: &'src str,
        names: &'src Names,
        root: u16,
    ) -> (Tree<'src>, Vec<ParseError>) {
        let mut engine = self.engine(source);
        if self.parsers.quick_reach(&mut engine, self.entry) == Ok(None) {
            return (Tree::new(source, names, P::reading(engine.input), engine.output), Vec::new());
        }
        let mut mender = Mender::new(self, source, engine);
        loop {
            let edited = mender.mended();
            let mut engine = self.engine(&edited.text);
            if let Some(matched) = mender.confirm(&edited, &mut engine) {
                let (reading, builder) = self.rebuild(&mender.draft, &edited, matched.then_some(engine), root);
                return (Tree::new(source, names, reading, builder), mender.errors());
            }
        }
    }

    fn rebuild<'t>(
        &self,
        draft: &Draft<'_>,
        edited: &'t Edited,
        parsed: Option<EngineOf<'t, P>>,
        root: u16,
    ) -> (Reading, Builder) {
        let Draft { source, edits, .. } = draft;
        let builder = Builder::with_capacity(parsed.as_ref().map_or(0, |engine| 2 * engine.output.entries.len()));
        let mut rebuilder = Rebuilder {
            edited,
            edits,
            samples: self.language.samples,
            builder,
            units_in: &|gap| self.all_units(source, gap),
            next_edit: 0,
            has_deleted: false,
            end: 0,
        };
        let mut reading = Reading::default();
        if let Some(engine) = parsed {
            let tree = Tree::new(&edited.text, self.language.names, P::reading(engine.input), engine.output);
            rebuilder.copy(tree.store.root_entry(), source.len());
            #[cfg(not(omit = "skip_rules"))]
            for (&start, &(end, comment)) in &tree.store.read.rule_comments {
                reading.rule_comments.insert(edited.start_in_input(start), (edited.end_in_input(end), comment));
            }
        } else {
            rebuilder.add_error(&self.last_units(source, 0), source.len());
            rebuilder.close(Entry::new(root, 0, 0, 0, 0), 0, 0);
        }
        for edit in edits.iter().filter(|edit| !edit.range.is_empty()) {
            self.add_comments(source, edit.range.clone(), &mut reading);
        }
        (reading, rebuilder.builder)
    }

    /// The parse has not seen the comments in a part that was deleted.
    #[cfg(not(omit = "skip_rules"))]
    fn add_comments(&self, source: &str, part: Range<usize>, reading: &mut Reading) {
        let mut input = self.engine(&source[part.clone()]).input;
        let mut at = Some(input.origin());
        while let Some(pos) = at {
            at = input.advance(pos);
        }
        for (start, (end, comment)) in P::reading(input).rule_comments {
            reading.rule_comments.insert(part.start + start, (part.start + end, comment));
        }
    }
}

/// Builds a tree whose positions are offsets in the input, and in which every token has an entry.
struct Rebuilder<'a> {
    edited: &'a Edited,
    /// One for each of its seams.
    edits: &'a [Edit],
    samples: &'a Samples,
    builder: Builder,
    /// Reads a part of the input by itself.
    units_in: &'a dyn Fn(Range<usize>) -> Vec<Unit>,
    /// The first edit that the tree has not passed, and whether what it deletes is in the tree.
    next_edit: usize,
    has_deleted: bool,
    /// Where the last token ends.
    end: usize,
}

impl Rebuilder<'_> {
    /// The input has this `length`.
    fn copy(&mut self, root: Node<'_>, length: usize) {
        let mut open = vec![(root, Entries::of(root, true), 0)];
        while let Some((node, children, mark)) = open.last_mut() {
            let Some(child) = children.next_node(root.tree, true) else {
                let (node, mark) = (*node, *mark);
                open.pop();
                if open.is_empty() {
                    self.add_deleted(usize::MAX);
                    self.add_error(&[], length);
                }
                self.close(node.entry(), mark, node.span().start);
                continue;
            };
            // A node that only views see has just one child, so nothing may come before that.
            if node.entry().alt & GHOST == 0 {
                self.add_deleted(child.span().start);
            }
            if child.is_token() {
                self.add_token(child);
            } else {
                open.push((child, Entries::of(child, true), self.builder.mark()));
            }
        }
    }

    /// Records a node over what follows `mark`. If that is nothing, it stands at `start` of the edited text.
    fn close(&mut self, original: Entry, mark: usize, start: usize) {
        let builder = &mut self.builder;
        let (first, last) =
            (builder.entries.get(builder.entries[mark].next as usize).copied(), builder.entries[builder.last]);
        let is_alone = builder.entries[mark].next as usize == builder.last;
        let first = first.filter(|_| builder.last != mark);
        let empty = || self.edited.start_in_input(start).max(self.end);
        let (start, end) = first.map_or_else(|| (empty(), empty()), |first| (first.start as usize, last.end as usize));
        let mut entry = Entry { alt: original.alt & !SCANNED, start: start as u32, end: end as u32, ..original };
        entry.token = Default::default();
        // What has nothing in it but a made-up name or number is missing as a whole.
        let is_made_up =
            |entry: &Entry| entry.first_child == MISSING && (entry.kind != TOKEN_NODE || self.stands_in(entry));
        if first.is_some() && is_alone && is_made_up(&last) {
            (entry.kind, entry.alt, entry.first_child) =
                (self.samples.rules_of_nodes[usize::from(entry.kind)], 0, MISSING);
        } else {
            entry.first_child = if first.is_some() { self.builder.entries[mark].next } else { 0 };
            entry.alt &= if is_alone { u16::MAX } else { !GHOST };
        }
        let last = self.builder.last;
        self.builder.entries[last].next = 0;
        self.builder.append(mark, Entry { next: 0, ..entry });
    }

    /// Whether a missing token is a sample of a pattern.
    fn stands_in(&self, token: &Entry) -> bool {
        let edits = self.edits.iter().filter(|edit| edit.range.end == token.start as usize);
        let mut samples = edits.flat_map(|edit| &edit.inserted).filter_map(|insertion| insertion.sample(self.samples));
        samples.any(|sample| sample.kind == token.alt && !sample.is_literal)
    }

    /// Adds what the edits up to `offset` have deleted.
    #[inline]
    fn add_deleted(&mut self, offset: usize) {
        while let Some(seam) = self.edited.seams.get(self.next_edit).filter(|seam| seam.text.start <= offset) {
            let edit = &self.edits[self.next_edit];
            if !core::mem::replace(&mut self.has_deleted, true) {
                self.add_error(&edit.deleted, edit.range.end);
            }
            if offset < seam.text.end {
                return;
            }
            (self.next_edit, self.has_deleted) = (self.next_edit + 1, false);
        }
    }

    /// Adds the units that are deleted, and any others up to the offset `end` of the input that the parse has not read.
    fn add_error(&mut self, deleted: &[Unit], end: usize) {
        let mark = self.builder.mark();
        for unit in deleted {
            self.add_unread(unit.span.start);
            self.add_unit(unit);
        }
        self.add_unread(end);
        if self.builder.mark() != mark {
            self.close(Entry::new(ERROR_NODE, 0, 0, 0, 0), mark, 0);
        }
    }

    /// An edit may have deleted what a scannerless rule had matched, or have made a comment of what was none.
    fn add_unread(&mut self, end: usize) {
        if self.end < end && self.is_near_edit(end) {
            (self.units_in)(self.end..end).iter().filter(|unit| !unit.is_layout).for_each(|unit| self.add_unit(unit));
        }
    }

    /// Whether an edit touches the gap from the last token to `end`.
    fn is_near_edit(&self, end: usize) -> bool {
        let edits = &self.edits[self.next_edit.saturating_sub(1)..];
        edits.iter().take(2).any(|edit| edit.range.start <= end && self.end <= edit.range.end)
    }

    fn add_unit(&mut self, unit: &Unit) {
        self.add_piece(Entry::new(TOKEN_NODE, unit.kind, 0, 0, 0), unit.span.clone());
    }

    /// Without a lexer, a token can reach over an edit. It is then cut into pieces.
    fn add_token(&mut self, token: Node<'_>) {
        let (Edited { seams, text }, mut span) = (self.edited, token.span());
        // Most tokens are nowhere near an edit.
        let is_after_last = seams[..self.next_edit].last().map_or(true, |last| last.input.end < self.end);
        if is_after_last && seams.get(self.next_edit).map_or(true, |next| span.end < next.text.start) {
            let start = self.edited.after_seams(self.next_edit, span.start);
            return self.add_piece(token.entry(), start..start + span.len());
        }
        loop {
            let edit = seams.get(self.next_edit).map(|seam| seam.text.clone());
            match edit.filter(|edit| edit.start < span.end) {
                Some(edit) if edit.start <= span.start && !span.is_empty() => {
                    let (end, made) = (edit.end.min(span.end), &self.edits[self.next_edit]);
                    // A string whose quote is missing is there all the same.
                    let is_closer = made.closed_quote().is_some() && token.span().start < edit.start;
                    if !made.inserted.is_empty() && !is_closer && !text[span.start..end].trim_matches(' ').is_empty() {
                        let at = made.range.end;
                        let entry =
                            Entry { start: at as u32, end: at as u32, first_child: MISSING, next: 0, ..token.entry() };
                        self.builder.append(self.builder.last, entry);
                        self.end = self.end.max(at);
                    }
                    span.start = end;
                }
                edit => {
                    let end = edit.map_or(span.end, |edit| edit.start.max(span.start));
                    let piece = self.edited.span_in_input(span.start..end);
                    self.add_error(&[], piece.start);
                    self.add_piece(token.entry(), piece);
                    span.start = end;
                }
            }
            if span.is_empty() {
                return;
            }
            self.add_deleted(span.start);
        }
    }

    #[inline]
    fn add_piece(&mut self, like: Entry, span: Range<usize>) {
        let (start, end, first_child) = (span.start as u32, span.end as u32, self.end as u32);
        self.builder.append(self.builder.last, Entry { start, end, first_child, next: 0, ..like });
        self.end = if span.is_empty() { self.end } else { span.end };
    }
}
