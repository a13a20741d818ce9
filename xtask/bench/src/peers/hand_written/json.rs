use logos::{Lexer, Logos};
use serde_json::{Map, Value};

use crate::peers::logos::JsonToken as Token;
use crate::values::{number, string};

type Tokens<'a> = Lexer<'a, Token<'a>>;

pub fn parse(text: &str) -> Option<Value> {
    let mut tokens = Token::lexer(text);
    let value = value(next(&mut tokens)?, &mut tokens)?;
    tokens.next().is_none().then_some(value)
}

fn next<'a>(tokens: &mut Tokens<'a>) -> Option<Token<'a>> {
    tokens.next()?.ok()
}

fn value(first: Token<'_>, tokens: &mut Tokens<'_>) -> Option<Value> {
    match first {
        Token::String(quoted) => string(quoted).ok().map(Value::String),
        Token::Number(digits) => number(digits).ok().map(Value::Number),
        Token::OpenBrace => object(tokens).map(Value::Object),
        Token::OpenBracket => array(tokens).map(Value::Array),
        Token::True => Some(Value::Bool(true)),
        Token::False => Some(Value::Bool(false)),
        Token::Null => Some(Value::Null),
        _ => None,
    }
}

fn array(tokens: &mut Tokens<'_>) -> Option<Vec<Value>> {
    let mut items = Vec::new();
    loop {
        match next(tokens)? {
            Token::CloseBracket if items.is_empty() => return Some(items),
            first => items.push(value(first, tokens)?),
        }
        match next(tokens)? {
            Token::Comma => {}
            Token::CloseBracket => return Some(items),
            _ => return None,
        }
    }
}

fn object(tokens: &mut Tokens<'_>) -> Option<Map<String, Value>> {
    let mut members = Map::new();
    loop {
        let key = match next(tokens)? {
            Token::CloseBrace if members.is_empty() => return Some(members),
            Token::String(quoted) => string(quoted).ok()?,
            _ => return None,
        };
        let Token::Colon = next(tokens)? else { return None };
        members.insert(key, value(next(tokens)?, tokens)?);
        match next(tokens)? {
            Token::Comma => {}
            Token::CloseBrace => return Some(members),
            _ => return None,
        }
    }
}
