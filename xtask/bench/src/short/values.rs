//! What all parsers of the small languages give.

#[derive(Debug, PartialEq)]
pub enum Filter<'a> {
    Or(Box<(Filter<'a>, Filter<'a>)>),
    And(Box<(Filter<'a>, Filter<'a>)>),
    Not(Box<Filter<'a>>),
    Compare(&'a str, Comparison, Literal<'a>),
    Flag(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Less,
    More,
}

#[derive(Debug, PartialEq)]
pub enum Literal<'a> {
    Number(u64),
    /// With its quotes.
    Text(&'a str),
}

#[derive(Debug, PartialEq)]
pub struct Version<'a> {
    pub numbers: [u64; 3],
    pub pre: Vec<&'a str>,
    pub build: Vec<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct MediaType<'a> {
    pub kind: &'a str,
    pub subtype: &'a str,
    pub parameters: Vec<(&'a str, &'a str)>,
}
