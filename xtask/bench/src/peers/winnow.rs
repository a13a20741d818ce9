//! Over bytes, with `dispatch!` and without error context, which is what winnow's guide advises for speed.

use serde_json::Value;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::stream::Stateful;
use winnow::token::{any, one_of, take_till, take_while};
use winnow::Parser;

use crate::values;

/// The state is the whole text, so that what is cut from it need not be checked for UTF-8 again.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Parsed<T> = Result<T, EmptyError>;

pub fn json(text: &str) -> Option<Value> {
    preceded(multispace0, value).parse(Input { input: text.as_bytes(), state: text }).ok()
}

fn value(input: &mut Input<'_>) -> Parsed<Value> {
    let value = dispatch! { peek(any);
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number,
        b'{' => object,
        b'[' => delimited(mark(b'['), separated(0.., value, mark(b',')), b']').map(Value::Array),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'n' => "null".map(|_| Value::Null),
        _ => fail,
    };
    terminated(value, multispace0).parse_next(input)
}

fn object(input: &mut Input<'_>) -> Parsed<Value> {
    let member = separated_pair(terminated(string, multispace0), mark(b':'), value);
    let members: Vec<(String, Value)> =
        delimited(mark(b'{'), separated(0.., member, mark(b',')), b'}').parse_next(input)?;
    Ok(values::object(members))
}

fn number(input: &mut Input<'_>) -> Parsed<Value> {
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    let digits = (opt(b'-'), alt(("0", digit1)), opt((b'.', digit1)), opt(exponent));
    text_of(digits).verify_map(|text| values::number(text).ok()).map(Value::Number).parse_next(input)
}

/// Decodes while it reads.
fn string(input: &mut Input<'_>) -> Parsed<String> {
    let mut plain = text_of(take_till(0.., |byte: u8| byte == b'"' || byte == b'\\' || byte < b' '));
    b'"'.parse_next(input)?;
    let mut value = plain.parse_next(input)?.to_string();
    loop {
        match any.parse_next(input)? {
            b'"' => return Ok(value),
            b'\\' => value.push(escape(input)?),
            _ => return Err(EmptyError),
        }
        value.push_str(plain.parse_next(input)?);
    }
}

fn escape(input: &mut Input<'_>) -> Parsed<char> {
    dispatch! { any;
        byte @ (b'"' | b'\\' | b'/') => empty.value(char::from(byte)),
        b'b' => empty.value('\x08'),
        b'f' => empty.value('\x0c'),
        b'n' => empty.value('\n'),
        b'r' => empty.value('\r'),
        b't' => empty.value('\t'),
        b'u' => code_point,
        _ => fail,
    }
    .parse_next(input)
}

fn code_point(input: &mut Input<'_>) -> Parsed<char> {
    let first = code_unit(input)?;
    if let Some(c) = char::from_u32(first.into()) {
        return Ok(c);
    }
    let second = preceded("\\u", code_unit).parse_next(input)?;
    char::decode_utf16([first, second]).next().and_then(Result::ok).ok_or(EmptyError)
}

fn code_unit(input: &mut Input<'_>) -> Parsed<u16> {
    let digits = text_of(take_while(4, |byte: u8| byte.is_ascii_hexdigit()));
    digits.verify_map(|digits| u16::from_str_radix(digits, 16).ok()).parse_next(input)
}

fn text_of<'a, T>(mut parser: impl Parser<Input<'a>, T, EmptyError>) -> impl Parser<Input<'a>, &'a str, EmptyError> {
    move |input: &mut Input<'a>| {
        let text = input.state;
        let start = text.len() - input.len();
        parser.parse_next(input)?;
        Ok(&text[start..text.len() - input.len()])
    }
}

fn mark<'a>(byte: u8) -> impl Parser<Input<'a>, (), EmptyError> {
    (byte, multispace0).void()
}
