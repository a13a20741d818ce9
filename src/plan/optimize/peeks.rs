//! Turns a call of a rule that is just a choice of tokens into a test of the next token, in a lookahead or under a label.

use crate::grammar::TerminalId;
use crate::plan::model::{Branch, Ending, Function, Match, Named, Plan, Step, StepKind};
use crate::runtime::program::OPEN;

pub(crate) fn inline(plan: &mut Plan) {
    let tokens: Vec<Option<Vec<TerminalId>>> = plan.functions.iter().map(choice_of_tokens).collect();
    let takes_label: Vec<bool> = plan.functions.iter().map(takes_label).collect();
    for step in
        plan.functions.iter_mut().flat_map(|function| &mut function.branches).flat_map(|branch| &mut branch.steps)
    {
        let Some(callee) = step.callee() else { continue };
        match (&mut step.kind, tokens[callee].clone()) {
            (StepKind::Peek(subject, _), Some(terminals)) => *subject = Match::Terminals(terminals),
            (StepKind::Field(subject, _, named), Some(terminals)) if takes_label[callee] => {
                (*subject, *named) = (Match::Terminals(terminals), Named::Token)
            }
            _ => {}
        }
    }
}

/// Whether each branch adds nothing but its first token, which gets the caller's label.
fn takes_label(function: &Function) -> bool {
    function.branches.iter().all(|branch| {
        let is_open = matches!(branch.steps.first(), Some(Step { kind: StepKind::Field(_, OPEN, _), .. }));
        is_open && branch.ending == Ending::Done(None)
    })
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
