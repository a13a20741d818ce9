//! What labels and `@ast` add to the time of a parse.

use anyhow::{ensure, Result};

use crate::inputs::Lists;
use crate::ours::{javascript, javascript_without_fields};
use crate::race::{Contender, Race};

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let mut races = Vec::new();
    for file in lists.files("javascript")? {
        file.check(has_the_same_nodes)?;
        let contenders = vec![
            Contender::new("without labels and @ast", &[file.text], javascript_without_fields::parse),
            Contender::new("with them", &[file.text], javascript::parse),
        ];
        races.push(Race { is_in_mean: true, ..Race::new("JavaScript's fields", file.name(), contenders) });
    }
    Ok(races)
}

fn has_the_same_nodes(text: &str) -> Result<()> {
    let (with, without) = (javascript::parse(text)?, javascript_without_fields::parse(text)?);
    let nodes = with.root().descendants().map(|node| (node.name(), node.span()));
    ensure!(nodes.eq(without.root().descendants().map(|node| (node.name(), node.span()))), "the trees differ");
    Ok(())
}
