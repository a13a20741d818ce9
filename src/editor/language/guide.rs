//! What a grammar says about each kind of node and token, in tables for a walk of its trees.

use super::kinds::{is_parameter, COMMENT};
use crate::check::contents::Contents;
use crate::check::meanings::{Field, Meaning, Subject};
use crate::check::Checked;
use crate::grammar::kinds::Kind;
use crate::grammar::TerminalId;
use crate::lexer::{Definition, Terminal};
use crate::runtime::brackets::Role;
use crate::runtime::tree::Node;

pub(super) struct Guide {
    nodes: Vec<NodeGuide>,
    tokens: Vec<TokenGuide>,
    /// By their names.
    comments: Vec<(String, Kind)>,
    pub(super) has_definitions: bool,
}

#[derive(Default)]
pub(super) struct NodeGuide {
    pub(super) colour: Option<Kind>,
    pub(super) highlighted: Vec<(Field, Kind)>,
    pub(super) defined: Vec<(Field, Kind)>,
    /// The literals that stand directly under it. A tree does not say whether a soft keyword was taken as one.
    pub(super) literals: Vec<TerminalId>,
}

#[derive(Clone, Copy)]
pub(super) struct TokenGuide {
    pub(super) colour: Option<Kind>,
    pub(super) literal: Option<TerminalId>,
    /// Whether it is a name as well as that literal.
    pub(super) is_soft: bool,
    pub(super) is_punctuation: bool,
    /// See `Rule::is_gap`.
    pub(super) is_gap: bool,
    /// Whether it was matched against characters, and then whether it may be just a part of a word or a number.
    pub(super) is_in_text: bool,
    pub(super) is_piece: bool,
}

/// For what no terminal has matched.
const LOOSE_TEXT: TokenGuide = TokenGuide {
    colour: None,
    literal: None,
    is_soft: false,
    is_punctuation: false,
    is_gap: false,
    is_in_text: true,
    is_piece: true,
};

impl Guide {
    pub(super) fn of(grammar: &Checked) -> Self {
        let (contents, lexer) = (Contents::of(&grammar.rules), &grammar.lexer);
        let of_lexer = lexer.tokens.kinds.iter().map(|kind| token_guide(grammar, &kind.terminals));
        let in_text =
            (lexer.patterns.first_terminal as usize..grammar.terminals.len()).map(|id| token_guide(grammar, &[id]));
        let comment = |name: &String| Some((name.clone(), colour_by_name(grammar, name)?));
        Guide {
            nodes: grammar.nodes.names().iter().map(|name| node_guide(grammar, &contents, name)).collect(),
            tokens: of_lexer.chain(in_text).collect(),
            comments: lexer.comments.names.iter().filter_map(comment).collect(),
            has_definitions: grammar.meanings.iter().any(|meaning| meaning.defines),
        }
    }

    pub(super) fn of_node(&self, node: Node<'_>) -> &NodeGuide {
        &self.nodes[usize::from(node.kind_number())]
    }

    pub(super) fn of_token(&self, token: Node<'_>) -> TokenGuide {
        self.tokens.get(usize::from(token.entry().alt)).copied().unwrap_or(LOOSE_TEXT)
    }

    pub(super) fn of_comment(&self, name: &str) -> Kind {
        self.comments.iter().find(|known| known.0 == name).map_or(COMMENT, |known| known.1)
    }
}

impl NodeGuide {
    /// Whether its parameters are those of the thing that it defines, and not that thing itself.
    pub(super) fn holds_parameters(&self) -> bool {
        self.defined.iter().any(|&(_, kind)| !is_parameter(kind))
    }
}

/// The kind of the last of the fields that holds `child`.
pub(super) fn kind_of(child: Node<'_>, fields: &[(Field, Kind)]) -> Option<Kind> {
    let holds = |field: &Field| match field {
        Field::Label(label) => child.field_name() == Some(label),
        Field::Name(name) => child.name() == name,
    };
    fields.iter().rfind(|(field, _)| holds(field)).map(|&(_, kind)| kind)
}

fn node_guide(grammar: &Checked, contents: &Contents<'_>, name: &str) -> NodeGuide {
    let is_comment = grammar.settings.scannerless && is_called_comment(name);
    let mut guide =
        NodeGuide { colour: colour_by_name(grammar, name).or(is_comment.then_some(COMMENT)), ..NodeGuide::default() };
    for Meaning { kind, defines, subject } in &grammar.meanings {
        match subject {
            Subject::Child { node, field } if node == name && *defines => guide.defined.push((field.clone(), kind)),
            Subject::Child { node, field } if node == name => guide.highlighted.push((field.clone(), kind)),
            _ => {}
        }
    }
    guide
        .literals
        .extend(contents.under(name).terminals.into_iter().filter(|&id| grammar.terminals[id].literal().is_some()));
    guide
}

/// `ids` are the terminals that match it, with any literal first.
fn token_guide(grammar: &Checked, ids: &[TerminalId]) -> TokenGuide {
    let terminals = || ids.iter().map(|&id| &grammar.terminals[id]);
    let literal = ids.first().copied().filter(|&id| grammar.terminals[id].literal().is_some());
    let is_comment = literal.is_none() && terminals().any(|terminal| is_called_comment(&terminal.name));
    let is_in_text = grammar.settings.scannerless || terminals().any(|terminal| terminal.in_text);
    let is_whole = |it: &Terminal| it.definition.has_name() || matches!(it.definition, Definition::Rule(_));
    TokenGuide {
        colour: terminals().find_map(|terminal| colour_of(grammar, terminal)).or(is_comment.then_some(COMMENT)),
        literal,
        is_soft: terminals().any(|terminal| terminal.literal().is_none()),
        is_punctuation: ids.first().is_none_or(|&id| !matches!(grammar.terms[id].2, Role::Plain | Role::Unnamed)),
        is_gap: terminals().any(|it| matches!(it.definition, Definition::Rule(id) if grammar.rules[id].is_gap)),
        is_in_text,
        is_piece: is_in_text && !terminals().any(is_whole),
    }
}

fn colour_of(grammar: &Checked, terminal: &Terminal) -> Option<Kind> {
    let is_about = |it: &&Meaning| matches!(&it.subject, Subject::Literal(text) if terminal.literal() == Some(text));
    grammar.meanings.iter().rfind(is_about).map(|it| it.kind).or_else(|| colour_by_name(grammar, &terminal.name))
}

fn colour_by_name(grammar: &Checked, name: &str) -> Option<Kind> {
    grammar.meanings.iter().rfind(|it| matches!(&it.subject, Subject::Named(own) if own == name)).map(|it| it.kind)
}

/// Where a grammar does not skip its comments, only their name tells.
fn is_called_comment(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(COMMENT)
}
