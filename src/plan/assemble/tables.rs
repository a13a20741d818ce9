//! Gathers what the runtime needs to know of a grammar, beyond its lexer.

use super::samples::samples;
use super::skip_rules::skip_rules;
use super::{assemble, Assembled, Guards};
use crate::check::Checked;
use crate::grammar::RuleId;
use crate::lexer::plain::Plain;
use crate::lexer::Terminal;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::Plan;
use crate::runtime::brackets::Role;
#[cfg(feature = "interpreter")]
use crate::runtime::language::{Extent, Language};
#[cfg(feature = "interpreter")]
use crate::runtime::lex::terminals::Lexicon;
use crate::runtime::lex::terminals::SkipRule;
use crate::runtime::program::{Names, Program, Samples, Vocabulary};
use crate::source::Span;
use crate::switches::Switch;

pub(crate) struct Tables {
    pub(crate) names: Names,
    pub(crate) program: Program,
    /// For each op of each function, its place in the grammar.
    pub(crate) places: Vec<Vec<Span>>,
    pub(crate) skip_rules: Vec<SkipRule>,
    /// The lexer's, but for those that one of these rules can start like.
    pub(crate) plain: Plain,
    #[cfg(feature = "interpreter")]
    pub(crate) lexicon: Lexicon,
    /// There are none without `@recover`.
    pub(crate) samples: Samples,
    /// With `@complete`.
    pub(crate) vocabulary: Option<Vocabulary>,
}

impl Tables {
    /// The program says what was expected where it fails.
    pub(crate) fn new(grammar: &Checked, plan: &Plan, depth_slack: usize) -> Self {
        // Repairs ask again and again what a text wants at its end.
        let has_guards = grammar.settings.recover.is_some() && grammar.uses(Switch::EarlyGuards);
        let first = has_guards.then(|| FirstSets::for_errors(plan, grammar));
        Self::with_guards(grammar, plan, depth_slack, first.as_ref().map_or(Guards::None, Guards::Optional))
    }

    pub(crate) fn with_guards(grammar: &Checked, plan: &Plan, depth_slack: usize, guards: Guards<'_>) -> Self {
        let Assembled { program, places, rules } = assemble(plan, grammar, guards);
        let (program, skip_rules) = (Program { depth_slack, ..program }, skip_rules(grammar, plan));
        let lexicon = &grammar.lexer.tokens.lexicon;
        let plain = match skip_rules.is_empty() {
            true => grammar.lexer.tokens.plain.clone(),
            false => Plain::of(lexicon, &skip_rules, grammar.settings.switches),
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
            vocabulary: grammar.settings.complete.map(|_| vocabulary(grammar, &rules)),
        }
    }

    #[cfg(feature = "interpreter")]
    pub(crate) fn language<'a>(&'a self, grammar: &'a Checked) -> Language<'a> {
        let Tables { names, program, skip_rules, lexicon, samples, .. } = self;
        let extent = grammar.settings.prefix.map_or(Extent::Whole, |_| Extent::Prefix(usize::MAX));
        Language { names, program, lexicon, patterns: &grammar.lexer.patterns, skip_rules, samples, extent }
    }
}

fn vocabulary(grammar: &Checked, rules: &[RuleId]) -> Vocabulary {
    let entry = |it: &Terminal| (it.name.clone(), it.literal().unwrap_or("").to_string(), it.has_any_case());
    Vocabulary {
        terminals: grammar.terminals.iter().map(entry).collect(),
        rules: rules.iter().map(|&rule| grammar.rules[rule].name.text.clone()).collect(),
    }
}

pub(crate) fn names(grammar: &Checked) -> Names {
    let lexer = &grammar.lexer;
    let in_text =
        grammar.terminals[lexer.patterns.first_terminal as usize..].iter().map(|terminal| terminal.name.clone());
    let role = |terminal: usize| grammar.terms[terminal].2;
    let of_kinds = lexer.tokens.kinds.iter().map(|kind| kind.terminals.first().map_or(Role::Plain, |&id| role(id)));
    Names {
        roles: of_kinds.chain((lexer.patterns.first_terminal as usize..grammar.terms.len()).map(role)).collect(),
        rules: grammar.nodes.names(),
        tokens: lexer.tokens.kinds.iter().map(|kind| kind.name.clone()).chain(in_text).collect(),
        has_lexer: lexer.has_tokens(),
        fields: grammar.fields.clone(),
        comments: lexer.comments.clone(),
    }
}
