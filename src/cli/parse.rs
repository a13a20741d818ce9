//! `pegen-rs parse`.

mod all;
mod folders;
mod records;

use std::cell::LazyCell;
use std::io::IsTerminal;
use std::path::PathBuf;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::input::{self, InputFile};
use super::terminal::{complain, print};
use super::tree_formats::{Format, Spans};
use super::{GrammarOptions, Status};
use crate::check::Checked;
use crate::context_free::{Allowance, Reading};
use crate::error::Error;
use crate::interpret::Interpreter;
use crate::notation::Notation;
use crate::runtime::input::DEFAULT_MAX_DEPTH;
use crate::runtime::report::snippet::visible;
use crate::runtime::tree::Tree;
use crate::tools::coverage::Coverage;
use folders::Listed;

/// Results wait in memory until those before them are printed, so files are taken this many per thread.
const FILES_PER_THREAD: usize = 16;

const EXAMPLES: &str = "Examples:
  echo '1 + 2' | pegen-rs parse calc.gram
  pegen-rs parse python.gram src --glob '*.py' -q --coverage
  echo '1 + 2 + 3' | pegen-rs parse calc.gram --all --format sexp";

/// Parse files with a grammar, without compiling it. Actions are ignored
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The grammar: a .gram, .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json file
    grammar: PathBuf,
    /// The files and folders to parse; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// In folders, take only the files that match, or with a leading `!` that do not; may be repeated
    #[arg(long, value_name = "PATTERN")]
    glob: Vec<String>,
    /// How to print each tree [default: tree; for a stream, sexp]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// With --format json: list the comments too
    #[arg(long)]
    comments: bool,
    /// List the alternatives, options and repeats that no accepted input uses
    #[arg(long, conflicts_with = "all")]
    coverage: bool,
    /// Reject input that is nested deeper than this many rule calls
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_DEPTH)]
    max_depth: usize,
    /// Print no trees
    #[arg(short, long)]
    quiet: bool,
    /// Read the grammar as context-free, and print each derivation
    #[arg(long)]
    all: bool,
    /// With --all: print at most this many derivations
    #[arg(long, value_name = "N", default_value_t = 10, requires = "all")]
    limit: usize,
    /// With --all: print only the number of derivations, or `infinite`
    #[arg(long, requires = "all")]
    count: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

impl Arguments {
    fn format(&self, grammar: &Checked) -> Format {
        self.format.unwrap_or(if grammar.settings.stream.is_some() { Format::Sexp } else { Format::Tree })
    }

    /// `offset` is where the tree's text starts in the file.
    fn render(&self, tree: &Tree<'_>, grammar: &Checked, offset: u64) -> String {
        let spans = || Spans::new(tree.source(), offset, grammar.settings.bytes.is_some());
        self.format(grammar).render(tree, self.comments, spans)
    }
}

/// What one file came to.
struct Report {
    status: Status,
    output: String,
    messages: Vec<String>,
    /// The text, if the grammar rejected it.
    rejected: Option<String>,
}

struct Job<'a> {
    arguments: &'a Arguments,
    grammar: &'a Checked,
    interpreter: Interpreter,
    coverage: Option<Coverage<'a>>,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    if arguments.comments && !matches!(arguments.format, Some(Format::Json)) {
        return Err(Error::Usage("--comments needs --format json".into()).into());
    }
    let grammar = arguments.options.load_without_actions(&arguments.grammar)?;
    let files = &folders::list(&arguments.files, &arguments.glob)?;
    if arguments.all {
        return all::run(arguments, &grammar, files);
    }
    let interpreter = Interpreter::new(&grammar)?;
    let job = Job {
        arguments,
        grammar: &grammar,
        interpreter,
        coverage: arguments.coverage.then(|| Coverage::new(&grammar)),
    };
    let (worst, failed, is_open) =
        if grammar.settings.stream.is_some() { records::run(&job, files)? } else { parse_files(&job, files)? };
    show_warnings(&grammar, worst);
    summarize(arguments, files.len(), failed, is_open);
    print(&job.coverage.map_or(String::new(), |coverage| coverage.report()))?;
    Ok(worst)
}

/// Gives the worst status, how many files have failed, and whether anyone still reads the output.
fn parse_files(job: &Job<'_>, files: &[Listed]) -> anyhow::Result<(Status, usize, bool)> {
    let is_batch = files.len() > 1;
    // The bar draws itself only on a terminal.
    let progress = if is_batch { ProgressBar::new(files.len() as u64) } else { ProgressBar::hidden() };
    progress.set_style(ProgressStyle::with_template("{bar:40} {pos}/{len} files")?);
    // One file needs no threads, and where none can be started the files are taken in turn.
    let pool = is_batch.then(|| rayon::ThreadPoolBuilder::new().stack_size(8 << 20).build().ok()).flatten();
    let (mut worst, mut failed, mut is_open) = (Status::Success, 0, true);
    let (reading, mut allowance) = (LazyCell::new(|| Reading::new(job.grammar)), Allowance::default());
    for batch in files.chunks(pool.as_ref().map_or(1, |pool| pool.current_num_threads() * FILES_PER_THREAD)) {
        let parse = |file: &Listed| {
            let report = job.parse_listed(file);
            progress.inc(1);
            report
        };
        let reports: Vec<Report> = match &pool {
            Some(pool) => pool.install(|| batch.par_iter().with_max_len(1).map(parse).collect()),
            None => batch.iter().map(parse).collect(),
        };
        for mut report in reports {
            // Done in turn, so that which files the allowance covers does not depend on the threads.
            if let Some(notes) = report.rejected.take().and_then(|text| reading.explain(&text, &mut allowance)) {
                report.messages.insert(1, notes);
            }
            (worst, failed) = (worst.max(report.status), failed + usize::from(report.status != Status::Success));
            // A closed output does not end the run, because the exit status speaks for every file.
            is_open &= progress.suspend(|| show(&report))?;
        }
    }
    progress.finish_and_clear();
    Ok((worst, failed, is_open))
}

/// A warning about the grammar often says why an input was rejected.
pub(super) fn show_warnings(grammar: &Checked, worst: Status) {
    if worst == Status::Rejected {
        grammar.rendered_warnings().iter().for_each(|warning| complain(warning));
    }
}

/// The grammars in standards often leave the blanks between tokens unsaid.
fn note_on_blank(grammar: &Checked, text: &str, error: usize) -> Option<String> {
    let file = &grammar.sources.files[0];
    let is_at_blank = text.get(error..)?.starts_with(char::is_whitespace);
    let note = "an .ebnf file skips no white space, unless `@terminals` stands before the rules that are its tokens";
    (is_at_blank && grammar.settings.scannerless && Notation::of(file) == Notation::Ebnf)
        .then(|| format!("{}: note: {note}", visible(&file.name)))
}

fn summarize(arguments: &Arguments, count: usize, failed: usize, is_output_open: bool) {
    // Nobody knows beforehand how many files a folder has.
    let has_folder = arguments.files.iter().any(|path| folders::is_folder(path));
    let tells_of_success = is_output_open && (!arguments.quiet || std::io::stderr().is_terminal());
    if has_folder || (count > 1 && (failed > 0 || tells_of_success)) {
        let plural = if count == 1 { "" } else { "s" };
        complain(&format!("{count} file{plural}: {} parsed, {failed} failed", count - failed));
    }
}

fn read(file: &Listed, grammar: &Checked) -> Result<InputFile, (Status, String)> {
    input::read(file.as_ref().map_err(|message| (Status::Trouble, message.clone()))?, grammar)
}

/// Gives whether anyone still reads the output.
fn show(report: &Report) -> anyhow::Result<bool> {
    let is_open = print(&report.output)?;
    report.messages.iter().for_each(|message| complain(message));
    Ok(is_open)
}

impl Job<'_> {
    fn parse_listed(&self, file: &Listed) -> Report {
        match read(file, self.grammar) {
            Ok(file) => self.parse(file),
            Err((status, message)) => Report { status, output: String::new(), messages: vec![message], rejected: None },
        }
    }

    fn parse(&self, file: InputFile) -> Report {
        let (tree, errors) = self.interpreter.parse(self.grammar, &file.text, self.arguments.max_depth, true);
        if let Some(coverage) = self.coverage.as_ref().filter(|_| errors.is_empty()) {
            coverage.add(&file.text);
        }
        let mut messages = Vec::from_iter(errors.iter().map(|error| error.render(&file.name, &file.text)));
        messages.extend(errors.first().and_then(|error| note_on_blank(self.grammar, &file.text, error.span().start)));
        Report {
            status: if errors.is_empty() { Status::Success } else { Status::Rejected },
            output: tree
                .filter(|_| !self.arguments.quiet)
                .map_or(String::new(), |tree| self.arguments.render(&tree, self.grammar, 0)),
            messages,
            rejected: (!errors.is_empty()).then_some(file.text),
        }
    }
}
