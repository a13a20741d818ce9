//! pest has no actions, so a value is made from its tree.

use pest::iterators::Pair;
use pest::Parser;
use serde_json::{Map, Value};

use crate::values::{number, string};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/json.pest"]
pub struct Json;

pub fn json(text: &str) -> Option<Value> {
    value(Json::parse(Rule::json, text).ok()?.next()?)
}

fn value(pair: Pair<'_, Rule>) -> Option<Value> {
    Some(match pair.as_rule() {
        Rule::string => Value::String(string(pair.as_str()).ok()?),
        Rule::number => Value::Number(number(pair.as_str()).ok()?),
        Rule::array => Value::Array(pair.into_inner().map(value).collect::<Option<_>>()?),
        Rule::object => {
            let mut object = Map::new();
            for member in pair.into_inner() {
                let mut parts = member.into_inner();
                object.insert(string(parts.next()?.as_str()).ok()?, value(parts.next()?)?);
            }
            Value::Object(object)
        }
        _ => pair.as_str().parse().map_or(Value::Null, Value::Bool),
    })
}
