//! pest's pairs and our rule nodes in one form: a list, with each parent before its children.

use anyhow::{Context, Result};
use serde_json::Value;

pub struct Pair {
    pub rule: String,
    pub depth: usize,
    pub start: usize,
    pub end: usize,
    pub tag: Option<String>,
}

/// The rule nodes in what `--format json` prints.
pub fn from_json(tree: &str) -> Result<Vec<Pair>> {
    let mut reader = serde_json::Deserializer::from_str(tree);
    reader.disable_recursion_limit();
    let root: Value = reader.into_iter().next().context("a tree is an empty line")??;
    let mut pairs = Vec::new();
    add_nodes(&root, 0, &mut pairs).with_context(|| format!("this is no tree: {tree}"))?;
    Ok(pairs)
}

fn add_nodes(node: &Value, depth: usize, pairs: &mut Vec<Pair>) -> Option<()> {
    let Some(rule) = node["rule"].as_str() else { return Some(()) };
    let offset = |index: usize| usize::try_from(node["span"][index].as_u64()?).ok();
    let tag = node["field"].as_str().map(String::from);
    pairs.push(Pair { rule: rule.into(), depth, start: offset(0)?, end: offset(1)?, tag });
    for child in node["children"].as_array()? {
        add_nodes(child, depth + 1, pairs)?;
    }
    Some(())
}

/// Where names, nesting or spans first differ.
pub fn difference(ours: &[Pair], theirs: &[Pair]) -> Option<String> {
    first_difference(ours, theirs, |it| format!("{} at {}..{}, {} deep", it.rule, it.start, it.end, it.depth))
}

pub fn difference_in_tags(ours: &[Pair], theirs: &[Pair]) -> Option<String> {
    first_difference(ours, theirs, |it| match &it.tag {
        Some(tag) => format!("#{tag} = {} at {}", it.rule, it.start),
        None => format!("{} at {}", it.rule, it.start),
    })
}

fn first_difference(ours: &[Pair], theirs: &[Pair], describe: fn(&Pair) -> String) -> Option<String> {
    for index in 0..ours.len().max(theirs.len()) {
        let [own, other] = [ours, theirs].map(|pairs| pairs.get(index).map_or("no more".into(), describe));
        if own != other {
            return Some(format!("we have {own}; pest has {other}"));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    const TREE: &str = r#"{"rule":"a","span":[0,2],"children":[
        {"rule":"b","field":"x","span":[0,1],"children":[]},{"token":"T","span":[1,2]}]}"#;

    fn differences(old: &str, new: &str) -> (bool, bool) {
        let (ours, theirs) = (from_json(TREE).unwrap(), from_json(&TREE.replace(old, new)).unwrap());
        (difference(&ours, &theirs).is_some(), difference_in_tags(&ours, &theirs).is_some())
    }

    #[test]
    fn names_spans_and_tags_count_and_tokens_do_not() {
        assert_eq!(differences(r#""T""#, r#""U""#), (false, false));
        assert_eq!(differences(r#""x""#, r#""y""#), (false, true));
        assert!(differences(r#""b""#, r#""c""#).0);
        assert!(differences("[0,1]", "[0,2]").0);
        assert!(differences(r#""token""#, r#""children":[],"rule""#).0);
    }
}
