use std::path::Path;

use anyhow::{ensure, Result};
use pest::Parser;
use serde_json::Value;

use crate::values::is_same_json;
use crate::{inputs, only, ours, peers, read, Contender, Race};

type ToValue = &'static dyn Fn(&str) -> Option<Value>;

pub fn races(folder: &Path) -> Result<Vec<Race>> {
    let mut inputs = vec![("string-heavy".to_string(), only(inputs::string_heavy_json()))];
    for name in ["citm_catalog.json", "canada.json"] {
        inputs.insert(0, (name.to_string(), only(read(&folder.join(name))?)));
    }
    let lalrpop = peers::lalrpop::json::JsonParser::new();
    let rust_peg: (&str, ToValue) = ("rust-peg", &|text| peers::rust_peg::json::document(text).ok());
    let with_lexer: [(&str, ToValue); 5] = [
        ("pegen-rs", &|text| ours::json::parse(text).ok()),
        ("serde_json", &|text| serde_json::from_str(text).ok()),
        rust_peg,
        ("winnow", &peers::winnow::json),
        ("lalrpop", Box::leak(Box::new(move |text: &str| lalrpop.parse(text).ok()))),
    ];
    let scannerless: [(&str, ToValue); 2] = [("pegen-rs", &|text| ours::json_scannerless::parse(text).ok()), rust_peg];
    let mut races = Vec::new();
    for (work, parsers) in [("JSON to a value", &with_lexer[..]), ("scannerless JSON to a value", &scannerless)] {
        for (input, texts) in &inputs {
            let wanted: Value = serde_json::from_str(&texts[0])?;
            for (name, parse) in parsers {
                ensure!(
                    parse(&texts[0]).is_some_and(|value| is_same_json(&value, &wanted)),
                    "{name}'s value of {input} differs"
                );
            }
            let contenders = parsers.iter().map(|&(name, parse)| Contender::new(name, texts, parse)).collect();
            races.push(Race { work, input: input.clone(), contenders });
        }
    }
    for (input, texts) in inputs {
        races.push(to_a_tree(input, texts)?);
    }
    Ok(races)
}

fn to_a_tree(input: String, texts: &'static [String]) -> Result<Race> {
    use peers::pest::{Json, Rule};
    let tree = ours::json_tree::parse(&texts[0])?;
    let nodes =
        tree.root().descendants().filter(|node| node.kind() == ours::json_tree::Rule::Member).map(|node| node.text());
    let pairs = Json::parse(Rule::json, &texts[0])?.flatten().filter(|pair| pair.as_rule() == Rule::member);
    ensure!(nodes.eq(pairs.map(|pair| pair.as_str())), "pest finds other members in {input}");
    let contenders = vec![
        Contender::new("pegen-rs", texts, ours::json_tree::parse),
        Contender::new("pest", texts, |text| Json::parse(Rule::json, text).ok()),
    ];
    Ok(Race { work: "JSON to a tree", input, contenders })
}
