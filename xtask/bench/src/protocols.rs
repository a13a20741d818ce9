//! RESP and HTTP in winnow, on partial input as its manual advises. They build the values that our grammars do.

use std::io::Read;

use winnow::ascii::{digit1, hex_uint, space0};
use winnow::combinator::{alt, delimited, dispatch, fail, opt, repeat, terminated};
use winnow::error::{ContextError, ErrMode};
use winnow::token::{any, one_of, take, take_till, take_while};
use winnow::{ModalResult, Parser, Partial};

use crate::ours::http::{Body, Field, Request};
use crate::ours::resp::Value;

pub type Input<'a> = Partial<&'a [u8]>;

const READ_SIZE: usize = 64 << 10;

/// Reads as much at a time as our `Records` does. `take` parses one record, and uses it. Gives whether all was read.
pub fn read_all(mut reader: impl Read, mut take: impl FnMut(&mut Input<'_>) -> ModalResult<()>) -> bool {
    let (mut buffer, mut length) = (Vec::new(), 0);
    loop {
        buffer.resize(buffer.len().max(length + READ_SIZE), 0);
        match reader.read(&mut buffer[length..length + READ_SIZE]) {
            Ok(count @ 1..) => length += count,
            _ => return length == 0,
        }
        let mut input = Partial::new(&buffer[..length]);
        let left = loop {
            let left = input.len();
            match take(&mut input) {
                Ok(()) => {}
                Err(ErrMode::Incomplete(_)) => break left,
                Err(_) => return false,
            }
        };
        buffer.copy_within(length - left..length, 0);
        length = left;
    }
}

fn line<'a>(input: &mut Input<'a>) -> ModalResult<&'a [u8]> {
    terminated(take_till(0.., (b'\r', b'\n')), "\r\n").parse_next(input)
}

fn number(input: &mut Input<'_>) -> ModalResult<usize> {
    let add = |number: usize, digit: &u8| number.checked_mul(10)?.checked_add(usize::from(digit - b'0'));
    digit1.verify_map(|digits: &[u8]| digits.iter().try_fold(0, add)).parse_next(input)
}

fn bulk<'a>(input: &mut Input<'a>) -> ModalResult<&'a [u8]> {
    let size = terminated(number, "\r\n").parse_next(input)?;
    terminated(take(size), "\r\n").parse_next(input)
}

fn values<'a>(input: &mut Input<'a>) -> ModalResult<Vec<Value<'a>>> {
    let count = terminated(number, "\r\n").parse_next(input)?;
    repeat(count, value).parse_next(input)
}

pub fn message<'a>(input: &mut Input<'a>) -> ModalResult<Value<'a>> {
    let () = repeat(0.., "\r\n").parse_next(input)?;
    value(input)
}

/// Version 2 only. Its branches for version 3 would not be taken.
fn value<'a>(input: &mut Input<'a>) -> ModalResult<Value<'a>> {
    dispatch!(any;
        b'$' => alt((bulk.map(Value::Bulk), "-1\r\n".value(Value::Null))),
        b'*' => alt((values.map(Value::Array), "-1\r\n".value(Value::Null))),
        b'+' => line.map(Value::Simple),
        b'-' => line.map(Value::Error),
        b':' => line.parse_to().map(Value::Integer),
        _ => fail,
    )
    .parse_next(input)
}

fn token<'a>(input: &mut Input<'a>) -> ModalResult<&'a [u8]> {
    let is_token = |byte| matches!(byte, b'!' | b'#'..=b'\'' | b'*' | b'+' | b'-' | b'.' | b'0'..=b'9' | b'A'..=b'Z' | b'^'..=b'z' | b'|' | b'~');
    take_while(1.., is_token).parse_next(input)
}

fn text<'a>(input: &mut Input<'a>) -> ModalResult<&'a [u8]> {
    take_while(0.., |byte| byte == b'\t' || (byte >= b' ' && byte != 0x7f)).parse_next(input)
}

fn field<'a>(input: &mut Input<'a>) -> ModalResult<Field<'a>> {
    (terminated(token, ':'), terminated(text, "\r\n").map(<[u8]>::trim_ascii)).parse_next(input)
}

fn chunked<'a>(input: &mut Input<'a>) -> ModalResult<Body<'a>> {
    let mut chunks = Vec::new();
    loop {
        let size: u64 = terminated(hex_uint, (opt((space0, ';', text)), "\r\n")).parse_next(input)?;
        if size == 0 {
            return Ok(Body::Chunked(chunks, terminated(repeat(0.., field), "\r\n").parse_next(input)?));
        }
        chunks.push(terminated(take(size as usize), "\r\n").parse_next(input)?);
    }
}

pub fn request<'a>(input: &mut Input<'a>) -> ModalResult<Request<'a>> {
    let () = repeat(0.., "\r\n").parse_next(input)?;
    let method = terminated(token, ' ').parse_next(input)?;
    let target = take_while(1.., |byte| byte > b' ' && byte != 0x7f).parse_next(input)?;
    let minor_version = delimited(" HTTP/1.", one_of(b'0'..=b'1'), "\r\n").parse_next(input)? - b'0';
    let mut fields: Vec<Field<'a>> = terminated(repeat(0.., field), "\r\n").parse_next(input)?;
    let is_framing = |field: &Field<'_>| {
        field.0.eq_ignore_ascii_case(b"content-length") || field.0.eq_ignore_ascii_case(b"transfer-encoding")
    };
    let body = match fields.iter().position(is_framing).map(|at| (fields.remove(at).1, at)) {
        None => Body::None,
        Some((_, at)) if fields[at..].iter().any(is_framing) => return Err(ErrMode::Cut(ContextError::new())),
        Some((value, _)) if value.eq_ignore_ascii_case(b"chunked") => chunked(input)?,
        Some((value, _)) => {
            let size = std::str::from_utf8(value).ok().and_then(|digits| digits.parse::<usize>().ok());
            Body::Whole(take(size.ok_or_else(|| ErrMode::Cut(ContextError::new()))?).parse_next(input)?)
        }
    };
    Ok(Request { method, target, minor_version, fields, body })
}
