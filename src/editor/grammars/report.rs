//! Runs the real checks on the editor's text.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use gen_lsp_types as lsp;

use super::file::File;
use super::workspace::Workspace;
use crate::check::slips::has_foreign_code;
use crate::check::{examine, load, Examined, Options};
use crate::diagnostic::{in_order, Diagnostic, Fix};
use crate::error::Error;
use crate::limits;
use crate::notation::Notation;
use crate::source::{Sources, Span};

#[derive(Clone, PartialEq)]
pub(crate) struct Problem {
    pub(crate) diagnostic: lsp::Diagnostic,
    pub(super) fix: Option<Fix>,
}

/// The problems of one grammar.
pub(crate) struct Report {
    /// Each file that was asked for, as it was then.
    inputs: Vec<(PathBuf, Option<Rc<File>>)>,
    problems: BTreeMap<PathBuf, (Rc<File>, Vec<Problem>)>,
}

impl Report {
    /// Checks the grammar whose main file is `root`.
    pub(crate) fn new(workspace: &Workspace, root: &Path, options: &Options) -> (Report, Result<Examined, Error>) {
        let mut inputs = Vec::new();
        let loaded = load::from_editor(root, &mut |path| {
            let file = workspace.file(path);
            inputs.push((path.to_path_buf(), file.clone()));
            Some(file?.text.as_str().to_string())
        });
        let examined = loaded.and_then(|loaded| examine(loaded, options));
        let mut report = Report { inputs, problems: BTreeMap::new() };
        match (&examined, report.inputs[0].1.clone()) {
            (Ok(examined), _) => report.add_all(&examined.diagnostics(), examined.sources()),
            (Err(fault), Some(file)) => report.add(&file, error(&file, Span::default(), fault.to_string())),
            (Err(_), None) => {}
        }
        (report, examined)
    }

    /// A grammar with a header in Python or C has its actions in that language too, so they are not checked as Rust.
    pub(super) fn of_root(workspace: &Workspace, root: &Rc<File>, skip_actions: bool) -> Report {
        let skip_actions = skip_actions || has_foreign_code(&root.grammar.directives);
        let (mut report, _) = Report::new(workspace, &root.path, &Options { skip_actions, ..Options::default() });
        report.blame_imports(workspace, root);
        report
    }

    pub(crate) fn is_current(&self, workspace: &Workspace) -> bool {
        let address = |file: &Option<Rc<File>>| file.as_ref().map(Rc::as_ptr);
        self.inputs.iter().all(|(path, then)| address(&workspace.file(path)) == address(then))
    }

    pub(super) fn problems_of(&self, file: &File) -> Vec<Problem> {
        self.problems.get(&file.id).map_or(Vec::new(), |(_, problems)| problems.clone())
    }

    /// The files that have errors, each with those.
    pub(crate) fn errors(&self) -> impl Iterator<Item = (&Rc<File>, impl Iterator<Item = &Problem>)> {
        let faulty = self.problems.values().filter(|(_, problems)| problems.iter().any(Problem::is_error));
        faulty.map(|(file, problems)| (file, problems.iter().filter(|problem| problem.is_error())))
    }

    fn add_all(&mut self, diagnostics: &[Diagnostic], sources: &Sources) {
        for diagnostic in in_order(diagnostics).into_iter().take(limits::DIAGNOSTICS) {
            let Some((file, span)) = self.locate(diagnostic.span, sources) else { continue };
            let hint = diagnostic.hint_in(Notation::of(file.source()));
            let hint = hint.map_or(String::new(), |hint| format!("\nhint: {hint}"));
            let mut problem = error(&file, span, format!("{}{hint}", diagnostic.message));
            if !diagnostic.is_error() {
                problem.diagnostic.severity = Some(lsp::DiagnosticSeverity::Warning);
            }
            for (span, message) in &diagnostic.notes {
                if let Some((file, span)) = self.locate(*span, sources) {
                    problem.relate(file.location(span), message.clone());
                }
            }
            if let Some(fix) = &diagnostic.fix {
                problem.fix = self.locate(fix.span, sources).map(|(_, span)| Fix { span, ..Fix::clone(fix) });
            }
            self.add(&file, problem);
        }
    }

    /// Without this, a file whose import is broken would look sound.
    fn blame_imports(&mut self, workspace: &Workspace, root: &Rc<File>) {
        let mut blames = Vec::new();
        for (span, path) in &root.imports {
            let imported = workspace.file(path).map_or(Vec::new(), |file| workspace.grammar_of(&file));
            let is_imported = |file: &File| file.id != root.id && imported.iter().any(|other| other.id == file.id);
            let Some((file, mut errors)) = self.errors().find(|(file, _)| is_imported(file)) else { continue };
            let Some(Problem { diagnostic: first, .. }) = errors.next() else { continue };
            let (name, message) = (file.source().base_name(), headline(first));
            let mut problem = error(root, *span, format!("{name} has an error: {message}"));
            problem.relate(lsp::Location { uri: file.uri.clone(), range: first.range }, message.to_string());
            blames.push(problem);
        }
        blames.into_iter().for_each(|problem| self.add(root, problem));
    }

    fn add(&mut self, file: &Rc<File>, problem: Problem) {
        self.problems.entry(file.id.clone()).or_insert_with(|| (file.clone(), Vec::new())).1.push(problem);
    }

    /// The checks number the bytes of all files as one text.
    fn locate(&self, span: Span, sources: &Sources) -> Option<(Rc<File>, Span)> {
        let source = sources.file(span);
        let (_, file) = self.inputs.iter().find(|(path, _)| Some(path) == source.path.as_ref())?;
        Some((file.clone()?, Span { start: span.start - source.base, end: span.end.max(span.start) - source.base }))
    }
}

impl Problem {
    fn is_error(&self) -> bool {
        self.diagnostic.severity == Some(lsp::DiagnosticSeverity::Error)
    }

    fn relate(&mut self, location: lsp::Location, message: String) {
        let related = self.diagnostic.related_information.get_or_insert_default();
        related.push(lsp::DiagnosticRelatedInformation { location, message });
    }
}

/// The message without its hint.
pub(crate) fn headline(diagnostic: &lsp::Diagnostic) -> &str {
    match &diagnostic.message {
        lsp::Message::String(text) | lsp::Message::MarkupContent(lsp::MarkupContent { value: text, .. }) => {
            text.lines().next().unwrap_or("")
        }
    }
}

fn error(file: &File, span: Span, message: String) -> Problem {
    let diagnostic = lsp::Diagnostic {
        range: file.range(span),
        severity: Some(lsp::DiagnosticSeverity::Error),
        source: Some("pegen-rs".into()),
        message: message.into(),
        ..Default::default()
    };
    Problem { diagnostic, fix: None }
}
