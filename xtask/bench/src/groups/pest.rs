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
        let end_of_match = |text| Some(derived(text).ok()?.peek()?.as_span().end());
        let mut files = $lists.files($language)?;
        // The crate's grammar does not read every template that was written for Handlebars in JavaScript.
        files.retain(|file| end_of_match(file.text) == Some(file.text.len()));
        ensure!(!files.is_empty(), "pest accepts no {} file", $language);
        for file in &files {
            file.check(|text| {
                let rule_nodes = $ours::parse(text)?.root().descendants().filter(|node| !node.is_token()).count();
                let theirs = derived(text)?.flatten().filter(|pair| pair.as_rule() != peer::Rule::EOI).count();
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
