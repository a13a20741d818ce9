//! Prints the records of a stream as they come.
#![cfg(not(omit = "stream"))]

use core::cell::Cell;
use core::cell::RefCell;
use core::fmt;
use std::io;
use std::path::Path;

use super::{complain, Printer};
use crate::runtime::report::error::ParseError;
use crate::runtime::Str;

/// A file or standard input, and where its records go.
pub(crate) struct Pipeline<'a> {
    name: &'a str,
    reader: RefCell<Box<dyn io::Read>>,
    printer: RefCell<&'a mut Printer>,
    status: Cell<u8>,
}

impl Pipeline<'_> {
    pub(crate) fn print_record(&self, record: fmt::Arguments<'_>) {
        self.printer.borrow_mut().print_line(record);
    }

    /// `say` writes the message.
    pub(crate) fn report(&self, error: &ParseError, text: &Str, say: fn(&str)) {
        self.printer.borrow_mut().flush_lines();
        self.status.set(self.status.get().max(if error.failed_read.is_some() { 2 } else { 1 }));
        say(&error.render(self.name, text));
    }

    /// A stream may never end, so it is not read on once nobody reads the results.
    pub(crate) fn is_wanted(&self) -> bool {
        self.printer.borrow().fault.is_none()
    }
}

/// What is printed goes out before each read, since that may wait.
impl io::Read for &Pipeline<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.printer.borrow_mut().flush_lines();
        self.reader.borrow_mut().read(buffer)
    }
}

/// Gives the exit status. `read` reads the records from the pipeline, and tells it of each.
pub(crate) fn parse_stream(
    file: Option<&Path>,
    name: &str,
    printer: &mut Printer,
    read: impl FnOnce(&Pipeline<'_>),
) -> u8 {
    let reader: Box<dyn io::Read> = match file.map(std::fs::File::open) {
        None => Box::new(io::stdin().lock()),
        Some(Ok(file)) => Box::new(file),
        Some(Err(fault)) => return complain(2, format_args!("error: cannot read {name}: {fault}")),
    };
    let pipeline = Pipeline { name, reader: reader.into(), printer: printer.into(), status: 0.into() };
    read(&pipeline);
    pipeline.printer.borrow_mut().flush_lines();
    pipeline.status.get()
}
