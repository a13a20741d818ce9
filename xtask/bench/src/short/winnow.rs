//! With winnow's default error and no context, so a mistake gives only its offset.

use winnow::ascii::{digit1, space0};
use winnow::combinator::{alt, delimited, opt, preceded, repeat, separated, terminated};
use winnow::error::{ContextError, ParseError};
use winnow::token::{take_till, take_while};
use winnow::{Parser, Result};

use super::values::{Comparison, Filter, Literal, MediaType, Version};

type Parsed<'a, T> = std::result::Result<T, ParseError<&'a str, ContextError>>;

pub fn filter(text: &str) -> Parsed<'_, Filter<'_>> {
    preceded(space0, any).parse(text)
}

fn any<'a>(input: &mut &'a str) -> Result<Filter<'a>> {
    let mut left = all(input)?;
    while let Some(right) = opt(preceded(keyword("or"), all)).parse_next(input)? {
        left = Filter::Or(Box::new((left, right)));
    }
    Ok(left)
}

fn all<'a>(input: &mut &'a str) -> Result<Filter<'a>> {
    let mut left = test(input)?;
    while let Some(right) = opt(preceded(keyword("and"), test)).parse_next(input)? {
        left = Filter::And(Box::new((left, right)));
    }
    Ok(left)
}

fn test<'a>(input: &mut &'a str) -> Result<Filter<'a>> {
    if opt(spaced('(')).parse_next(input)?.is_some() {
        return terminated(any, spaced(')')).parse_next(input);
    }
    match name.verify(|name: &str| !matches!(name, "and" | "or")).parse_next(input)? {
        "not" => Ok(Filter::Not(Box::new(test(input)?))),
        name => {
            let rest = opt((spaced(comparison), spaced(literal))).parse_next(input)?;
            Ok(rest.map_or(Filter::Flag(name), |(comparison, literal)| Filter::Compare(name, comparison, literal)))
        }
    }
}

fn comparison(input: &mut &str) -> Result<Comparison> {
    use Comparison::*;
    alt((
        "==".value(Equal),
        "!=".value(Unequal),
        "<=".value(AtMost),
        ">=".value(AtLeast),
        '<'.value(Less),
        '>'.value(More),
    ))
    .parse_next(input)
}

fn literal<'a>(input: &mut &'a str) -> Result<Literal<'a>> {
    alt((digit1.parse_to().map(Literal::Number), quoted.map(Literal::Text))).parse_next(input)
}

fn name<'a>(input: &mut &'a str) -> Result<&'a str> {
    spaced(take_while(1.., ('a'..='z', '_'))).parse_next(input)
}

fn keyword<'a>(word: &'static str) -> impl Parser<&'a str, &'a str, ContextError> {
    name.verify(move |found: &str| found == word)
}

fn quoted<'a>(input: &mut &'a str) -> Result<&'a str> {
    delimited('"', take_till(0.., '"'), '"').take().parse_next(input)
}

fn spaced<'a, T>(parser: impl Parser<&'a str, T, ContextError>) -> impl Parser<&'a str, T, ContextError> {
    terminated(parser, space0)
}

pub fn version(text: &str) -> Parsed<'_, Version<'_>> {
    (number, '.', number, '.', number, opt(preceded('-', names)), opt(preceded('+', names)))
        .map(|(major, _, minor, _, patch, pre, build)| Version {
            numbers: [major, minor, patch],
            pre: pre.unwrap_or_default(),
            build: build.unwrap_or_default(),
        })
        .parse(text)
}

fn number(input: &mut &str) -> Result<u64> {
    alt(("0", digit1)).parse_to().parse_next(input)
}

fn names<'a>(input: &mut &'a str) -> Result<Vec<&'a str>> {
    separated(1.., take_while(1.., ('0'..='9', 'A'..='Z', 'a'..='z', '-')), '.').parse_next(input)
}

pub fn header(text: &str) -> Parsed<'_, MediaType<'_>> {
    let parameter = (spaced(';'), spaced(word), spaced('='), spaced(alt((word, quoted)))).map(|it| (it.1, it.3));
    (space0, spaced(word), spaced('/'), spaced(word), repeat(0.., parameter))
        .map(|(_, kind, _, subtype, parameters)| MediaType { kind, subtype, parameters })
        .parse(text)
}

fn word<'a>(input: &mut &'a str) -> Result<&'a str> {
    take_while(1.., ('A'..='Z', 'a'..='z', '0'..='9', ['*', '+', '.', '-'])).parse_next(input)
}
