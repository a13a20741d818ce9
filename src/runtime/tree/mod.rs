//! The tree that a parse gives.
#![cfg(not(omit = "tree"))]

pub(crate) mod attached;
pub(crate) mod builder;
pub(crate) mod chains;
pub(crate) mod comments;
pub(crate) mod display;
pub(crate) mod events;
pub(crate) mod fields;
pub(crate) mod index;
pub(crate) mod rewrite;
#[cfg(test)]
pub(crate) mod views;
pub(crate) mod walk;

use alloc::borrow::Cow;
use core::hash::Hash;
use core::hash::Hasher;
use core::ops::Range;

use self::builder::{Builder, Entry, SCANNED};
use self::walk::{Children, Descendants};
use super::input::characters::Characters;
use super::input::mixed::Mixed;
use super::input::tokens::Tokens;
use super::input::IN_TEXT;
use super::lex::lexeme::RuleComments;
use super::lex::lexeme::{span_of, Lexeme, BAD_DEDENT, DEDENT};
use super::program::{Names, GHOST, TOKEN_NODE};
use crate::runtime::Str;

/// As an entry's `first_child`: recovery has put it where the input has nothing.
pub(crate) const MISSING: u32 = u32::MAX;

/// A parsed input. Its `Display` form is an S-expression on one line.
#[derive(Clone)]
pub struct Tree<'src> {
    source: &'src Str,
    pub(crate) store: Store<'src>,
}

/// A [`Tree`] with a copy of its input.
#[derive(Clone)]
pub struct OwnedTree {
    pub(crate) store: Store<'static>,
}

#[derive(Clone)]
pub(crate) struct Store<'src> {
    pub(crate) source: Cow<'src, Str>,
    pub(crate) names: Cow<'src, Names>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) root: usize,
    pub(crate) read: Reading,
    /// If not, it has no `ERROR` and no missing node.
    pub(crate) is_recovered: bool,
}

/// What a tree keeps of the input that it was parsed from.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// If it is empty, entries hold byte offsets, and tokens have entries too.
    pub(crate) lexemes: Vec<Lexeme>,
    #[cfg(not(omit = "noted_comments"))]
    pub(crate) rule_comments: RuleComments,
}

impl Reading {
    /// Whether an entry's positions count tokens, and not bytes.
    #[inline(always)]
    pub(crate) fn counts_tokens(&self, entry: &Entry) -> bool {
        !self.lexemes.is_empty() && entry.start as usize & IN_TEXT == 0
    }
}

pub(crate) trait IntoReading {
    fn into_reading(self) -> Reading;
}

impl IntoReading for Tokens<'_> {
    fn into_reading(mut self) -> Reading {
        let mut reading = Reading { lexemes: self.cutter.lexemes, ..Reading::default() };
        self.cutter.skipper.hand_over_comments(&mut reading.rule_comments);
        self.cutter.modes.hand_over_hidden(&mut reading.rule_comments);
        reading
    }
}

impl IntoReading for Mixed<'_> {
    fn into_reading(self) -> Reading {
        self.tokens.into_reading()
    }
}

impl IntoReading for Characters<'_> {
    fn into_reading(mut self) -> Reading {
        let mut reading = Reading::default();
        self.skipper.hand_over_comments(&mut reading.rule_comments);
        reading
    }
}

impl<'src> Tree<'src> {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        self.store.root_entry().visible()
    }

    /// The whole input, skipped text included.
    pub fn source(&self) -> &'src Str {
        self.source
    }

    /// The same tree with a copy of the input, so that it borrows nothing.
    pub fn into_owned(self) -> OwnedTree {
        let Store { names, entries, root, read, is_recovered, .. } = self.store;
        let (source, names) = (Cow::Owned(self.source.into()), Cow::Owned(names.into_owned()));
        OwnedTree { store: Store { source, names, entries, root, read, is_recovered } }
    }

    pub(crate) fn new(source: &'src Str, names: &'src Names, read: Reading, builder: Builder) -> Self {
        let (is_recovered, (entries, root)) = (builder.is_recovered, builder.finish());
        let names = Cow::Borrowed(names);
        Tree { source, store: Store { source: Cow::Borrowed(source), names, entries, root, read, is_recovered } }
    }
}

impl OwnedTree {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        self.store.root_entry().visible()
    }

    /// The whole input, skipped text included.
    pub fn source(&self) -> &Str {
        &self.store.source
    }
}

impl Store<'_> {
    pub(crate) fn root_entry(&self) -> Node<'_> {
        self.node(self.root as u32)
    }

    #[inline(always)]
    pub(crate) fn node(&self, index: u32) -> Node<'_> {
        Node::of_entry(self, index, &self.entries[index as usize])
    }
}

/// A rule's match, or a token. Two are equal if they are at the same place in the same tree.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    pub(crate) tree: &'tree Store<'tree>,
    /// Its entry's index, its kind and its field. As one number they travel in a register.
    bits: u64,
}

/// In a node's index: the rest is the position of a token that has no entry.
pub(crate) const IMPLIED: u32 = 1 << 31;
/// As a node's field: it is missing at the end of the entry that its index names.
pub(crate) const ABSENT: u16 = u16::MAX - 1;

impl<'tree> Node<'tree> {
    #[inline(always)]
    pub(crate) fn new(tree: &'tree Store<'tree>, index: u32, kind: u16, field: u16) -> Self {
        Node { tree, bits: u64::from(index) | u64::from(kind) << 32 | u64::from(field) << 48 }
    }

    #[inline(always)]
    pub(crate) fn of_entry(tree: &'tree Store<'tree>, index: u32, entry: &Entry) -> Self {
        Node::new(tree, index, entry.kind, entry.field_number())
    }

    #[inline(always)]
    pub(crate) fn index(self) -> u32 {
        self.bits as u32
    }

    #[inline(always)]
    pub(crate) fn kind_number(self) -> u16 {
        (self.bits >> 32) as u16
    }

    #[inline(always)]
    pub(crate) fn field_number(self) -> u16 {
        (self.bits >> 48) as u16
    }

    #[inline(always)]
    pub(crate) fn in_field(self, field: u16) -> Self {
        Node::new(self.tree, self.index(), self.kind_number(), field)
    }

    #[inline(always)]
    pub(crate) fn entry(self) -> Entry {
        let at = (self.index() & !IMPLIED) as usize;
        let mut entry = match self.index() & IMPLIED {
            0 => self.tree.entries[at],
            _ => Entry::new(TOKEN_NODE, self.tree.read.lexemes[at].kind, at, at + 1, 0),
        };
        #[cfg(not(omit = "views"))]
        if self.field_number() == ABSENT {
            let (alt, end) = (if self.is_token() { u16::MAX } else { 0 }, entry.end as usize);
            return Entry::new(self.kind_number(), alt, end, end, MISSING);
        }
        entry.field = self.field_number();
        entry
    }

    /// The rule's name, or for a token its name or its literal in quotes.
    pub fn name(self) -> &'tree str {
        let names = &*self.tree.names;
        if self.is_token() {
            names.tokens.get(self.entry().alt as usize).map_or("", |name| name)
        } else {
            &names.rules[self.kind_number() as usize]
        }
    }

    /// Whether this is a token and not a rule's match.
    #[inline]
    pub fn is_token(self) -> bool {
        self.kind_number() == TOKEN_NODE
    }

    /// Whether recovery has put this where the input has nothing.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.entry().first_child == MISSING
    }

    /// Which of the rule's alternatives matched, from 0.
    pub fn alt(self) -> usize {
        usize::from(if self.is_token() { 0 } else { self.entry().alt & !(GHOST | SCANNED) })
    }

    /// The input from the first token to the last.
    #[inline]
    pub fn text(self) -> &'tree Str {
        &self.tree.source[self.span()]
    }

    /// Where `text` is, in bytes.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let entry = self.entry();
        let (start, end) = (entry.start as usize, entry.end as usize);
        if self.tree.read.counts_tokens(&entry) {
            span_of(&self.tree.read.lexemes, start, end)
        } else {
            start & !IN_TEXT..end & !IN_TEXT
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
        if self.field_number() & 1 == 1 {
            return Some(&self.tree.names.fields[usize::from(self.field_number() / 2)]);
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

    pub(crate) fn is_in(self, tree: &Store<'_>) -> bool {
        core::ptr::eq(self.tree, tree)
    }

    /// What tells it from the other nodes of its tree, however it was reached.
    fn identity(self) -> (u32, Option<u16>) {
        (self.visible().index(), (self.field_number() == ABSENT).then_some(self.kind_number()))
    }

    /// Whether this is a NEWLINE, INDENT or DEDENT token.
    pub(crate) fn is_layout(self) -> bool {
        self.is_token() && self.tree.names.has_lexer && (BAD_DEDENT..=DEDENT).contains(&self.entry().alt)
    }

    /// The node itself or, if only typed views see it, the one that stands in its place.
    #[inline(always)]
    pub(crate) fn visible(mut self) -> Self {
        #[cfg(not(omit = "views"))]
        while !self.is_token() && self.entry().alt & GHOST != 0 {
            self = self.tree.node(self.entry().first_child).in_field(self.field_number());
        }
        self
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.is_in(other.tree) && self.identity() == other.identity()
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().0.hash(state);
    }
}
