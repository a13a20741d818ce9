//! One grammar file as it is written, whether it is open or on the disk.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use gen_lsp_types as lsp;

use super::names::{self, Mention};
use crate::check::load::identity;
use crate::editor::protocol::edits::Change;
use crate::editor::protocol::{uri, Encoding, Text};
use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::grammar::{Grammar, Rule};
use crate::notation::Notation;
use crate::reader;
use crate::source::{SourceFile, Sources, Span};

/// Spans count from the start of the file.
pub(crate) struct File {
    pub(crate) uri: lsp::Uri,
    pub(crate) path: PathBuf,
    /// The same for every path to this file.
    pub(super) id: PathBuf,
    /// Set if it is open.
    pub(super) version: Option<i32>,
    pub(super) text: Text,
    /// The kind that the editor has. `text` has only `\n`.
    pub(super) line_end: &'static str,
    /// A faulty rule has its good part for alternatives.
    pub(super) grammar: Grammar,
    /// Each `@import` argument, with the path that it names.
    pub(super) imports: Vec<(Span, PathBuf)>,
    sources: Sources,
    mentions: OnceCell<Vec<Mention>>,
}

/// A rule or a directive.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    /// Up to the next definition, so there may be comments at the end.
    pub(super) tokens: &'a [SyntaxToken],
    pub(super) rule: Option<&'a Rule>,
}

pub(super) struct Edit {
    pub(super) span: Span,
    pub(super) text: String,
}

/// A document that is not a file, such as a new one, goes by its URI.
pub(super) fn path_of(uri: &lsp::Uri) -> PathBuf {
    uri::to_path(uri).unwrap_or_else(|| PathBuf::from(&uri.0))
}

impl File {
    pub(super) fn new(uri: lsp::Uri, path: PathBuf, version: Option<i32>, content: &str, encoding: Encoding) -> Self {
        let mut sources = Sources::default();
        let source = sources.add(path.display().to_string(), Some(path.clone()), content);
        let mut grammar = reader::read(source, &mut Vec::new());
        grammar.rules.iter_mut().for_each(|rule| rule.alts.append(&mut rule.good_part));
        let folder = path.parent().unwrap_or(Path::new(""));
        let imports = grammar.imports().map(|argument| (argument.span, folder.join(&argument.text))).collect();
        let mut text = Text::new(source.text.clone(), encoding);
        // An editor that opens a file hides its mark, so only one in the editor's own text takes a column.
        if version.is_some() && content.starts_with('\u{feff}') {
            text = text.after_byte_order_mark();
        }
        let line_end = crate::editor::format::line_end_of(content);
        let (id, mentions) = (identity(&path), OnceCell::new());
        File { uri, id, path, version, text, line_end, grammar, imports, sources, mentions }
    }

    pub(super) fn source(&self) -> &SourceFile {
        &self.sources.files[0]
    }

    pub(super) fn is_gram(&self) -> bool {
        Notation::of(self.source()) == Notation::Gram
    }

    pub(super) fn slice(&self, span: Span) -> &str {
        self.source().slice(span)
    }

    pub(super) fn range(&self, span: Span) -> lsp::Range {
        self.text.range(span.start..span.end)
    }

    pub(super) fn location(&self, span: Span) -> lsp::Location {
        lsp::Location { uri: self.uri.clone(), range: self.range(span) }
    }

    pub(super) fn change(&self, edits: &[Edit]) -> Change {
        let in_protocol = |edit: &Edit| lsp::TextEdit { range: self.range(edit.span), new_text: edit.text.clone() };
        Change { uri: self.uri.clone(), version: self.version, edits: edits.iter().map(in_protocol).collect() }
    }

    /// `FILE:LINE`, for a message.
    pub(super) fn place(&self, span: Span) -> String {
        format!("{}:{}", self.source().base_name(), self.sources.line(span))
    }

    pub(super) fn has_directive(&self, name: &str) -> bool {
        self.grammar.directives.iter().any(|directive| directive.name.text == name)
    }

    /// The definition of `name` that counts in this file.
    pub(super) fn rule(&self, name: &str) -> Option<&Rule> {
        self.grammar.rules.iter().rfind(|rule| rule.name.text == name)
    }

    /// In the order of the text.
    pub(super) fn mentions(&self) -> &[Mention] {
        self.mentions.get_or_init(|| names::mentions(self))
    }

    /// The name that `offset` is in, or right behind.
    pub(super) fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let started = &self.mentions()[..self.mentions().partition_point(|mention| mention.span.start <= offset)];
        started.last().filter(|mention| offset <= mention.span.end)
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = Definition<'_>> {
        let chunks = self.grammar.tokens.chunk_by(|_, next| !next.kind.starts_definition());
        chunks.filter(|tokens| tokens[0].kind.starts_definition()).map(|tokens| {
            let index = self.grammar.rules.binary_search_by_key(&tokens[0].span, |rule| rule.name.span);
            Definition { tokens, rule: index.ok().map(|index| &self.grammar.rules[index]) }
        })
    }

    /// The last definition that starts at `offset` or before.
    pub(super) fn definition_at(&self, offset: usize) -> Option<Definition<'_>> {
        self.definitions().take_while(|definition| definition.tokens[0].span.start <= offset).last()
    }
}

impl Definition<'_> {
    pub(super) fn span(&self) -> Span {
        let last = self.tokens.iter().rfind(|token| token.kind != SyntaxKind::Comment);
        self.tokens[0].span.to(last.unwrap_or(&self.tokens[0]).span)
    }
}
