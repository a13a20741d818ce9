//! Writes a grammar of any notation as a `.gram` file, with the same verdicts and rule nodes.
//!
//! It starts from the checked grammar, in which all that a notation implies has been spelled out.

mod comments;
mod names;
mod ties;
mod tokens;
mod writing;

use crate::check::{check, load, Checked, Options};
use crate::diagnostic::{render_all, Diagnostic};
use crate::editor::format::format;
use crate::error::Error;
use crate::grammar::lexing::Outcome;
use crate::grammar::{ExprKind, Rule, RuleId, Target};
use crate::notation::Notation;
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Sources};
use crate::support::sort::sorted_by;
use comments::Comments;
use names::Names;
use tokens::Tokens;
use writing::Writer;

pub(crate) fn convert(grammar: &Checked) -> Result<String, Error> {
    let (sources, first) = (&grammar.sources, &grammar.sources.files[0]);
    if Notation::of(first) == Notation::Gram {
        return formatted(first, sources);
    }
    let tokens = Tokens::of(grammar);
    let refusals = Vec::from_iter(grammar.rules.iter().chain(tokens.kept.iter().copied()).filter_map(refusal));
    if !refusals.is_empty() {
        return Err(Error::Grammar(render_all(&refusals, sources).join("\n\n")));
    }
    let mut draft = Sources::default();
    draft.add("converted.gram".into(), None, &unformatted(grammar, &tokens));
    let refuse = |what: String| {
        Error::Grammar(format!("{}: error: a .gram file cannot say {what}", sources.place(first.span(0..0))))
    };
    let with_faults = |faults: Error| refuse(format!("this grammar, which would have these faults\n\n{faults}"));
    let text = formatted(&draft.files[0], &draft).map_err(with_faults)?;
    let converted = check(load::from_text("converted.gram", &text)?, &Options::default()).map_err(with_faults)?;
    match ties::no_longer_skipped(&grammar.lexer, &converted.lexer) {
        Some(skipped) => Err(refuse(format!("that {} is skipped, though a token matches it too", quote(&skipped)))),
        None => Ok(text),
    }
}

fn formatted(file: &SourceFile, sources: &Sources) -> Result<String, Error> {
    format(file).map_err(|faults| Error::Grammar(render_all(&faults, sources).join("\n\n")))
}

fn refusal(rule: &Rule) -> Option<Diagnostic> {
    let of_lexer = rule.lexing.as_ref().and_then(|lexing| match &lexing.outcome {
        _ if lexing.has_state() => Some((rule.name.span, "a lexer's modes, or `more`")),
        Outcome::OtherToken(name) => Some((name.span, "the command `type`")),
        _ => None,
    });
    let of_item = rule.parts().find_map(|expr| match expr.kind {
        ExprKind::Except { .. } => Some((expr.span, "an exception of more than single characters")),
        ExprKind::Atom(_, Target::Start) => Some((expr.span, "`SOI` where text may come before it")),
        _ => None,
    });
    let (span, what) = of_lexer.or(of_item)?;
    let hint = "keep this file as it is: every command reads it, and a .gram file can `@import` it";
    Some(Diagnostic::error(span, format!("a .gram file cannot say {what}")).hint(hint))
}

fn unformatted(grammar: &Checked, tokens: &Tokens<'_>) -> String {
    let names = Names::of(grammar, tokens);
    let writer = Writer { grammar, tokens, names: &names };
    let definitions = in_order(grammar, tokens);
    let mut comments = Comments::of(grammar, definitions.iter().map(|&(_, rule)| rule));
    let mut text = comments.take_heading() + &writer.directives(&definitions);
    for &(id, rule) in &definitions {
        text += &comments.take_those_of(rule);
        text += &id.map_or_else(|| writer.token(rule), |id| writer.rule(id));
    }
    text + &writer.rule_of_idle_tokens() + &comments.take_rest()
}

/// As they are written, but for the tokens, whose order is their rank. A token has no id.
fn in_order<'a>(grammar: &'a Checked, tokens: &Tokens<'a>) -> Vec<(Option<RuleId>, &'a Rule)> {
    let rules = sorted_by(0..grammar.rules.len(), |&id| [grammar.rules[id].name.span.start, id, 0]);
    let (mut all, mut waiting) = (Vec::new(), &tokens.kept[..]);
    for id in rules {
        let rule = &grammar.rules[id];
        while let Some(next) = waiting.iter().position(|token| !tokens::is_implied(token)) {
            if waiting[next].name.span > rule.name.span {
                break;
            }
            all.extend(waiting[..=next].iter().map(|&token| (None, token)));
            waiting = &waiting[next + 1..];
        }
        all.push((Some(id), rule));
    }
    all.extend(waiting.iter().map(|&token| (None, token)));
    all
}
