//! Compiles the terminals of a grammar without a lexer. Each pattern has its own start state.

use super::dfa::Dfa;
use super::pattern::Pattern;
use super::{Definition, Terminal};
use crate::diagnostic::Diagnostic;
use crate::grammar::needs_word_end;
use crate::grammar::settings::Settings;
use crate::runtime::automaton::NO_MATCH;
use crate::runtime::characters::{Patterns, Spelling, MATCHED};

pub(super) fn build(terminals: &[Terminal], settings: &Settings, report: &mut Vec<Diagnostic>) -> Option<Patterns> {
    let mut patterns = Vec::new();
    let mut groups = Vec::new();
    for Terminal { span, definition, .. } in terminals {
        let pattern = match definition {
            Definition::Literal(literal) => literal.any_case.then(|| Pattern::literal(literal, *span)),
            Definition::Named(text) | Definition::Inline(text) => Some(Pattern::parse(text, *span, report)),
            Definition::Excluded(text) => Some(Pattern { is_exhaustive: true, ..Pattern::parse(text, *span, report) }),
            _ => Some(Pattern::builtin("(?s:.)")),
        };
        groups.push(pattern.iter().map(|_| patterns.len()).collect());
        patterns.extend(pattern);
    }
    let first_skip = patterns.len();
    for (text, span) in settings.skip.iter().flatten() {
        let pattern = Pattern::parse(text, *span, report);
        report.extend(pattern.empty_error("this `@skip` pattern"));
        patterns.push(pattern);
    }
    groups.push((first_skip..patterns.len()).collect());

    let dfa = Dfa::build(&patterns, &groups).map_err(|error| report.push(error)).ok()?;
    let accepts: Vec<u16> =
        dfa.accepted.iter().map(|accepted| if accepted.is_empty() { NO_MATCH } else { MATCHED }).collect();
    let (automaton, starts) = dfa.finish(&accepts);
    let spell = |(terminal, &start): (&Terminal, &u16)| match &terminal.definition {
        Definition::Literal(literal) => {
            let spelling =
                if literal.any_case { Spelling::Pattern(start) } else { Spelling::Exact(literal.text.clone()) };
            (spelling, settings.skip.is_some() && needs_word_end(&literal.text))
        }
        _ => (Spelling::Pattern(start), false),
    };
    let skip = starts.last().copied().filter(|_| patterns.len() > first_skip);
    Some(Patterns { automaton, terminals: terminals.iter().zip(&starts).map(spell).collect(), skip })
}
