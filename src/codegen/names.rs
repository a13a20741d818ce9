//! Rust names for what the grammar names.

use std::collections::HashMap;

use crate::check::nodes::FIXED_NODES;
use crate::check::Checked;
pub(super) use crate::grammar::rust_names::{camel_case, identifier, Namer};
use crate::grammar::{is_name, Level};
use crate::lexer::{Definition, Kind};
use crate::plan::model::{Ending, Function, Record, Role, StepKind};
use crate::plan::Plans;
use crate::runtime::lex::lexeme::LINE_END;
use crate::runtime::program::OPEN;
use crate::support::sort::sorted_by;

const MARKS: &str = "! BANG \" QUOTE # HASH $ DOLLAR % PERCENT & AMP ' APOSTROPHE ( LPAREN ) RPAREN * STAR + PLUS \
    , COMMA - MINUS . DOT / SLASH : COLON ; SEMI < LT = EQ > GT ? QUESTION @ AT [ LBRACKET \\ BACKSLASH ] RBRACKET \
    ^ CARET ` BACKTICK { LBRACE | BAR } RBRACE ~ TILDE";

pub(super) struct Symbols {
    /// A method for each function of the fast plan.
    pub(super) functions: Vec<String>,
    /// A variant of `Rule` for each kind of node.
    pub(super) nodes: Vec<String>,
    /// A constant for each kind of token, for each field as the tree stores it, and for each action.
    pub(super) kinds: Vec<String>,
    pub(super) fields: Vec<String>,
    pub(super) actions: Vec<String>,
}

impl Symbols {
    pub(super) fn new(grammar: &Checked, plans: &Plans) -> Self {
        let mut namer = Namer::default();
        let functions =
            plans.fast.functions.iter().map(|function| namer.unique(method_name(grammar, function))).collect();
        let mut nodes = grammar.nodes.names();
        let mut namer = Namer::reserving(FIXED_NODES.into_iter().chain(["Self"]));
        // Names with a leading `_` choose after the others, so that `_item` leaves `Item` to `item`.
        for kind in sorted_by(FIXED_NODES.len()..nodes.len(), |&kind| [usize::from(nodes[kind].starts_with('_')), 0, 0])
        {
            nodes[kind] = namer.unique(camel_case(&nodes[kind]));
        }
        Symbols {
            functions,
            nodes,
            kinds: kind_constants(grammar),
            fields: field_constants(grammar),
            actions: action_constants(grammar, plans),
        }
    }
}

fn method_name(grammar: &Checked, function: &Function) -> String {
    let rule = &grammar.rules[function.rule];
    let is_bridge = function.steps().iter().any(|step| matches!(step.kind, StepKind::Cross(..)));
    let prefix = match function.role {
        Role::Rule => "rule",
        Role::Group if is_bridge => "across_to",
        Role::Group => "group_in",
        Role::Rest => "rest_of",
        Role::Entry => "start_at",
    };
    let suffix = match rule.level {
        Some(Level::Inner(number)) => format!("_level_{number}"),
        Some(Level::Operands) => "_operand".to_string(),
        _ => String::new(),
    };
    format!("{prefix}_{}{suffix}", identifier(&rule.name.text))
}

fn field_constants(grammar: &Checked) -> Vec<String> {
    let mut namer = Namer::default();
    let constant = |field: usize| match (field, identifier(&grammar.fields[field / 2].to_uppercase())) {
        _ if field / 2 <= usize::from(OPEN / 2) => "OPEN".to_string(),
        (field, name) if field % 2 == 1 => namer.unique(format!("LABEL_{name}")),
        (_, name) => namer.unique(format!("UNLABELLED_{name}")),
    };
    (0..2 * grammar.fields.len()).map(constant).collect()
}

/// The rule's name and a number, which counts its actions in the order of the text.
fn action_constants(grammar: &Checked, plans: &Plans) -> Vec<String> {
    let mut uses: Vec<(usize, usize, usize)> = Vec::new();
    // The fast plan may have moved an action into another rule.
    for function in &plans.careful.functions {
        for branch in function.all_branches() {
            if let Ending::Done(Some(Record::Action(action))) | Ending::Loop(Some(Record::Action(action)), _) =
                branch.ending
            {
                uses.push((action, function.rule, branch.origin.span.start));
            }
            for step in &branch.steps {
                match step.kind {
                    StepKind::Open(action) => uses.push((action, function.rule, step.origin.span.start)),
                    StepKind::Record(Record::Action(action)) => {
                        uses.push((action, function.rule, branch.origin.span.start))
                    }
                    _ => {}
                }
            }
        }
    }
    let (mut names, mut namer) = (vec![String::new(); plans.actions.actions.values.len()], Namer::default());
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for (action, rule, _) in sorted_by(uses, |&(_, _, place)| [place, 0, 0]) {
        if names[action].is_empty() {
            let rule = &grammar.rules[rule].name.text;
            let count = counts.entry(rule).and_modify(|count| *count += 1).or_insert(1);
            let name = format!("{}_{count}", identifier(&rule.to_uppercase()));
            names[action] = namer.unique(if is_name(&name) { name } else { format!("_{name}") });
        }
    }
    // An action that no parse reaches is still checked by the compiler.
    names.iter_mut().filter(|name| name.is_empty()).for_each(|name| *name = namer.unique("UNREACHED".into()));
    names
}

fn kind_constants(grammar: &Checked) -> Vec<String> {
    let mut namer = Namer::default();
    let constant = |(number, kind): (u16, &Kind)| match kind.terminals.first() {
        Some(&terminal) if number > LINE_END => namer.unique(format!("T_{}", terminal_word(grammar, terminal))),
        None if number > LINE_END => namer.unique(format!("T_{}", identifier(&kind.name.to_uppercase()))),
        _ => kind.name.clone(),
    };
    (0..).zip(&grammar.lexer.tokens.kinds).map(constant).collect()
}

/// An upper-case word for a terminal: `IF`, `PLUS_EQ`, `NAME`.
pub(crate) fn terminal_word(grammar: &Checked, terminal: usize) -> String {
    const LONGEST: usize = 24;
    let marks: Vec<&str> = MARKS.split_whitespace().collect();
    let text = match &grammar.terminals[terminal].definition {
        Definition::Literal(literal) => &literal.text,
        Definition::TokenRule(Some(literal), _) if !is_name(&grammar.terminals[terminal].name) => &literal.text,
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
