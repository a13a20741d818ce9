//! The program that `--main` adds.
#![cfg(not(omit = "main"))]

pub(crate) mod records;

use core::fmt;
use std::io;
use std::io::Write;
use std::path::Path;
use std::path::PathBuf;
use std::process::ExitCode;

use super::decode::{decode, read_limited};
use super::input::{DEFAULT_MAX_DEPTH, MAX_INPUT};
use super::report::error::ParseError;
use crate::runtime::Str;

const USAGE: &str = "usage: [-q] [--max-depth N] [FILE...]
Parses each FILE, or standard input, and prints the result on a line.";

/// Parses a text within a depth limit and hands the result, if there is one, to the callback.
pub(crate) type ParseText = fn(&Str, usize, &mut dyn FnMut(fmt::Arguments<'_>)) -> Vec<ParseError>;

struct Arguments {
    quiet: bool,
    help: bool,
    max_depth: usize,
    files: Vec<PathBuf>,
}

/// Standard output, and what has become of it.
pub(crate) struct Printer {
    out: io::BufWriter<io::StdoutLock<'static>>,
    is_quiet: bool,
    pub(crate) fault: Option<io::Error>,
}

impl Printer {
    pub(crate) fn new(is_quiet: bool) -> Self {
        Printer { out: io::BufWriter::new(io::stdout().lock()), is_quiet, fault: None }
    }

    pub(crate) fn print_line(&mut self, result: fmt::Arguments<'_>) {
        if !self.is_quiet && self.fault.is_none() {
            self.fault = writeln!(self.out, "{result}").err();
        }
    }

    pub(crate) fn flush_lines(&mut self) {
        self.fault = self.fault.take().or_else(|| self.out.flush().err());
    }
}

/// Exits with 0 if every input parses, 1 if one is rejected, and 2 for wrong usage or I/O. `parse` gets a file or
/// `None` for standard input, its name and the limit on depth, and gives such a status.
pub(crate) fn run_command(parse: impl Fn(Option<&Path>, &str, usize, &mut Printer) -> u8) -> ExitCode {
    let arguments = match read_arguments() {
        Ok(arguments) => arguments,
        Err(fault) => return ExitCode::from(complain(2, format_args!("error: {fault}\n{USAGE}"))),
    };
    if arguments.help {
        return ExitCode::from(if writeln!(io::stdout(), "{USAGE}").is_ok() { 0 } else { 2 });
    }
    let (mut printer, mut status) = (Printer::new(arguments.quiet), 0);
    for path in &arguments.files {
        let file = (path != Path::new("-")).then_some(path.as_path());
        let name = file.map_or("<stdin>".into(), Path::to_string_lossy);
        status = status.max(parse(file, &name, arguments.max_depth, &mut printer));
        // After a closed pipe the other files are still parsed, because the status speaks for them all.
        if let Some(fault) = printer.fault.as_ref().filter(|fault| fault.kind() != io::ErrorKind::BrokenPipe) {
            return ExitCode::from(complain(2, format_args!("error: cannot write the result: {fault}")));
        }
    }
    ExitCode::from(status)
}

/// Runs `job` with room for `Debug` and `Drop`, which recurse through the values of actions.
pub(crate) fn with_large_stack(job: fn() -> ExitCode) -> ExitCode {
    for megabytes in [512, 64] {
        if let Ok(thread) = std::thread::Builder::new().stack_size(megabytes << 20).spawn(job) {
            return thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    }
    job()
}

pub(crate) fn parse_file(
    file: Option<&Path>,
    name: &str,
    max_depth: usize,
    printer: &mut Printer,
    parse: ParseText,
) -> u8 {
    let limit = MAX_INPUT >> 20;
    let source = match read_limited(file, MAX_INPUT) {
        Ok(Some(bytes)) => bytes,
        Ok(None) => {
            return complain(1, format_args!("{name}: error: the input is larger than the limit of {limit} MiB"))
        }
        Err(fault) => return complain(2, format_args!("error: cannot read {name}: {fault}")),
    };
    #[cfg(not(omit = "utf8"))]
    let source = match decode(source) {
        Ok(source) => source,
        Err(fault) => return complain(1, format_args!("{}", fault.error.render(name, &fault.readable))),
    };
    let errors = parse(&source, max_depth, &mut |result| printer.print_line(result));
    printer.flush_lines();
    errors.iter().fold(0, |_, error| complain(1, format_args!("{}", error.render(name, &source))))
}

fn read_arguments() -> Result<Arguments, String> {
    let mut arguments = Arguments { quiet: false, help: false, max_depth: DEFAULT_MAX_DEPTH, files: Vec::new() };
    let depth = |value: Option<&str>| value.and_then(|value| value.parse().ok()).ok_or("--max-depth takes a number");
    let mut words = std::env::args_os().skip(1);
    while let Some(word) = words.next() {
        match word.to_str().unwrap_or("") {
            "-q" | "--quiet" => arguments.quiet = true,
            "-h" | "--help" => arguments.help = true,
            "--" => arguments.files.extend(words.by_ref().map(PathBuf::from)),
            "--max-depth" => arguments.max_depth = depth(words.next().unwrap_or_default().to_str())?,
            flag if flag.starts_with("--max-depth=") => arguments.max_depth = depth(flag.split('=').nth(1))?,
            flag if flag.starts_with('-') && flag != "-" => return Err(format!("unknown option {flag}")),
            _ => arguments.files.push(word.into()),
        }
    }
    if arguments.files.is_empty() {
        arguments.files.push("-".into());
    }
    Ok(arguments)
}

pub(crate) fn say(message: &str) {
    complain(0, format_args!("{message}"));
}

pub(crate) fn complain(status: u8, message: fmt::Arguments<'_>) -> u8 {
    // With standard error closed, the status is all that is left to say it.
    let _ = writeln!(io::stderr(), "{message}");
    status
}
