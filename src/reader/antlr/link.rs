//! Makes one grammar of a `.g4` file, its imports and its lexer.

use std::collections::HashSet;

use super::file::{self, File, Sort};
use super::vocabulary;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Grammar, Name};
use crate::reader::plain;
use crate::source::{SourceFile, Span};

/// The files of a grammar, by their index.
pub(crate) trait Files {
    fn file(&self, index: usize) -> &SourceFile;
    /// Finds a file beside another, or else reports that there is none.
    fn open_part(&mut self, beside: usize, name: &Name) -> Option<usize>;
    /// Says that a file needs no reading by itself.
    fn mark_as_part(&mut self, index: usize);
}

/// The grammar has the rules of all the files that it opens.
pub(crate) fn read_with_parts(root: usize, files: &mut dyn Files, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let mut linker = Linker { files, seen: HashSet::from([root]), is_complete: true, diagnostics: Vec::new() };
    let mut whole = linker.with_imports(root);
    let vocabulary = whole.vocabulary.clone().filter(|_| whole.sort == Sort::Parser);
    if let Some(index) = vocabulary.and_then(|name| linker.open(root, &name)) {
        let mut lexer = linker.with_imports(index);
        if lexer.sort == Sort::Combined {
            vocabulary::add_literals(&mut lexer.rules, true, &mut Vec::new());
        }
        lexer.rules.retain(|rule| rule.is_token_rule);
        add(&mut whole, lexer);
    }
    // After a fault, what seems to be missing may only be unread.
    let is_complete = linker.is_complete && linker.diagnostics.is_empty();
    diagnostics.append(&mut linker.diagnostics);
    let has_no_lexer = whole.sort == Sort::Parser && !whole.rules.iter().any(|rule| rule.is_token_rule);
    let mut consequences = Vec::new();
    // A grammar of ours that imports a parser can define its tokens.
    if !has_no_lexer || root == 0 || !is_complete {
        vocabulary::complete(&mut whole, &mut consequences);
    }
    if has_no_lexer && root == 0 {
        let error = Diagnostic::error(whole.name.span, "this parser grammar has no lexer");
        consequences =
            vec![error.hint("add `options { tokenVocab = Lexer; }`, or name the grammar that imports this one")];
    }
    diagnostics.extend(consequences.into_iter().filter(|_| is_complete));
    diagnostics.extend(whole.host_code.map(dropped_code));
    grammar(whole, files.file(root))
}

struct Linker<'a> {
    files: &'a mut dyn Files,
    seen: HashSet<usize>,
    /// Whether every file was found.
    is_complete: bool,
    diagnostics: Vec<Diagnostic>,
}

impl Linker<'_> {
    /// A file's own rules win over imported ones, and those of an earlier import over those of a later one.
    fn with_imports(&mut self, root: usize) -> File {
        let mut whole = file::read(self.files.file(root), None, &mut self.diagnostics);
        let mut pending = Vec::from_iter(whole.imports.drain(..).rev().map(|name| (root, name)));
        while let Some((importer, name)) = pending.pop() {
            if let Some(index) = self.open(importer, &name) {
                let mut imported = file::read(self.files.file(index), Some(whole.any_case), &mut self.diagnostics);
                pending.extend(imported.imports.drain(..).rev().map(|name| (index, name)));
                add(&mut whole, imported);
            }
        }
        whole
    }

    /// `None` too if the file is read already.
    fn open(&mut self, beside: usize, name: &Name) -> Option<usize> {
        let index = self.files.open_part(beside, name);
        self.is_complete &= index.is_some();
        index.filter(|&index| self.seen.insert(index)).inspect(|&index| self.files.mark_as_part(index))
    }
}

fn add(whole: &mut File, mut part: File) {
    let defined: HashSet<&str> = whole.rules.iter().map(|rule| &rule.name.text[..]).collect();
    part.rules.retain(|rule| !defined.contains(&rule.name.text[..]));
    whole.rules.append(&mut part.rules);
    whole.declared.append(&mut part.declared);
    whole.host_code = whole.host_code.or(part.host_code);
}

fn dropped_code(first: Span) -> Diagnostic {
    let message =
        "the grammar's code is dropped and its predicates are taken to hold, so the result may differ from ANTLR's";
    Diagnostic::warning(first, message).hint("this is the first piece of it; code that only builds values does no harm")
}

/// Only what its commands say is skipped. A lexer alone serves ordered choice too.
fn grammar(File { rules, .. }: File, root: &SourceFile) -> Grammar {
    let mut directives = vec![plain::directive("skip", Vec::new(), root)];
    let mut ordinary = rules.iter().filter(|rule| !rule.is_token_rule);
    if let Some(entry) = ordinary.clone().find(|rule| ends_in_eof(&rule.alts)).or(ordinary.next()) {
        directives.extend([plain::start_at(&entry.name, root), plain::directive("context_free", Vec::new(), root)]);
    }
    Grammar { directives, rules, tokens: Vec::new() }
}

/// `(NEWLINE | EOF)` ends a line, and not the input.
fn ends_in_eof(alts: &[Alt]) -> bool {
    fn is_eof(last: Option<&Expr>) -> bool {
        match last.map(|last| &last.kind) {
            Some(ExprKind::Atom(Atom::End, _)) => true,
            Some(ExprKind::Group(alts)) => alts.iter().all(|alt| is_eof(alt.exprs().next_back())),
            _ => false,
        }
    }
    alts.iter().any(|alt| is_eof(alt.exprs().next_back()))
}
