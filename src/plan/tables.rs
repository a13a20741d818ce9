//! Gathers what the runtime needs to know of a grammar, beyond its lexer.

use std::collections::BTreeSet;

use super::assemble::assemble;
use super::first::FirstSets;
use super::model::{Match, Plan};
use crate::check::Checked;
use crate::lexer::plain::Plain;
use crate::lexer::samples;
#[cfg(feature = "interpreter")]
use crate::runtime::language::Language;
use crate::runtime::program::{Names, Program, Samples, SkipRule};
#[cfg(feature = "interpreter")]
use crate::runtime::terminals::Lexicon;
use crate::source::Span;

pub(crate) struct Tables {
    pub(crate) names: Names,
    pub(crate) program: Program,
    /// For each op of each function, its place in the grammar.
    pub(crate) places: Vec<Vec<Span>>,
    pub(crate) skip_rules: Vec<SkipRule>,
    /// The lexer's, but for those that one of these rules can start like.
    pub(crate) plain: Plain,
    #[cfg(feature = "interpreter")]
    lexicon: Lexicon,
    /// There are none without `@recover`.
    pub(crate) samples: Samples,
}

impl Tables {
    /// The program says what was expected where it fails.
    pub(crate) fn new(grammar: &Checked, plan: &Plan, depth_slack: usize) -> Self {
        let (program, places) = assemble(plan, grammar, None);
        let (program, skip_rules) = (Program { depth_slack, ..program }, skip_rules(grammar, plan));
        let starts_rule =
            |byte: u8| skip_rules.iter().any(|rule| rule.first_bytes[usize::from(byte / 64)] >> (byte % 64) & 1 == 1);
        let lexicon = &grammar.lexer.tokens.lexicon;
        let plain = match skip_rules.is_empty() {
            true => grammar.lexer.tokens.plain.clone(),
            false => Plain::of(&lexicon.automaton, lexicon.own_newline, &starts_rule),
        };
        Tables {
            #[cfg(feature = "interpreter")]
            lexicon: Lexicon { plain: plain.table(), ..lexicon.clone() },
            names: names(grammar),
            program,
            places,
            skip_rules,
            plain,
            samples: samples(grammar, plan),
        }
    }

    #[cfg(feature = "interpreter")]
    pub(crate) fn language<'a>(&'a self, grammar: &'a Checked) -> Language<'a> {
        let Tables { names, program, skip_rules, lexicon, samples, .. } = self;
        Language { names, program, lexicon, patterns: &grammar.lexer.patterns, skip_rules, samples }
    }
}

pub(crate) fn names(grammar: &Checked) -> Names {
    let lexer = &grammar.lexer;
    let in_text =
        grammar.terminals[lexer.patterns.first_terminal as usize..].iter().map(|terminal| terminal.name.clone());
    Names {
        rules: grammar.nodes.names(),
        tokens: lexer.tokens.kinds.iter().map(|kind| kind.name.clone()).chain(in_text).collect(),
        has_lexer: lexer.has_tokens(),
        fields: grammar.fields.clone(),
        comments: lexer.comments.clone(),
    }
}

fn skip_rules(grammar: &Checked, plan: &Plan) -> Vec<SkipRule> {
    if plan.skip_rules.is_empty() {
        return Vec::new();
    }
    let first = FirstSets::of(plan, grammar);
    let first_comment = grammar.lexer.comments.names.len() - plan.skip_rules.len();
    let describe = |(index, &function): (usize, &usize)| {
        let rule = &grammar.rules[plan.functions[function].rule];
        SkipRule {
            name: rule.name.text.trim_start_matches('_').to_string(),
            function: function as u32,
            first_bytes: first.as_read(first.of_function(function).acts(), true).words().to_vec(),
            comment: (first_comment + index) as u16,
        }
    };
    plan.skip_rules.iter().enumerate().map(describe).collect()
}

fn samples(grammar: &Checked, plan: &Plan) -> Samples {
    let (lexer, mut used) = (&grammar.lexer, BTreeSet::new());
    for step in plan.functions.iter().flat_map(|function| function.steps()) {
        if let Some(Match::Terminals(terminals)) = step.subject() {
            used.extend(terminals.iter().copied());
        }
    }
    let recovers = grammar.settings.recover.is_some();
    Samples {
        all: if recovers { samples::for_repairs(lexer, &grammar.terminals, used.into_iter()) } else { Vec::new() },
        skips_blanks: samples::skips_blanks(lexer),
        has_layout: lexer.tokens.lexicon.newlines || lexer.tokens.lexicon.indents,
        rules_of_nodes: grammar.nodes.rules.iter().map(|&kind| kind as u16).collect(),
    }
}
