//! The grammar's own Rust: actions, predicates, headers and trailers.

use askama::Template;

use super::names::Symbols;
use super::text::on_one_line;
use super::Shape;
use crate::check::Checked;
use crate::grammar::Code;
use crate::plan::lower::actions::{Action, Actions, Operand, Reduction, Source, Stack, StackId, Value, PASSED};
use crate::reader::code::{pieces, words, Dialect, Piece};
use crate::source::{Sources, Span};
use crate::support::interner::Interner;
use crate::switches::Switch;

#[derive(Template)]
#[template(path = "parser/actions.askama", escape = "none")]
pub(super) struct ActionsView {
    shape: Shape,
    stacks: Vec<StackView>,
    /// Each with its name.
    actions: Vec<(String, ActionView)>,
    /// The stacks that the entry rules' values end up on, with their types.
    results: Vec<(StackId, String)>,
    /// For each entry rule, which of the results is its own.
    entry_results: Vec<usize>,
}

struct StackView {
    /// The runtime's type for it.
    holder: &'static str,
    ty: Option<String>,
    place: Option<String>,
}

enum ActionView {
    Open(StackId),
    Reduce(ReductionView),
}

struct ReductionView {
    /// Last first, which is how they come off the stacks.
    operands: Vec<OperandView>,
    uses_span: bool,
    uses_state: bool,
    uses_errors: bool,
    /// The alternative, as `FILE:LINE`.
    place: Option<String>,
    /// `None` for `()`.
    result: Option<UserCode>,
    target: Option<StackId>,
}

struct OperandView {
    name: Option<String>,
    /// With its place.
    ty: Option<(String, String)>,
    source: Source,
}

pub(super) struct PredicateView {
    pub(super) labels: Vec<String>,
    pub(super) code: UserCode,
}

/// Code from the grammar, in runs of lines that each start at the `FILE:LINE` beside it. rustc shows
/// the faulty line, so a comment on that line leads back to the grammar.
pub(super) struct UserCode {
    pub(super) parts: Vec<(String, String)>,
}

impl UserCode {
    /// A line that starts inside a string or a comment stays with the one before it.
    pub(super) fn by_line(code: &Code, sources: &Sources) -> Self {
        let mut parts: Vec<(String, String)> = Vec::new();
        let (file, mut line) = (sources.file(code.span).base_name(), sources.line(code.span));
        // Escapes can give a header more lines than it has in the grammar.
        let last_line = sources.line(Span { start: code.span.end, ..code.span });
        let mut indentation = Some("");
        for (piece, text) in pieces(code.text.trim_end(), Dialect::Rust) {
            match (text.rsplit_once('\n').filter(|_| piece == Piece::Space), indentation.take(), parts.last_mut()) {
                (Some((before, indent)), _, last) => {
                    last.filter(|_| before.contains('\n')).into_iter().for_each(|last| last.1.push('\n'));
                    indentation = Some(indent);
                }
                (None, None, Some(part)) => part.1.push_str(text),
                (None, Some(indent), _) if piece == Piece::Space => indentation = Some(indent),
                (None, indent, _) => {
                    parts.push((format!("{file}:{}", line.min(last_line)), [indent.unwrap_or(""), text].concat()))
                }
            }
            line += text.matches('\n').count();
        }
        UserCode { parts }
    }
}

impl ActionsView {
    /// `None` if all entry rules have one type, so that the actions give the value itself.
    pub(super) fn result_of_entry(&self, entry: usize) -> Option<usize> {
        (self.results.len() > 1).then(|| self.entry_results[entry])
    }

    /// `has_own_errors` says that a header has taken the name `errors`.
    pub(super) fn new(
        grammar: &Checked,
        actions: &Actions,
        symbols: &Symbols,
        shape: &Shape,
        has_own_errors: bool,
    ) -> Self {
        let sources = &grammar.sources;
        let is_single = actions.single_stacks();
        let stack = |(id, stack): (StackId, &Stack)| StackView {
            holder: if is_single[id] && grammar.uses(Switch::SingleValues) { "Single" } else { "Stack" },
            ty: if let Stack::Typed(ty) = stack { Some(on_one_line(ty)) } else { None },
            place: actions.type_spans[id].map(|span| place(span, sources)),
        };
        let action = |action: &Action| match action {
            Action::Open(stack) => ActionView::Open(*stack),
            Action::Reduce(reduction) => ActionView::Reduce(ReductionView::new(reduction, grammar, has_own_errors)),
        };
        let mut results = Interner::default();
        let types = grammar.starts.iter().filter_map(|&rule| grammar.rules[rule].ty.as_ref());
        let entry_results =
            types.filter_map(|ty| Some(results.intern((actions.stack_of(ty)?, on_one_line(&ty.text))))).collect();
        ActionsView {
            shape: shape.clone(),
            stacks: actions.stacks.values.iter().enumerate().map(stack).collect(),
            actions: symbols.actions.iter().cloned().zip(actions.actions.values.iter().map(action)).collect(),
            results: results.values,
            entry_results,
        }
    }
}

impl ReductionView {
    fn new(reduction: &Reduction, grammar: &Checked, has_own_errors: bool) -> Self {
        let sources = &grammar.sources;
        let operand = |operand: &Operand| OperandView {
            name: operand.name.clone(),
            ty: operand.ty.as_ref().map(|ty| (on_one_line(&ty.text), place(ty.span, sources))),
            source: operand.source,
        };
        let uses =
            |name: &str| matches!(&reduction.result, Value::Code(code) if words(&code.text).any(|word| word == name));
        let result = match &reduction.result {
            Value::Code(code) => Some(UserCode::by_line(code, sources)),
            Value::Passed => Some(UserCode {
                parts: vec![(reduction.span.map_or(String::new(), |span| place(span, sources)), PASSED.into())],
            }),
            Value::Unit => None,
        };
        ReductionView {
            operands: reduction.operands.iter().rev().map(operand).collect(),
            uses_span: uses("span"),
            uses_state: uses("state") && grammar.settings.state.is_some(),
            uses_errors: uses("errors")
                && !has_own_errors
                && !reduction.operands.iter().any(|operand| operand.name.as_deref() == Some("errors")),
            place: reduction.span.map(|span| place(span, sources)),
            result,
            target: reduction.target,
        }
    }
}

pub(super) fn predicates(grammar: &Checked, actions: &Actions) -> Vec<PredicateView> {
    let view = |(code, labels): &(Code, Vec<String>)| PredicateView {
        labels: labels.clone(),
        code: UserCode::by_line(code, &grammar.sources),
    };
    actions.predicates.iter().map(view).collect()
}

fn place(span: Span, sources: &Sources) -> String {
    format!("{}:{}", sources.file(span).base_name(), sources.line(span))
}
