//! Finds every name in a file, and what it stands for.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::file::{Definition, File};
use super::variables;
use super::workspace::Workspace;
use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::grammar::{Alt, Code, Expr, ExprKind, Name, Rule};
use crate::reader::code::{pieces, Dialect};
use crate::source::Span;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    /// A rule or a token. It is one thing in all the files of a grammar.
    Rule(String),
    /// What follows `->`. Alternatives may share it.
    Node(String),
    /// This and a label go by the place of their declaration.
    Parameter(Span),
    Label(Span),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    Declares,
    Uses,
    /// A label as a variable in an action or a predicate.
    InCode,
}

pub(super) struct Mention {
    pub(super) span: Span,
    pub(super) symbol: Symbol,
    pub(super) manner: Manner,
}

/// A place that can read labels.
pub(super) enum Reader<'a> {
    Action(&'a Code),
    Predicate(&'a Code),
    Backreference(&'a str, Span),
}

/// By a pattern, as a token rule, or as a scannerless rule.
pub(super) fn is_token(rule: &Rule) -> bool {
    rule.defines_token() || rule.is_token()
}

pub(super) fn mentions(file: &File) -> Vec<Mention> {
    let mut mentions = Vec::new();
    if !file.is_gram() {
        file.grammar.rules.iter().for_each(|rule| add_from_model(rule, &mut mentions));
    }
    for definition in file.definitions() {
        definition.tokens.iter().for_each(|token| add_from_token(token, definition, file, &mut mentions));
        definition.rule.iter().for_each(|rule| add_uses_of_labels(rule, &mut mentions));
    }
    mentions.sort_by_key(|mention| mention.span);
    mentions
}

/// The other notations have no tokens to go by, and only rules to name.
fn add_from_model(rule: &Rule, mentions: &mut Vec<Mention>) {
    let symbol = Symbol::Rule(rule.name.text.clone());
    mentions.push(Mention { span: rule.name.span, symbol, manner: Manner::Declares });
    for (name, span) in rule.parts().filter_map(|expr| Some((expr.name()?, expr.span))) {
        mentions.push(Mention { span, symbol: Symbol::Rule(name.to_string()), manner: Manner::Uses });
    }
}

/// Tokens, unlike the model, also cover the part of a rule that follows a fault.
fn add_from_token(token: &SyntaxToken, definition: Definition<'_>, file: &File, mentions: &mut Vec<Mention>) {
    let (span, text) = (token.span, file.slice(token.span));
    let parameters = definition.rule.map_or(&[][..], |rule| &rule.parameters);
    let parameter = |name: &str| parameters.iter().find(|it| it.text == name).map(|it| Symbol::Parameter(it.span));
    let rule = || Symbol::Rule(text.to_string());
    let (symbol, manner) = match token.kind {
        SyntaxKind::RuleName => (rule(), Manner::Declares),
        SyntaxKind::Parameter => (Symbol::Parameter(span), Manner::Declares),
        SyntaxKind::Label => (Symbol::Label(span), Manner::Declares),
        SyntaxKind::AltName if text != "_" => (Symbol::Node(text.to_string()), Manner::Declares),
        SyntaxKind::Reference => (parameter(text).unwrap_or_else(rule), Manner::Uses),
        SyntaxKind::DirectiveArgument => match directive_name(definition, file) {
            "start" | "skip" => (rule(), Manner::Uses),
            "extern" => (rule(), Manner::Declares),
            "define" | "highlight" if is_kind(token, definition) => return,
            "define" | "highlight" if makers_of(text, file).any(|alt| alt.name.is_some()) => {
                (Symbol::Node(text.to_string()), Manner::Uses)
            }
            "define" | "highlight" => (rule(), Manner::Uses),
            _ => return,
        },
        SyntaxKind::DirectiveField => {
            let node =
                definition.tokens.iter().rfind(|it| it.span.end < span.start).map_or("", |it| file.slice(it.span));
            return mentions.extend(field_of(node, text, file).map(|symbol| Mention {
                span,
                symbol,
                manner: Manner::Uses,
            }));
        }
        SyntaxKind::Type => {
            let mut start = span.start;
            for (_, piece) in pieces(text, Dialect::Rust) {
                let span = Span { start, end: start + piece.len() };
                mentions.extend(parameter(piece).map(|symbol| Mention { span, symbol, manner: Manner::Uses }));
                start = span.end;
            }
            return;
        }
        _ => return,
    };
    mentions.push(Mention { span, symbol, manner });
}

fn is_kind(token: &SyntaxToken, directive: Definition<'_>) -> bool {
    directive.tokens.iter().find(|it| it.kind == SyntaxKind::DirectiveArgument) == Some(token)
}

/// The alternatives in a file that make a node of this name.
fn makers_of<'a>(node: &'a str, file: &'a File) -> impl Iterator<Item = &'a Alt> {
    let makes = move |rule: &Rule, alt: &Alt| rule.node_of(alt).is_some_and(|name| name.text == node);
    file.grammar.rules.iter().flat_map(move |rule| rule.alts.iter().filter(move |alt| makes(rule, alt)))
}

/// The one label that `node.field` names, or else the rule or the token.
fn field_of(node: &str, field: &str, file: &File) -> Option<Symbol> {
    let own = || makers_of(node, file);
    let groups =
        own()
            .flat_map(Alt::parts)
            .flat_map(|expr| if let ExprKind::Group(alts) = &expr.kind { &alts[..] } else { &[] });
    let labels = own().chain(groups).flat_map(|alt| &alt.items).filter_map(|item| item.label.as_ref());
    match labels.filter(|label| label.text == field).collect::<Vec<_>>()[..] {
        [] => own().flat_map(Alt::parts).any(|expr| expr.name() == Some(field)).then(|| Symbol::Rule(field.into())),
        [only] => Some(Symbol::Label(only.span)),
        _ => None,
    }
}

pub(super) fn directive_name<'a>(definition: Definition<'_>, file: &'a File) -> &'a str {
    let name = definition.tokens.iter().find(|token| token.kind == SyntaxKind::DirectiveName);
    name.map_or("", |name| file.slice(name.span))
}

fn add_uses_of_labels(rule: &Rule, mentions: &mut Vec<Mention>) {
    visit_readers(rule, &mut |reader, labels| {
        for label in labels {
            let symbol = || Symbol::Label(label.span);
            match reader {
                Reader::Backreference(name, span) if name == label.text => {
                    let span = Span { start: span.end - name.len(), ..span };
                    mentions.push(Mention { span, symbol: symbol(), manner: Manner::Uses });
                }
                Reader::Backreference(..) => {}
                Reader::Action(code) | Reader::Predicate(code) => {
                    let uses = variables::uses(code, &label.text).into_iter();
                    mentions.extend(uses.map(|(span, _)| Mention { span, symbol: symbol(), manner: Manner::InCode }));
                }
            }
        }
    });
}

/// Visits each place that can read labels, with the labels that it sees.
pub(super) fn visit_readers<'a>(rule: &'a Rule, visit: &mut dyn FnMut(Reader<'a>, &[&'a Name])) {
    rule.alts.iter().for_each(|alt| visit_alt(alt, &mut Vec::new(), visit));
}

fn visit_alt<'a>(alt: &'a Alt, labels: &mut Vec<&'a Name>, visit: &mut dyn FnMut(Reader<'a>, &[&'a Name])) {
    let outer = labels.len();
    for item in &alt.items {
        visit_expr(&item.expr, labels, visit);
        labels.extend(&item.label);
    }
    if let Some(action) = &alt.action {
        visit(Reader::Action(action), &unshadowed(&labels[outer..]));
    }
    labels.truncate(outer);
}

fn visit_expr<'a>(expr: &'a Expr, labels: &mut Vec<&'a Name>, visit: &mut dyn FnMut(Reader<'a>, &[&'a Name])) {
    match &expr.kind {
        ExprKind::Backreference(name) => visit(Reader::Backreference(name, expr.span), &unshadowed(labels)),
        ExprKind::Predicate { code, .. } => visit(Reader::Predicate(code), &unshadowed(labels)),
        ExprKind::Group(alts) => alts.iter().for_each(|alt| visit_alt(alt, labels, visit)),
        _ => expr.children().into_iter().for_each(|child| visit_expr(child, labels, visit)),
    }
    if let Some(times) = expr.times() {
        visit(Reader::Backreference(&times.label.text, times.label.span), &unshadowed(labels));
    }
}

fn unshadowed<'a>(labels: &[&'a Name]) -> Vec<&'a Name> {
    let last_of_each: HashMap<&str, &Name> = labels.iter().map(|&label| (label.text.as_str(), label)).collect();
    last_of_each.into_values().collect()
}

/// Where a symbol is known.
pub(super) struct Scope {
    /// The files that mention it.
    pub(super) files: Vec<Rc<File>>,
    /// The grammars that have one of those, each with its main file first.
    pub(super) grammars: Vec<Vec<Rc<File>>>,
}

/// Two files mean the same rule by a name if one grammar has both, or a chain of such files links them.
pub(super) fn scope_of(symbol: &Symbol, file: &Rc<File>, workspace: &Workspace) -> Scope {
    let mut scope = Scope { files: vec![file.clone()], grammars: Vec::new() };
    let is_local = matches!(symbol, Symbol::Label(_) | Symbol::Parameter(_));
    let mut linked = HashSet::from([file.id.clone()]);
    let mut others: Vec<Vec<Rc<File>>> = workspace.all_files().iter().map(|root| workspace.grammar_of(root)).collect();
    others.push(workspace.grammar_of(file));
    while let Some(index) = others.iter().position(|files| files.iter().any(|file| linked.contains(&file.id))) {
        let grammar = others.swap_remove(index);
        for other in grammar.iter().filter(|_| !is_local) {
            if other.mentions().iter().any(|mention| mention.symbol == *symbol) && linked.insert(other.id.clone()) {
                scope.files.push(other.clone());
            }
        }
        scope.grammars.push(grammar);
    }
    scope
}

/// The declaration that counts for a name in `file`.
pub(super) fn declaration(symbol: &Symbol, file: &Rc<File>, workspace: &Workspace) -> Option<(Rc<File>, Span)> {
    if let Symbol::Label(span) | Symbol::Parameter(span) = symbol {
        return Some((file.clone(), *span));
    }
    workspace.visible_from(file).into_iter().find_map(|other| {
        let declares = |mention: &&Mention| mention.symbol == *symbol && mention.manner == Manner::Declares;
        let span = other.mentions().iter().rfind(declares)?.span;
        Some((other, span))
    })
}
