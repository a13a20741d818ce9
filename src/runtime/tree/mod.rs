//! The tree that a parse gives.
#![cfg(not(omit = "tree"))]

pub(crate) mod comments;
pub(crate) mod display;
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod views;
pub(crate) mod walk;

use alloc::borrow::Cow;
use core::ops::Range;

use self::walk::{Children, Descendants};
use super::builder::{Builder, Entry, SCANNED};
use super::characters::Characters;
use super::input::offset;
use super::lexeme::{span_of, Lexeme, BAD_DEDENT, DEDENT};
use super::mixed::Mixed;
use super::program::{Names, GHOST, TOKEN_NODE};
use super::skipper::RuleComments;
use super::tokens::Tokens;

/// As an entry's `first_child`: recovery has put it where the input has nothing.
pub(crate) const MISSING: u32 = u32::MAX;

/// A parsed input. Its `Display` form is an S-expression on one line.
#[derive(Clone)]
pub struct Tree<'src> {
    source: &'src str,
    pub(crate) store: Store<'src>,
}

/// A [`Tree`] with a copy of its input.
#[derive(Clone)]
pub struct OwnedTree {
    pub(crate) store: Store<'static>,
}

#[derive(Clone)]
pub(crate) struct Store<'src> {
    pub(crate) source: Cow<'src, str>,
    pub(crate) names: Cow<'src, Names>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) root: usize,
    pub(crate) read: Reading,
}

/// What a tree keeps of the input that it was parsed from.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// If it is empty, entries hold byte offsets, and tokens have entries too.
    pub(crate) lexemes: Vec<Lexeme>,
    #[cfg(not(omit = "skip_rules"))]
    pub(crate) comments: RuleComments,
}

pub(crate) trait IntoReading {
    fn into_reading(self) -> Reading;
}

impl IntoReading for Tokens<'_> {
    fn into_reading(self) -> Reading {
        Reading {
            lexemes: self.cutter.lexemes,
            #[cfg(not(omit = "skip_rules"))]
            comments: self.cutter.skipper.comments,
        }
    }
}

impl IntoReading for Mixed<'_> {
    fn into_reading(self) -> Reading {
        self.tokens.into_reading()
    }
}

impl IntoReading for Characters<'_> {
    fn into_reading(self) -> Reading {
        Reading {
            lexemes: Vec::new(),
            #[cfg(not(omit = "skip_rules"))]
            comments: self.skipper.comments,
        }
    }
}

impl<'src> Tree<'src> {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        self.store.root_entry().visible()
    }

    /// The whole input, skipped text included.
    pub fn source(&self) -> &'src str {
        self.source
    }

    /// The same tree with a copy of the input, so that it borrows nothing.
    pub fn into_owned(self) -> OwnedTree {
        let Store { names, entries, root, read, .. } = self.store;
        let (source, names) = (Cow::Owned(self.source.into()), Cow::Owned(names.into_owned()));
        OwnedTree { store: Store { source, names, entries, root, read } }
    }

    pub(crate) fn new(source: &'src str, names: &'src Names, read: Reading, builder: Builder) -> Self {
        let (entries, root) = builder.finish();
        Tree {
            source,
            store: Store { source: Cow::Borrowed(source), names: Cow::Borrowed(names), entries, root, read },
        }
    }
}

impl OwnedTree {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        self.store.root_entry().visible()
    }

    /// The whole input, skipped text included.
    pub fn source(&self) -> &str {
        &self.store.source
    }
}

impl Store<'_> {
    pub(crate) fn root_entry(&self) -> Node<'_> {
        Node { tree: self, entry: self.entries[self.root] }
    }

    #[inline(always)]
    pub(crate) fn token_entry(&self, pos: usize) -> Entry {
        Entry::new(TOKEN_NODE, self.read.lexemes[pos].kind, pos, pos + 1, 0)
    }

    /// Whether an entry's positions count tokens, and not bytes.
    #[inline(always)]
    pub(crate) fn counts_tokens(&self, entry: &Entry) -> bool {
        !self.read.lexemes.is_empty() && offset(entry.start as usize) == entry.start as usize
    }
}

/// A rule's match, or a token.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    pub(crate) tree: &'tree Store<'tree>,
    pub(crate) entry: Entry,
}

impl<'tree> Node<'tree> {
    /// The rule's name, or for a token its name or its literal in quotes.
    pub fn name(self) -> &'tree str {
        let names = &*self.tree.names;
        if self.is_token() {
            names.tokens.get(self.entry.alt as usize).map_or("", |name| name)
        } else {
            &names.rules[self.entry.kind as usize]
        }
    }

    /// Whether this is a token and not a rule's match.
    #[inline]
    pub fn is_token(self) -> bool {
        self.entry.kind == TOKEN_NODE
    }

    /// Whether recovery has put this where the input has nothing.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.entry.first_child == MISSING
    }

    /// Which of the rule's alternatives matched, from 0.
    pub fn alt(self) -> usize {
        usize::from(if self.is_token() { 0 } else { self.entry.alt & !(GHOST | SCANNED) })
    }

    /// The input from the first token to the last.
    #[inline]
    pub fn text(self) -> &'tree str {
        &self.tree.source[self.span()]
    }

    /// Where `text` is, in bytes.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let (start, end) = (self.entry.start as usize, self.entry.end as usize);
        if self.tree.counts_tokens(&self.entry) {
            span_of(&self.tree.read.lexemes, start, end)
        } else {
            offset(start)..offset(end)
        }
    }

    /// The nodes and tokens directly under this one, in order.
    #[inline]
    pub fn children(self) -> Children<'tree> {
        Children::of(self)
    }

    /// This node and everything under it, parents first.
    pub fn descendants(self) -> Descendants<'tree> {
        Descendants::of(self)
    }

    /// The label that this has in its parent's alternative.
    pub fn field_name(self) -> Option<&'tree str> {
        #[cfg(not(omit = "fields"))]
        if self.entry.field & 1 == 1 {
            return Some(&self.tree.names.fields[usize::from(self.entry.field / 2)]);
        }
        None
    }

    /// The first child with this label.
    pub fn field(self, name: &str) -> Option<Node<'tree>> {
        self.children().find(|child| child.field_name() == Some(name))
    }

    /// The children with this label.
    pub fn fields<'name>(self, name: &'name str) -> impl Iterator<Item = Node<'tree>> + 'name
    where
        'tree: 'name,
    {
        self.children().filter(move |child| child.field_name() == Some(name))
    }

    /// Whether this is a NEWLINE, INDENT or DEDENT token.
    pub(crate) fn is_layout(self) -> bool {
        self.is_token() && self.tree.names.has_lexer && (BAD_DEDENT..=DEDENT).contains(&self.entry.alt)
    }

    /// The node itself or, if only typed views see it, the one that stands in its place.
    #[inline(always)]
    pub(crate) fn visible(mut self) -> Self {
        #[cfg(not(omit = "views"))]
        while !self.is_token() && self.entry.alt & GHOST != 0 {
            self.entry = Entry { field: self.entry.field, ..self.tree.entries[self.entry.first_child as usize] };
        }
        self
    }
}
