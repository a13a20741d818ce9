//! JSON, to `serde_json::Value` and to a tree.

use anyhow::{ensure, Result};
use pest::Parser;
use serde_json::Value;

use crate::inputs::Lists;
use crate::race::{Contender, Race};
use crate::values::is_same_json;
use crate::{home_made, ours, peers};

type ToValue = &'static dyn Fn(&str) -> Option<Value>;

struct Input {
    name: String,
    text: &'static str,
}

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let mut inputs = Vec::new();
    for file in lists.files("json")? {
        inputs.push(Input { name: file.name(), text: file.text });
    }
    let text = home_made::string_heavy_json().leak();
    inputs.push(Input { name: "strings (home-made)".into(), text });

    let lalrpop = peers::lalrpop::json::JsonParser::new();
    let rust_peg: (&str, ToValue) = ("rust-peg", &|text| peers::rust_peg::json::document(text).ok());
    let with_lexer: [(&str, ToValue); 9] = [
        ("pegen-rs", &|text| ours::json::parse(text).ok()),
        ("pegen-rs, inserting each member as it comes", &|text| ours::json_inserting::parse(text).ok()),
        ("serde_json", &|text| serde_json::from_str(text).ok()),
        ("hand-written with logos", &peers::hand_written::json::parse),
        rust_peg,
        ("winnow", &peers::winnow::json),
        ("lalrpop with logos", &peers::lalrpop::json_with_logos),
        ("lalrpop", Box::leak(Box::new(move |text: &str| lalrpop.parse(text).ok()))),
        ("pest", &peers::pest::json),
    ];
    let scannerless: [(&str, ToValue); 2] = [("pegen-rs", &|text| ours::json_scannerless::parse(text).ok()), rust_peg];
    let mut races = Vec::new();
    for (work, parsers) in [("JSON to a value", &with_lexer[..]), ("scannerless JSON to a value", &scannerless)] {
        for input in &inputs {
            races.push(input.race(work, to_a_value(input, parsers)?));
        }
    }
    for input in &inputs {
        races.push(input.race("JSON to a tree", to_a_tree(input)?));
    }
    Ok(races)
}

impl Input {
    fn race(&self, work: &'static str, contenders: Vec<Contender>) -> Race {
        Race { is_in_mean: true, ..Race::new(work, &self.name, contenders) }
    }
}

fn to_a_value(input: &Input, parsers: &[(&'static str, ToValue)]) -> Result<Vec<Contender>> {
    let wanted: Value = serde_json::from_str(input.text)?;
    let mut contenders = Vec::new();
    for &(name, parse) in parsers {
        let is_same = parse(input.text).is_some_and(|value| is_same_json(&value, &wanted));
        ensure!(is_same, "{name} gives another value for {}", input.name);
        contenders.push(Contender::new(name, &[input.text], parse));
    }
    Ok(contenders)
}

fn to_a_tree(input: &Input) -> Result<Vec<Contender>> {
    use peers::pest::{Json, Rule};
    let tree = ours::json_tree::parse(input.text)?;
    let nodes =
        tree.root().descendants().filter(|node| node.kind() == ours::json_tree::Rule::Member).map(|node| node.text());
    let pairs = Json::parse(Rule::json, input.text)?.flatten().filter(|pair| pair.as_rule() == Rule::member);
    ensure!(nodes.eq(pairs.map(|pair| pair.as_str())), "pest finds other members in {}", input.name);
    Ok(vec![
        Contender::new("pegen-rs", &[input.text], ours::json_tree::parse),
        Contender::new("pest", &[input.text], |text| Json::parse(Rule::json, text).ok()),
    ])
}
