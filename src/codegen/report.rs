//! What `-v` says about a parser.

use super::text::fill;
use crate::check::Checked;
use crate::plan::model::{Function, Memo, Recursion};
use crate::plan::Plans;

pub(crate) fn describe(grammar: &Checked, plans: &Plans) -> String {
    let plan = &plans.fast;
    let rules: Vec<(&Function, Memo)> =
        plan.functions[..plan.rule_count()].iter().zip(plan.memo_by_function()).collect();
    let is_grown = |rule: &Function| matches!(rule.recursion, Recursion::Grown(_));
    let line = |title: &str, names: Vec<String>| {
        (!names.is_empty()).then(|| fill(format!("{title}: {}", names.join(", ")).split(' ')).join("\n    "))
    };
    let list = |title: &str, is_wanted: &dyn Fn(&Function, Memo) -> bool| {
        let wanted = rules.iter().filter(|(rule, memo)| is_wanted(rule, *memo));
        line(title, wanted.map(|(rule, _)| rule.origin.text.clone()).collect())
    };
    let inlined = plans.inlined.iter().map(|&rule| grammar.rules[rule].full_name()).collect();
    let memoized = [
        list("memoized at the first visit", &|rule, _| is_grown(rule)),
        list("memoized from the second visit", &|_, memo| memo == Memo::Lazy),
        list("(memo) hint not needed", &|rule, memo| {
            grammar.rules[rule.rule].memo && memo == Memo::None && !is_grown(rule)
        }),
    ];
    let left_recursive = [
        list("left-recursive, as a loop", &|rule, _| rule.recursion == Recursion::Loop),
        list("left-recursive, by growing a seed", &|rule, _| is_grown(rule)),
        line("left-recursive, as part of its only caller", inlined),
    ];
    let section = |lines: &[Option<String>], otherwise: &str| {
        let lines: Vec<&str> = lines.iter().flatten().map(String::as_str).collect();
        if lines.is_empty() {
            otherwise.to_string()
        } else {
            lines.join("\n")
        }
    };
    let states =
        grammar.lexer.tokens.lexicon.automaton.accepts.len().max(grammar.lexer.patterns.automaton.accepts.len());
    let sizes = format!("{} rules, {} terminals, {states} automaton states", rules.len(), grammar.terminals.len());
    [sizes, section(&memoized, "memoized: none"), section(&left_recursive, "left-recursive: none")].join("\n")
}
