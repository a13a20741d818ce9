//! The parser's methods: one for each rule and group, and the wrappers that memoize and grow them.

use askama::Template;

use super::body::{Body, Context, Line};
use super::names::Symbols;
use super::scanner::ScannersView;
use super::sets::{SetView, Sets, Test, LARGEST_TEST};
use super::text::comment_lines;
use super::Shape;
use crate::check::Checked;
use crate::grammar::Sequence;
use crate::plan::model::{Branch, Function, Memo, Recursion, Role};
use crate::plan::Plans;
use crate::support::bitset::BitSet;
use crate::support::sort::sorted_by;

#[derive(Template)]
#[template(path = "parser/rules.askama", escape = "none")]
pub(super) struct FunctionsView {
    shape: Shape,
    functions: Vec<FunctionView>,
    sets: Vec<SetView>,
    set_words: usize,
    /// How many rules use the memo.
    pub(super) memo_slots: usize,
}

struct FunctionView {
    comment: Vec<String>,
    name: String,
    /// The numbers of the labels that it takes from its caller.
    labels: Vec<u32>,
    role: Role,
    /// The first kinds at which it is so quick that the memo would only slow it down.
    cheap_at: Option<Test>,
    wrapper: Wrapper,
    lines: Vec<Line>,
}

/// Each has the rule's slot in the memo.
enum Wrapper {
    None,
    Lazy(usize),
    Eager(usize),
    /// With its cycle.
    Grow(usize, u32),
}

impl FunctionsView {
    pub(super) fn new(
        grammar: &Checked,
        plans: &Plans,
        symbols: &Symbols,
        scanners: &ScannersView,
        shape: &Shape,
    ) -> Self {
        let plan = &plans.fast;
        let context = Context::new(grammar, plans, symbols, scanners);
        let mut sets = Sets::new(symbols);
        let memos = plan.memo_by_function();
        let mut memo_slots = 0;
        let order = sorted_by(0..plan.functions.len(), |&id| {
            [usize::from(plan.functions[id].role != Role::Entry), plan.functions[id].rule, 0]
        });
        let view = |id: usize| {
            let function = &plan.functions[id];
            let wrapper = match (function.recursion, memos[id]) {
                (Recursion::Grown(cycle), _) => Wrapper::Grow(memo_slots, cycle),
                (_, Memo::Eager) => Wrapper::Eager(memo_slots),
                (_, Memo::Lazy) => Wrapper::Lazy(memo_slots),
                (_, Memo::None) => Wrapper::None,
            };
            memo_slots += usize::from(!matches!(wrapper, Wrapper::None));
            let cheap = if memos[id] == Memo::None { None } else { cheap_kinds(function, plans) };
            FunctionView {
                comment: comment(grammar, function),
                name: symbols.functions[id].clone(),
                labels: function.labels.clone(),
                role: function.role,
                cheap_at: cheap.map(|kinds| Test {
                    members: sets.members(&kinds, || format!("CHEAP_{}", symbols.functions[id].to_uppercase())),
                    at: Some("start"),
                    is_negated: false,
                }),
                wrapper,
                lines: Body::of(function, &context, &mut sets),
            }
        };
        let functions = order.into_iter().map(view).collect();
        let set_words = grammar.lexer.kind_count().div_ceil(64).next_power_of_two();
        FunctionsView { shape: shape.clone(), functions, sets: sets.views, set_words, memo_slots }
    }
}

fn cheap_kinds(function: &Function, plans: &Plans) -> Option<BitSet> {
    let (cheap, costly): (Vec<&Branch>, Vec<&Branch>) =
        function.branches.iter().partition(|branch| plans.costs.is_cheap(branch));
    let kinds = |branches: Vec<&Branch>| {
        branches.iter().fold(plans.first.none(), |all, branch| all.or(&plans.first.of_branch(branch).kinds()))
    };
    Some(kinds(cheap).minus(&kinds(costly))).filter(|kinds| (1..=LARGEST_TEST).contains(&kinds.len()))
}

/// The rule or group as the grammar has it.
fn comment(grammar: &Checked, function: &Function) -> Vec<String> {
    let rule = &grammar.rules[function.rule];
    match function.role {
        Role::Entry => Vec::new(),
        Role::Rest => comment_lines(&format!("What may follow the first operand of `{}`.", rule.full_name())),
        Role::Group => comment_lines(&format!("({})", function.origin.text)),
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
