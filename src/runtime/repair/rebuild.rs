//! Turns the parse of an edited text into a tree over the input.
#![cfg(not(omit = "tree"))]

use core::ops::Range;

use super::draft::Draft;
use super::edits::{Edit, Edited, WayBack};
use super::judge::{EngineOf, Judge, Parsers};
use super::mender::Mender;
use super::units::Unit;
use crate::runtime::input::{Input, IN_TEXT};
use crate::runtime::lex::lexeme::{Lexeme, LINK};
use crate::runtime::output::Output;
use crate::runtime::program::{Names, Samples, ERROR_NODE, GHOST, TOKEN_NODE};
use crate::runtime::report::error::ParseError;
use crate::runtime::tree::builder::{Builder, Entry, SCANNED};
use crate::runtime::tree::walk::Entries;
use crate::runtime::tree::{Reading, Store, Tree, MISSING};

impl<P: Parsers<Output = Builder>> Judge<'_, P> {
    /// A tree for any input. `root` is the kind of node for the entry rule.
    pub(crate) fn tree_for<'src>(
        &self,
        source: &'src str,
        names: &'src Names,
        root: u16,
    ) -> (Tree<'src>, Vec<ParseError>) {
        let mut engine = self.engine(source);
        if self.first_reach(&mut engine) == Ok(None) {
            return (Tree::new(source, names, P::reading(engine.input), engine.output), Vec::new());
        }
        let mender = Mender::new(self, source, engine);
        let ((reading, builder), errors) =
            mender.finish_with(|draft, edited, parsed| self.rebuild(draft, edited, parsed, root));
        (Tree::new(source, names, reading, builder), errors)
    }

    fn rebuild<'t>(
        &self,
        draft: &Draft<'_>,
        edited: &'t Edited,
        parsed: Option<EngineOf<'t, P>>,
        root: u16,
    ) -> (Reading, Builder) {
        let Draft { source, edits, .. } = draft;
        let is_parsed = parsed.is_some();
        let (reading, builder) = parsed.map_or_else(
            || (Reading::default(), Builder::with_capacity(0)),
            |engine| (P::reading(engine.input), engine.output),
        );
        let mut rebuilder = Rebuilder {
            edited,
            edits,
            samples: self.language.samples,
            store: Tree::new(&edited.text, self.language.names, reading, builder).store,
            units_in: &|gap| self.all_units(source, gap),
            last: 0,
            next_edit: 0,
            has_deleted: false,
            end: 0,
        };
        let old_entries = rebuilder.store.entries.len();
        if is_parsed {
            rebuilder.copy(source.len());
        } else {
            rebuilder.add_error(&self.last_units(source, 0), source.len());
            rebuilder.close(Entry::new(root, 0, 0, 0, 0), 0, 0);
        }
        let Rebuilder { store: Store { mut entries, mut read, .. }, last, .. } = rebuilder;
        move_to_input(&mut entries[..old_entries], &mut read, edited);
        for edit in edits.iter().filter(|edit| !edit.range.is_empty()) {
            self.add_comments(source, edit.range.clone(), &mut read);
        }
        (read, Builder::of_finished(entries, last))
    }

    /// The parse has not seen the comments in a part that was deleted.
    #[cfg(not(omit = "noted_comments"))]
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

/// Moves what the parse of `edited` has made, for the parts of the tree that no edit touches.
fn move_to_input(entries: &mut [Entry], read: &mut Reading, edited: &Edited) {
    let mut way_back = WayBack::new(edited);
    // The flag stays as it is.
    let mut shift =
        |pos: &mut u32| *pos = way_back.start_in_input(*pos as usize & !IN_TEXT) as u32 | *pos & IN_TEXT as u32;
    for entry in entries.iter_mut().filter(|entry| !read.counts_tokens(entry)) {
        shift(&mut entry.start);
        shift(&mut entry.end);
        if entry.kind == TOKEN_NODE {
            shift(&mut entry.first_child);
        }
    }
    for lexeme in &mut read.lexemes {
        if lexeme.kind != LINK {
            shift(&mut lexeme.start);
        }
        shift(&mut lexeme.end);
    }
    #[cfg(not(omit = "noted_comments"))]
    for (start, (end, comment)) in core::mem::take(&mut read.rule_comments) {
        read.rule_comments.insert(edited.start_in_input(start), (edited.end_in_input(end), comment));
    }
}

/// Makes the nodes that hold an edit anew, with offsets in the input as their positions and an entry for each token.
/// Their other children stay as they are.
struct Rebuilder<'a> {
    edited: &'a Edited,
    /// One for each of its seams.
    edits: &'a [Edit],
    samples: &'a Samples,
    /// The parse of the edited text. New entries go after its own.
    store: Store<'a>,
    /// As in a `Builder`.
    last: usize,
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
    fn copy(&mut self, length: usize) {
        let root = self.store.root_entry();
        let mut open = vec![(root.entry(), root.span().start, Entries::of(root, true), 0)];
        while let Some((parent, start, children, mark)) = open.last_mut() {
            let Some(child) = children.next_node(&self.store, true) else {
                let (parent, start, mark) = (*parent, *start, *mark);
                open.pop();
                if open.is_empty() {
                    self.add_deleted(usize::MAX);
                    self.add_error(&[], length);
                }
                self.close(parent, mark, start);
                continue;
            };
            let (entry, span) = (child.entry(), child.span());
            // A node that only views see has just one child, so nothing may come before that.
            if parent.alt & GHOST == 0 {
                self.add_deleted(span.start);
            }
            if entry.kind == TOKEN_NODE {
                self.add_token(entry, span);
            } else if !span.is_empty() && self.is_untouched(&span) {
                self.keep(entry, span);
            } else {
                open.push((entry, span.start, Entries::under(&self.store, &entry, true), self.last));
            }
        }
    }

    /// Whether no edit is in the next `span` of the edited text, or in the gap before it.
    #[inline]
    fn is_untouched(&self, span: &Range<usize>) -> bool {
        let seams = &self.edited.seams;
        let is_after_last = seams[..self.next_edit].last().map_or(true, |last| last.input.end < self.end);
        is_after_last && seams.get(self.next_edit).map_or(true, |next| span.end < next.text.start)
    }

    /// Adds a node with all that is under it.
    fn keep(&mut self, mut entry: Entry, span: Range<usize>) {
        let (in_input, mut end) = (|offset: usize| self.edited.after_seams(self.next_edit, offset), span.end);
        if self.store.read.counts_tokens(&entry) {
            // The end of a block stands after the comments that follow its last line.
            let has_text = |lexeme: &&Lexeme| lexeme.kind == LINK || lexeme.start != lexeme.end;
            end =
                self.store.read.lexemes[..entry.end as usize].iter().rfind(has_text).map_or(end, |it| it.end as usize);
        } else {
            (entry.start, entry.end) = (as_position(in_input(span.start)), as_position(in_input(span.end)));
        }
        self.end = self.end.max(in_input(end));
        self.append(self.last, entry);
    }

    #[inline]
    fn append(&mut self, after: usize, entry: Entry) {
        self.last = self.store.entries.len();
        self.store.entries[after].next = self.last as u32;
        self.store.entries.push(Entry { next: 0, ..entry });
    }

    /// Where a new entry is in the input.
    fn span_of(&self, index: usize) -> Range<usize> {
        let node = self.store.node(index as u32);
        if self.store.read.counts_tokens(&node.entry()) {
            return self.edited.span_in_input(node.span());
        }
        node.span()
    }

    /// Records a node over what follows `mark`. If that is nothing, it stands at `start` of the edited text.
    fn close(&mut self, original: Entry, mark: usize, start: usize) {
        let first = Some(self.store.entries[mark].next as usize).filter(|_| self.last != mark);
        let (is_alone, last) = (first == Some(self.last), self.store.entries[self.last]);
        let empty = || self.edited.start_in_input(start).max(self.end);
        let span =
            first.map_or_else(|| empty()..empty(), |first| self.span_of(first).start..self.span_of(self.last).end);
        let (start, end) = (as_position(span.start), as_position(span.end));
        let mut entry = Entry { alt: original.alt & !SCANNED, start, end, ..original };
        entry.token = Default::default();
        // What has nothing in it but a made-up name or number is missing as a whole.
        if is_alone && last.first_child == MISSING && (last.kind != TOKEN_NODE || self.stands_in(&last)) {
            (entry.kind, entry.alt, entry.first_child) =
                (self.samples.rules_of_nodes[usize::from(entry.kind)], 0, MISSING);
        } else {
            entry.first_child = first.unwrap_or(0) as u32;
            entry.alt &= if is_alone { u16::MAX } else { !GHOST };
        }
        self.append(mark, entry);
    }

    /// Whether a missing token is a sample of a pattern.
    fn stands_in(&self, token: &Entry) -> bool {
        let edits = self.edits.iter().filter(|edit| as_position(edit.range.end) == token.start);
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
        let mark = self.last;
        for unit in deleted {
            self.add_unread(unit.span.start);
            self.add_unit(unit);
        }
        self.add_unread(end);
        if self.last != mark {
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
    fn add_token(&mut self, token: Entry, mut span: Range<usize>) {
        if self.is_untouched(&span) {
            let start = self.edited.after_seams(self.next_edit, span.start);
            return self.add_piece(token, start..start + span.len());
        }
        let (Edited { seams, text }, token_start) = (self.edited, span.start);
        loop {
            let edit = seams.get(self.next_edit).map(|seam| seam.text.clone());
            match edit.filter(|edit| edit.start < span.end) {
                Some(edit) if edit.start <= span.start && !span.is_empty() => {
                    let (end, made) = (edit.end.min(span.end), &self.edits[self.next_edit]);
                    // A string whose quote is missing is there all the same.
                    let is_closer = made.closed_quote().is_some() && token_start < edit.start;
                    if !made.inserted.is_empty() && !is_closer && !text[span.start..end].trim_matches(' ').is_empty() {
                        let at = as_position(made.range.end);
                        self.append(self.last, Entry { start: at, end: at, first_child: MISSING, ..token });
                        self.end = self.end.max(made.range.end);
                    }
                    span.start = end;
                }
                edit => {
                    let end = edit.map_or(span.end, |edit| edit.start.max(span.start));
                    let piece = self.edited.span_in_input(span.start..end);
                    self.add_error(&[], piece.start);
                    self.add_piece(token, piece);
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
        let (start, end, first_child) = (as_position(span.start), as_position(span.end), self.end as u32);
        self.append(self.last, Entry { start, end, first_child, ..like });
        self.end = if span.is_empty() { self.end } else { span.end };
    }
}

/// The flag tells it from a count of tokens. Without scannerless rules, `byte_offset` does not take that off.
fn as_position(offset: usize) -> u32 {
    (offset | IN_TEXT) as u32
}
