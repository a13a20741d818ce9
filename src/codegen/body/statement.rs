//! The statements that a method is made of. `templates/parser/statement.askama` spells them.

use askama::Template;

use crate::codegen::sets::{Members, Test};
use crate::codegen::text::{indent, Quoted};
use crate::plan::model::{Collapse, Count, Crossing, Named};
use crate::runtime::program::StackOp;

/// A variable that holds a position.
pub(super) type Place = &'static str;

#[derive(Template)]
#[template(path = "parser/statement.askama", escape = "none")]
pub(in crate::codegen) struct Line {
    pub(super) depth: usize,
    pub(super) statement: Statement,
}

impl Line {
    fn margin(&self) -> String {
        indent(self.depth + 3)
    }
}

pub(super) enum Statement {
    /// Left where a statement turned out not to be needed.
    Nothing,
    Comment(String),
    Mark(usize, Place),
    /// With whether it reads a byte.
    ReadKind(Place, bool),
    /// Opens the block of an alternative that can be left early.
    Block(usize),
    If(Test),
    Close,
    /// Leaves if the test holds.
    Guard(Test, Failure),
    /// Leaves if the test holds and the glance, from so many tokens on, rules the alternative out.
    Glance {
        test: Option<Test>,
        at: Place,
        skipped: usize,
        table: String,
        failure: Failure,
    },
    /// Steps over a token that a test has already seen.
    Advance(Place),
    Require(Subject, Failure),
    Optional(Option<Test>, Subject),
    OptionalNonEmpty(Subject),
    Repeat {
        from: Place,
        /// Passes the bytes that are a round each.
        scan: Option<Test>,
        test: Option<Test>,
        subject: Subject,
        may_be_empty: bool,
        counts_rounds: bool,
    },
    Times {
        from: Place,
        count: Count,
        subject: Subject,
        may_be_empty: bool,
        failure: Failure,
    },
    Peek(Option<Test>, Subject, bool, Failure),
    Force(Subject, Failure),
    Label(u32, Subject, Failure),
    Predicate {
        number: usize,
        labels: Vec<u32>,
        wanted: bool,
        failure: Failure,
    },
    /// Leaves if the terminal matches all of the label's text.
    Except(usize, u32, Failure),
    /// Gives a field to the match of the subject.
    Field {
        subject: Subject,
        failure: Failure,
        field: String,
        named: Named,
        is_in_text: bool,
    },
    /// A token with a field, which its node keeps by `GiveToken`.
    OwnToken(Subject, Failure, String),
    GiveToken,
    SkipGap(Place),
    OpenList(String),
    ReturnIfEmpty(Place),
    ReturnUnless(Test, Place),
    /// Calls the method if the test holds, and records the match so far if not.
    Resume {
        test: Test,
        method: String,
        at: Place,
        exit: Failure,
        otherwise: Option<Recording>,
    },
    /// Leaves the call to the search: always, or if there is a doubt after the mark of this level.
    GiveUp(Option<usize>),
    /// Notes a doubt at the mark of this level, if the tests hold for the first token there and the second.
    Doubt {
        level: usize,
        first: Option<Test>,
        second: Option<Test>,
        /// The method that must match there too.
        rivals: Option<String>,
    },
    /// Ends the method with the subject's own result.
    Result(Subject),
    Record(Recording),
    /// `is_tail` leaves out the `return`.
    Succeed {
        place: Place,
        is_tail: bool,
    },
    Fail(Failure),
    Loop(Place),
    /// With whether the round counts against the budget.
    Again(Place, bool),
}

#[derive(Template)]
#[template(path = "parser/recording.askama", escape = "none")]
pub(super) struct Recording {
    pub(super) end: Place,
    pub(super) kind: RecordingKind,
}

pub(super) enum RecordingKind {
    Node { variant: String, alt: usize, collapse: Collapse, first_field: Option<String> },
    Token(usize),
    Action(String),
}

/// What happens when an item fails.
#[derive(Template, Clone, Copy)]
#[template(path = "parser/failure.askama", escape = "none")]
pub(super) struct Failure {
    /// The mark to go back to and the place to go back from, if something may have been matched since.
    pub(super) rewind: Option<(usize, Place)>,
    pub(super) exit: Exit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Fail,
    /// Leaves the block at this level, for the next alternative.
    Next(usize),
    /// Ends a left-recursive loop with the match so far.
    Grown,
}

impl Failure {
    pub(super) fn is_plain(&self) -> bool {
        self.rewind.is_none() && self.exit == Exit::Fail
    }
}

/// An expression that gives the end of a match at `at`, or `None`.
#[derive(Template)]
#[template(path = "parser/subject.askama", escape = "none")]
pub(super) struct Subject {
    pub(super) at: Place,
    pub(super) kind: SubjectKind,
}

pub(super) enum SubjectKind {
    Token(Members),
    Literal {
        terminal: Option<usize>,
        text: Quoted,
        is_word: bool,
    },
    Pattern {
        terminal: Option<usize>,
        state: u16,
        scanner: String,
        is_word: bool,
    },
    Call {
        method: String,
        labels: Vec<u32>,
    },
    /// Calls a method through the one that crosses over to it.
    Across(Crossing, String),
    Same(u32),
    Stack(StackOp),
    Start,
    Characters(usize, Count),
    Gap(bool),
    End,
    Never,
}
