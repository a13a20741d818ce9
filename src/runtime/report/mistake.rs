//! What a parser knows of an error, before any of it is put into words.

use alloc::borrow::Cow;
use core::ops::Range;

use crate::runtime::Text;

#[derive(Clone)]
pub(crate) struct Mistake {
    pub(crate) span: Range<usize>,
    pub(crate) problem: Problem,
    pub(crate) expected: Vec<Wish>,
    pub(crate) is_incomplete: bool,
    /// The end of an earlier line, after which something is probably missing.
    pub(crate) earlier_line: Option<usize>,
    /// The name and the opener of something that is open here and never closed.
    pub(crate) unclosed: Option<(String, Range<usize>)>,
}

impl Mistake {
    pub(crate) fn new(span: Range<usize>, problem: Problem) -> Self {
        Mistake { span, problem, expected: Vec::new(), is_incomplete: false, earlier_line: None, unclosed: None }
    }
}

#[derive(Clone)]
pub(crate) enum Problem {
    Unexpected(Seen),
    Limit(Limit),
    /// Stands for the last error that recovery may report.
    TooMany,
    /// The message of an `invalid_` rule.
    Own(String),
}

/// Something that would have been accepted.
#[derive(Clone)]
pub(crate) struct Wish {
    pub(crate) name: Cow<'static, str>,
    /// What a message calls it, which is never a pattern.
    pub(crate) shown: Cow<'static, str>,
    /// Whether it would only have begun an option, or another round of a repeat.
    pub(crate) is_optional: bool,
    pub(crate) ends_part: bool,
}

/// What stands at the place of an error. The strings are pieces of the input, after a name if there are two.
#[derive(Clone)]
pub(crate) enum Seen {
    EndOfInput,
    EndOfLine,
    /// Before the token at the error.
    #[cfg(not(omit = "lookaheads"))]
    LineBreak,
    #[cfg(not(omit = "layout"))]
    Layout(SeenLayout),
    Token(Option<Text>, String),
    #[cfg(not(omit = "characters"))]
    Character(char),
    /// A character that starts no token, and the word that it starts, if any.
    Stray(char, Option<String>),
    /// With the character that it cannot go on with, unless that ends the line.
    BrokenString(String, Option<char>),
    Unfinished(String),
    /// A rule of `@skip` by its name, and the limit that it passes unless it just never ends.
    #[cfg(not(omit = "skip_rules"))]
    Comment(String, Option<Limit>),
}

#[derive(Clone, Copy)]
pub(crate) enum SeenLayout {
    BadDedent,
    Newline,
    Indent,
    Dedent,
}

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Depth(usize),
    /// On work, for this reason.
    #[cfg(not(omit = "memo"))]
    Work(&'static str),
}
