//! Prints a port of the loopback interface, and there answers each request with a line about it, and its body.

mod parser;

use std::io::{self, Write};
use std::net::TcpListener;

use parser::{Body, Records};

fn main() -> io::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    println!("{}", listener.local_addr()?.port());
    for socket in listener.incoming() {
        let (socket, mut count) = (socket?, 0);
        let mut requests = Records::new(&socket);
        while let Some(request) = requests.next_record() {
            let request = request.map_err(io::Error::other)?;
            let (framing, body) = match request.body {
                Body::None => ("none", Vec::new()),
                Body::Whole(bytes) => ("whole", bytes.to_vec()),
                Body::Chunked(chunks, _) => ("chunked", chunks.concat()),
            };
            count += 1;
            let line = format!("{count} {} {} {framing}\n", request.method.escape_ascii(), request.target.escape_ascii());
            let head = format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{line}", line.len() + body.len());
            (&socket).write_all(&[head.as_bytes(), &body].concat())?;
        }
    }
    Ok(())
}
