//! One open file with its parse, and the answers that need no more than a look at that.

use gen_lsp_types as lsp;

use super::analysis::Analysis;
use super::grammar::Language;
use super::kinds::token_types;
use crate::editor::protocol::colours::{self, Colours, DECLARATION};
use crate::editor::protocol::edits::{quick_fix, Change};
use crate::editor::protocol::{Offers, Text};
use crate::grammar::kinds::TOKEN_TYPES;
use crate::runtime::report::error::ParseError;
use crate::runtime::report::snippet::quote;

pub(super) struct View<'a> {
    pub(super) uri: &'a lsp::Uri,
    pub(super) version: i32,
    pub(super) text: &'a Text,
    pub(super) analysis: &'a Analysis,
    pub(super) language: &'a Language,
    pub(super) offers: &'a Offers,
}

/// It has every type, since the grammar may change.
pub(super) fn legend(offers: &Offers) -> lsp::SemanticTokensLegend {
    colours::legend(TOKEN_TYPES, &[DECLARATION], offers)
}

impl View<'_> {
    pub(super) fn diagnostics(&self) -> Vec<lsp::Diagnostic> {
        self.analysis.errors.iter().map(|error| self.diagnostic(error)).collect()
    }

    fn diagnostic(&self, error: &ParseError) -> lsp::Diagnostic {
        lsp::Diagnostic {
            range: self.text.range(error.span()),
            severity: Some(lsp::DiagnosticSeverity::Error),
            source: Some("pegen-rs".into()),
            message: error.message().to_string().into(),
            ..lsp::Diagnostic::default()
        }
    }

    pub(super) fn fixes(&self, asked: &lsp::CodeActionParams) -> Vec<lsp::CodeActionResponse> {
        let mut actions = Vec::new();
        for error in &self.analysis.errors {
            let Some((span, new)) = error.fix() else { continue };
            let title = title_of_fix(&self.text.as_str()[span.clone()], new);
            let edits = vec![lsp::TextEdit { range: self.text.range(span), new_text: new.into() }];
            let change = Change { uri: self.uri.clone(), version: Some(self.version), edits };
            actions.extend(quick_fix(asked, &self.diagnostic(error), (title, change), self.offers));
        }
        actions
    }

    /// A name takes the place of the paints that it covers.
    pub(super) fn colours(&self) -> lsp::SemanticTokens {
        let (Analysis { paints, names, .. }, mut colours) =
            (self.analysis, Colours::new(self.text, legend(self.offers)));
        let mut paints = paints.iter().peekable();
        for mention in &names.mentions {
            while let Some(paint) = paints.next_if(|paint| paint.span.end <= mention.span.start) {
                colours.add(paint.span.clone(), &token_types(paint.kind), &[]);
            }
            let modifiers: &[&str] = if names.defines(mention) { &[DECLARATION] } else { &[] };
            let is_covered = paints.peek().is_some_and(|paint| paint.is_fixed && paint.span.start < mention.span.end);
            if !is_covered || names.defines(mention) {
                colours.add(mention.span.clone(), &token_types(names.definitions[mention.definition].kind), modifiers);
                while paints.next_if(|paint| paint.span.start < mention.span.end).is_some() {}
            }
        }
        paints.for_each(|paint| colours.add(paint.span.clone(), &token_types(paint.kind), &[]));
        colours.finish()
    }

    pub(super) fn definition(&self, position: lsp::Position) -> Option<lsp::DefinitionResponse> {
        let definition = self.analysis.names.at(self.text.offset(position))?;
        Some(lsp::Definition::Location(self.location(&definition.name)).into())
    }

    pub(super) fn references(&self, position: lsp::Position, with_definitions: bool) -> Option<Vec<lsp::Location>> {
        let names = &self.analysis.names;
        let mentions = names.mentions_of(names.at(self.text.offset(position))?);
        Some(mentions.filter(|it| with_definitions || !names.defines(it)).map(|it| self.location(&it.span)).collect())
    }

    pub(super) fn location(&self, span: &std::ops::Range<usize>) -> lsp::Location {
        lsp::Location { uri: self.uri.clone(), range: self.text.range(span.clone()) }
    }
}

fn title_of_fix(old: &str, new: &str) -> String {
    match (old.trim(), new.trim()) {
        ("", "") if new.contains(['\n', '\r']) => "Insert a line break".into(),
        ("", "") if old.contains(['\n', '\r']) => "Join the lines".into(),
        ("", "") => "Change the white space".into(),
        ("", new) => format!("Insert {}", quote(new)),
        (old, "") => format!("Remove {}", quote(old)),
        (old, new) => format!("Replace {} with {}", quote(old), quote(new)),
    }
}
