//! Lets a repeat pass over a run of bytes in one loop, where each of those would be a round by itself.
//!
//! In `(!'"' ANY | escape)*`, any ASCII byte but two is surely matched alone, whatever rules lie between. The other
//! rounds are taken as they are written. A scan leaves no leaves, so it is only for where those would be dropped: in a
//! token, in a lookahead, and in a parser that builds no tree. There the other terminals record none either.

use crate::check::Checked;
use crate::grammar::TerminalId;
use crate::plan::model::{Branch, Ending, Function, FunctionId, Match, Plan, Record, Role, Scan, Step, StepKind};
use crate::runtime::lex::automaton::NO_MATCH;
use crate::runtime::lex::terminals::Spelling;
use crate::support::bitset::BitSet;
use crate::support::graph::{postorder, reachable};

/// What a part surely does at each ASCII byte, as bits. At a byte that is in none of these, it may do anything.
#[derive(Clone, Copy, Default)]
struct Sure {
    /// It matches that byte and no more.
    takes: u128,
    /// It matches nothing.
    passes: u128,
    fails: u128,
}

const PASSES: Sure = Sure { takes: 0, passes: u128::MAX, fails: 0 };
const FAILS: Sure = Sure { takes: 0, passes: 0, fails: u128::MAX };

/// The machine of the `careful` plan calls methods too, and wants their leaves where it keeps its own.
pub(crate) fn add(plan: &mut Plan, careful: &Plan, grammar: &Checked, builds_tree: bool) {
    let kept_by_machine = keeps_leaves(careful, careful.entries.iter().copied());
    let mut is_rule_kept = vec![false; grammar.rules.len()];
    for (function, is_kept) in careful.functions[..careful.rule_count()].iter().zip(kept_by_machine) {
        is_rule_kept[function.rule] = is_kept;
    }
    let kept_rules = (0..plan.rule_count()).filter(|&id| is_rule_kept[plan.functions[id].rule]);
    let is_kept = keeps_leaves(plan, kept_rules.chain(plan.entries.iter().copied()));

    let mut judge = Judge { grammar, functions: vec![Sure::default(); plan.functions.len()] };
    let order = postorder(&plan.call_graph(), plan.roots());
    for &id in &order {
        let function = &plan.functions[id];
        if skips_nothing(function, grammar) && function.cycle().is_none() {
            judge.functions[id] = judge.choice(&function.branches);
        }
    }
    // A field goes to the last leaf, which must then be the right one.
    let is_field = |step: &Step| matches!(step.kind, StepKind::Field(..));
    let has_fields = order.iter().any(|&id| !is_kept[id] && plan.functions[id].steps().into_iter().any(is_field));
    for id in order.into_iter().filter(|&id| !(builds_tree && is_kept[id])) {
        plan.functions[id].drops_leaves = builds_tree && !has_fields;
        if skips_nothing(&plan.functions[id], grammar) {
            plan.functions[id].scans =
                plan.functions[id].steps().into_iter().filter_map(|step| judge.scan(step)).collect();
        }
    }
}

fn skips_nothing(function: &Function, grammar: &Checked) -> bool {
    let is_in_text = grammar.rules[function.rule].is_scannerless && function.role != Role::Entry;
    function.reads_characters && (is_in_text || grammar.lexer.patterns.skip.is_none())
}

/// For each function, whether the leaves of its terminals can end up in the tree.
fn keeps_leaves(plan: &Plan, roots: impl Iterator<Item = FunctionId>) -> Vec<bool> {
    let is_token = |function: &Function| {
        function.all_branches().into_iter().all(|branch| match branch.ending {
            Ending::Done(record) | Ending::Loop(record, _) => matches!(record, Some(Record::Token(_))),
            Ending::Fail | Ending::Choice(_) => true,
        })
    };
    let is_token = Vec::from_iter(plan.functions.iter().map(is_token));
    let callees = |function: &Function| {
        let called = function.steps().into_iter().filter(|step| !step.is_lookahead()).filter_map(Step::callee);
        called.filter(|&callee| !is_token[callee]).collect()
    };
    let calls: Vec<Vec<FunctionId>> = plan.functions.iter().map(callees).collect();
    reachable(&calls, roots.filter(|&root| !is_token[root]))
}

struct Judge<'a> {
    grammar: &'a Checked,
    /// Nothing is sure of a call that closes a cycle.
    functions: Vec<Sure>,
}

impl Judge<'_> {
    fn scan(&self, step: &Step) -> Option<Scan> {
        let StepKind::Repeat(subject) = &step.kind else { return None };
        let (lexer, sure) = (&self.grammar.lexer, self.subject(subject));
        let [passed, stops] = [sure.takes, sure.fails].map(|bytes| {
            let mut kinds = BitSet::empty(lexer.kind_count());
            (0..128)
                .filter(|byte| bytes >> byte & 1 == 1)
                .for_each(|byte| kinds.insert(lexer.first_byte_kind() + byte));
            kinds
        });
        (sure.takes != 0).then(|| Scan { subject: subject.clone(), passed, stops })
    }

    fn choice(&self, branches: &[Branch]) -> Sure {
        branches.iter().fold(FAILS, |earlier, branch| earlier.or_else(self.branch(branch)))
    }

    fn branch(&self, branch: &Branch) -> Sure {
        let ending = match &branch.ending {
            Ending::Done(Some(Record::Action(_))) | Ending::Loop(..) => None,
            Ending::Done(_) => return self.steps(&branch.steps),
            Ending::Fail => Some(FAILS),
            Ending::Choice(inner) => Some(self.choice(inner)),
        };
        self.steps(&branch.steps).then(ending.unwrap_or_default())
    }

    fn steps(&self, steps: &[Step]) -> Sure {
        steps.iter().fold(PASSES, |before, step| before.then(self.step(step)))
    }

    fn step(&self, step: &Step) -> Sure {
        let own = step.subject().map_or_else(Sure::default, |subject| self.subject(subject));
        let matches = own.takes | own.passes;
        match step.kind {
            StepKind::Once(_) | StepKind::Field(..) => own,
            StepKind::Optional(_) => own.or_else(PASSES),
            StepKind::Repeat(_) => Sure { passes: own.fails, ..Sure::default() },
            StepKind::Peek(_, true) => Sure { takes: 0, passes: matches, fails: own.fails },
            StepKind::Peek(_, false) => Sure { takes: 0, passes: own.fails, fails: matches },
            StepKind::Label(..) => Sure { fails: own.fails, ..Sure::default() },
            _ => Sure::default(),
        }
    }

    fn subject(&self, subject: &Match) -> Sure {
        match subject {
            Match::Terminals(terminals) => {
                terminals.iter().fold(FAILS, |earlier, &id| earlier.or_else(self.terminal(id)))
            }
            Match::Call(call) => self.functions[call.function],
            Match::End | Match::Never => FAILS,
            _ => Sure::default(),
        }
    }

    fn terminal(&self, terminal: TerminalId) -> Sure {
        let (lexer, mut sure) = (&self.grammar.lexer, Sure::default());
        let Some((spelling, false)) = lexer.spelling(terminal).filter(|_| !lexer.can_be_empty(terminal)) else {
            return sure;
        };
        let automaton = &lexer.patterns.automaton;
        for byte in 0..128u8 {
            let (can_start, is_whole) = match spelling {
                Spelling::Exact(text) => (text.starts_with(char::from(byte)), text.len() == 1),
                Spelling::Pattern(start) => {
                    let state = usize::from(automaton.next(*start, byte.into()));
                    let row = &automaton.transitions[state * automaton.class_count..][..automaton.class_count];
                    (state != 0, automaton.accepts[state] != NO_MATCH && row.iter().all(|&next| next == 0))
                }
            };
            sure.takes |= u128::from(can_start && is_whole) << byte;
            sure.fails |= u128::from(!can_start) << byte;
        }
        sure
    }
}

impl Sure {
    /// Once the byte is taken, the next one is unknown.
    fn then(self, next: Sure) -> Sure {
        Sure {
            takes: self.passes & next.takes,
            passes: self.passes & next.passes,
            fails: self.fails | self.passes & next.fails,
        }
    }

    fn or_else(self, next: Sure) -> Sure {
        Sure {
            takes: self.takes | self.fails & next.takes,
            passes: self.passes | self.fails & next.passes,
            fails: self.fails & next.fails,
        }
    }
}
