//! Reads a grammar's files, following `@import`. Afterwards each name has one definition.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::grammar::syntax::SyntaxKind;
use crate::grammar::{Directive, Grammar, Name, Rule};
use crate::notation::{Hint, Notation};
use crate::reader::antlr;
use crate::runtime::decode::{decode, read_limited};
use crate::source::{SourceFile, Sources, Span};
use crate::support::graph::{postorder, reachable};
use crate::{limits, reader};

#[derive(Default)]
pub(crate) struct Loaded {
    /// The first file is the one that was asked for.
    pub(crate) sources: Sources,
    /// These and the rules are in `file_order`.
    pub(crate) directives: Vec<Directive>,
    pub(crate) rules: Vec<Rule>,
    /// Those of the `.gram` files.
    pub(crate) comments: Vec<Span>,
    /// For each file, its place when imported files come before those that import them.
    pub(crate) file_order: Vec<usize>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// Gives the text that an editor has for a file, which then counts in place of the disk's.
pub(crate) type Unsaved<'a> = &'a mut dyn FnMut(&Path) -> Option<String>;

pub(crate) fn from_file(path: &Path) -> Result<Loaded, Error> {
    from_editor(path, &mut |_| None)
}

pub(crate) fn from_editor(path: &Path, unsaved: Unsaved<'_>) -> Result<Loaded, Error> {
    let text = match unsaved(path) {
        Some(text) => within_limit(text, path, limits::GRAMMAR_BYTES)?,
        None => read_text(path, limits::GRAMMAR_BYTES)?,
    };
    Ok(load(path.display().to_string(), Some(path.to_path_buf()), &text, unsaved))
}

/// `name` is for messages, and its extension picks the notation. Imports are relative to it.
pub(crate) fn from_text(name: &str, text: &str) -> Result<Loaded, Error> {
    if text.len() > limits::GRAMMAR_BYTES {
        return Err(too_large(Path::new(name)));
    }
    Ok(load(name.to_string(), None, text, &mut |_| None))
}

fn load(name: String, path: Option<PathBuf>, text: &str, unsaved: Unsaved<'_>) -> Loaded {
    let known = path.iter().map(|path| (identity(path), 0)).collect();
    let mut loader = Loader { loaded: Loaded::default(), known, parts: HashSet::new(), unsaved };
    loader.loaded.sources.add(name, path, text);
    let mut grammars: Vec<Grammar> = Vec::new();
    let mut imports: Vec<Vec<usize>> = Vec::new();
    while let Some(file) = loader.loaded.sources.files.get(grammars.len()) {
        let (index, mut diagnostics) = (grammars.len(), Vec::new());
        let grammar = match Notation::of(file) {
            Notation::Antlr if loader.parts.contains(&index) => Grammar::default(),
            Notation::Antlr => antlr::read_with_parts(index, &mut loader, &mut diagnostics),
            _ => reader::read(file, &mut diagnostics),
        };
        loader.loaded.diagnostics.append(&mut diagnostics);
        let hint = "an import names a grammar file, relative to the file that imports it";
        imports.push(grammar.imports().filter_map(|it| loader.open(index, &it.text, it.span, hint)).collect());
        grammars.push(grammar);
    }
    let Loader { mut loaded, parts, .. } = loader;
    // A lexer may have been imported before the parser that has its rules too.
    parts.into_iter().for_each(|part| grammars[part] = Grammar::default());
    reader::link(&mut grammars, &loaded.sources, &mut loaded.diagnostics);
    merge(grammars, &imports, &mut loaded);
    loaded
}

struct Loader<'a> {
    loaded: Loaded,
    known: HashMap<PathBuf, usize>,
    /// The `.g4` files whose rules another one has taken in.
    parts: HashSet<usize>,
    unsaved: Unsaved<'a>,
}

impl Loader<'_> {
    /// The index of the file that `span` names, which is read if it is new.
    fn open(&mut self, importer: usize, name: &str, span: Span, hint: &str) -> Option<usize> {
        let sources = &mut self.loaded.sources;
        let importer = &sources.files[importer];
        // PackCC also looks in folders of its own, and the grammar may use nothing from there.
        let report = if Notation::of(importer) == Notation::Peg { Diagnostic::warning } else { Diagnostic::error };
        let folder = importer.path.as_deref().unwrap_or(Path::new(&importer.name)).parent();
        let path = folder.unwrap_or(Path::new("")).join(name);
        if let Some(&index) = self.known.get(&identity(&path)) {
            return Some(index);
        }
        let limit = limits::GRAMMAR_BYTES.saturating_sub(sources.size());
        let text = match ((self.unsaved)(&path), path.metadata()) {
            (Some(text), _) => within_limit(text, &path, limit),
            // Opening a pipe or a device could wait for ever.
            (_, Ok(found)) if !found.is_file() => {
                Err(Error::Read(path.clone(), std::io::Error::other("it is not a file")))
            }
            _ => read_text(&path, limit),
        };
        match text {
            Ok(text) => {
                self.known.insert(identity(&path), sources.files.len());
                sources.add(path.display().to_string(), Some(path), &text);
                Some(sources.files.len() - 1)
            }
            Err(fault) => {
                let reason = fault.to_string().lines().next().unwrap_or("").replacen(": error:", ":", 1);
                self.loaded.diagnostics.push(report(span, reason).hint(hint));
                None
            }
        }
    }
}

impl antlr::Files for Loader<'_> {
    fn file(&self, index: usize) -> &SourceFile {
        &self.loaded.sources.files[index]
    }

    fn open_part(&mut self, beside: usize, name: &Name) -> Option<usize> {
        let hint = "an import or a `tokenVocab` names a .g4 file in the same folder";
        self.open(beside, &format!("{}.g4", name.text), name.span, hint)
    }

    fn mark_as_part(&mut self, index: usize) {
        self.parts.insert(index);
    }
}

fn merge(mut grammars: Vec<Grammar>, imports: &[Vec<usize>], loaded: &mut Loaded) {
    let mut places: HashMap<String, usize> = HashMap::new();
    loaded.file_order = vec![0; grammars.len()];
    for (rank, file) in postorder(imports, [0]).into_iter().enumerate() {
        loaded.file_order[file] = rank;
        let grammar = std::mem::take(&mut grammars[file]);
        let mut imported = None;
        loaded.directives.extend(grammar.directives);
        let comments = grammar.tokens.iter().filter(|token| token.kind == SyntaxKind::Comment);
        loaded.comments.extend(comments.map(|comment| comment.span));
        for rule in grammar.rules {
            let rule = Rule { is_imported: file != 0, ..rule };
            let place = *places.entry(rule.full_name()).or_insert(loaded.rules.len());
            let Some(earlier) = loaded.rules.get_mut(place) else {
                loaded.rules.push(rule);
                continue;
            };
            let earlier_file = loaded.sources.file_index(earlier.name.span);
            if earlier_file == file || !imported.get_or_insert_with(|| reachable(imports, [file]))[earlier_file] {
                let warning = Diagnostic::warning(rule.name.span, format!("`{}` is defined twice", rule.name.text))
                    .hint(Hint::JoinDefinitions);
                loaded.diagnostics.push(warning.note(earlier.name.span, "the first definition is here"));
            }
            *earlier = Rule { is_replacement: true, ..rule };
        }
    }
}

/// The same path for every way to name a file, even one that is not yet saved.
pub(crate) fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_path_buf())
}

fn within_limit(text: String, path: &Path, limit: usize) -> Result<String, Error> {
    if text.len() > limit {
        return Err(too_large(path));
    }
    Ok(text)
}

pub(crate) fn read_text(path: &Path, limit: usize) -> Result<String, Error> {
    let bytes = read_limited(Some(path), limit).map_err(Error::read(path))?.ok_or_else(|| too_large(path))?;
    decode(bytes).map_err(|fault| Error::Grammar(fault.error.render(&path.display().to_string(), &fault.readable)))
}

fn too_large(path: &Path) -> Error {
    let limit = limits::GRAMMAR_BYTES >> 20;
    Error::Grammar(format!("{}:1:1: error: the grammar is larger than the limit of {limit} MiB", path.display()))
}
