//! A small client. In a text, `‸` marks the cursor.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{channel, Receiver};
use std::time::Duration;

use serde_json::{json, Value};

use crate::support::Sandbox;

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub sandbox: Sandbox,
    pub capabilities: Value,
    /// What the server has shown to the user.
    pub messages: Vec<String>,
    /// The parameters of each `publishDiagnostics`, in order.
    pub published: Vec<Value>,
    /// How often the server has asked for new colours.
    pub refreshes: usize,
    server: Child,
    incoming: Receiver<Value>,
    diagnostics: HashMap<String, Vec<Value>>,
    texts: HashMap<String, String>,
    /// The last cursor, as the parameters of a request.
    cursor: Value,
    count: i64,
}

impl Editor {
    /// Serves `.gram` files, in a workspace with these files on the disk.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Editor::start(files, &[]).initialize(usual_offers())
    }

    pub fn start(files: &[(&str, &str)], options: &[&str]) -> Self {
        Editor::start_in("", files, options)
    }

    pub fn start_in(folder: &str, files: &[(&str, &str)], options: &[&str]) -> Self {
        let sandbox = Sandbox::new();
        files.iter().for_each(|(name, text)| _ = sandbox.write(name, text));
        let mut command = sandbox.pegen_command();
        command.current_dir(sandbox.path(folder));
        let mut server = command.arg("lsp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, incoming)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || while read_message(&mut output).is_some_and(|it| sender.send(it).is_ok()) {});
        let (capabilities, cursor, (messages, published, diagnostics, texts)) =
            (Value::Null, Value::Null, Default::default());
        Editor {
            sandbox,
            capabilities,
            messages,
            published,
            refreshes: 0,
            server,
            incoming,
            diagnostics,
            texts,
            cursor,
            count: 0,
        }
    }

    pub fn initialize(mut self, capabilities: Value) -> Self {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        self.capabilities = self.request("initialize", params).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.sandbox.path("").canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace(' ', "%20").replace('é', "%C3%A9")
    }

    /// Opens the file with this text, or changes it to that.
    pub fn edit(&mut self, name: &str, marked: &str) -> &mut Self {
        let (uri, text) = (self.uri(name), marked.replace('‸', ""));
        let before = marked.split('‸').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": column });
        self.cursor = json!({ "textDocument": { "uri": uri }, "position": position });
        self.count += 1;
        let document = json!({ "uri": uri, "languageId": "gram", "version": self.count, "text": text });
        match self.texts.insert(uri, text.clone()) {
            None => self.notify("textDocument/didOpen", json!({ "textDocument": document })),
            Some(_) => self.notify(
                "textDocument/didChange",
                json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
            ),
        }
        self
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(&self.uri(name));
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Asks about the cursor's place, with any further parameters.
    pub fn ask(&mut self, what: &str, more: Value) -> Result<Value, Value> {
        let mut params = self.cursor.clone();
        params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        self.request(&format!("textDocument/{what}"), params)
    }

    /// Those that are current, once the server has dealt with all that was sent.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("$/anything", Value::Null).unwrap_err();
        self.diagnostics.get(&self.uri(name)).cloned().unwrap_or_default()
    }

    /// Each diagnostic as its start and the first line of its message.
    pub fn problems(&mut self, name: &str) -> Vec<String> {
        let brief =
            |it: &Value| format!("{} {}", start(&it["range"]), it["message"].as_str().unwrap().lines().next().unwrap());
        self.diagnostics(name).iter().map(brief).collect()
    }

    /// Sends nothing, and waits until the server publishes this many diagnostics for the file by itself.
    pub fn await_diagnostics(&mut self, name: &str, count: usize) {
        while self.diagnostics.get(&self.uri(name)).map_or(0, Vec::len) != count {
            self.receive();
        }
    }

    /// The semantic tokens of the file with the cursor, as `TEXT:TYPE`.
    pub fn colours(&mut self) -> String {
        let found = self.ask("semanticTokens/full", json!({})).unwrap();
        let numbers: Vec<usize> = serde_json::from_value(found["data"].clone()).unwrap();
        let (text, (mut line, mut column, mut shown)) = (self.text(), (0, 0, Vec::new()));
        for token in numbers.chunks(5) {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let at = |column| offset(text, &json!({ "line": line, "character": column }));
            let kind = self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][token[3]].as_str().unwrap();
            shown.push(format!("{}:{kind}", &text[at(column)..at(column + token[2])]));
        }
        shown.join(" ")
    }

    /// That of the file with the cursor.
    pub fn text(&self) -> &str {
        &self.texts[self.cursor["textDocument"]["uri"].as_str().unwrap()]
    }

    /// `FILE LINE:COLUMN`.
    pub fn place(&self, location: &Value) -> String {
        let name = location["uri"].as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
        format!("{name} {}", start(&location["range"]))
    }

    /// The file's text after a workspace edit.
    pub fn after(&self, edit: &Value, name: &str) -> String {
        self.after_edits(&edit["changes"][self.uri(name)], name)
    }

    pub fn after_edits(&self, edits: &Value, name: &str) -> String {
        let mut text = self.texts.get(&self.uri(name)).cloned().unwrap_or_else(|| self.sandbox.read(name));
        for edit in edits.as_array().into_iter().flatten().rev() {
            let range = offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.count += 1;
        self.send(&json!({ "jsonrpc": "2.0", "id": self.count, "method": method, "params": params }).to_string());
        let mut response = self.response();
        assert_eq!(response["id"], self.count, "{response}");
        response.get("result").cloned().ok_or(response["error"].take())
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn response(&mut self) -> Value {
        loop {
            let message = self.receive();
            if message.get("method").is_none() {
                return message;
            }
        }
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }

    fn receive(&mut self) -> Value {
        let message = self.incoming.recv_timeout(PATIENCE).expect("the server is silent");
        let params = &message["params"];
        match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => {
                self.published.push(params.clone());
                let list = params["diagnostics"].as_array().unwrap().clone();
                self.diagnostics.insert(params["uri"].as_str().unwrap().to_string(), list);
            }
            Some("workspace/semanticTokens/refresh") => self.refreshes += 1,
            Some("window/showMessage") => self.messages.push(params["message"].as_str().unwrap().to_string()),
            _ => {}
        }
        message
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

fn usual_offers() -> Value {
    json!({ "textDocument": {
        "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
        "hover": { "contentFormat": ["markdown", "plaintext"] },
        "publishDiagnostics": { "relatedInformation": true },
        "rename": { "prepareSupport": true },
    } })
}

/// `LINE:COLUMN`, both from 0.
pub fn start(range: &Value) -> String {
    format!("{}:{}", range["start"]["line"], range["start"]["character"])
}

pub fn offset(text: &str, position: &Value) -> usize {
    let number = |name: &str| position[name].as_u64().unwrap() as usize;
    let line_start: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
    let units: Vec<u16> = text[line_start..].encode_utf16().take(number("character")).collect();
    line_start + String::from_utf16(&units).unwrap().len()
}

/// It is strict, so anything on standard output that is not the protocol fails a test.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&length| length > 0)?;
    let length: u64 = header.strip_prefix("Content-Length: ").unwrap().trim_end().parse().unwrap();
    let mut body = String::new();
    output.take(length + 2).read_to_string(&mut body).unwrap();
    serde_json::from_str(body.strip_prefix("\r\n")?).ok()
}
