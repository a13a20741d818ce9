//! Describes the rules that `@skip` names, so that the lexer runs them only where they can match.

use crate::check::Checked;
use crate::lexer::Lexer;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{FunctionId, Match, Plan, StepKind};
use crate::runtime::lex::terminals::SkipRule;
use crate::support::bitset::BitSet;
use crate::switches::Switch;

const BYTES: usize = 256;
/// How many calls are followed to a rule's first terminal. That also ends the search in a left-recursive one.
const MAX_CALLS: usize = 3;

pub(super) fn skip_rules(grammar: &Checked, plan: &Plan) -> Vec<SkipRule> {
    if plan.skip_rules.is_empty() {
        return Vec::new();
    }
    let first = FirstSets::of(plan, grammar);
    let first_comment = grammar.lexer.comments.names.len() - plan.skip_rules.len();
    let describe = |(index, &function): (usize, &FunctionId)| {
        let rule = &grammar.rules[plan.functions[function].rule];
        let second = second_bytes(plan, &grammar.lexer, function, MAX_CALLS)
            .filter(|_| grammar.uses(Switch::Openers))
            .unwrap_or(BitSet::full(BYTES));
        SkipRule {
            name: rule.plain_name().to_string(),
            function: function as u32,
            first_bytes: first.as_read(first.of_function(function).acts(), true).words().to_vec(),
            second_bytes: second.words().to_vec(),
            comment: (first_comment + index) as u16,
        }
    };
    plan.skip_rules.iter().enumerate().map(describe).collect()
}

/// The bytes that can come second in a match, if each alternative starts with a terminal of two or more.
fn second_bytes(plan: &Plan, lexer: &Lexer, function: FunctionId, calls_left: usize) -> Option<BitSet> {
    let mut bytes = BitSet::empty(BYTES);
    for branch in &plan.functions[function].branches {
        match &branch.steps.first()?.kind {
            StepKind::Once(Match::Terminals(terminals)) => {
                for &terminal in terminals {
                    lexer.second_bytes(terminal)?.into_iter().for_each(|byte| bytes.insert(byte.into()));
                }
            }
            StepKind::Once(Match::Call(call)) => {
                bytes.add(&second_bytes(plan, lexer, call.function, calls_left.checked_sub(1)?)?);
            }
            _ => return None,
        }
    }
    Some(bytes)
}
