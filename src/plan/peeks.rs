//! Turns a lookahead at a rule that is just a choice of tokens into a test of the next token.

use super::model::{Branch, Ending, Function, Match, Plan, Step, StepKind};
use crate::grammar::TerminalId;

pub(super) fn inline(plan: &mut Plan) {
    let tokens: Vec<Option<Vec<TerminalId>>> = plan.functions.iter().map(choice_of_tokens).collect();
    for step in
        plan.functions.iter_mut().flat_map(|function| &mut function.branches).flat_map(|branch| &mut branch.steps)
    {
        if let StepKind::Peek(subject, _) = &mut step.kind {
            if let Some(terminals) = subject.callee().and_then(|callee| tokens[callee].clone()) {
                *subject = Match::Terminals(terminals);
            }
        }
    }
}

fn choice_of_tokens(function: &Function) -> Option<Vec<TerminalId>> {
    let tokens = |branch: &Branch| match (&branch.steps[..], &branch.ending) {
        (
            [Step {
                kind: StepKind::Once(Match::Terminals(terminals)) | StepKind::Field(Match::Terminals(terminals), ..),
                ..
            }],
            Ending::Done(_),
        ) => Some(terminals.clone()),
        _ => None,
    };
    Some(function.branches.iter().map(tokens).collect::<Option<Vec<_>>>()?.concat())
        .filter(|terminals| !terminals.is_empty() && !function.reads_characters)
}
