//! Rust's names for what a grammar names.

use std::collections::{HashMap, HashSet};

use super::is_name;

/// Strict and reserved keywords of editions 2021 and 2024.
const RUST_KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self \
    static struct super trait true try type typeof unsafe unsized use virtual where while yield";

pub(crate) fn is_rust_keyword(name: &str) -> bool {
    RUST_KEYWORDS.split_whitespace().any(|keyword| keyword == name)
}

/// `name` with `_` for each character that Rust allows in no name. Some notations allow any.
pub(crate) fn identifier(name: &str) -> String {
    name.chars().map(|c| if c.is_alphanumeric() && unicode_ident::is_xid_continue(c) { c } else { '_' }).collect()
}

/// `if_stmt` and `IF_STMT` give `IfStmt`; `IfStmt` stays.
pub(crate) fn camel_case(name: &str) -> String {
    let name = identifier(name);
    let is_shouted = !name.chars().any(char::is_lowercase);
    let mut camel = String::new();
    for part in name.split('_') {
        let mut chars = part.chars();
        camel.extend(chars.next().into_iter().flat_map(char::to_uppercase));
        camel += &if is_shouted { chars.as_str().to_lowercase() } else { chars.as_str().to_string() };
    }
    if is_name(&camel) {
        camel
    } else {
        format!("Rule{camel}")
    }
}

/// Hands out each name once, and a numbered one after that.
#[derive(Default)]
pub(crate) struct Namer {
    taken: HashSet<String>,
    last_numbers: HashMap<String, usize>,
}

impl Namer {
    pub(crate) fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Namer { taken: names.into_iter().map(String::from).collect(), ..Namer::default() }
    }

    pub(crate) fn unique(&mut self, base: String) -> String {
        let mut name = base.clone();
        let number = self.last_numbers.entry(base.clone()).or_insert(1);
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{base}_{number}");
        }
        name
    }
}
