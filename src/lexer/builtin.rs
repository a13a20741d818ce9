//! The names that every grammar knows. The tokens follow Python 3.11.

use super::Definition;
use crate::grammar::Target;
use crate::runtime::lexeme::{DEDENT, INDENT, NEWLINE};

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
    pub(crate) fn needs_no_lexer(&self) -> bool {
        matches!(self, Builtin::Token(Definition::Any) | Builtin::Other(Target::End | Target::Error))
    }
}

static BUILTINS: [(&str, Builtin); 20] = [
    ("NAME", Builtin::Token(Definition::Builtin(NAME))),
    ("NUMBER", Builtin::Token(Definition::Builtin(NUMBER))),
    ("STRING", Builtin::Token(Definition::Builtin(STRING))),
    ("OP", Builtin::Token(Definition::Builtin(OP))),
    ("NEWLINE", Builtin::Token(Definition::Layout(NEWLINE))),
    ("INDENT", Builtin::Token(Definition::Layout(INDENT))),
    ("DEDENT", Builtin::Token(Definition::Layout(DEDENT))),
    ("SOFT_KEYWORD", Builtin::Token(Definition::SoftKeyword)),
    ("ANY", Builtin::Token(Definition::Any)),
    ("ASYNC", Builtin::Keyword("async")),
    ("AWAIT", Builtin::Keyword("await")),
    ("ENDMARKER", Builtin::Other(Target::End)),
    ("ERROR", Builtin::Other(Target::Error)),
    ("TYPE_COMMENT", Builtin::Other(Target::Never)),
    ("FSTRING_START", Builtin::Other(Target::Never)),
    ("FSTRING_MIDDLE", Builtin::Other(Target::Never)),
    ("FSTRING_END", Builtin::Other(Target::Never)),
    ("TSTRING_START", Builtin::Other(Target::Never)),
    ("TSTRING_MIDDLE", Builtin::Other(Target::Never)),
    ("TSTRING_END", Builtin::Other(Target::Never)),
];

pub(crate) fn lookup(name: &str) -> Option<Builtin> {
    BUILTINS.iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone())
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    BUILTINS.iter().map(|entry| entry.0)
}
