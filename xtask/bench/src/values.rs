//! The results, and the conversions that our parsers and the other generators' all share.

use serde_json::{Map, Number, Value};

#[derive(Debug, PartialEq)]
pub enum Expr {
    Number(i64),
    Negate(Box<Expr>),
    Binary(Box<Expr>, Operator, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Expr {
    pub fn binary(left: Expr, operator: Operator, right: Expr) -> Expr {
        Expr::Binary(Box::new(left), operator, Box::new(right))
    }
}

#[inline]
pub fn number(text: &str) -> Result<Number, &'static str> {
    match text.parse::<i64>() {
        Ok(integer) => Ok(Number::from(integer)),
        Err(_) => text.parse().ok().and_then(Number::from_f64).ok_or("the number is out of range"),
    }
}

/// For objects of the usual size, inserting is quicker than the sort that `collect` does.
#[inline]
pub fn object(members: Vec<(String, Value)>) -> Value {
    let mut object = Map::new();
    object.extend(members);
    Value::Object(object)
}

/// The value of a well-formed JSON string, given with its quotes.
#[inline]
pub fn string(quoted: &str) -> Result<String, &'static str> {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut value = String::with_capacity(rest.len());
    while let Some(at) = memchr::memchr(b'\\', rest.as_bytes()) {
        value.push_str(&rest[..at]);
        let (c, length) = escape(&rest[at..]).ok_or("half a surrogate pair")?;
        value.push(c);
        rest = &rest[at + length..];
    }
    value.push_str(rest);
    Ok(value)
}

fn escape(text: &str) -> Option<(char, usize)> {
    let unit = |at: usize| u32::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    Some(match text.as_bytes()[1] {
        b'b' => ('\x08', 2),
        b'f' => ('\x0c', 2),
        b'n' => ('\n', 2),
        b'r' => ('\r', 2),
        b't' => ('\t', 2),
        b'u' => match unit(0)? {
            high @ 0xd800..0xdc00 => {
                (char::from_u32(0x10000 + ((high - 0xd800) << 10) + unit(6)?.checked_sub(0xdc00)?)?, 12)
            }
            single => (char::from_u32(single)?, 6),
        },
        other => (char::from(other), 2),
    })
}

/// serde_json reads floats a little inexactly unless it is told to take more time.
pub fn is_same_json(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| is_same_json(a, b))
        }
        (Value::Object(one), Value::Object(other)) => {
            one.keys().eq(other.keys()) && one.values().zip(other.values()).all(|(a, b)| is_same_json(a, b))
        }
        _ if one.is_f64() => {
            one.as_f64().zip(other.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= a.abs() * 4.0 * f64::EPSILON)
        }
        _ => one == other,
    }
}
