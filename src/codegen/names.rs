//! Rust names for what the grammar names.

use std::collections::{HashMap, HashSet};

use crate::check::Checked;
use crate::lexer::{Definition, Kind, Lexer};
use crate::plan::assemble::NodeKinds;
use crate::plan::model::{Plan, Role};
use crate::runtime::lexeme::LINE_END;
use crate::support::sort::sorted_by;

const MARKS: &str = "! BANG \" QUOTE # HASH $ DOLLAR % PERCENT & AMP ' APOSTROPHE ( LPAREN ) RPAREN * STAR + PLUS \
    , COMMA - MINUS . DOT / SLASH : COLON ; SEMI < LT = EQ > GT ? QUESTION @ AT [ LBRACKET \\ BACKSLASH ] RBRACKET \
    ^ CARET ` BACKTICK { LBRACE | BAR } RBRACE ~ TILDE";

/// Hands out each name once, and a numbered one after that.
#[derive(Default)]
pub(super) struct Namer {
    taken: HashSet<String>,
    last_numbers: HashMap<String, usize>,
}

impl Namer {
    pub(super) fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Namer { taken: names.into_iter().map(String::from).collect(), ..Namer::default() }
    }

    pub(super) fn unique(&mut self, base: String) -> String {
        let mut name = base.clone();
        let number = self.last_numbers.entry(base.clone()).or_insert(1);
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{base}_{number}");
        }
        name
    }
}

pub(super) struct Symbols {
    /// A method for each function of the fast plan.
    pub(super) functions: Vec<String>,
    /// A variant of `Rule` for each kind of node, and the one for each rule.
    pub(super) nodes: Vec<String>,
    pub(super) rule_nodes: Vec<String>,
    /// A constant for each kind of token.
    pub(super) kinds: Vec<String>,
}

impl Symbols {
    pub(super) fn new(grammar: &Checked, plan: &Plan, nodes: &NodeKinds) -> Self {
        let mut namer = Namer::default();
        let method = |function: &crate::plan::model::Function| {
            let prefix = match function.role {
                Role::Rule => "rule",
                Role::Group => "group_in",
                Role::Rest => "rest_of",
                Role::Entry => "start_at",
            };
            namer.unique(format!("{prefix}_{}", identifier(&grammar.rules[function.rule].name.text)))
        };
        let functions = plan.functions.iter().map(method).collect();
        let (fixed, rules) = nodes.names.split_at(2);
        let mut namer = Namer::reserving(fixed.iter().map(String::as_str).chain(["Self"]));
        // Hidden rules choose last, so that `_item` leaves `Item` to `item`.
        let order = sorted_by(0..rules.len(), |&index| [usize::from(rules[index].starts_with('_')), 0, 0]);
        let mut variants = nodes.names.clone();
        order.into_iter().for_each(|index| variants[fixed.len() + index] = namer.unique(camel_case(&rules[index])));
        let rule_nodes = (0..grammar.rules.len()).map(|rule| variants[nodes.of_rule(rule)].clone()).collect();
        Symbols { functions, nodes: variants, rule_nodes, kinds: kind_constants(grammar) }
    }
}

fn kind_constants(grammar: &Checked) -> Vec<String> {
    let Lexer::Tokens(lexer) = &grammar.lexer else { return Vec::new() };
    let mut namer = Namer::default();
    let constant = |(number, kind): (u16, &Kind)| match kind.terminals.first() {
        Some(&terminal) if number > LINE_END => namer.unique(format!("T_{}", terminal_word(grammar, terminal))),
        _ => kind.name.clone(),
    };
    (0..).zip(&lexer.kinds).map(constant).collect()
}

/// An upper-case word for a terminal: `IF`, `PLUS_EQ`, `NAME`.
pub(super) fn terminal_word(grammar: &Checked, terminal: usize) -> String {
    const LONGEST: usize = 24;
    let marks: Vec<&str> = MARKS.split_whitespace().collect();
    let text = match &grammar.terminals[terminal].definition {
        Definition::Literal(literal) => &literal.text,
        Definition::Inline(_) => "PATTERN",
        _ => &grammar.terminals[terminal].name,
    };
    let mut word = String::new();
    for c in text.chars().take(LONGEST) {
        match marks.chunks(2).find(|pair| pair[0].starts_with(c)) {
            Some(pair) => word += &format!("_{}_", pair[1]),
            None if c.is_ascii_alphanumeric() || c == '_' => word.push(c.to_ascii_uppercase()),
            None => word += &format!("_U{:X}_", u32::from(c)),
        }
    }
    let word = word.split('_').filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_");
    if word.is_empty() {
        "UNDERSCORE".to_string()
    } else {
        word
    }
}

/// `name` with `_` for each character that Rust allows in no name. Some notations allow any.
pub(super) fn identifier(name: &str) -> String {
    name.chars().map(|c| if c.is_alphanumeric() && unicode_ident::is_xid_continue(c) { c } else { '_' }).collect()
}

/// `if_stmt` and `IF_STMT` give `IfStmt`; `IfStmt` stays.
pub(super) fn camel_case(name: &str) -> String {
    let name = identifier(name);
    let is_shouted = !name.chars().any(char::is_lowercase);
    let mut camel = String::new();
    for part in name.split('_') {
        let mut chars = part.chars();
        camel.extend(chars.next().into_iter().flat_map(char::to_uppercase));
        camel += &if is_shouted { chars.as_str().to_lowercase() } else { chars.as_str().to_string() };
    }
    if crate::reader::is_name(&camel) {
        camel
    } else {
        format!("Rule{camel}")
    }
}
