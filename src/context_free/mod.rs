//! Reads a grammar as context-free, to show the parses that ordered choice hides.
//!
//! `lower` writes the grammar as `productions`. The `chart` parser makes a `forest` of all
//! derivations of an input, to `count` or to list as `derivations`. `ordered` runs the same
//! productions as a PEG, for lookaheads and to find the `cause` of a rejection. `search` does that
//! for `sentences` of its own making.

mod analysis;
mod budget;
mod cause;
mod chart;
mod count;
mod derivations;
mod explanation;
mod forest;
mod hashing;
mod labels;
mod lower;
mod ordered;
mod productions;
mod search;
mod sentences;
mod words;

pub(crate) use budget::{Allowance, GaveUp};
pub(crate) use search::search;

use crate::check::Checked;
use crate::grammar::{call_graph, Rule, Target};
use crate::plan::assemble::tables::{self, Tables};
use crate::plan::Plans;
use crate::runtime::input::characters::Characters;
use crate::runtime::input::mixed::Mixed;
use crate::runtime::input::tokens::Tokens;
use crate::runtime::input::{Input, DEFAULT_MAX_DEPTH};
use crate::runtime::language::{Language, Open};
use crate::runtime::lex::cutter::Cutter;
use crate::runtime::lex::skipper::Skipper;
use crate::runtime::program::Names;
use crate::runtime::report::error::ParseError;
use crate::runtime::tree;
use crate::runtime::tree::builder::Builder;
use crate::runtime::tree::Tree;
use crate::source::Span;
use crate::support::graph::reachable;
use budget::Budget;
use count::Count;
use derivations::Derivations;
use explanation::Explanation;
use forest::Forest;
use ordered::Matcher;
use productions::Productions;

/// A grammar, ready to be read as context-free from its first entry rule.
pub(crate) struct Reading<'a> {
    grammar: &'a Checked,
    productions: Productions,
    names: Names,
    /// For the rules that `@skip` names, if there are any. The machine runs those.
    skip_tables: Option<Tables>,
}

/// Every derivation of one input.
pub(crate) struct Parses<'a> {
    reading: &'a Reading<'a>,
    source: &'a str,
    text: Text<'a>,
    forest: Forest,
}

// There is one for each input, so its size does not matter.
#[allow(clippy::large_enum_variant)]
enum Text<'a> {
    Tokens(Tokens<'a>),
    Characters(Characters<'a>),
}

/// The place of something that these tools cannot follow, and what to say of it.
pub(crate) fn obstacle(grammar: &Checked) -> Option<(Span, String)> {
    let is_used = reachable(&call_graph(&grammar.rules), grammar.starts.iter().copied());
    let rule = grammar.rules.iter().zip(is_used).find(|(rule, is_used)| *is_used && rule.is_scannerless);
    let rule = rule.map(|(rule, _)| &rule.name);
    let rule = rule.map(|name| (name.span, format!("the scannerless rule `{}`", name.text)));
    let count = grammar.rules.iter().flat_map(Rule::parts).find(|expr| expr.times().is_some());
    let count = count.map(|expr| (expr.span, "a count from the input".to_string()));
    let partial = grammar.settings.prefix_or_stream().map(|span| (span, "a prefix or a stream".to_string()));
    let stateful = grammar.rules.iter().flat_map(Rule::parts).find_map(|expr| match expr.target()? {
        Target::Start => Some((expr.span, "`SOI` after other items".to_string())),
        target => target.is_on_stack().then(|| (expr.span, "the stack".to_string())),
    });
    let (span, what) = stateful.or(rule).or(count).or(partial)?;
    Some((span, format!("the context-free reading cannot follow {what}")))
}

impl<'a> Reading<'a> {
    pub(crate) fn new(grammar: &'a Checked) -> Self {
        let skip_tables =
            (!grammar.skip_rules.is_empty()).then(|| Tables::new(grammar, &Plans::new(grammar, false).careful, 0));
        Reading { grammar, productions: lower::lower(grammar), names: tables::names(grammar), skip_tables }
    }

    pub(crate) fn parse_all(&'a self, source: &'a str) -> Result<Result<Parses<'a>, ParseError>, GaveUp> {
        let mut text = self.open(source);
        let forest = match &mut text {
            Text::Tokens(input) => self.forest(input),
            Text::Characters(input) => self.forest(input),
        }?;
        Ok(forest.map(|forest| Parses { reading: self, source, text, forest }))
    }

    /// Notes on why the PEG rejects `source`, if it has a derivation and `allowance` is enough to tell.
    pub(crate) fn explain(&self, source: &str, allowance: &mut Allowance) -> Option<String> {
        if self.grammar.is_context_free() || obstacle(self.grammar).is_some() {
            return None;
        }
        let explanation = allowance.spend_on(|budget| self.explanation(source, budget))?;
        Some(explanation.notes(&self.grammar.sources))
    }

    fn is_rejected(&self, source: &str, budget: &mut Budget) -> Result<bool, GaveUp> {
        match &mut self.open(source) {
            Text::Tokens(input) => Matcher::new(&self.productions, input, budget).rejects(),
            Text::Characters(input) => Matcher::new(&self.productions, input, budget).rejects(),
        }
    }

    fn explanation(&self, source: &str, budget: &mut Budget) -> Option<Explanation> {
        budget.spend_on_text(source.len()).ok()?;
        match &mut self.open(source) {
            Text::Tokens(input) => self.explanation_of(input, budget),
            Text::Characters(input) => self.explanation_of(input, budget),
        }
    }

    fn explanation_of<'src>(&self, input: &mut impl Input<'src>, budget: &mut Budget) -> Option<Explanation> {
        let mut matcher = Matcher::new(&self.productions, input, budget);
        let forest = chart::parse(&mut matcher).ok()?.ok()?;
        let cause = cause::find(&forest, &mut matcher).ok()??;
        Some(Explanation::of(&cause, self, input))
    }

    fn forest<'src>(&self, input: &mut impl Input<'src>) -> Result<Result<Forest, ParseError>, GaveUp> {
        let mut budget = Budget::new(budget::ALL_STEPS);
        let mut matcher = Matcher::new(&self.productions, input, &mut budget);
        match chart::parse(&mut matcher)? {
            Ok(forest) => Ok(Ok(forest)),
            Err(farthest) => {
                *matcher.budget = Budget::new(budget::ALL_STEPS);
                chart::error(&mut matcher, farthest).map(Err)
            }
        }
    }

    fn open<'src>(&'src self, source: &'src str) -> Text<'src> {
        let lexer = &self.grammar.lexer;
        let language = self.skip_tables.as_ref().map(|tables| tables.language(self.grammar));
        if !lexer.has_tokens() {
            let mut input = Characters::new(source, &lexer.patterns);
            input.skipper = skipper::<Characters<'src>>(source, language);
            return Text::Characters(input);
        }
        let mut cutter = Cutter::new(source, language.map_or(&lexer.tokens.lexicon, |language| language.lexicon));
        cutter.skipper = skipper::<Mixed<'src>>(source, language);
        Text::Tokens(Tokens::cut_from(cutter, &self.names))
    }
}

fn skipper<'src, I: Open<'src>>(source: &'src str, language: Option<Language<'src>>) -> Skipper<'src> {
    language.map_or_else(Skipper::default, |it| it.skipper_for::<I, Builder>(source, |_| None, DEFAULT_MAX_DEPTH))
}

impl<'a> Parses<'a> {
    pub(crate) fn count(&self) -> Result<Count, GaveUp> {
        count::count(&self.forest)
    }

    /// Each tree is built only when it is asked for.
    pub(crate) fn trees(&mut self) -> impl Iterator<Item = Result<Tree<'a>, GaveUp>> + use<'_, 'a> {
        let Parses { reading, source, text, forest } = self;
        let mut derivations = Derivations::new(reading.grammar, &reading.productions, forest);
        std::iter::from_fn(move || {
            let (builder, cutter, skipper) = match text {
                Text::Tokens(input) => (derivations.next(input)?, Some(&input.cutter), &input.cutter.skipper),
                Text::Characters(input) => (derivations.next(input)?, None, &input.skipper),
            };
            let mut kept = tree::Reading { lexemes: Vec::new(), rule_comments: skipper.comments.clone() };
            if let Some(cutter) = cutter {
                kept.lexemes.clone_from(&cutter.lexemes);
                cutter.modes.hand_over_hidden(&mut kept.rule_comments);
            }
            Some(builder.map(|builder| Tree::new(source, &reading.names, kept, builder)))
        })
    }
}
