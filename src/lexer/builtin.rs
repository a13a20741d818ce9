//! The names that every grammar knows. The tokens follow Python 3.11.

use super::Definition;
use crate::grammar::Target;
use crate::runtime::lex::lexeme::{DEDENT, INDENT, NEWLINE};
use crate::runtime::program::StackOp;

/// These exist in a grammar without tokens of its own even if it does not mention them.
pub(crate) const DEFAULT_TOKENS: [&str; 3] = ["NAME", "NUMBER", "STRING"];

const NAME: &str = r"[_\p{XID_Start}]\p{XID_Continue}*";

const NUMBER: &str = r"(?x)
      0[xX] (_?[0-9a-fA-F])+ | 0[bB] (_?[01])+ | 0[oO] (_?[0-7])+
    | ( [0-9](_?[0-9])* \. ([0-9](_?[0-9])*)? | \. [0-9](_?[0-9])* ) ([eE][-+]? [0-9](_?[0-9])*)? [jJ]?
    | [0-9](_?[0-9])* ( [eE][-+]? [0-9](_?[0-9])* [jJ]? | [jJ] )
    | [1-9](_?[0-9])* | 0(_?0)*";

pub(super) const STRING: &str = r#"(?xs)
    ( [rR][bBfF]? | [bBfF][rR]? | [uU] )?
    ( ''' ('{0,2} ([^'\\] | \\.))* '''
    | """ ("{0,2} ([^"\\] | \\.))* """
    | ' ([^'\\\r\n] | \\\r\n | \\.)* '
    | " ([^"\\\r\n] | \\\r\n | \\.)* " )"#;

/// STRING where f-strings have tokens of their own.
pub(super) fn string_without_f() -> String {
    STRING.replacen("[rR][bBfF]? | [bBfF][rR]?", "[rR][bB]? | [bB][rR]?", 1)
}

const FSTRING_START: &str = r#"([rR][fF]|[fF][rR]?)('''|"""|'|")"#;
const TSTRING_START: &str = r#"([rR][tT]|[tT][rR]?)('''|"""|'|")"#;

/// The tokens of each sort of string that has fields: its start, its text and its end.
pub(crate) const STRING_PARTS: [[&str; 3]; 2] =
    [["FSTRING_START", "FSTRING_MIDDLE", "FSTRING_END"], ["TSTRING_START", "TSTRING_MIDDLE", "TSTRING_END"]];

/// Beats the empty string that three quotes begin with, so that an unclosed string is one error.
pub(super) const UNCLOSED_STRING: &str = r#"([rR][bBfF]?|[bBfF][rR]?|[uU])?('''|""")"#;

const OP: &str = r"(\*\*|//|<<|>>)=?|\.\.\.|->|[-+*/%&|^@<>=!:]=|[-+*/%&|^@<>=:~.,;()\[\]{}]";

#[derive(Clone)]
pub(crate) enum Builtin {
    Token(Definition),
    Keyword(&'static str),
    Other(Target),
}

impl Builtin {
    /// Whether a scannerless rule can match it against characters.
    pub(crate) fn works_in_text(&self) -> bool {
        match self {
            Builtin::Token(Definition::Builtin(pattern)) => ![FSTRING_START, TSTRING_START].contains(pattern),
            Builtin::Token(definition) => *definition == Definition::Any,
            Builtin::Keyword(_) => true,
            Builtin::Other(target) => !matches!(target, Target::Gap { .. }),
        }
    }

    pub(crate) fn needs_no_lexer(&self) -> bool {
        match self {
            Builtin::Token(definition) => *definition == Definition::Any,
            Builtin::Keyword(_) => false,
            Builtin::Other(target) => *target != Target::Never,
        }
    }
}

static BUILTINS: [(&str, Builtin); 29] = [
    ("NAME", Builtin::Token(Definition::Builtin(NAME))),
    ("NUMBER", Builtin::Token(Definition::Builtin(NUMBER))),
    ("STRING", Builtin::Token(Definition::Builtin(STRING))),
    ("OP", Builtin::Token(Definition::Builtin(OP))),
    ("NEWLINE", Builtin::Token(Definition::Layout(NEWLINE))),
    ("INDENT", Builtin::Token(Definition::Layout(INDENT))),
    ("DEDENT", Builtin::Token(Definition::Layout(DEDENT))),
    ("SOFT_KEYWORD", Builtin::Token(Definition::SoftKeyword)),
    ("KEYWORD", Builtin::Token(Definition::Keyword)),
    ("LINE_BREAK", Builtin::Other(Target::Gap { needs_line_end: true })),
    ("SPACE", Builtin::Other(Target::Gap { needs_line_end: false })),
    ("ANY", Builtin::Token(Definition::Any)),
    ("ASYNC", Builtin::Keyword("async")),
    ("AWAIT", Builtin::Keyword("await")),
    ("ENDMARKER", Builtin::Other(Target::End)),
    ("ERROR", Builtin::Other(Target::Error)),
    ("PUSH", Builtin::Other(Target::Push)),
    ("PEEK", Builtin::Other(Target::Stack(StackOp::Peek))),
    ("POP", Builtin::Other(Target::Stack(StackOp::Pop))),
    ("DROP", Builtin::Other(Target::Stack(StackOp::Drop))),
    ("PEEK_ALL", Builtin::Other(Target::Stack(StackOp::PeekAll))),
    ("POP_ALL", Builtin::Other(Target::Stack(StackOp::PopAll))),
    ("TYPE_COMMENT", Builtin::Other(Target::Never)),
    ("FSTRING_START", Builtin::Token(Definition::Builtin(FSTRING_START))),
    ("FSTRING_MIDDLE", Builtin::Token(Definition::StringPart)),
    ("FSTRING_END", Builtin::Token(Definition::StringPart)),
    ("TSTRING_START", Builtin::Token(Definition::Builtin(TSTRING_START))),
    ("TSTRING_MIDDLE", Builtin::Token(Definition::StringPart)),
    ("TSTRING_END", Builtin::Token(Definition::StringPart)),
];

pub(crate) fn lookup(name: &str) -> Option<Builtin> {
    BUILTINS.iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone())
}

/// What `name` matches inside a token rule: a pattern, or any character.
pub(crate) fn in_token_rule(name: &str) -> Option<Definition> {
    match lookup(name).filter(Builtin::works_in_text)? {
        Builtin::Token(definition) => Some(definition),
        _ => None,
    }
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    BUILTINS.iter().map(|entry| entry.0)
}
