//! Semantic tokens.

use std::collections::HashMap;
use std::rc::Rc;

use gen_lsp_types as lsp;

use super::file::File;
use super::names::{self, Manner, Symbol};
use super::workspace::Workspace;
use crate::editor::protocol::Offers;
use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::lexer::builtin;
use crate::reader::rule_named;

/// Numbered as in `TYPES`.
#[derive(Clone, Copy)]
enum Colour {
    Comment,
    Keyword,
    Rule,
    Token,
    Parameter,
    Label,
    Node,
    String,
    Pattern,
    Type,
    Operator,
}

/// The protocol's name for each colour, and then that of another colour for an editor that lacks it.
const TYPES: [&[&str]; 11] = [
    &["comment"],
    &["keyword"],
    &["function"],
    &["enumMember", "variable"],
    &["parameter", "variable"],
    &["variable"],
    &["struct", "type"],
    &["string"],
    &["regexp", "string"],
    &["type"],
    &["operator"],
];
const DECLARATION: &str = "declaration";
const BUILT_IN: &str = "defaultLibrary";

pub(super) fn legend(offers: &Offers) -> lsp::SemanticTokensLegend {
    let types = TYPES.iter().map(|names| names[0]).filter(|name| offers.token_type(name));
    let modifiers = [DECLARATION, BUILT_IN].into_iter().filter(|name| offers.token_modifier(name));
    lsp::SemanticTokensLegend {
        token_types: types.map(String::from).collect(),
        token_modifiers: modifiers.map(String::from).collect(),
    }
}

pub(super) fn tokens(workspace: &Workspace, file: &Rc<File>, offers: &Offers) -> lsp::SemanticTokens {
    let legend = legend(offers);
    let visible = workspace.visible_from(file);
    let rules = visible.iter().rev().flat_map(|file| &file.grammar.rules);
    let is_token: HashMap<&str, bool> = rules.map(|rule| (&rule.name.text[..], names::is_token(rule))).collect();
    let mut data = Vec::new();
    let mut previous = lsp::Position::default();
    for token in &file.grammar.tokens {
        let Some((colour, modifiers)) = colour(token, file, &is_token) else { continue };
        let Some(token_type) = TYPES[colour as usize].iter().find_map(|name| index(&legend.token_types, name)) else {
            continue;
        };
        let bits = modifiers.iter().filter_map(|name| index(&legend.token_modifiers, name));
        let token_modifiers_bitset = bits.map(|bit| 1 << bit).sum();
        // Few clients take a token of several lines.
        let mut start = token.span.start;
        for line in file.slice(token.span).split('\n') {
            let range = file.text.range(start..start + line.len());
            start += line.len() + 1;
            if line.is_empty() {
                continue;
            }
            let delta_line = range.start.line - previous.line;
            let delta_start = range.start.character - if delta_line == 0 { previous.character } else { 0 };
            let length = range.end.character - range.start.character;
            data.push(lsp::SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset });
            previous = range.start;
        }
    }
    lsp::SemanticTokens { result_id: None, data }
}

fn index(legend: &[String], name: &str) -> Option<u32> {
    legend.iter().position(|listed| listed == name).map(|index| index as u32)
}

/// With its modifiers. Actions and predicates are left to the editor.
fn colour(token: &SyntaxToken, file: &File, is_token: &HashMap<&str, bool>) -> Option<(Colour, Vec<&'static str>)> {
    if let Some(mention) = file.mention_at(token.span.start).filter(|mention| mention.span == token.span) {
        let modifiers = if mention.manner == Manner::Declares { vec![DECLARATION] } else { Vec::new() };
        return Some(match &mention.symbol {
            Symbol::Rule(name) => match is_token.get(name.as_str()) {
                None if builtin::lookup(name).is_some() => (Colour::Token, [modifiers, vec![BUILT_IN]].concat()),
                // What no rule defines may come from `@extern`.
                None if rule_named(name, token.span).may_be_token => (Colour::Token, modifiers),
                Some(true) => (Colour::Token, modifiers),
                _ => (Colour::Rule, modifiers),
            },
            Symbol::Node(_) => (Colour::Node, modifiers),
            Symbol::Parameter(_) => (Colour::Parameter, modifiers),
            Symbol::Label(_) => (Colour::Label, modifiers),
        });
    }
    let colour = match (token.kind, file.slice(token.span)) {
        (SyntaxKind::Comment, _) => Colour::Comment,
        (SyntaxKind::At | SyntaxKind::DirectiveName | SyntaxKind::Flag | SyntaxKind::Marker, _) => Colour::Keyword,
        (SyntaxKind::String | SyntaxKind::AnyCase, _) => Colour::String,
        (SyntaxKind::Pattern, _) => Colour::Pattern,
        (SyntaxKind::Type | SyntaxKind::DirectiveArgument, _) => Colour::Type,
        (SyntaxKind::Backreference, _) => Colour::Label,
        (SyntaxKind::Count, _) => Colour::Operator,
        (SyntaxKind::Punctuation, "%") => Colour::Keyword,
        (SyntaxKind::Punctuation, "|" | "?" | "*" | "+" | "." | "&" | "!" | "~" | "$" | "->") => Colour::Operator,
        _ => return None,
    };
    Some((colour, Vec::new()))
}
