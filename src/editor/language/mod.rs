//! The server for files of a user's own language: `pegen-rs lsp --grammar`.

mod ranges;

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use gen_lsp_types::{Diagnostic, DiagnosticSeverity, FoldingRangeRequest, SelectionRangeRequest, Uri};
use serde_json::{json, Value};

use super::grammars::report::{headline, Problem, Report};
use super::grammars::workspace::Workspace;
use super::protocol::{typed, unknown_method, uri, Answer, Client, Document, Encoding, Service, Text};
use crate::check::load::identity;
use crate::check::{Checked, Examined, Options};
use crate::interpret::{Interpreter, Limits, Parsed};
use crate::runtime::input::DEFAULT_MAX_DEPTH;
use crate::runtime::report::error::{ParseError, MAX_ERRORS};
use crate::runtime::text::char_boundary;

pub(crate) struct LanguageService {
    grammar: PathBuf,
    options: Options,
    encoding: Encoding,
    /// The grammar's files, as they are saved.
    workspace: Workspace,
    /// On the grammar as it was last read.
    report: Option<Report>,
    /// From the last grammar that was sound.
    parser: Option<(Checked, Interpreter)>,
    documents: HashMap<Uri, (i32, Text)>,
    changed: HashSet<Uri>,
    /// The grammar's files for which errors are shown.
    faulty: Vec<Uri>,
}

impl LanguageService {
    /// `grammar` is an absolute path.
    pub(crate) fn new(grammar: PathBuf, options: Options) -> Self {
        LanguageService {
            grammar,
            options: Options { skip_actions: true, recover_if_possible: true, ..options },
            encoding: Encoding::default(),
            workspace: Workspace::default(),
            report: None,
            parser: None,
            documents: HashMap::new(),
            changed: HashSet::new(),
            faulty: Vec::new(),
        }
    }

    fn reload(&mut self, client: &Client) {
        let (report, examined) = Report::new(&self.workspace, &self.grammar, &self.options);
        for uri in self.faulty.drain(..) {
            client.publish(&uri, None, Vec::new());
        }
        let mut first_error = None;
        for (file, problems) in report.errors() {
            let errors: Vec<Diagnostic> = problems.map(|problem: &Problem| problem.diagnostic.clone()).collect();
            first_error = first_error.or(errors.first().map(|error| summary(&file.path, error)));
            client.publish(&file.uri, None, errors);
            self.faulty.push(file.uri.clone());
        }
        self.report = Some(report);
        let parser = match examined {
            Ok(Examined::Sound(checked)) => {
                Interpreter::new(&checked).map(|it| (checked, it)).map_err(|it| it.to_string())
            }
            Ok(_) => Err(first_error.unwrap_or_default()),
            Err(fault) => Err(fault.to_string()),
        };
        match parser {
            Ok(parser) => {
                self.parser = Some(parser);
                self.changed.extend(self.documents.keys().cloned());
            }
            Err(reason) => {
                let effect =
                    if self.parser.is_some() { "its last sound form stays in use" } else { "no file is checked" };
                client
                    .warn(format!("The grammar cannot be used, so {effect}: {}", reason.lines().next().unwrap_or("")));
            }
        }
    }

    fn parse(&self, uri: &Uri) -> Option<(&Text, Parsed<'_>)> {
        let ((_, text), (grammar, interpreter)) = (self.documents.get(uri)?, self.parser.as_ref()?);
        if grammar.settings.stream.is_none() {
            return Some((text, interpreter.parse(grammar, text.as_str(), DEFAULT_MAX_DEPTH, true)));
        }
        let mut errors = Vec::new();
        interpreter.read_records(grammar, text.as_str().as_bytes(), Limits::default(), &mut |record, offset| {
            if let Err((error, _)) = record {
                let [start, end] =
                    [error.span.start, error.span.end].map(|at| char_boundary(text.as_str(), offset as usize + at));
                errors.push(ParseError { span: start..end, ..error });
            }
            if errors.len() < MAX_ERRORS {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        Some((text, (None, errors)))
    }
}

impl Service for LanguageService {
    fn initialize(&mut self, client: &Client) -> Value {
        (self.encoding, self.workspace) = (client.encoding, Workspace::new(client.encoding, Vec::new()));
        json!({ "foldingRangeProvider": true, "selectionRangeProvider": true })
    }

    fn update(&mut self, uri: &Uri, document: Option<&Document>) {
        // An editor may send the grammar here too, so that we hear when it is saved.
        if uri::to_path(uri).is_some_and(|path| identity(&path) == identity(&self.grammar)) {
            return;
        }
        match document {
            Some(Document { version, text }) => {
                self.documents.insert(uri.clone(), (*version, Text::new(text.clone(), self.encoding)))
            }
            None => self.documents.remove(uri),
        };
        self.changed.insert(uri.clone());
    }

    fn publish(&mut self, client: &Client) {
        if !self.report.as_ref().is_some_and(|report| report.is_current(&self.workspace)) {
            self.reload(client);
        }
        for uri in std::mem::take(&mut self.changed) {
            let diagnostics = match self.parse(&uri) {
                Some((text, (_, errors))) => errors.iter().map(|error| diagnostic(error, text)).collect(),
                None => Vec::new(),
            };
            client.publish(&uri, self.documents.get(&uri).map(|&(version, _)| version), diagnostics);
        }
    }

    fn answer(&mut self, method: &str, params: Value, client: &Client) -> Answer<Value> {
        match method {
            "textDocument/foldingRange" => typed::<FoldingRangeRequest>(params, |params| {
                let Some((text, (tree, _))) = self.parse(&params.text_document.uri) else { return Ok(None) };
                Ok(tree.map(|tree| ranges::folds(&tree, text, client.offers.most_folds())))
            }),
            "textDocument/selectionRange" => typed::<SelectionRangeRequest>(params, |params| {
                let Some((text, (tree, _))) = self.parse(&params.text_document.uri) else { return Ok(None) };
                Ok(Some(params.positions.iter().map(|&at| ranges::selection(tree.as_ref(), text, at)).collect()))
            }),
            _ => Err(unknown_method(method)),
        }
    }
}

fn diagnostic(error: &ParseError, text: &Text) -> Diagnostic {
    Diagnostic {
        range: text.range(error.span()),
        severity: Some(DiagnosticSeverity::Error),
        source: Some("pegen-rs".into()),
        message: error.message().to_string().into(),
        ..Diagnostic::default()
    }
}

fn summary(path: &Path, error: &Diagnostic) -> String {
    format!("{}:{}: {}", path.display(), error.range.start.line + 1, headline(error))
}
