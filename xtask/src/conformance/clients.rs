//! The parsers of protocols, as servers for real clients.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};
use pegen_rs::Builder;
use wait_timeout::ChildExt;

use super::program::compile;
use super::Report;
use crate::project::{root, scratch};

/// A client keeps its connection open until it has an answer, so a parser that waited for more would wait for ever.
const PATIENCE: Duration = Duration::from_secs(30);
const BODY_SIZES: [usize; 6] = [1, 100, 10_000, 65_536, 900_000, 5_000_000];
const ROUND_TRIPS: usize = 500;

/// One run of a client.
struct Exchange {
    arguments: String,
    input: Vec<u8>,
    /// What its output must end with.
    wanted: Vec<u8>,
}

impl Exchange {
    fn new(arguments: &str, input: &[u8], wanted: &[&[u8]]) -> Self {
        Exchange { arguments: arguments.to_string(), input: input.to_vec(), wanted: wanted.concat() }
    }

    /// The command has the arguments that say where the server is.
    fn succeeds(&self, client: &mut Command) -> Result<bool> {
        let folder = scratch("conformance")?;
        let (input, output) = (folder.join("client_input"), folder.join("client_output"));
        std::fs::write(&input, &self.input)?;
        client.args(self.arguments.split_whitespace()).stdin(File::open(input)?).stdout(File::create(&output)?);
        let mut running = Running::start(client)?;
        let status = running.0.wait_timeout(PATIENCE)?;
        Ok(status.is_some_and(|status| status.success()) && std::fs::read(output)?.ends_with(&self.wanted))
    }
}

/// A process that ends with the check.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> Result<Self> {
        Ok(Running(command.spawn().with_context(|| format!("cannot run {}", command.get_program().display()))?))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub(super) fn redis(report: &mut Report) -> Result<()> {
    let commands = b"*2\r\n$4\r\nECHO\r\n$2\r\n\xff\x00\r\n".repeat(ROUND_TRIPS);
    let mut exchanges = vec![
        Exchange::new("PING", b"", &[b"PING\n"]),
        Exchange::new("", b"SET key \"\"\nSET key \"\\x00\\r\\n\\xff\"\n", &[b"\n\x00\r\n\xff\n"]),
        Exchange::new(&format!("-r {ROUND_TRIPS} ECHO é"), b"", &["é\n".repeat(ROUND_TRIPS).as_bytes()]),
        Exchange::new("--pipe", &commands, &[format!("errors: 0, replies: {ROUND_TRIPS}\n").as_bytes()]),
    ];
    for body in BODY_SIZES.map(binary_body) {
        exchanges.push(Exchange::new("-x SET key", &body, &[&body, b"\n"]));
    }
    let (_server, port) = serve("resp", include_str!("../../scripts/serve_resp.rs"))?;
    let client = ["redis-cli", "-h", "127.0.0.1", "-p", &port];
    require("resp.gram: redis-cli gets each answer", &client, &exchanges, report)
}

pub(super) fn curl(report: &mut Report) -> Result<()> {
    let gets = String::from_iter((1..=ROUND_TRIPS).map(|count| format!("{count} GET /page?a=%20 none\n")));
    let mut exchanges = vec![Exchange::new("--data-binary @-", b"", &[b"1 POST / whole\n"])];
    for body in BODY_SIZES.map(binary_body) {
        exchanges.push(Exchange::new("--data-binary @-", &body, &[b"1 POST / whole\n", &body]));
        exchanges.push(Exchange::new("--upload-file -", &body, &[b"1 PUT / chunked\n", &body]));
    }
    let (_server, port) = serve("http", include_str!("../../scripts/serve_http.rs"))?;
    let url = format!("http://127.0.0.1:{port}/");
    let more_urls = format!(" {url}").repeat(ROUND_TRIPS - 1);
    exchanges.push(Exchange::new(&format!("--request-target /page?a=%20{more_urls}"), b"", &[gets.as_bytes()]));
    // With `Expect`, curl would hold back a large body for an answer to a request that is not yet complete.
    let client = ["curl", "--disable", "--silent", "--show-error", "--noproxy", "*", "--header", "Expect:", &url];
    require("http.gram: curl gets each answer", &client, &exchanges, report)
}

/// Starts a server with a bundled grammar's parser, and gives its port.
fn serve(grammar: &str, main: &str) -> Result<(Running, String)> {
    let parser = Builder::new(root().join(format!("grammars/{grammar}.gram"))).generate()?;
    let program = compile(&format!("{grammar}_server"), &parser, main)?;
    let mut server = Running::start(Command::new(program).stdout(Stdio::piped()))?;
    let output = server.0.stdout.take().context("the server has no output")?;
    let port = BufReader::new(output).lines().next().context("the server has not started")??;
    Ok((server, port))
}

fn require(claim: &str, client: &[&str], exchanges: &[Exchange], report: &mut Report) -> Result<()> {
    let mut count = 0;
    for exchange in exchanges {
        if exchange.succeeds(Command::new(client[0]).args(&client[1..]))? {
            count += 1;
        } else {
            println!("    {} {:.60}, with {} bytes of input", client[0], exchange.arguments, exchange.input.len());
        }
    }
    report.require_count(claim, count, exchanges.len(), exchanges.len());
    Ok(())
}

/// Random bytes, after some that look like the end of a record in either protocol.
fn binary_body(size: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(size as u64);
    b"\r\n0\r\n\r\n*1\r\n\x00\xff".iter().copied().chain(std::iter::repeat_with(|| random.u8(..))).take(size).collect()
}
