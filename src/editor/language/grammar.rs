//! Follows the grammar on the disk.

use std::path::{Path, PathBuf};

use gen_lsp_types::{Diagnostic, Uri};

use super::guide::Guide;
use crate::check::{Checked, Examined, Options};
use crate::editor::grammars::report::{headline, Problem, Report};
use crate::editor::grammars::workspace::Workspace;
use crate::editor::protocol::Client;
use crate::interpret::Interpreter;

/// A sound grammar, ready for use.
pub(super) struct Language {
    pub(super) grammar: Checked,
    pub(super) interpreter: Interpreter,
    pub(super) guide: Guide,
}

pub(super) struct Watched {
    /// It is absolute.
    pub(super) path: PathBuf,
    options: Options,
    /// The grammar's files, as they are saved.
    pub(super) workspace: Workspace,
    /// On the grammar as it was last read.
    report: Option<Report>,
    /// The grammar's files for which errors are shown.
    faulty: Vec<Uri>,
    /// From the last grammar that was sound.
    pub(super) language: Option<Language>,
}

impl Watched {
    pub(super) fn new(path: PathBuf, options: Options) -> Self {
        let options = Options { skip_actions: true, for_editor: true, ..options };
        Watched { path, options, workspace: Workspace::default(), report: None, faulty: Vec::new(), language: None }
    }

    /// Reads the grammar if it has changed, and tells the user of its faults. Gives whether there is a new language.
    pub(super) fn follow(&mut self, client: &Client) -> bool {
        if self.report.as_ref().is_some_and(|report| report.is_current(&self.workspace)) {
            return false;
        }
        match self.read(client) {
            Ok(language) => self.language = Some(language),
            Err(reason) => {
                let effect =
                    if self.language.is_some() { "its last sound form stays in use" } else { "no file is checked" };
                client
                    .warn(format!("The grammar cannot be used, so {effect}: {}", reason.lines().next().unwrap_or("")));
                return false;
            }
        }
        true
    }

    fn read(&mut self, client: &Client) -> Result<Language, String> {
        let (report, examined) = Report::new(&self.workspace, &self.path, &self.options);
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
        let Examined::Sound(grammar) = examined.map_err(|fault| fault.to_string())? else {
            return Err(first_error.unwrap_or_default());
        };
        let interpreter = Interpreter::new(&grammar).map_err(|fault| fault.to_string())?;
        Ok(Language { guide: Guide::of(&grammar), grammar, interpreter })
    }
}

fn summary(path: &Path, error: &Diagnostic) -> String {
    format!("{}:{}: {}", path.display(), error.range.start.line + 1, headline(error))
}
