//! Gives a token rule to each token that is only declared, named or spelled, and checks the names in commands.

use std::collections::HashSet;

use super::file::{File, Sort};
use super::is_token_name;
use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::lexing::{Lexing, ModeCommand, Outcome, DEFAULT_MODE};
use crate::grammar::{Alt, Atom, Expr, ExprKind, Literal, Name, Rule};
use crate::limits;

pub(super) fn complete(whole: &mut File, diagnostics: &mut Vec<Diagnostic>) {
    add_literals(&mut whole.rules, whole.sort == Sort::Combined, diagnostics);
    let mut defined: HashSet<String> = whole.rules.iter().map(|rule| rule.name.text.clone()).collect();
    // A fragment that is declared too is a token for `type(…)`.
    let declared: HashSet<&str> = whole.declared.iter().map(|name| &name.text[..]).collect();
    for rule in whole.rules.iter_mut().filter(|rule| declared.contains(&rule.name.text[..])) {
        rule.lexing.iter_mut().for_each(|lexing| lexing.is_fragment = false);
    }
    let declared = whole.declared.drain(..).filter(|name| defined.insert(name.text.clone()));
    whole.rules.extend(declared.map(without_text));
    check_commands(&whole.rules, diagnostics);

    let is_fragment = |rule: &&Rule| rule.lexing.as_ref().is_some_and(|lexing| lexing.is_fragment);
    let mut fragments: HashSet<&str> = whole.rules.iter().filter(is_fragment).map(|rule| &rule.name.text[..]).collect();
    let mut undefined = Vec::new();
    for expr in in_parser_rules(&whole.rules) {
        let Some(name) = expr.name().filter(|name| is_token_name(name)) else { continue };
        if fragments.remove(name) {
            let warning = Diagnostic::warning(expr.span, format!("`{name}` is a fragment, so it never matches here"));
            diagnostics.push(warning.hint("only lexer rules can use a fragment"));
        } else if defined.insert(name.to_string()) {
            let warning =
                Diagnostic::warning(expr.span, format!("no lexer rule defines `{name}`, so it never matches"));
            let candidates =
                whole.rules.iter().map(|rule| &rule.name.text[..]).filter(|_| undefined.len() < limits::DIAGNOSTICS);
            diagnostics
                .push(warning.hint("define it, or list it in `tokens { }`").did_you_mean(closest(name, candidates)));
            undefined.push(Name { text: name.to_string(), span: expr.span });
        }
    }
    whole.rules.extend(undefined.into_iter().map(without_text));
}

/// A literal in a parser rule stands for the lexer rule that is just that literal. In a combined grammar, any other
/// becomes a token that comes before all lexer rules.
pub(super) fn add_literals(rules: &mut Vec<Rule>, is_combined: bool, diagnostics: &mut Vec<Diagnostic>) {
    let mut known = HashSet::new();
    // A rule that makes another token of its literal is the last choice.
    for takes_any in [false, true] {
        for rule in rules.iter_mut() {
            let (Some(lexing), [Alt { items, .. }]) = (&mut rule.lexing, &rule.alts[..]) else { continue };
            let is_fit = !lexing.is_fragment && items.len() == 1 && (takes_any || lexing.outcome == Outcome::Token);
            if let Some(literal) = literal_in(&items[0].expr).filter(|it| is_fit && known.insert(it.text.clone())) {
                lexing.literal = Some(literal.text.clone());
            }
        }
    }
    let mut added = Vec::new();
    for expr in in_parser_rules(rules) {
        let Some(literal) = literal_in(expr).filter(|it| !it.text.is_empty() && known.insert(it.text.clone())) else {
            continue;
        };
        let name = Name { text: Literal { any_case: false, ..literal.clone() }.to_string(), span: expr.span };
        if !is_combined {
            let error = Diagnostic::error(expr.span, format!("no lexer rule is just {}", name.text));
            diagnostics
                .push(error.hint("add one to the lexer grammar; only a combined grammar makes tokens of literals"));
        }
        let lexing = Lexing { literal: Some(literal.text.clone()), ..Lexing::in_mode(Some(DEFAULT_MODE)) };
        added.push(Rule {
            alts: vec![Alt::of([expr.clone()], expr.span)],
            lexing: Some(Box::new(lexing)),
            ..without_text(name)
        });
    }
    rules.splice(..0, added);
}

fn check_commands(rules: &[Rule], diagnostics: &mut Vec<Diagnostic>) {
    let lexings = || rules.iter().filter_map(|rule| Some((&rule.name.text[..], rule.lexing.as_deref()?)));
    let tokens: HashSet<&str> = lexings().filter(|(_, lexing)| !lexing.is_fragment).map(|(name, _)| name).collect();
    let modes: HashSet<&str> = lexings().filter_map(|(_, lexing)| lexing.mode.as_deref()).collect();
    let mut require = |name: &Name, known: &HashSet<&str>, what: &str| {
        if !known.contains(&name.text[..]) && diagnostics.len() <= limits::DIAGNOSTICS {
            let error = Diagnostic::error(name.span, format!("`{}` is no {what}", name.text));
            diagnostics.push(error.did_you_mean(closest(&name.text, known.iter().copied())));
        }
    };
    for (_, lexing) in lexings() {
        if let Outcome::OtherToken(name) = &lexing.outcome {
            require(name, &tokens, "token of this lexer");
        }
        for command in &lexing.mode_commands {
            if let ModeCommand::Set(mode) | ModeCommand::Push(mode) = command {
                require(mode, &modes, "mode that has a rule");
            }
        }
    }
    let first = rules.iter().find(|rule| rule.lexing.as_ref().is_some_and(|lexing| lexing.mode.is_some()));
    if let Some(first) = first.filter(|_| !modes.contains(DEFAULT_MODE)) {
        let error = Diagnostic::error(first.name.span, "the lexer's default mode has no rule");
        diagnostics.push(error.hint("its rules come before the first `mode`"));
    }
}

fn in_parser_rules(rules: &[Rule]) -> impl Iterator<Item = &Expr> {
    rules.iter().filter(|rule| !rule.is_token_rule).flat_map(Rule::parts)
}

fn literal_in(expr: &Expr) -> Option<&Literal> {
    match &expr.kind {
        ExprKind::Atom(Atom::Literal(literal), _) => Some(literal),
        _ => None,
    }
}

/// A token that only `type(…)` can make.
fn without_text(name: Name) -> Rule {
    Rule { name, is_token_rule: true, lexing: Some(Box::new(Lexing::in_mode(None))), ..Rule::default() }
}
