//! Cuts standard input into messages, and frames those that go out.
//!
//! The readers of the protocol crates give up at a bad header. This one goes on at the next good one.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{channel, Receiver};

use serde_json::Value;

use super::stand_ins;

const LENGTH_HEADER: &str = "content-length:";
/// A longer message is taken for a mistake in its header.
const LONGEST: u64 = 1 << 30;

pub(super) type Message = Result<Value, Unreadable>;

pub(super) struct Unreadable {
    pub(super) fault: String,
    pub(super) body: String,
}

/// The channel closes at the end of the input.
pub(super) fn read_in_background() -> io::Result<Receiver<Message>> {
    let (sender, receiver) = channel();
    std::thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(message)) = read(&mut input) {
            if sender.send(message).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
        // What is left of a broken message may stand before the header, on the same line.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok().filter(|&length| length <= LONGEST);
        }
    }
    let Some(length) = length else {
        return Ok(Some(Err(Unreadable {
            fault: "the message has no valid Content-Length".into(),
            body: String::new(),
        })));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    let body = stand_ins::put_into_json(&body);
    Ok(Some(serde_json::from_str(&body).map_err(|fault| Unreadable { fault: fault.to_string(), body })))
}

pub(super) fn write(body: &str) {
    let mut out = io::stdout().lock();
    // If the client has gone, the end of the input is about to end the server.
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}
