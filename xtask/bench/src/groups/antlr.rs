//! The same `.g4` files, compiled by us and by ANTLR for Rust.

use antlr4_runtime::{NodeKind, ParsedFile};
use anyhow::{ensure, Context, Result};

use crate::antlr_inputs::{query, script, template};
use crate::ours::{antlr_query, antlr_script, antlr_template};
use crate::race::{Contender, Race};

const SIZE: usize = 1_000_000;

/// One way to generate the peer's parsers. Each gives no tree if its lexer or parser has reported an error.
pub struct Peer {
    pub name: &'static str,
    pub script: fn(&str) -> Option<ParsedFile>,
    pub query: fn(&str) -> Option<ParsedFile>,
    pub template: fn(&str) -> Option<ParsedFile>,
}

macro_rules! race {
    ($language:ident, $ours:ident, $peers:expr) => {{
        let (language, text) = (stringify!($language), &*$language::text(SIZE).leak());
        let rule_nodes = $ours::parse(text)?.root().descendants().filter(|node| !node.is_token()).count();
        let mut contenders = vec![Contender::new("pegen-rs", &[text], $ours::parse)];
        for peer in $peers {
            // This also fills the peer's DFA, which the later parsers of the thread share.
            let file = (peer.$language)(text).with_context(|| format!("{} rejects the {language}", peer.name))?;
            let theirs = file.tree().descendants().filter(|node| node.kind() == NodeKind::Rule).count();
            ensure!(theirs == rule_nodes, "{language}: we have {rule_nodes} rule nodes, and {} {theirs}", peer.name);
            contenders.push(Contender::new(peer.name, &[text], peer.$language));
        }
        Race { is_in_mean: true, ..Race::new("ANTLR grammar to a tree", language, contenders) }
    }};
}

pub fn races(peers: &[Peer]) -> Result<Vec<Race>> {
    Ok(vec![
        race!(script, antlr_script, peers),
        race!(query, antlr_query, peers),
        race!(template, antlr_template, peers),
    ])
}
