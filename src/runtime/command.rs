//! The program that `--main` adds.
#![cfg(not(omit = "main"))]

use core::fmt;
use std::io;
use std::io::Write;
use std::path::Path;
use std::path::PathBuf;
use std::process::ExitCode;

use super::decode::{decode, read_limited};
use super::input::{DEFAULT_MAX_DEPTH, MAX_INPUT};
use super::report::error::ParseError;

const USAGE: &str = "usage: [-q] [--max-depth N] [FILE...]
Parses each FILE, or standard input, and prints the result on a line.";

/// Parses a text within a depth limit and hands the result, if there is one, to the callback.
pub(crate) type ParseText = fn(&str, usize, &mut dyn FnMut(fmt::Arguments<'_>)) -> Vec<ParseError>;

struct Arguments {
    quiet: bool,
    help: bool,
    max_depth: usize,
    files: Vec<PathBuf>,
}

/// Exits with 0 if every input parses, 1 if one is rejected, and 2 for wrong usage or I/O.
pub(crate) fn run_command(parse: ParseText) -> ExitCode {
    let arguments = match read_arguments() {
        Ok(arguments) => arguments,
        Err(fault) => return ExitCode::from(complain(2, format_args!("error: {fault}\n{USAGE}"))),
    };
    let mut out = io::BufWriter::new(io::stdout().lock());
    if arguments.help {
        return ExitCode::from(if writeln!(out, "{USAGE}").is_ok() { 0 } else { 2 });
    }
    let (mut status, mut prints) = (0, !arguments.quiet);
    for path in &arguments.files {
        let mut written = Ok(());
        status = status.max(parse_file(path, arguments.max_depth, parse, &mut |result| {
            if prints {
                written = writeln!(out, "{result}").and_then(|()| out.flush());
            }
        }));
        match written {
            Ok(()) => {}
            // The other files are still parsed, because the status speaks for them all.
            Err(fault) if fault.kind() == io::ErrorKind::BrokenPipe => prints = false,
            Err(fault) => return ExitCode::from(complain(2, format_args!("error: cannot write the result: {fault}"))),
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

fn parse_file(path: &Path, max_depth: usize, parse: ParseText, print: &mut dyn FnMut(fmt::Arguments<'_>)) -> u8 {
    let file = (path != Path::new("-")).then_some(path);
    let name = file.map_or("<stdin>".into(), Path::to_string_lossy);
    let limit = MAX_INPUT >> 20;
    let source = match read_limited(file, MAX_INPUT).map(|bytes| bytes.map(decode)) {
        Ok(Some(Ok(source))) => source,
        Ok(Some(Err(fault))) => return complain(1, format_args!("{}", fault.error.render(&name, &fault.readable))),
        Ok(None) => {
            return complain(1, format_args!("{name}: error: the input is larger than the limit of {limit} MiB"))
        }
        Err(fault) => return complain(2, format_args!("error: cannot read {name}: {fault}")),
    };
    let errors = parse(&source, max_depth, print);
    errors.iter().fold(0, |_, error| complain(1, format_args!("{}", error.render(&name, &source))))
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

fn complain(status: u8, message: fmt::Arguments<'_>) -> u8 {
    // With standard error closed, the status is all that is left to say it.
    let _ = writeln!(io::stderr(), "{message}");
    status
}
