//! The editor, and the ways to tell it something.

use std::cell::Cell;
use std::path::PathBuf;

use gen_lsp_types::json_rpc::{Id, RequestObject, ResponseObject};
use gen_lsp_types::{
    Diagnostic, LogMessageNotification, LogMessageParams, MessageType, Notification, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, SemanticTokensRefreshRequest, ShowMessageNotification, ShowMessageParams, Uri,
};
use serde_json::{json, Value};

use super::{frames, uri, Answer, Encoding, Offers};

#[derive(Default)]
pub(crate) struct Client {
    pub(in crate::editor) encoding: Encoding,
    pub(in crate::editor) folders: Vec<PathBuf>,
    pub(in crate::editor) offers: Offers,
    /// How many we have sent.
    requests: Cell<i64>,
}

impl Client {
    /// Picks what it needs from the parameters of `initialize`, so that an oddity elsewhere in them does no harm.
    pub(super) fn new(params: &Value) -> Self {
        let offers = Offers(params["capabilities"].clone());
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let folders = uris.filter_map(|folder| uri::to_path(&folder.as_str()?.into())).collect();
        Client { encoding: offers.encoding(), folders, offers, requests: Cell::new(0) }
    }

    pub(in crate::editor) fn publish(&self, uri: &Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        self.notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
            uri: uri.clone(),
            version,
            diagnostics: diagnostics.into_iter().map(|diagnostic| self.offers.fit_diagnostic(diagnostic)).collect(),
        });
    }

    pub(in crate::editor) fn warn(&self, message: String) {
        self.notify::<ShowMessageNotification>(ShowMessageParams { kind: MessageType::Warning, message });
    }

    /// Says that the colours of all files are out of date, though their texts have not changed.
    pub(in crate::editor) fn refresh_colours(&self) {
        if self.offers.refreshes_colours() {
            let id = Id::Number(self.requests.replace(self.requests.get() + 1));
            frames::write(&json!(RequestObject::from_request::<SemanticTokensRefreshRequest>(id, ())).to_string());
        }
    }

    pub(super) fn log(&self, message: String) {
        self.notify::<LogMessageNotification>(LogMessageParams { kind: MessageType::Warning, message });
    }

    pub(super) fn respond(&self, id: Id, answer: Answer<Value>) {
        let response = match answer {
            Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
            Err(error) => json!(ResponseObject::from_error(id, error)),
        };
        frames::write(&response.to_string());
    }

    fn notify<N: Notification>(&self, params: N::Params) {
        frames::write(&json!(RequestObject::from_notification::<N>(params)).to_string());
    }
}
