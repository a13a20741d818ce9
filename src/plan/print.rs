//! Prints the plans, to show what the passes have done: `pegen-rs GRAMMAR --print-plan`.

use super::model::{Branch, ContextFreeStep, Ending, Function, Match, Memo, Plan, Record, Step, StepKind};
use super::Plans;
use crate::check::Checked;
use crate::support::bitset::BitSet;

pub(crate) fn print(plans: &Plans, grammar: &Checked) -> String {
    let mut text = String::new();
    for (title, plan) in [("fast", &plans.fast), ("careful", &plans.careful)] {
        text += &format!("# The {title} plan\n");
        let printer = Printer { plan, grammar };
        for (id, Function { role, recursion, branches, is_searched, .. }) in plan.functions.iter().enumerate() {
            let searched = if *is_searched { ", searched" } else { "" };
            text += &format!("{} ({role:?}{searched}, left recursion: {recursion:?})\n", printer.name(id));
            printer.branches(branches, 1, &mut text);
        }
    }
    text
}

struct Printer<'a> {
    plan: &'a Plan,
    grammar: &'a Checked,
}

impl Printer<'_> {
    fn branches(&self, branches: &[Branch], depth: usize, text: &mut String) {
        for Branch { steps, ending, .. } in branches {
            let mut words = Vec::from_iter(steps.iter().map(|step| self.step(step)));
            match ending {
                Ending::Done(record) => words.extend(record.map(|record| self.record(record))),
                Ending::Fail => words.push("fail".into()),
                Ending::Choice(_) => words.push("then:".into()),
                Ending::Loop(record, _) => {
                    words.extend(record.iter().map(|&it| self.record(it)).chain(["loop:".into()]))
                }
            }
            *text += &format!("{}| {}\n", "    ".repeat(depth), words.join(" "));
            self.branches(ending.branches(), depth + 1, text);
        }
    }

    fn step(&self, step: &Step) -> String {
        let subject = step.subject().map_or(String::new(), |subject| self.subject(subject));
        match &step.kind {
            StepKind::Once(_) | StepKind::Cross(..) => subject,
            StepKind::Optional(_) | StepKind::OptionalNonEmpty(_) => format!("{subject}?"),
            StepKind::Repeat(_) => format!("{subject}*"),
            StepKind::Times(_, count) => format!("{subject}{{\\label_{}}}", count.label),
            StepKind::Peek(_, is_wanted) => format!("{}{subject}", if *is_wanted { '&' } else { '!' }),
            StepKind::Forced(..) => format!("&&{subject}"),
            StepKind::Label(_, label) => format!("label_{label}={subject}"),
            StepKind::Field(_, field, _) => format!("{}={subject}", self.field(*field)),
            StepKind::Next(kinds) => format!("next({})", self.kinds(kinds)),
            StepKind::Glance(_, glance) => format!("glance({})", self.kinds(&glance.wanted)),
            StepKind::ReturnUnless(kinds) => format!("return_unless({})", self.kinds(kinds)),
            StepKind::Resume(_, kinds, _) => format!("resume({subject} at {})", self.kinds(kinds)),
            StepKind::Record(record) => self.record(*record),
            StepKind::Cut => "~".into(),
            StepKind::Skip => "ERROR".into(),
            StepKind::SkipGap => "skip_gap".into(),
            StepKind::Mute => "mute".into(),
            StepKind::ReturnIfEmpty => "return_if_empty".into(),
            StepKind::Test(predicate, is_wanted) => format!("predicate({predicate}, {is_wanted})"),
            StepKind::Except(terminal, _) => format!("except({})", self.grammar.terminals[*terminal].name),
            StepKind::ContextFree(ContextFreeStep::Lazy) => "lazy".into(),
            StepKind::ContextFree(ContextFreeStep::NameAll(field)) => format!("name_all({})", self.field(*field)),
            StepKind::ContextFree(ContextFreeStep::GiveUp) => "give_up".into(),
            StepKind::ContextFree(ContextFreeStep::GiveUpInDoubt) => "give_up_in_doubt".into(),
            StepKind::ContextFree(ContextFreeStep::Doubt(doubt)) => {
                let kinds = |kinds: &Option<BitSet>| kinds.as_ref().map_or("any".into(), |kinds| self.kinds(kinds));
                let rivals = if doubt.rivals.is_some() { format!(", if {subject}") } else { String::new() };
                format!("doubt({}, then {}{rivals})", kinds(&doubt.first), kinds(&doubt.second))
            }
            StepKind::Open(action) => format!("open({action})"),
        }
    }

    fn subject(&self, subject: &Match) -> String {
        match subject {
            Match::Terminals(terminals) => {
                Vec::from_iter(terminals.iter().map(|&terminal| &self.grammar.terminals[terminal].name[..])).join("|")
            }
            Match::Call(call) if call.memo != Memo::None => format!("memo({})", self.name(call.function)),
            Match::Call(call) => self.name(call.function),
            Match::Probe(function) => format!("probe({})", self.name(*function)),
            Match::Same(label) => format!("\\label_{label}"),
            Match::Characters(_, count) => format!("ANY{{\\label_{}}}", count.label),
            Match::Stack(op) => format!("stack({op:?})"),
            Match::Start => "SOI".into(),
            Match::End => "ENDMARKER".into(),
            Match::Gap(needs_line_end) => if *needs_line_end { "LINE_BREAK" } else { "SPACE" }.into(),
            Match::Never => "fail".into(),
        }
    }

    fn field(&self, field: u16) -> &str {
        &self.grammar.fields[usize::from(field / 2)]
    }

    fn record(&self, record: Record) -> String {
        match record {
            Record::Node { kind, alt, .. } => format!("<{} {alt}>", self.grammar.nodes.names()[kind]),
            Record::Token(terminal) => format!("<{}>", self.grammar.terminals[terminal].name),
            Record::Action(action) => format!("<action {action}>"),
            Record::Message(text) => format!("<{:?}>", self.plan.texts[text]),
        }
    }

    /// A group has the name of its rule, and its own number.
    fn name(&self, id: usize) -> String {
        let rule = self.grammar.rules[self.plan.functions[id].rule].full_name();
        if id < self.plan.rule_count() {
            return rule;
        }
        format!("{rule}#{id}")
    }

    fn kinds(&self, kinds: &BitSet) -> String {
        let tokens = &self.grammar.lexer.tokens.kinds;
        let name = |kind: usize| {
            tokens.get(kind).map_or_else(|| format!("{:#04x}", kind - tokens.len()), |it| it.name.clone())
        };
        Vec::from_iter(kinds.iter().map(name)).join(" ")
    }
}
