//! Keeps the editor's list of problems up to date, and offers their fixes.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use gen_lsp_types as lsp;

use super::file::{path_of, Edit, File};
use super::report::{Problem, Report};
use super::workspace::Workspace;
use crate::check::load::identity;
use crate::diagnostic::Fix;
use crate::editor::protocol::edits::quick_fix;
use crate::editor::protocol::Client;

/// What one report is about. The open files of a grammar share theirs, but each twin needs one on its own text.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subject {
    main_file: lsp::Uri,
    twin: Option<lsp::Uri>,
}

#[derive(Default)]
pub(super) struct Diagnostics {
    reports: HashMap<Subject, Report>,
    /// What the editor shows.
    shown: HashMap<lsp::Uri, Vec<Problem>>,
    changed: HashSet<lsp::Uri>,
}

impl Diagnostics {
    pub(super) fn mark_changed(&mut self, uri: &lsp::Uri) {
        self.changed.insert(uri.clone());
    }

    pub(super) fn publish(&mut self, workspace: &Workspace, skip_actions: bool, client: &Client) {
        let mut outdated = std::mem::take(&mut self.changed);
        let known = self.reports.len();
        self.reports.retain(|subject, report| match &subject.twin {
            Some(twin) => workspace.seen_from(twin).is_some_and(|(view, _)| report.is_current(&view)),
            None => report.is_current(workspace),
        });
        if outdated.is_empty() && self.reports.len() == known {
            return;
        }
        let wanted = self.check_open_files(workspace, skip_actions);
        let differs = |uri: &&lsp::Uri| wanted.get(*uri) != self.shown.get(*uri);
        outdated.extend(wanted.keys().chain(self.shown.keys()).filter(differs).cloned());

        // Many editors take two URIs of one file for the same. So a list is cleared before any is sent, and the file's
        // other lists are then sent again.
        let cleared: Vec<&lsp::Uri> = outdated.iter().filter(|uri| !wanted.contains_key(uri)).collect();
        cleared.iter().for_each(|uri| client.publish(uri, None, Vec::new()));
        let cleared: HashSet<PathBuf> = cleared.into_iter().map(|uri| identity(&path_of(uri))).collect();
        for (uri, problems) in &wanted {
            if outdated.contains(uri) || cleared.contains(&identity(&path_of(uri))) {
                let version = workspace.open_files().find(|file| file.uri == *uri).and_then(|file| file.version);
                client.publish(uri, version, problems.iter().map(|problem| problem.diagnostic.clone()).collect());
            }
        }
        self.shown = wanted;
    }

    /// What the editor should show. Reports that are still of use are kept.
    fn check_open_files(&mut self, workspace: &Workspace, skip_actions: bool) -> HashMap<lsp::Uri, Vec<Problem>> {
        let mut earlier = std::mem::take(&mut self.reports);
        let mut wanted = HashMap::new();
        for (view, file) in workspace.open_files().filter_map(|file| workspace.seen_from(&file.uri)) {
            let root = view.root_of(&file);
            let twin = workspace.has_twin(&file).then(|| file.uri.clone());
            let report =
                self.reports.entry(Subject { main_file: root.uri.clone(), twin }).or_insert_with_key(|subject| {
                    earlier.remove(subject).unwrap_or_else(|| Report::of_root(&view, &root, skip_actions))
                });
            // A file that is not open shows only what keeps an open one from working.
            for (other, errors) in report.errors().filter(|(other, _)| other.version.is_none()) {
                wanted.entry(other.uri.clone()).or_insert_with(|| errors.cloned().collect());
            }
            wanted.insert(file.uri.clone(), report.problems_of(&file));
        }
        wanted
    }

    pub(super) fn fixes(
        &self,
        file: &Rc<File>,
        asked: &lsp::CodeActionParams,
        client: &Client,
    ) -> Vec<lsp::CodeActionResponse> {
        let mut actions = Vec::new();
        for Problem { diagnostic, fix } in self.shown.get(&file.uri).into_iter().flatten() {
            let Some(Fix { span, replacement }) = fix.clone() else { continue };
            let fix = (format!("Change to `{replacement}`"), file.change(&[Edit { span, text: replacement }]));
            actions.extend(quick_fix(asked, diagnostic, fix, &client.offers));
        }
        actions
    }
}
