//! Compiles the terminals that are matched against characters. Each pattern has its own start state.

use super::dfa::Dfa;
use super::pattern::Pattern;
use super::patterner::Patterner;
use super::{octets, Definition, Request, Terminal};
use crate::diagnostic::Diagnostic;
use crate::grammar::{needs_word_end, Literal};
use crate::runtime::lex::automaton::NO_MATCH;
use crate::runtime::lex::terminals::{Patterns, Spelling, MATCHED};

/// The lexer has the terminals before `first`, and `kinds` kinds of token.
pub(super) fn build(
    request: &Request<'_>,
    patterner: &Patterner<'_>,
    first: usize,
    kinds: usize,
    report: &mut Vec<Diagnostic>,
) -> Option<Patterns> {
    let terminals = &request.terminals[first..];
    let skips = request.skips.filter(|_| request.settings.scannerless);
    // Beyond ASCII, bytes are spelled in one way for the interpreter and in another for a generated parser.
    let is_exact =
        |literal: &Literal| !literal.any_case && (literal.text.is_ascii() || request.settings.bytes.is_none());
    let mut patterns = Vec::new();
    let mut groups = Vec::new();
    for terminal @ Terminal { name, span, definition, .. } in terminals {
        let pattern = match definition {
            Definition::Literal(literal) if request.settings.bytes.is_some() => {
                (!is_exact(literal)).then(|| Pattern::regex(octets::of_literal(literal), *span))
            }
            Definition::Literal(literal) => literal.any_case.then(|| Pattern::literal(literal, *span)),
            Definition::Named(text) | Definition::Inline(text) => Some(patterner.regex(text, *span, report)),
            Definition::TokenRule(..) => {
                report.extend(patterner.refusal_in_text(name, *span));
                Some(patterner.token_rule(terminal))
            }
            Definition::Excluded(text) => Some(Pattern { is_exhaustive: true, ..Pattern::parse(text, *span, report) }),
            Definition::Builtin(text) => Some(Pattern { span: *span, ..Pattern::builtin(text) }),
            Definition::Rule(_) => None,
            _ => Some(Pattern::builtin("(?s:.)")),
        };
        groups.push(pattern.iter().map(|_| patterns.len()).collect());
        patterns.extend(pattern);
    }
    let first_skip = patterns.len();
    for skipped in skips.iter().flat_map(|skips| &skips.patterns) {
        let rule = skipped.name.as_ref().filter(|_| skipped.text.is_none());
        report.extend(rule.and_then(|name| patterner.refusal_in_text(name, skipped.span)));
        patterns.push(patterner.skipped(skipped, report));
    }
    groups.push((first_skip..patterns.len()).collect());

    patterns.iter_mut().for_each(|pattern| pattern.may_give_up = false);
    let dfa = Dfa::build(&patterns, &groups).map_err(|error| report.push(error)).ok()?;
    let accepts: Vec<u16> =
        dfa.accepted.iter().map(|accepted| if accepted.is_empty() { NO_MATCH } else { MATCHED }).collect();
    let (automaton, starts) = dfa.finish(&accepts);
    let spell = |(terminal, &start): (&Terminal, &u16)| match &terminal.definition {
        Definition::Literal(literal) => {
            let spelling =
                if is_exact(literal) { Spelling::Exact(literal.text.clone()) } else { Spelling::Pattern(start) };
            (spelling, skips.is_some() && !terminal.in_text && needs_word_end(&literal.text))
        }
        _ => (Spelling::Pattern(start), false),
    };
    let skip = starts
        .last()
        .copied()
        .filter(|_| skips.is_some_and(|skips| !(skips.patterns.is_empty() && skips.rules.is_empty())));
    let terminals = terminals.iter().zip(&starts).map(spell).collect();
    Some(Patterns { automaton, terminals, first_terminal: first as u32, first_name: kinds as u32, skip })
}
