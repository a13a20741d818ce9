//! The Language Server Protocol, as far as both servers share it: the life cycle, open documents and bad messages.

mod client;
pub(super) mod colours;
mod documents;
pub(super) mod edits;
mod frames;
mod offers;
mod stand_ins;
mod text;
pub(super) mod uri;

use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use gen_lsp_types::json_rpc::{Error, Id, RequestObject};
use gen_lsp_types::{ErrorCodes, LspErrorCodes, Request, Uri};
use serde_json::{from_value, json, Value};

pub(crate) use client::Client;
pub(crate) use documents::Document;
use documents::Documents;
pub(crate) use offers::Offers;
pub(crate) use stand_ins::STAND_INS;
pub(crate) use text::{Encoding, Text};

/// How often an idle server looks for files that have changed on the disk.
const POLL: Duration = Duration::from_millis(200);
/// If diagnostics take longer than this, those of a change that is already out of date are left out.
const SLOW: Duration = Duration::from_millis(100);

pub(crate) type Answer<T> = Result<T, Error>;

/// What tells one server from the other.
pub(crate) trait Service {
    /// Gives the server's capabilities, beyond keeping documents in step.
    fn initialize(&mut self, client: &Client) -> Value;

    /// A document was opened or changed or, with `None`, closed.
    fn update(&mut self, uri: &Uri, document: Option<&Document>);

    /// Sends the diagnostics that have changed, whether through `update` or on the disk.
    fn publish(&mut self, client: &Client);

    fn answer(&mut self, method: &str, params: Value, client: &Client) -> Answer<Value>;
}

/// Serves standard input and output. Gives whether the client asked for the end, as it should.
pub(crate) fn serve(service: &mut dyn Service) -> std::io::Result<bool> {
    let messages = frames::read_in_background()?;
    let mut server = Server { service, client: Client::default(), stage: Stage::New, documents: Documents::default() };
    let (mut waiting, mut is_slow) = (None, false);
    loop {
        match waiting.take().map_or_else(|| messages.recv_timeout(POLL), Ok) {
            Ok(message) if has_method(&message, "exit") => break,
            Ok(message) => server.receive(message),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        waiting = messages.try_recv().ok();
        let is_outdated = waiting.as_ref().is_some_and(|next| has_method(next, "textDocument/didChange"));
        if server.stage == Stage::Running && !(is_slow && is_outdated) {
            let start = Instant::now();
            // The panic has been reported on standard error.
            let _ = survive(|| server.service.publish(&server.client));
            is_slow = start.elapsed() > SLOW;
        }
    }
    Ok(server.stage == Stage::ShutDown)
}

/// Gives a request its typed parameters, and its result back as JSON.
pub(super) fn typed<R: Request>(params: Value, answer: impl FnOnce(R::Params) -> Answer<R::Result>) -> Answer<Value> {
    let params = from_value(params).map_err(|fault| error(ErrorCodes::InvalidParams, fault.to_string()))?;
    serde_json::to_value(answer(params)?).map_err(|fault| error(ErrorCodes::InternalError, fault.to_string()))
}

pub(super) fn unknown_method(method: &str) -> Error {
    error(ErrorCodes::MethodNotFound, format!("unknown method `{method}`"))
}

/// A request that makes sense, but cannot be carried out. Editors show the reason.
pub(super) fn refusal(reason: String) -> Error {
    error(ErrorCodes::Custom(LspErrorCodes::RequestFailed.into()), reason)
}

fn error(code: ErrorCodes, message: impl Into<String>) -> Error {
    Error { code, message: message.into(), data: None }
}

fn has_method(message: &frames::Message, method: &str) -> bool {
    message.as_ref().is_ok_and(|message| message["method"] == method)
}

/// A bug that one request meets should not cost the user the server.
fn survive<T>(work: impl FnOnce() -> T) -> Answer<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| error(ErrorCodes::InternalError, "pegen-rs has met a bug"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

struct Server<'a> {
    service: &'a mut dyn Service,
    client: Client,
    stage: Stage,
    documents: Documents,
}

impl Server<'_> {
    fn receive(&mut self, message: frames::Message) {
        let message = match message {
            Ok(message) => message,
            Err(frames::Unreadable { fault, body }) => {
                self.documents.lose(&body);
                return self.client.respond(Id::Null, Err(error(ErrorCodes::ParseError, fault)));
            }
        };
        // No request of ours needs its answer.
        if message.get("result").is_some() || message.get("error").is_some() {
            return;
        }
        let id = from_value(message["id"].clone()).unwrap_or(Id::Null);
        match from_value(message.clone()).map(RequestObject::into_parts) {
            Ok((method, Some(id), params)) if !method.is_empty() => {
                let answer = survive(|| self.answer(&method, params.unwrap_or_default()));
                self.client.respond(id, answer.and_then(|answer| answer));
            }
            Ok((method, None, params)) if !method.is_empty() => {
                // The panic has been reported on standard error.
                let _ = survive(|| self.take_note(&method, &params.unwrap_or_default()));
            }
            _ => {
                self.documents.lose(&message.to_string());
                self.client.respond(id, Err(error(ErrorCodes::InvalidRequest, "this is not a JSON-RPC 2.0 request")));
            }
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer<Value> {
        match (self.stage, method) {
            (Stage::New, "initialize") => {
                (self.client, self.stage) = (Client::new(&params), Stage::Running);
                let mut capabilities = self.service.initialize(&self.client);
                capabilities["positionEncoding"] = self.client.encoding.name().into();
                // With whole texts, a message that is lost cannot put all later edits in the wrong place.
                capabilities["textDocumentSync"] = json!({ "openClose": true, "change": 1, "save": true });
                let about = json!({ "name": "pegen-rs", "version": env!("CARGO_PKG_VERSION") });
                Ok(json!({ "capabilities": capabilities, "serverInfo": about }))
            }
            (Stage::New, _) => Err(error(ErrorCodes::ServerNotInitialized, "`initialize` must come first")),
            (Stage::ShutDown, _) => Err(error(ErrorCodes::InvalidRequest, "the server is shut down")),
            (Stage::Running, "initialize") => Err(error(ErrorCodes::InvalidRequest, "the server is already running")),
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, _) => self.pass_on(method, params),
        }
    }

    fn pass_on(&mut self, method: &str, mut params: Value) -> Answer<Value> {
        if let Some(uri) = self.documents.named_in(&params) {
            params["textDocument"]["uri"] = json!(uri);
            self.refuse_blind_edits(method, uri)?;
        }
        self.service.answer(method, params, &self.client)
    }

    fn refuse_blind_edits(&self, method: &str, uri: Uri) -> Answer<()> {
        let own = (!self.documents.is_in_step(&uri)).then_some(uri);
        let unknown = match method {
            "textDocument/codeAction" | "textDocument/formatting" => own,
            "textDocument/rename" => own.or_else(|| self.documents.first_out_of_step()),
            _ => None,
        };
        match unknown {
            Some(Uri(uri)) => Err(refusal(format!("a change to {uri} was lost; change it again, or reopen it"))),
            None => Ok(()),
        }
    }

    fn take_note(&mut self, method: &str, params: &Value) {
        let uri = match method {
            _ if self.stage != Stage::Running => return,
            "textDocument/didOpen" => self.documents.open(params),
            "textDocument/didChange" => self.documents.change(params, self.client.encoding),
            "textDocument/didClose" => self.documents.close(params),
            _ => return,
        };
        match uri {
            Some(uri) => self.service.update(&uri, self.documents.get(&uri)),
            None => self.client.log(format!("ignored a {method} that is malformed, or whose document is not open")),
        }
    }
}
