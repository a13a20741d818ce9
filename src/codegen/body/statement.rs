//! The statements that a method is made of. `templates/parser/statement.askama` spells them.

use askama::Template;

use crate::codegen::sets::{Members, Test};
use crate::codegen::text::{indent, Quoted};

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
    ReadKind(Place),
    /// Opens the block of an alternative that can be left early.
    Block(usize),
    If(Test),
    Close,
    /// Leaves if the test holds.
    Guard(Test, Failure),
    /// Steps over a token that a test has already seen.
    Advance(Place),
    Require(Subject, Failure),
    Optional(Option<Test>, Subject),
    OptionalNonEmpty(Subject),
    Repeat {
        from: Place,
        test: Option<Test>,
        subject: Subject,
        may_be_empty: bool,
    },
    Peek(Subject, bool, Failure),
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
    OpenList(usize),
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
    /// Ends the method with the subject's own result.
    Result(Subject),
    ChooseNumber(Vec<(String, usize)>),
    Record(Recording),
    /// `is_tail` leaves out the `return`.
    Succeed {
        place: Place,
        is_tail: bool,
    },
    Fail(Failure),
    Loop(Place),
    Again(Place),
}

#[derive(Template)]
#[template(path = "parser/recording.askama", escape = "none")]
pub(super) struct Recording {
    pub(super) end: Place,
    pub(super) kind: RecordingKind,
}

/// Without a number, the one that `ChooseNumber` picked is used.
pub(super) enum RecordingKind {
    Node { variant: String, alt: Option<usize>, may_collapse: bool },
    Action(Option<usize>),
}

/// What happens when an item fails.
#[derive(Template, Clone, Copy)]
#[template(path = "parser/failure.askama", escape = "none")]
pub(super) struct Failure {
    /// The mark to go back to, if something may have been recorded since.
    pub(super) rewind: Option<usize>,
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
        terminal: usize,
        text: Quoted,
        is_word: bool,
    },
    /// Without a scanner written as code, the tables run from `state`.
    Pattern {
        terminal: usize,
        state: u16,
        scanner: Option<String>,
        is_word: bool,
    },
    Call {
        method: String,
        is_memoized: bool,
        is_counted: bool,

        labels: Vec<u32>,
    },
    Same(u32),
    End,
    Never,
}
