//! The time from a change to `python.gram` until the language server's diagnostics have arrived.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, Command, Stdio};
use std::time::Instant;

use anyhow::{ensure, Context, Result};
use serde_json::{json, Value};

use super::python_grammar;
use crate::project::release_binary;

const CHANGES: usize = 41;

pub fn run() -> Result<()> {
    let grammar = python_grammar()?;
    let (uri, text) = (format!("file://{}", grammar.display()), std::fs::read_to_string(&grammar)?);
    let mut server = Command::new(release_binary()?).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut input = server.stdin.take().context("the server has no input")?;
    let mut output = BufReader::new(server.stdout.take().context("the server has no output")?);
    send(&mut input, json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }))?;
    receive(&mut output)?;
    let document = json!({ "uri": uri, "languageId": "gram", "version": 0, "text": text });
    send(&mut input, json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }))?;
    receive(&mut output)?;

    println!("| Diagnostics for python.gram | Median, ms | Slowest, ms |\n|---|--:|--:|");
    let mut version = 0;
    for (name, item, is_faulty) in [("after a sound change", "NAME", false), ("after a faulty one", "nothing", true)] {
        let mut times = Vec::new();
        for _ in 0..CHANGES {
            version += 1;
            let changes = [json!({ "text": format!("{text}\nadded_{version}: {item}\n") })];
            let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes });
            let start = Instant::now();
            send(&mut input, json!({ "method": "textDocument/didChange", "params": params }))?;
            let published = receive(&mut output)?["params"].take();
            times.push(start.elapsed().as_secs_f64() * 1e3);
            let has_error = published["diagnostics"][0]["severity"] == 1;
            ensure!(published["version"] == version && has_error == is_faulty, "wrong diagnostics: {published}");
        }
        times.sort_by(f64::total_cmp);
        println!("| {name} | {:.0} | {:.0} |", times[CHANGES / 2], times[CHANGES - 1]);
    }
    drop(input);
    server.wait()?;
    Ok(())
}

fn send(input: &mut ChildStdin, mut message: Value) -> Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    Ok(write!(input, "Content-Length: {}\r\n\r\n{body}", body.len())?)
}

fn receive(output: &mut impl BufRead) -> Result<Value> {
    let mut header = String::new();
    output.read_line(&mut header)?;
    let length: u64 = header.trim_start_matches("Content-Length:").trim().parse().context("the server has stopped")?;
    let mut body = Vec::new();
    // The blank line after the header is white space to JSON.
    output.take(length + 2).read_to_end(&mut body)?;
    Ok(serde_json::from_slice(&body)?)
}
