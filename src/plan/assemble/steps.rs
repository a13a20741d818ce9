//! The ops for each kind of step.

use super::{searched, Assembler, Rounds};
use crate::plan::model::{ContextFreeStep, Count, Crossing, Glance, Match, Memo, Named, Step, StepKind};
use crate::runtime::lex::glance;
use crate::runtime::lex::glance::{Sight, MAX_GLANCED_KINDS};
use crate::runtime::program::{
    CountOp, CrossOp, ErrorOp, FastOp, FieldOp, InvalidOp, LabelOp, LookOp, MemoOp, Op, SearchOp,
};
use crate::support::bitset::BitSet;

impl<'a> Assembler<'a> {
    pub(super) fn step(&mut self, step: &'a Step) {
        let after = self.code.label();
        match &step.kind {
            StepKind::Once(subject) => self.subject(subject),
            StepKind::Optional(subject) => self.attempt(subject, Op::Maybe, Op::Commit(after)),
            StepKind::OptionalNonEmpty(subject) => self.attempt(subject, Op::Maybe, Op::Progress(after)),
            StepKind::Repeat(subject) => self.all_rounds(Rounds::Repeat(subject)),
            StepKind::Times(subject, count) => self.times(subject, *count, after),
            StepKind::Peek(subject, wanted) => self.peek(subject, *wanted, after),
            StepKind::Forced(subject, text) => {
                self.attempt(subject, Op::Try, Op::Commit(after));
                let term = match subject {
                    Match::Terminals(terminals) if terminals.len() == 1 => terminals[0] as u32,
                    _ => self.text(*text),
                };
                self.code.emit(Op::Look(LookOp::Halt(term)));
            }
            StepKind::Label(subject, label) => {
                self.between(Op::Label(LabelOp::Begin(*label)), subject, Op::Label(LabelOp::Finish))
            }
            StepKind::Field(subject, field, named) => self.field(subject, *field, *named, after),
            StepKind::Cross(subject, Crossing::IntoText(text, ends_line)) => {
                self.between(
                    Op::Cross(CrossOp::IntoText(self.text(*text))),
                    subject,
                    Op::Cross(CrossOp::OutOfText(*ends_line)),
                );
            }
            StepKind::Cross(subject, Crossing::IntoTokens) => {
                self.between(Op::Cross(CrossOp::IntoTokens), subject, Op::Cross(CrossOp::OutOfTokens));
            }
            StepKind::SkipGap => self.code.emit(Op::Cross(CrossOp::SkipGap)),
            StepKind::Mute => self.code.emit(Op::Invalid(InvalidOp::Mute)),
            StepKind::Cut => self.code.emit(Op::Commit(after)),
            StepKind::Test(predicate, wanted) => self.code.emit(Op::Label(LabelOp::Test(*predicate as u32, *wanted))),
            StepKind::Except(terminal, label) => self.code.emit(Op::Label(LabelOp::Except(*terminal as u32, *label))),
            StepKind::Open(action) => self.code.emit(Op::Record(*action as u32, 0)),
            StepKind::ReturnIfEmpty => self.code.emit(Op::ReturnIfEmpty),
            StepKind::ContextFree(ContextFreeStep::NameAll(field)) => {
                self.code.emit(Op::Search(SearchOp::NameAll(*field)));
            }
            // In a lookahead no repeat is lazy, and only rule methods have doubts.
            StepKind::ContextFree(_) => {}
            StepKind::Skip => self.code.emit(Op::Error(ErrorOp::Skip)),
            StepKind::Next(kinds) => self.unless(kinds, Op::Fail, after),
            StepKind::Glance(kinds, glance) => {
                self.guard(kinds.clone(), after);
                self.code.emit(Op::Fast(FastOp::Glance(self.glances.len() as u32, glance.skipped as u32)));
                self.glances.push(self.sights(glance));
            }
            StepKind::ReturnUnless(kinds) => self.unless(kinds, Op::Return, after),
            StepKind::Record(record) => self.record(Some(*record)),
            StepKind::Resume(rest, kinds, otherwise) => {
                if let Some(rest) = rest.callee() {
                    let no_operator = self.code.label();
                    self.guard(Some(kinds.clone()), no_operator);
                    self.code.emit(Op::Fast(FastOp::Resume(rest as u32)));
                    self.code.emit(Op::Fast(FastOp::Jump(after)));
                    self.code.bind(no_operator);
                }
                self.record(*otherwise);
            }
        }
        self.code.bind(after);
    }

    fn field(&mut self, subject: &Match, field: u16, named: Named, after: u32) {
        let name = match (named, subject) {
            (Named::Token, Match::Terminals(terminals)) if self.fuses_ops && terminals.len() == 1 => {
                return self.code.emit(Op::Fast(FastOp::MatchAs(field, terminals[0] as u32)));
            }
            (Named::Token, _) => FieldOp::OfToken(field, after),
            _ => FieldOp::OfChildren(field, after),
        };
        self.attempt(subject, Op::Try, Op::Field(name));
        self.code.emit(Op::Fail);
    }

    fn times(&mut self, subject: &Match, count: Count, after: u32) {
        let top = self.code.label();
        self.read_count(count);
        self.code.bind(top);
        self.code.emit(Op::Counted(CountOp::Round(after)));
        self.attempt(subject, Op::Try, Op::Counted(CountOp::Again(top)));
        self.code.emit(Op::Fail);
    }

    fn read_count(&mut self, count: Count) {
        self.code.emit(Op::Counted(CountOp::Read(count.label, count.form, self.text(count.wish))));
    }

    fn sights(&self, glance: &Glance) -> Vec<Sight> {
        let lexer = &self.grammar.lexer;
        let [wanted, passed, unsure] = [&glance.wanted, &glance.passed, &glance.unsure].map(|kinds| {
            Vec::from_iter(kinds.iter().filter(|&kind| kind < lexer.first_byte_kind()).map(|kind| kind as u16))
        });
        let [openers, closers] = &lexer.tokens.brackets;
        let lists = glance::Glance { wanted: &wanted, passed: &passed, unsure: &unsure, openers, closers };
        lists.sights::<MAX_GLANCED_KINDS>()[..lexer.first_byte_kind()].to_vec()
    }

    fn peek(&mut self, subject: &Match, wanted: bool, after: u32) {
        match self.first.filter(|first| self.relies_on_guards && first.is_token(subject)) {
            Some(first) => {
                let kinds = first.of_match(subject).kinds();
                self.unless(&if wanted { kinds } else { first.all().minus(&kinds) }, Op::Fail, after);
            }
            None if wanted => {
                self.attempt(subject, Op::Try, Op::Look(LookOp::Peeked(after)));
                self.code.emit(Op::Fail);
            }
            None => self.attempt(subject, |failed| Op::Look(LookOp::Not(failed)), Op::Look(LookOp::Refuted)),
        }
    }

    /// Emits `op` for when the next kind is none of `kinds`. Otherwise the machine goes on at `after`.
    fn unless(&mut self, kinds: &BitSet, op: Op, after: u32) {
        self.guard(self.first.map(|first| first.all().minus(kinds)), after);
        self.code.emit(op);
    }

    /// `open`, the subject, and `close`. If the subject fails, the machine goes on after these.
    fn attempt(&mut self, subject: &Match, open: fn(u32) -> Op, close: Op) {
        let failed = self.code.label();
        self.guard(self.first.map(|first| first.of_match(subject).kinds()), failed);
        self.between(open(failed), subject, close);
        self.code.bind(failed);
    }

    fn between(&mut self, before: Op, subject: &Match, after: Op) {
        self.code.emit(before);
        self.subject(subject);
        self.code.emit(after);
    }

    pub(super) fn subject(&mut self, subject: &Match) {
        let after = self.code.label();
        let op = match subject {
            Match::Terminals(terminals) => {
                for &terminal in &terminals[..terminals.len() - 1] {
                    self.code.emit(Op::MatchOr(terminal as u32, after));
                }
                Op::Match(terminals[terminals.len() - 1] as u32)
            }
            Match::Call(call) if self.function.is_searched => Op::Search(searched::call_of(call, self.plan)),
            Match::Call(call) => {
                if call.has_shortcut {
                    self.code.emit(Op::Shortcut(call.function as u32));
                }
                match call.memo {
                    Memo::None => Op::Call(call.function as u32),
                    Memo::Lazy => Op::Memo(MemoOp::Recall(call.function as u32)),
                    Memo::Eager => Op::Memo(MemoOp::Remember(call.function as u32)),
                }
            }
            Match::Probe(function) => {
                self.code.emit(Op::Invalid(InvalidOp::Probe(*function as u32)));
                Op::Fail
            }
            Match::Same(label) => Op::Label(LabelOp::Same(*label)),
            Match::Characters(terminal, count) => {
                self.read_count(*count);
                Op::Counted(CountOp::Characters(*terminal as u32))
            }
            Match::Stack(op) => Op::Stack(*op),
            Match::Start => Op::Look(LookOp::Start),
            Match::End => Op::AtEnd,
            Match::Gap(needs_line_end) => Op::Look(LookOp::Gap(*needs_line_end)),
            Match::Never => Op::Fail,
        };
        self.code.emit(op);
        self.code.bind(after);
    }
}
