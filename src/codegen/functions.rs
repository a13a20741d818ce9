//! The parser's methods: one for each rule and group, and the wrappers that memoize and grow them.

use std::collections::BTreeSet;

use super::body::{Body, Context, Line};
use super::names::{Namer, Symbols};
use super::scanner::ScannersView;
use super::sets::{GlanceView, SetView, Sets};
use super::text::comment_lines;
use crate::check::Checked;
use crate::grammar::Sequence;
use crate::plan::model::{Function, Match, Memo, Recursion, Role};
use crate::plan::Plans;
use crate::runtime::lex::set::MOST_UNSHARED;
use crate::support::sort::sorted_by;

pub(super) struct FunctionsView {
    pub(super) functions: Vec<FunctionView>,
    pub(super) sets: Vec<SetView>,
    pub(super) glances: Vec<GlanceView>,
    /// The kinds that open and close brackets, if there are glances.
    pub(super) brackets: [String; 2],
    /// The lengths of a set of kinds and of a glance's table.
    pub(super) set_size: usize,
    pub(super) table_size: usize,
    /// How many rules use the memo.
    pub(super) memo_slots: usize,
    /// The slots of those that can reach the stack.
    pub(super) stack_slots: Vec<usize>,
    /// The methods that the machine and the lexer may call, each with its function in the program.
    pub(super) offered: Vec<(usize, String)>,
}

pub(super) struct FunctionView {
    pub(super) comment: Vec<String>,
    pub(super) name: String,
    /// The numbers of the labels that it takes from its caller.
    pub(super) labels: Vec<u32>,
    pub(super) role: Role,
    /// Whether something other than a rule calls it.
    pub(super) is_shared: bool,
    pub(super) wrapper: Wrapper,
    pub(super) counted: Option<Counted>,
    pub(super) lines: Vec<Line>,
}

/// How a counted call of a rule is made.
pub(super) struct Counted {
    /// The rule's function in the program.
    pub(super) function: usize,
    pub(super) weight: usize,
    pub(super) is_memoized: bool,
}

/// Each has the rule's slot in the memo.
pub(super) enum Wrapper {
    None,
    /// With whether a first visit goes past the memo.
    Memo(usize, bool),
    /// With its cycle.
    Grow(usize, u32),
}

impl FunctionsView {
    pub(super) fn new(
        grammar: &Checked,
        plans: &Plans,
        symbols: &Symbols,
        scanners: &ScannersView,
        set_namer: Namer,
    ) -> Self {
        let plan = &plans.fast;
        let context = Context::new(grammar, plans, symbols, scanners);
        let mut sets = Sets::new(symbols, &plans.first, set_namer);
        let offered = offered(plans);
        let mut in_program = vec![0; grammar.rules.len()];
        (0..plans.careful.rule_count()).for_each(|id| in_program[plans.careful.functions[id].rule] = id);
        let memos = plan.memo_by_function();
        let (mut memo_slots, mut stack_slots, reaches_stack) = (0, Vec::new(), plan.reaches_stack());
        let order = sorted_by(0..plan.functions.len(), |&id| {
            [
                usize::from(plan.functions[id].role != Role::Entry),
                grammar.rules[plan.functions[id].rule].name.span.start,
                plan.functions[id].rule,
            ]
        });
        let view = |id: usize| {
            let function = &plan.functions[id];
            let wrapper = match (function.recursion, memos[id]) {
                (Recursion::Grown(cycle), _) => Wrapper::Grow(memo_slots, cycle),
                (_, Memo::None) => Wrapper::None,
                (_, memo) => Wrapper::Memo(memo_slots, memo == Memo::Lazy),
            };
            if !matches!(wrapper, Wrapper::None) {
                stack_slots.extend(reaches_stack[id].then_some(memo_slots));
                memo_slots += 1;
            }
            FunctionView {
                comment: comment(grammar, function),
                name: symbols.functions[id].clone(),
                labels: function.labels.clone(),
                role: function.role,
                is_shared: !matches!(wrapper, Wrapper::None)
                    || context.counted[id].is_some()
                    || offered.iter().any(|pair| pair.1 == id),
                wrapper,
                counted: context.counted[id].map(|is_memoized| Counted {
                    function: in_program[function.rule],
                    weight: plans.depths.weights[id],
                    is_memoized,
                }),
                lines: Body::of(function, &context, &mut sets),
            }
        };
        let functions = order.into_iter().map(view).collect();
        // An index that is a whole byte needs no mask. Smaller sets become bits of a constant.
        let table_size = match grammar.lexer.first_byte_kind().next_power_of_two() {
            128 => 256,
            size => size,
        };
        let set_size = if table_size <= MOST_UNSHARED { table_size } else { (table_size / 8).max(1024) };
        let brackets = grammar.lexer.tokens.brackets.each_ref().map(|kinds| {
            Vec::from_iter(kinds.iter().map(|&kind| symbols.kinds[usize::from(kind)].as_str())).join(", ")
        });
        let offered =
            offered.into_iter().map(|(function, method)| (function, symbols.functions[method].clone())).collect();
        FunctionsView {
            functions,
            sets: sets.views,
            glances: sets.glances,
            brackets,
            set_size,
            table_size,
            memo_slots,
            stack_slots,
            offered,
        }
    }
}

/// Each function of the careful plan that a method may stand in for, with that method's in the fast plan.
fn offered(plans: &Plans) -> BTreeSet<(usize, usize)> {
    let (careful, fast) = (&plans.careful, &plans.fast);
    let mut offered: BTreeSet<(usize, usize)> = careful.roots().zip(fast.roots()).collect();
    let rules = &fast.functions[..fast.rule_count()];
    for step in careful.functions.iter().flat_map(Function::steps) {
        let Some(Match::Call(call)) = step.subject() else { continue };
        // The search asks the method of any rule first.
        let callee = &careful.functions[call.function];
        if call.has_shortcut || (callee.is_searched && callee.role == Role::Rule) {
            let method = rules.binary_search_by_key(&callee.rule, |function| function.rule);
            offered.extend(method.map(|method| (call.function, method)));
        }
    }
    offered
}

/// The rule or group as the grammar has it.
fn comment(grammar: &Checked, function: &Function) -> Vec<String> {
    let rule = &grammar.rules[function.rule];
    match function.role {
        Role::Entry => Vec::new(),
        Role::Rest => comment_lines(&format!("What may follow the first operand of `{}`.", rule.full_name())),
        Role::Group => comment_lines(&format!("({})", function.origin.text)),
        Role::Rule if rule.level.is_some() => {
            let written = rule.alts.iter().filter(|alt| alt.number.is_some());
            let alts = written.flat_map(|alt| comment_lines(&format!("| {alt}"))).map(|line| format!("    {line}"));
            comment_lines(&format!("{}:", rule.full_name())).into_iter().chain(alts).collect()
        }
        Role::Rule => match &comment_lines(&format!("{}: {}", rule.full_name(), Sequence(&rule.alts, " | ")))[..] {
            [line] => vec![line.clone()],
            _ => {
                let alts = rule
                    .alts
                    .iter()
                    .flat_map(|alt| comment_lines(&format!("| {alt}")))
                    .map(|line| format!("    {line}"));
                comment_lines(&format!("{}:", rule.full_name())).into_iter().chain(alts).collect()
            }
        },
    }
}
