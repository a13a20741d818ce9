//! As much of an editor as it takes to time a language server.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};
use serde_json::{json, Value};

use crate::project::release_binary;

const URI: &str = "untitled:benchmark";

/// It has one file open.
pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    version: usize,
}

impl Client {
    pub fn open(options: &[&str], uri: Option<String>, text: &str) -> Result<Self> {
        let mut command = Command::new(release_binary()?);
        let mut server = command.arg("lsp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(server.stdout.take().context("the server has no output")?);
        let mut client = Client { server, output, uri: uri.unwrap_or(URI.into()), version: 0 };
        client.send(json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }))?;
        client.receive()?;
        let document = json!({ "uri": client.uri, "languageId": "", "version": 0, "text": text });
        client.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }))?;
        client.receive()?;
        Ok(client)
    }

    /// Gives the diagnostics of the new text.
    pub fn change(&mut self, text: &str) -> Result<Vec<Value>> {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }))?;
        let published = self.receive()?["params"].take();
        let diagnostics = published["diagnostics"].as_array().filter(|_| published["version"] == self.version);
        diagnostics.cloned().with_context(|| format!("these are not the diagnostics of the change: {published}"))
    }

    /// Asks about the file, with the cursor at the start of a line.
    pub fn ask(&mut self, method: &str, line: usize) -> Result<Value> {
        let params = json!({ "textDocument": { "uri": self.uri }, "position": { "line": line, "character": 0 } });
        self.send(json!({ "id": 2, "method": format!("textDocument/{method}"), "params": params }))?;
        Ok(self.receive()?["result"].take())
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = "2.0".into();
        let (body, input) = (message.to_string(), self.server.stdin.as_mut().context("the server has no input")?);
        Ok(write!(input, "Content-Length: {}\r\n\r\n{body}", body.len())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        let length: u64 =
            header.trim_start_matches("Content-Length:").trim().parse().context("the server has stopped")?;
        let mut body = Vec::new();
        // The blank line after the header is white space to JSON.
        self.output.by_ref().take(length + 2).read_to_end(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

impl Drop for Client {
    /// Waiting closes the server's input, which ends it.
    fn drop(&mut self) {
        let _ = self.server.wait();
    }
}
