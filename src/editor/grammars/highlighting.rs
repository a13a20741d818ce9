//! Semantic tokens.

use std::collections::HashMap;
use std::rc::Rc;

use gen_lsp_types as lsp;

use super::file::File;
use super::names::{self, Manner, Symbol};
use super::workspace::Workspace;
use crate::editor::protocol::colours::{self, Colours, DECLARATION};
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
const BUILT_IN: &str = "defaultLibrary";

pub(super) fn legend(offers: &Offers) -> lsp::SemanticTokensLegend {
    colours::legend(TYPES.map(|names| names[0]), &[DECLARATION, BUILT_IN], offers)
}

pub(super) fn tokens(workspace: &Workspace, file: &Rc<File>, offers: &Offers) -> lsp::SemanticTokens {
    let visible = workspace.visible_from(file);
    let rules = visible.iter().rev().flat_map(|file| &file.grammar.rules);
    let is_token: HashMap<&str, bool> = rules.map(|rule| (&rule.name.text[..], names::is_token(rule))).collect();
    let mut colours = Colours::new(&file.text, legend(offers));
    for token in &file.grammar.tokens {
        if let Some((colour, modifiers)) = colour(token, file, &is_token) {
            colours.add(token.span.start..token.span.end, TYPES[colour as usize], &modifiers);
        }
    }
    colours.finish()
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
        (SyntaxKind::Backreference | SyntaxKind::DirectiveField, _) => Colour::Label,
        (SyntaxKind::Count, _) => Colour::Operator,
        (SyntaxKind::Punctuation, "%") => Colour::Keyword,
        (SyntaxKind::Punctuation, "|" | "?" | "*" | "+" | "." | "&" | "!" | "~" | "$" | "->") => Colour::Operator,
        _ => return None,
    };
    Some((colour, Vec::new()))
}
