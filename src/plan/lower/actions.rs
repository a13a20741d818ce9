//! What runs after the match: each action takes its items' values off stacks, and pushes its own.

use crate::grammar::{Code, RuleId};
use crate::source::Span;
use crate::support::interner::Interner;

pub(crate) type StackId = usize;

#[derive(Default)]
pub(crate) struct Actions {
    /// Inner ones come before those that use their values, which is the order that lets rustc infer
    /// the types of groups.
    pub(crate) actions: Interner<Action>,
    pub(crate) stacks: Interner<Stack>,
    /// For each stack, where its type is written, if anywhere.
    pub(crate) type_spans: Vec<Option<Span>>,
    /// Each with the names of the labels that it reads.
    pub(crate) predicates: Vec<(Code, Vec<String>)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Stack {
    /// Rules of one type share a stack, so passing a value on costs nothing.
    Typed(String),
    /// A group's, whose type rustc infers. The number tells groups apart.
    Inferred(RuleId, usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    /// Marks where a list or an option starts.
    Open(StackId),
    Reduce(Reduction),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Reduction {
    /// In the order of the items.
    pub(crate) operands: Vec<Operand>,
    pub(crate) result: Value,
    /// `None` drops the result.
    pub(crate) target: Option<StackId>,
    /// The alternative, if a type error could arise in it.
    pub(crate) span: Option<Span>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Operand {
    /// `None` drops the value.
    pub(crate) name: Option<String>,
    pub(crate) ty: Option<Code>,
    pub(crate) source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    One(StackId),
    Option(StackId),
    List(StackId),
    /// A token this many after the alternative's first. Such a token needs no step of its own.
    FromStart(usize),
    /// A token this many before its last.
    FromEnd(usize),
    /// The text of the whole alternative.
    Whole,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Code(Code),
    /// The operand that is called `PASSED`.
    Passed,
    Unit,
}

/// The name of the operand that an alternative without an action passes on.
pub(crate) const PASSED: &str = "passed";

impl Actions {
    pub(super) fn stack(&mut self, stack: Stack, span: Option<Span>) -> StackId {
        let id = self.stacks.intern(stack);
        if id == self.type_spans.len() {
            self.type_spans.push(span);
        }
        id
    }

    pub(super) fn typed_stack(&mut self, ty: &Code) -> StackId {
        self.stack(Stack::Typed(ty.text.trim().to_string()), Some(ty.span))
    }

    pub(crate) fn take_tokens_by_place(&self) -> bool {
        let is_by_place = |operand: &Operand| matches!(operand.source, Source::FromStart(_) | Source::FromEnd(_));
        self.actions
            .values
            .iter()
            .any(|action| matches!(action, Action::Reduce(it) if it.operands.iter().any(is_by_place)))
    }

    /// The stack that holds the values of rules of this type.
    pub(crate) fn stack_of(&self, ty: &Code) -> Option<StackId> {
        self.stacks.get(&Stack::Typed(ty.text.trim().to_string()))
    }
}

impl Reduction {
    /// The stack that the result comes from as it is, if it does.
    pub(super) fn passes_from(&self) -> Option<StackId> {
        let passed = self.operands.iter().find(|operand| operand.name.is_some())?;
        match (&self.result, passed.source) {
            (Value::Passed, Source::One(stack)) => Some(stack),
            _ => None,
        }
    }

    /// Whether the stacks would be the same without it.
    pub(super) fn is_idle(&self) -> bool {
        match (&self.result, &self.operands[..]) {
            (Value::Unit, []) => self.target.is_none(),
            (Value::Unit, [only]) => self.target.is_some_and(|target| only.source == Source::One(target)),
            (Value::Passed, [only]) => {
                only.ty.is_none() && self.passes_from().is_some_and(|from| Some(from) == self.target)
            }
            _ => false,
        }
    }
}
