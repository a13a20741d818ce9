//! The tokens of the `.gram` notation. Code in `{ }` and `[ ]` is not cut into these; see `code`.

use logos::{FilterResult, Lexer, Logos};
use unicode_ident::is_xid_continue;

pub(crate) use crate::grammar::is_name;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t-\r]+|\\\n")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[regex(r"[_a-zA-Z[^\x00-\x7f]]", name)]
    Name,
    #[regex(r#"['"]"#, string)]
    String,
    #[token("/", pattern)]
    Pattern,
    #[token("@")]
    At,
    #[token(":")]
    Colon,
    #[token("|")]
    Bar,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("?")]
    Question,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token("&")]
    And,
    #[token("!")]
    Not,
    #[token("~")]
    Tilde,
    #[token("$")]
    Dollar,
    #[token("\\")]
    Backslash,
    #[token("%")]
    Percent,
    #[token("->")]
    Arrow,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("<")]
    OpenAngle,
    #[token(">")]
    CloseAngle,
    #[token("{")]
    OpenBrace,
    /// Text that is none of the above.
    Invalid,
    /// The first token of a line that does not belong to the rule being read.
    Break,
    EndMarker,
}

impl Token {
    pub(super) fn starts_item(self) -> bool {
        use Token::{And, Backslash, Dollar, Name, Not, OpenBracket, OpenParen, Pattern, Tilde};
        matches!(
            self,
            Name | Token::String | Pattern | OpenParen | OpenBracket | Dollar | Backslash | And | Not | Tilde
        )
    }
}

/// Unicode's classes as a logos pattern would be hundreds of states for every build script to compile.
fn name(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    if !is_name(lexer.slice()) {
        return if lexer.slice().trim().is_empty() { FilterResult::Skip } else { FilterResult::Error(()) };
    }
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !is_xid_continue(c)).unwrap_or(rest.len()));
    FilterResult::Emit(())
}

fn string(lexer: &mut Lexer<'_, Token>) -> bool {
    let from_quote = &lexer.source()[lexer.span().start..];
    let triple = lexer.slice().repeat(3);
    let length = match from_quote.strip_prefix(&triple) {
        // No escapes here, and a quote just before the closing three is part of the text.
        Some(body) => {
            body.find(&triple).map(|at| from_quote.len() - body[at..].trim_start_matches(lexer.slice()).len())
        }
        None => super::code::quoted_length(from_quote, false),
    };
    let Some(length) = length else { return false };
    lexer.bump(length - 1);
    true
}

fn pattern(lexer: &mut Lexer<'_, Token>) -> bool {
    let mut bytes = lexer.remainder().bytes().enumerate().take_while(|&(_, byte)| byte != b'\n');
    let mut first_slash = None;
    let mut in_class = false;
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'[' | b']' => in_class = byte == b'[',
            b'/' if in_class => first_slash = first_slash.or(Some(at)),
            b'/' => {
                first_slash = Some(at);
                break;
            }
            _ => {}
        }
    }
    // If a class never closes, the pattern still ends at a slash, and its own error says why it is bad.
    let Some(at) = first_slash else { return false };
    lexer.bump(at + 1);
    true
}
