//! What can be said of an `.abnf` file only once the entry rules and the settings are known.

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{call_graph, Atom, ExprKind, Rule, RuleId};
use crate::notation::Notation;
use crate::source::Sources;
use crate::support::graph::reachable;

/// Prose is harmless in the rules that no parse comes to.
pub(super) fn prose_in_reach(rules: &[Rule], starts: &[RuleId]) -> Vec<Diagnostic> {
    let is_reached = reachable(&call_graph(rules), starts.iter().copied());
    let mut errors = Vec::new();
    for (rule, _) in rules.iter().zip(is_reached).filter(|pair| pair.1) {
        for prose in rule.parts().filter(|expr| matches!(expr.kind, ExprKind::Atom(Atom::Prose(_), _))) {
            let message = format!("the entry rule leads to `{}`, which is described in prose here", rule.name.text);
            let hint = "write it out in ABNF, or choose another entry with --start; `<name>` is a rule only if that is defined";
            errors.push(Diagnostic::error(prose.span, message).hint(hint));
        }
    }
    errors
}

/// An imported file is read in the token mode of the main grammar, and ABNF spells out every character.
pub(super) fn imports_that_skip(settings: &Settings, sources: &Sources) -> Option<Diagnostic> {
    let file = sources.files.iter().find(|file| Notation::of(file) == Notation::Abnf)?;
    let skips = !settings.scannerless || settings.skip.as_ref().is_some_and(|skipped| !skipped.is_empty());
    let message = "the importing grammar has tokens or skips text, so these rules match other text than ABNF says";
    skips.then(|| Diagnostic::warning(file.span(0..0), message).hint("give it `@scannerless`, and no `@skip`"))
}
