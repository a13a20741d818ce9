//! Semantic tokens.

use std::collections::HashMap;
use std::rc::Rc;

use gen_lsp_types as lsp;

use super::file::File;
use super::names::{self, Manner, Symbol};
use super::workspace::Workspace;
use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::lexer::builtin;

/// Numbered as in `legend`.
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

const DECLARATION: u32 = 1;
const BUILT_IN: u32 = 2;

pub(super) fn legend() -> lsp::SemanticTokensLegend {
    let names = |names: &str| names.split(' ').map(String::from).collect();
    lsp::SemanticTokensLegend {
        token_types: names("comment keyword function enumMember parameter variable struct string regexp type operator"),
        token_modifiers: names("declaration defaultLibrary"),
    }
}

pub(super) fn tokens(workspace: &Workspace, file: &Rc<File>) -> lsp::SemanticTokens {
    let visible = workspace.visible_from(file);
    let rules = visible.iter().rev().flat_map(|file| &file.grammar.rules);
    let is_token: HashMap<&str, bool> = rules.map(|rule| (&rule.name.text[..], names::is_token(rule))).collect();
    let mut data = Vec::new();
    let mut previous = lsp::Position::default();
    for token in &file.grammar.tokens {
        let Some((colour, token_modifiers_bitset)) = colour(token, file, &is_token) else { continue };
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
            let (length, token_type) = (range.end.character - range.start.character, colour as u32);
            data.push(lsp::SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset });
            previous = range.start;
        }
    }
    lsp::SemanticTokens { result_id: None, data }
}

/// With its modifiers. Actions and predicates are left to the editor.
fn colour(token: &SyntaxToken, file: &File, is_token: &HashMap<&str, bool>) -> Option<(Colour, u32)> {
    if let Some(mention) = file.mention_at(token.span.start).filter(|mention| mention.span == token.span) {
        let modifiers = if mention.manner == Manner::Declares { DECLARATION } else { 0 };
        return Some(match &mention.symbol {
            Symbol::Rule(name) => match is_token.get(name.as_str()) {
                None if builtin::lookup(name).is_some() => (Colour::Token, modifiers | BUILT_IN),
                // What no rule defines may come from `@extern`.
                None if !name.contains(char::is_lowercase) => (Colour::Token, modifiers),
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
        (SyntaxKind::Punctuation, "%") => Colour::Keyword,
        (SyntaxKind::Punctuation, "|" | "?" | "*" | "+" | "." | "&" | "!" | "~" | "$" | "->") => Colour::Operator,
        _ => return None,
    };
    Some((colour, 0))
}
