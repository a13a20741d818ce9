//! A grammar as `pest_meta` reads it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pest_meta::ast::{Expr, Rule, RuleType};
use pest_meta::parser;

use super::heights::Heights;
use super::oracle::Oracle;
use crate::crates;

/// The rules that pest calls by itself.
pub const SKIPPED: [&str; 2] = ["WHITESPACE", "COMMENT"];

pub struct Grammar {
    pub file: PathBuf,
    pub title: String,
    pub rules: Vec<Rule>,
    pub heights: Heights,
    pub oracle: Oracle,
    pub has_unsupported: bool,
    /// Those that stand anywhere on other than one call of a rule with a pair. The VM puts such a tag on whichever pair
    /// has ended last, and a derived parser does not always.
    pub loose_tags: HashSet<String>,
}

impl Grammar {
    /// The inner error says why the VM cannot judge the grammar.
    pub fn read(file: &Path) -> Result<Result<Grammar, String>> {
        let text = std::fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
        let rules = match valid_rules(&text) {
            Ok(rules) => rules,
            Err(errors) => return Ok(Err(Vec::from_iter(errors.iter().map(|it| it.variant.message())).join("; "))),
        };
        if let Some(rule) = rules.iter().find(|it| it.ty == RuleType::NonAtomic && SKIPPED.contains(&&*it.name)) {
            return Ok(Err(format!("with `!`, {} has a pair in a derived parser and none in the VM", rule.name)));
        }
        let has_pair = |name: &str| rules.iter().any(|rule| rule.name == name && rule.ty != RuleType::Silent);
        let (mut has_unsupported, mut needs_extras, mut loose_tags) = (false, false, HashSet::new());
        for expr in rules.iter().flat_map(|rule| rule.expr.iter_top_down()) {
            has_unsupported |= matches!(expr, Expr::PeekSlice(..) | Expr::PushLiteral(_));
            needs_extras |= matches!(expr, Expr::NodeTag(..) | Expr::PushLiteral(_));
            if let Expr::NodeTag(item, tag) = expr {
                if !matches!(&*item, Expr::Ident(name) if has_pair(name)) {
                    loose_tags.insert(tag);
                }
            }
        }
        let title = file.strip_prefix(crates::folder()?).unwrap_or(file).display().to_string();
        let (file, oracle) = (std::path::absolute(file)?, Oracle::new(&rules, needs_extras));
        Ok(Ok(Grammar { file, title, heights: Heights::new(&rules), rules, oracle, has_unsupported, loose_tags }))
    }

    pub fn entries(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().filter(|rule| rule.ty != RuleType::Silent).map(|rule| rule.name.as_str())
    }

    pub fn rule(&self, name: &str) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.name == name)
    }
}

fn valid_rules(text: &str) -> Result<Vec<Rule>, Vec<pest::error::Error<parser::Rule>>> {
    let pairs = parser::parse(parser::Rule::grammar_rules, text).map_err(|error| vec![error])?;
    pest_meta::validator::validate_pairs(pairs.clone())?;
    parser::consume_rules(pairs)
}
