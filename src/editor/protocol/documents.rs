//! The editor's open documents, and whether we still have the text that it has.

use std::collections::{BTreeMap, BTreeSet};

use gen_lsp_types::{Range, Uri};
use serde_json::{from_value, Value};

use super::stand_ins::FOR_UNIT;
use super::{uri, Encoding, Text};

/// A file as the editor has it.
pub(crate) struct Document {
    pub(in crate::editor) version: i32,
    pub(in crate::editor) text: String,
}

/// Each goes by the URI under which it was opened.
#[derive(Default)]
pub(super) struct Documents {
    open: BTreeMap<String, Document>,
    /// Those for which a change was lost, so that an edit would land in another text than ours.
    out_of_step: BTreeSet<String>,
}

impl Documents {
    pub(super) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.open.get(&uri.0)
    }

    /// The document that a message is about. The message may escape other characters in its URI than the first did.
    pub(super) fn named_in(&self, params: &Value) -> Option<Uri> {
        let named = Uri::from(params["textDocument"]["uri"].as_str()?);
        let Some(path) = uri::to_path(&named).filter(|_| self.get(&named).is_none()) else { return Some(named) };
        let mut open = self.open.keys().map(|uri| Uri(uri.clone()));
        Some(open.find(|uri| uri::to_path(uri).as_ref() == Some(&path)).unwrap_or(named))
    }

    pub(super) fn is_in_step(&self, uri: &Uri) -> bool {
        !self.out_of_step.contains(&uri.0)
    }

    pub(super) fn first_out_of_step(&self) -> Option<Uri> {
        self.out_of_step.iter().find(|uri| self.open.contains_key(*uri)).map(|uri| Uri(uri.clone()))
    }

    /// This and the next two give the document's URI, or nothing if the message is of no use.
    pub(super) fn open(&mut self, params: &Value) -> Option<Uri> {
        let uri = params["textDocument"]["uri"].as_str()?;
        let Some(text) = params["textDocument"]["text"].as_str() else {
            self.out_of_step.insert(uri.to_string());
            return None;
        };
        self.out_of_step.remove(uri);
        self.open.insert(uri.to_string(), Document { version: version(params).unwrap_or(0), text: text.to_string() });
        Some(uri.into())
    }

    pub(super) fn change(&mut self, params: &Value, encoding: Encoding) -> Option<Uri> {
        let uri = self.named_in(params)?;
        let mut is_in_step = self.out_of_step.insert(uri.0.clone());
        let document = self.open.get_mut(&uri.0)?;
        document.version = version(params).unwrap_or(document.version);
        for change in params["contentChanges"].as_array()? {
            match (change["text"].as_str(), from_value::<Option<Range>>(change["range"].clone())) {
                (Some(whole), Ok(None)) => (document.text, is_in_step) = (whole.to_string(), true),
                (Some(part), Ok(Some(range))) => replace(&mut document.text, range, part, encoding),
                _ => is_in_step = false,
            }
        }
        if is_in_step {
            self.out_of_step.remove(&uri.0);
        }
        Some(uri)
    }

    pub(super) fn close(&mut self, params: &Value) -> Option<Uri> {
        let uri = self.named_in(params)?;
        self.open.remove(&uri.0);
        self.out_of_step.remove(&uri.0);
        Some(uri)
    }

    /// Takes note of a message that could not be read. If it was a change, it may have been to any file that it names.
    pub(super) fn lose(&mut self, message: &str) {
        if !message.contains("didChange") {
            return;
        }
        let is_named = |uri: &&String| uri.rsplit('/').next().is_some_and(|name| message.contains(name));
        let names_none = !self.open.keys().any(|uri| is_named(&uri));
        self.out_of_step.extend(self.open.keys().filter(|uri| names_none || is_named(uri)).cloned());
    }
}

fn version(params: &Value) -> Option<i32> {
    params["textDocument"]["version"].as_i64()?.try_into().ok()
}

fn replace(text: &mut String, range: Range, new: &str, encoding: Encoding) {
    let mut lines = Text::new(text.clone(), encoding);
    // A range that ends inside a character leaves some of its units behind.
    for end in [range.start, range.end] {
        let offset = lines.offset(end);
        let cut = text[offset..].chars().next().filter(|c| !c.is_ascii() && lines.position(offset) != end);
        if let Some(cut) = cut {
            text.replace_range(offset..offset + cut.len_utf8(), &FOR_UNIT.to_string().repeat(encoding.units(cut)));
            lines = Text::new(text.clone(), encoding);
        }
    }
    text.replace_range(lines.offsets(range), new);
}
