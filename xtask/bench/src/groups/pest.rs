//! The same published `.pest` files, compiled by us and by `pest_derive`.

use anyhow::{ensure, Result};
use pest::Parser;

use crate::inputs::{texts, Lists};
use crate::ours::{pest_graphql, pest_handlebars, pest_json};
use crate::race::{Contender, Race};

macro_rules! race {
    ($language:literal, $ours:ident, $lists:expr) => {{
        mod peer {
            include!(concat!(env!("OUT_DIR"), "/derived_", $language, ".rs"));
        }
        let derived = |text| peer::Derived::parse(peer::ENTRY, text);
        let files = $lists.files($language)?;
        for file in &files {
            file.check(|text| {
                let rule_nodes = $ours::parse(text)?.root().descendants().filter(|node| !node.is_token()).count();
                let pairs = derived(text)?;
                let end = pairs.peek().map(|root| root.as_span().end());
                ensure!(end == Some(text.len()), "pest matches only a prefix");
                let theirs = pairs.flatten().filter(|pair| pair.as_rule() != peer::Rule::EOI).count();
                ensure!(theirs == rule_nodes, "we have {rule_nodes} rule nodes, and pest {theirs} pairs");
                Ok(())
            })?;
        }
        let texts = texts(&files);
        let contenders =
            vec![Contender::new("pegen-rs", &texts, $ours::parse), Contender::new("pest", &texts, derived)];
        Race { is_in_mean: true, ..Race::new("pest grammar to a tree", $language, contenders) }
    }};
}

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    Ok(vec![
        race!("json", pest_json, lists),
        race!("graphql", pest_graphql, lists),
        race!("handlebars", pest_handlebars, lists),
    ])
}
