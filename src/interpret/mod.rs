//! Parses with a grammar as it is, on the machine that generated parsers use for their errors.

use crate::check::Checked;
use crate::diagnostic::{render_all, Diagnostic};
use crate::error::Error;
use crate::grammar::ExprKind;
use crate::lexer::Lexer;
use crate::plan::{assemble, Plans};
use crate::runtime::builder::Builder;
use crate::runtime::characters::Characters;
use crate::runtime::error::ParseError;
use crate::runtime::input::{check_size, Input};
use crate::runtime::machine::{Machine, Stop, QUIET};
use crate::runtime::memo::Memo;
use crate::runtime::program::{Names, Program};
use crate::runtime::tokens::Tokens;
use crate::runtime::tree::Tree;

pub(crate) struct Interpreter {
    names: Names,
    /// Each with its entry point.
    fast: (Program, u32),
    careful: (Program, u32),
    depth_slack: usize,
}

/// The tree, if there is one, and the errors.
pub(crate) type Parsed<'a> = (Option<Tree<'a>>, Vec<ParseError>);

impl Interpreter {
    /// Starts from the grammar's first entry rule, and ignores actions.
    pub(crate) fn new(grammar: &Checked) -> Result<Self, Error> {
        refuse_predicates(grammar)?;
        let Plans { fast, first, depth, careful, .. } = Plans::new(grammar, false);
        Ok(Interpreter {
            names: assemble::names(grammar),
            fast: (assemble::assemble(&fast, grammar, Some(&first)).0, fast.entries[0] as u32),
            careful: (assemble::assemble(&careful, grammar, None).0, careful.entries[0] as u32),
            depth_slack: depth.slack,
        })
    }

    pub(crate) fn parse<'a>(
        &'a self,
        grammar: &'a Checked,
        source: &'a str,
        max_depth: usize,
        recover: bool,
    ) -> Parsed<'a> {
        if let Err(error) = check_size(source) {
            return (None, vec![error]);
        }
        let (lexemes, (builder, errors)) = match &grammar.lexer {
            Lexer::Tokens(lexer) => {
                let lexemes = lexer.lexemes(source);
                let mut tokens = Tokens { source, lexicon: &lexer.lexicon, names: &self.names, lexemes };
                let parsed = self.run(&mut tokens, max_depth, recover);
                (tokens.lexemes, parsed)
            }
            Lexer::Scannerless(patterns) => {
                (Vec::new(), self.run(&mut Characters::new(source, patterns), max_depth, recover))
            }
        };
        (builder.map(|builder| Tree::new(source, &self.names, lexemes, builder)), errors)
    }

    fn run<'src>(
        &self,
        input: &mut impl Input<'src>,
        max_depth: usize,
        recover: bool,
    ) -> (Option<Builder>, Vec<ParseError>) {
        let positions = input.source().len() / 8;
        let mut builder = Builder::new(positions);
        // Near the limit, only the careful run decides, as it does in a generated parser.
        let mut machine =
            Machine::new(&self.fast.0, input, &mut builder, (), max_depth.saturating_sub(self.depth_slack));
        (machine.first_mode, machine.memo) = (QUIET, Memo::expecting(positions));
        if let Stop::Matched = machine.run(self.fast.1) {
            return (Some(builder), Vec::new());
        }
        builder = Builder::new(0);
        let (matched, errors) =
            Machine::new(&self.careful.0, input, &mut builder, (), max_depth).parse(self.careful.1, recover);
        (matched.then_some(builder), errors)
    }
}

pub(crate) fn refuse_predicates(grammar: &Checked) -> Result<(), Error> {
    let mut errors = Vec::new();
    for rule in &grammar.rules {
        rule.walk(&mut |expr| {
            if let ExprKind::Predicate { .. } = expr.kind {
                let error = Diagnostic::error(
                    expr.span,
                    "this predicate is Rust code, which cannot run without being compiled",
                );
                errors.push(
                    error.hint("generate a parser with `pegen-rs GRAMMAR --main -o parser.rs`, and compile that"),
                );
            }
        });
    }
    if errors.is_empty() {
        Ok(())
    } else {
        Err(Error::Grammar(render_all(&errors, &grammar.sources).join("\n\n")))
    }
}

#[cfg(test)]
mod tests;
