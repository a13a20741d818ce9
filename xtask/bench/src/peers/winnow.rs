//! With `dispatch!` and without error context, which is what winnow's guide advises for speed.

use serde_json::Value;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, fail, opt, peek, preceded, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take_till, take_while};
use winnow::Parser;

use crate::values;

type Parsed<T> = Result<T, EmptyError>;

pub fn json(text: &str) -> Option<Value> {
    preceded(multispace0, value).parse(text).ok()
}

fn value(input: &mut &str) -> Parsed<Value> {
    let value = dispatch! { peek(any);
        '"' => string.map(Value::String),
        '-' | '0'..='9' => number,
        '{' => object,
        '[' => delimited(mark('['), separated(0.., value, mark(',')), ']').map(Value::Array),
        't' => "true".map(|_| Value::Bool(true)),
        'f' => "false".map(|_| Value::Bool(false)),
        'n' => "null".map(|_| Value::Null),
        _ => fail,
    };
    terminated(value, multispace0).parse_next(input)
}

fn object(input: &mut &str) -> Parsed<Value> {
    let member = separated_pair(terminated(string, multispace0), mark(':'), value);
    let members: Vec<(String, Value)> =
        delimited(mark('{'), separated(0.., member, mark(',')), '}').parse_next(input)?;
    Ok(values::object(members))
}

fn number(input: &mut &str) -> Parsed<Value> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    let digits = (opt('-'), alt(("0", digit1)), opt(('.', digit1)), opt(exponent)).take();
    digits.verify_map(|text| values::number(text).ok()).map(Value::Number).parse_next(input)
}

fn string(input: &mut &str) -> Parsed<String> {
    let plain = take_till(1.., |c: char| c == '"' || c == '\\' || c < ' ').void();
    let code = ('u', take_while(4, |c: char| c.is_ascii_hexdigit())).void();
    let escape = preceded('\\', alt((one_of(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']).void(), code)));
    let quoted = ('"', repeat::<_, _, (), _, _>(0.., alt((plain, escape))), '"').take();
    quoted.verify_map(|text| values::string(text).ok()).parse_next(input)
}

fn mark<'a>(c: char) -> impl Parser<&'a str, (), EmptyError> {
    (c, multispace0).void()
}
