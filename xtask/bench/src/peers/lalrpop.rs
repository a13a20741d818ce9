//! With its own lexer, and with the faster one of logos.

use logos::{Lexer, Logos};
use serde_json::Value;

use super::logos::{CalcToken, JsonToken};
use crate::values::Expr;

lalrpop_util::lalrpop_mod!(pub json, "/lalrpop/json.rs");
lalrpop_util::lalrpop_mod!(pub calc, "/lalrpop/calc.rs");
lalrpop_util::lalrpop_mod!(json_tokens, "/lalrpop/json_tokens.rs");
lalrpop_util::lalrpop_mod!(calc_tokens, "/lalrpop/calc_tokens.rs");

pub fn json_with_logos(text: &str) -> Option<Value> {
    json_tokens::JsonParser::new().parse(located(JsonToken::lexer(text))).ok()
}

pub fn calc_with_logos(text: &str) -> Option<Expr> {
    calc_tokens::SumParser::new().parse(located(CalcToken::lexer(text))).ok()
}

fn located<'a, T: Logos<'a>>(
    lexer: Lexer<'a, T>,
) -> impl Iterator<Item = Result<(usize, T, usize), &'static str>> + use<'a, T> {
    lexer.spanned().map(|(token, span)| Ok((span.start, token.map_err(|_| "not a token")?, span.end)))
}
