//! Gathers the texts that `@recover` may insert.

use std::collections::BTreeSet;

use crate::check::Checked;
use crate::grammar::{Expr, Target, TerminalId};
use crate::lexer::samples::{self, Texts};
use crate::lexer::{quotes, Definition};
use crate::plan::model::{Match, Plan};
use crate::runtime::brackets::{Role, OPENERS};
use crate::runtime::program::{Quote, Sample, Samples, LINE_BREAK};
use crate::support::graph::{postorder, reachable};
use crate::support::sort::sorted_by;

pub(super) fn samples(grammar: &Checked, plan: &Plan) -> Samples {
    let (lexer, recovers) = (&grammar.lexer, grammar.settings.recover.is_some());
    Samples {
        all: if recovers { of_terminals(grammar, plan) } else { Vec::new() },
        quotes: if recovers { all_quotes(grammar) } else { Vec::new() },
        skips_blanks: samples::skips_blanks(lexer),
        has_layout: lexer.tokens.lexicon.newlines || lexer.tokens.lexicon.indents,
        rules_of_nodes: grammar.nodes.rules.iter().map(|&kind| kind as u16).collect(),
    }
}

/// The likeliest to be missing come first.
fn of_terminals(grammar: &Checked, plan: &Plan) -> Vec<Sample> {
    let (mut used, mut all) = (BTreeSet::<TerminalId>::new(), Vec::new());
    let mut has_line_break = false;
    // The terminals of the rules that `@skip` names could only start a comment.
    let parsed = postorder(&plan.call_graph(), plan.entries.iter().copied());
    for step in parsed.into_iter().flat_map(|function| plan.functions[function].steps()) {
        match step.subject() {
            Some(Match::Terminals(terminals)) => used.extend(terminals),
            Some(Match::Gap(true)) => has_line_break = true,
            _ => {}
        }
    }
    let (mut texts, skips_blanks) =
        (Texts::new(&grammar.lexer, &grammar.terminals), samples::skips_blanks(&grammar.lexer));
    for id in used {
        let (terminal, role) = (&grammar.terminals[id], grammar.terms[id].2);
        let Some((kind, text)) = texts.of(id) else { continue };
        let is_literal = terminal.literal().is_some() || matches!(terminal.definition, Definition::Layout(_));
        let is_padded = !terminal.in_text && skips_blanks;
        all.push(Sample { terminal: id as u32, kind, text, role, is_literal, is_padded });
    }
    if has_line_break {
        let (text, role) = ("\n".to_string(), Role::Plain);
        all.push(Sample { terminal: LINE_BREAK, kind: 0, text, role, is_literal: true, is_padded: false });
    }
    sorted_by(all, |sample| {
        let is_closer = matches!(sample.role, Role::Closes(_));
        let endings = [sample.text == ";", is_closer, sample.text == ",", sample.text == ":", sample.text == "\n"];
        let ending = endings.iter().position(|&holds| holds).unwrap_or(endings.len());
        let is_all = |holds: fn(char) -> bool| sample.text.chars().all(holds);
        [
            ending,
            usize::from(sample.is_literal),
            usize::from(!is_all(char::is_alphabetic)) + usize::from(!is_all(char::is_alphanumeric)),
        ]
    })
}

/// Those of patterns, and those of the rules that read characters. The longest openers come first.
fn all_quotes(grammar: &Checked) -> Vec<Quote> {
    let mut all = quotes::of_patterns(&grammar.lexer);
    let is_comment = reachable(&crate::grammar::call_graph(&grammar.rules), grammar.skip_rules.iter().copied());
    let mark = |expr: Option<&Expr>| {
        let text = grammar.terminals[expr?.target().and_then(Target::terminal)?].literal()?;
        quotes::is_mark(text).then(|| text.to_string())
    };
    for (id, rule) in grammar.rules.iter().enumerate().filter(|&(id, _)| grammar.reads_characters(id)) {
        for alt in rule.alts.iter().filter(|alt| alt.items.len() > 2) {
            let Some((opener, closer)) = mark(alt.exprs().next()).zip(mark(alt.exprs().next_back())) else { continue };
            all.extend((is_comment[id] || opener == closer).then_some(Quote { opener, closer, spans_lines: true }));
        }
    }
    let mut seen = BTreeSet::new();
    all.retain(|quote| !OPENERS.contains(&&quote.opener[..]) && seen.insert(quote.opener.clone()));
    sorted_by(all, |quote| [usize::MAX - quote.opener.len(), 0, 0])
}
