//! `pegen-rs test`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;

use super::diff::short_diff;
use super::input::text_for;
use super::saved::SavedText;
use super::terminal::{complain, print};
use super::{report, GrammarOptions, Status};
use crate::check::Checked;
use crate::editor::format::line_end_of;
use crate::error::Error;
use crate::interpret::{Interpreter, Limits};
use crate::runtime::input::{DEFAULT_MAX_DEPTH, MAX_INPUT};
use crate::runtime::report::error::ParseError;
use crate::runtime::report::lines::Lines;
use crate::tools::coverage::Coverage;
use crate::tools::examples::{self, Outcome};

const EXAMPLES: &str = r#"An example in sum.tests, for the grammar `sum: sum '+' NUMBER | NUMBER`:
  ===
  A sum
  ===
  1 + 2
  ---
  (sum (sum "1") "+" "2")

The input has no blank lines around it, and no last line end.
Each error is a line LINE:COLUMN in the result, perhaps with `: ` and a part of its message."#;

/// Run a grammar's examples, without compiling it. Actions are ignored
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The grammar: a .gram, .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json file
    grammar: PathBuf,
    /// The files of examples; by default the grammar's file with the extension .tests
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write what each failing example gives into its file
    #[arg(long)]
    update: bool,
    /// List the alternatives, options and repeats that no accepted example uses
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

struct Tester<'a> {
    grammar: &'a Checked,
    interpreter: Interpreter,
    coverage: Option<Coverage<'a>>,
    updates: bool,
    passed: usize,
    failed: usize,
    updated: usize,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let grammar = &arguments.options.load_without_actions(&arguments.grammar)?;
    let interpreter = Interpreter::new(grammar)?;
    let (coverage, updates) = (arguments.coverage.then(|| Coverage::new(grammar)), arguments.update);
    let mut tester = Tester { grammar, interpreter, coverage, updates, passed: 0, failed: 0, updated: 0 };
    let beside_grammar = [arguments.grammar.with_extension("tests")];
    let mut worst = Status::Success;
    for path in if arguments.files.is_empty() { &beside_grammar[..] } else { &arguments.files } {
        worst = worst.max(tester.run_file(path).unwrap_or_else(|error| report(&error)));
    }
    let Tester { passed, failed, updated, coverage, .. } = tester;
    let count = passed + failed + updated;
    if count > 0 {
        let (plural, others) = (if count == 1 { "" } else { "s" }, if updates { "updated" } else { "failed" });
        print(&format!(
            "{count} example{plural}: {passed} passed, {} {others}\n",
            if updates { updated } else { failed }
        ))?;
        print(&coverage.map_or(String::new(), |coverage| coverage.report()))?;
    }
    Ok(worst)
}

impl Tester<'_> {
    /// Gives the tree, or each of a stream's, as an S-expression.
    fn parse(&self, input: &[u8]) -> (String, Vec<ParseError>) {
        let Tester { grammar, interpreter, coverage, .. } = self;
        let (mut trees, mut errors) = (String::new(), Vec::new());
        if grammar.settings.stream.is_some() {
            interpreter.read_records(grammar, input, Limits::default(), &mut |record, _| {
                match record {
                    Ok(tree) => {
                        coverage.iter().for_each(|coverage| coverage.add(tree.source()));
                        trees += &tree.to_string();
                    }
                    Err((error, _)) => errors.push(error),
                }
                ControlFlow::Continue(())
            });
            return (trees, errors);
        }
        let text = match text_for(grammar, input.to_vec()) {
            Ok(text) => text,
            Err(fault) => return (trees, vec![fault.error]),
        };
        let (tree, errors) = interpreter.parse(grammar, &text, DEFAULT_MAX_DEPTH, true);
        coverage.iter().filter(|_| errors.is_empty()).for_each(|coverage| coverage.add(&text));
        (tree.map_or(trees, |tree| tree.to_string()), errors)
    }

    fn run_file(&mut self, path: &Path) -> anyhow::Result<Status> {
        if self.updates && path == "-" {
            return Err(Error::Usage("--update needs a file, and cannot write to standard input".into()).into());
        }
        let file = SavedText::read(path, MAX_INPUT)?;
        let (name, text, lines) = (&file.name, &file.text, Lines::new(&file.text));
        let fault = |(at, message)| Error::Grammar(lines.render(name, "error", at..at, message));
        let examples = examples::read(text).map_err(fault)?;
        if examples.is_empty() {
            return Err(fault((0, "this file has no examples; `pegen-rs test --help` shows one")).into());
        }
        let (mut new_text, mut copied, mut unmet) = (String::new(), 0, 0);
        for example in &examples {
            let (tree, errors) = self.parse(&example.input);
            let (wanted, got) = (&example.wanted, Outcome::of(&tree, &errors));
            if wanted.is_met_by(&got) {
                self.passed += 1;
                continue;
            }
            unmet += 1;
            if self.updates {
                new_text.extend([&text[copied..example.result.start], &example.new_result(&got, line_end_of(text))]);
                copied = example.result.end;
                if let Some(error) = errors.first() {
                    let message = format!("the example \"{}\" now wants an error: {error}", example.name);
                    complain(lines.place(example.offset).heading(name, "note", &message).trim_end());
                }
            } else {
                let message = format!("the example \"{}\" fails", example.name);
                let diff = short_diff(&wanted.shown_beside(wanted), &got.shown_beside(wanted), ["wanted", "got"]);
                complain(&format!("{}{diff}", lines.place(example.offset).heading(name, "error", &message)));
            }
        }
        self.failed += unmet;
        if self.updates && unmet > 0 {
            file.replace(path, new_text + &text[copied..])?;
            (self.failed, self.updated) = (self.failed - unmet, self.updated + unmet);
        }
        Ok(if self.updates || unmet == 0 { Status::Success } else { Status::Rejected })
    }
}
