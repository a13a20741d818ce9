//! Prints a port of the loopback interface, and there answers each command with its last argument.

mod parser;

use std::io::{self, Write};
use std::net::TcpListener;

use parser::{Records, Value};

fn main() -> io::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    println!("{}", listener.local_addr()?.port());
    for socket in listener.incoming() {
        let socket = socket?;
        let mut commands = Records::new(&socket);
        while let Some(command) = commands.next_record() {
            let Value::Array(arguments) = command.map_err(io::Error::other)? else { panic!("this is no command") };
            let Some(Value::Bulk(last)) = arguments.last() else { panic!("this is no argument") };
            (&socket).write_all(&[format!("${}\r\n", last.len()).as_bytes(), last, b"\r\n"].concat())?;
        }
    }
    Ok(())
}
