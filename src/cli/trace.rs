//! `pegen-rs trace`.

use std::io::{self, BufWriter};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use clap::Args;

use super::input::{self, InputFile};
use super::terminal::{complain, emit, is_still_open, print, wants_colour};
use super::{GrammarOptions, Status};
use crate::check::Checked;
use crate::context_free::{Allowance, Reading};
use crate::diagnostic::closest;
use crate::grammar::Rule;
use crate::interpret::Interpreter;
use crate::render::trace::repairs::Repairs;
use crate::render::trace::{log, page, stats, Tracer};
use crate::runtime::input::DEFAULT_MAX_DEPTH;
use crate::runtime::report::error::ParseError;
use crate::runtime::report::snippet::visible;

const EXAMPLES: &str = "Examples:
  echo '1 + 2' | pegen-rs trace calc.gram                Log each rule that is tried
  pegen-rs trace calc.gram input.txt --rule sum,atom     Only these rules
  pegen-rs trace calc.gram input.txt --depth 3           Only the outer three levels
  pegen-rs trace calc.gram input.txt --stats             Find the rules that waste the most work
  pegen-rs trace calc.gram input.txt --html trace.html   Step through the parse in a browser";

/// Show how a parse goes, rule by rule. Actions are ignored
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The grammar: a .gram, .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json file
    grammar: PathBuf,
    /// The file to parse; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Show only these rules, in the log or the table
    #[arg(long, value_name = "RULE", value_delimiter = ',', conflicts_with = "html")]
    rule: Vec<String>,
    /// Log only the calls that are nested at most this deep; the start rule is at 1
    #[arg(long, value_name = "N", conflicts_with_all = ["html", "stats"])]
    depth: Option<usize>,
    /// Log the terminals that each rule tries, too
    #[arg(long, conflicts_with_all = ["html", "stats"])]
    terminals: bool,
    /// In place of the log, print each rule's calls, memo hits and wasted work
    #[arg(long)]
    stats: bool,
    /// In place of the log, write a page that steps through the parse
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Cut the page's trace after this many steps
    #[arg(long, value_name = "N", default_value = "100000", requires = "html")]
    max_steps: NonZeroUsize,
    /// Reject input that is nested deeper than this many rule calls
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_DEPTH)]
    max_depth: usize,
    #[command(flatten)]
    options: GrammarOptions,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let mut grammar = arguments.options.load_without_actions(&arguments.grammar)?;
    // Of a stream, the first record is traced.
    grammar.settings.prefix = grammar.settings.prefix_or_stream();
    let interpreter = Interpreter::new(&grammar)?;
    let rules = chosen_rules(&grammar, &arguments.rule)?;
    if let Some(output) = &arguments.html {
        ensure!(!is_same_file(output, &arguments.file), "the output {} would overwrite the input", output.display());
    }
    let file = match input::read(&arguments.file, &grammar) {
        Ok(file) => file,
        Err((status, message)) => {
            complain(&message);
            return Ok(status);
        }
    };
    let errors = interpreter.parse(&grammar, &file.text, arguments.max_depth, true).1;
    let messages = messages(&grammar, &file, &errors);

    let repaired = interpreter.repair(&grammar, &file.text, arguments.max_depth).filter(|_| !errors.is_empty());
    let repairs = repaired.map(|repaired| Repairs::new(repaired, &grammar, interpreter.samples()));
    let mut tracer = Tracer::new(&mut grammar, &file.text, arguments.max_depth);
    if arguments.stats {
        print(&stats::table(&tracer, &rules))?;
    } else if arguments.html.is_none() {
        let out = io::stdout().lock();
        let depth = arguments.depth.unwrap_or(usize::MAX);
        let options = log::Options { rules, depth, terminals: arguments.terminals, is_coloured: wants_colour(&out) };
        let mut out = BufWriter::new(out);
        is_still_open(log::write(&tracer, &options, &mut out))?;
        if let Some(repairs) = &repairs {
            tracer.turn_to(repairs);
            is_still_open(
                log::write_repairs(&tracer, &mut out).and_then(|()| log::write(&tracer, &options, &mut out)),
            )?;
        }
    }
    if let Some(output) = &arguments.html {
        if let Some(repairs) = &repairs {
            tracer.turn_to(repairs);
        }
        let page = page::render(&tracer, &file.name, errors.first(), arguments.max_steps.get())?;
        emit(&page, Some(output), &grammar)?;
    }
    messages.iter().for_each(|message| complain(message));
    let status = if errors.is_empty() { Status::Success } else { Status::Rejected };
    super::parse::show_warnings(&grammar, status);
    Ok(status)
}

/// What `parse` says of the input: its errors, with notes after the first if ordered choice is to blame.
fn messages(grammar: &Checked, file: &InputFile, errors: &[ParseError]) -> Vec<String> {
    let mut rendered = errors.iter().map(|error| error.render(&file.name, &file.text));
    let Some(first) = rendered.next() else { return Vec::new() };
    let notes = Reading::new(grammar).explain(&file.text, &mut Allowance::default());
    std::iter::once(first).chain(notes).chain(rendered).collect()
}

/// For each rule, whether `--rule` lets it through. A name stands for every copy of a rule with parameters.
fn chosen_rules(grammar: &Checked, names: &[String]) -> anyhow::Result<Vec<bool>> {
    let known = || grammar.rules.iter().map(|rule| rule.name.text.as_str());
    if let Some(unknown) = names.iter().find(|&name| !known().any(|known| known == name)) {
        let advice = closest(unknown, known()).map_or(String::new(), |meant| format!("; did you mean `{meant}`?"));
        bail!(visible(&format!("the grammar has no rule `{unknown}`{advice}")));
    }
    let is_chosen = |rule: &Rule| names.is_empty() || names.contains(&rule.name.text);
    Ok(grammar.rules.iter().map(is_chosen).collect())
}

fn is_same_file(output: &Path, input: &Path) -> bool {
    let resolve = |path: &Path| path.canonicalize().ok().filter(|found| path != "-" && found.is_file());
    resolve(output).is_some_and(|output| Some(output) == resolve(input))
}
