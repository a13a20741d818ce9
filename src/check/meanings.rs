//! Resolves what `@define` and `@highlight` name.

use super::contents::Contents;
use super::Checked;
use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::kinds::{self, Kind};
use crate::grammar::{Argument, ArgumentKind};
use crate::source::Span;

// Only the language server reads these.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Meaning {
    pub(crate) kind: Kind,
    /// Whether it is from `@define`. Its subject is then a child.
    pub(crate) defines: bool,
    pub(crate) subject: Subject,
}

/// The names are those that a tree has.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Subject {
    /// A node, a token or a comment.
    Named(String),
    Literal(String),
    Child {
        node: String,
        field: Field,
    },
}

#[derive(Clone)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Field {
    Label(String),
    /// That of the child itself, since many notations have no labels.
    Name(String),
}

pub(super) fn resolve(grammar: &Checked, errors: &mut Vec<Diagnostic>) -> Vec<Meaning> {
    let mut meanings = Vec::new();
    if grammar.settings.meanings.is_empty() {
        return meanings;
    }
    let resolver = Resolver { grammar, contents: Contents::of(&grammar.rules) };
    for directive in &grammar.settings.meanings {
        let Some((first, subjects)) = directive.arguments.split_first() else { continue };
        let Some(kind) = kinds::named(&first.text) else {
            errors.push(unknown_kind(first));
            continue;
        };
        let defines = directive.name.text == "define";
        for argument in subjects {
            match resolver.subject(argument, defines) {
                Ok(subject) => meanings.push(Meaning { kind, defines, subject }),
                Err(_) if resolver.may_be_replaced(argument) => {}
                Err(error) => errors.push(error),
            }
        }
    }
    meanings
}

fn unknown_kind(argument: &Argument) -> Diagnostic {
    let known = Vec::from_iter(kinds::all().map(str::to_lowercase));
    Diagnostic::error(argument.span, format!("`{}` is not a kind", argument.text))
        .hint("a kind comes first, such as `function`, `variable`, `parameter`, `type` or `keyword`")
        .did_you_mean(closest(&argument.text, known.iter().map(String::as_str)))
}

struct Resolver<'a> {
    grammar: &'a Checked,
    contents: Contents<'a>,
}

impl Resolver<'_> {
    fn subject(&self, Argument { kind, text, span }: &Argument, defines: bool) -> Result<Subject, Diagnostic> {
        match (text.split_once('.'), kind) {
            (Some((node, field)), ArgumentKind::Field) => self.child(node, field, *span),
            _ if defines => Err(Diagnostic::error(*span, "`@define` needs a node, and the field that holds its name")
                .hint("write it like `@define function function_decl.name`")),
            (_, ArgumentKind::String) => self.literal(text, *span),
            _ => self.named(text, *span),
        }
    }

    fn child(&self, node: &str, field: &str, span: Span) -> Result<Subject, Diagnostic> {
        let node_span = Span { end: span.start + node.len(), ..span };
        let node = find(node, self.contents.nodes())
            .ok_or_else(|| self.unknown(node, node_span, "node").did_you_mean(closest(node, self.contents.nodes())))?;
        let children = self.contents.under(node);
        let tokens = children.terminals.iter().map(|&id| &self.grammar.terminals[id]);
        let tokens = tokens.filter(|token| token.definition.has_name()).map(|token| &token.name[..]);
        let names = Vec::from_iter(children.nodes.iter().copied().chain(tokens));
        let by_label = children.labels.contains(field).then(|| Field::Label(field.into()));
        if let Some(field) = by_label.or_else(|| Some(Field::Name(find(field, names.iter().copied())?.into()))) {
            return Ok(Subject::Child { node: node.into(), field });
        }
        let span = Span { start: span.end - field.len(), ..span };
        Err(Diagnostic::error(span, format!("`{node}` has no field `{field}`"))
            .hint(format!("label one of its items, as in `{field}=NAME`"))
            .did_you_mean(closest(field, children.labels).or_else(|| closest(field, names))))
    }

    fn literal(&self, text: &str, span: Span) -> Result<Subject, Diagnostic> {
        if self.grammar.terminals.iter().any(|terminal| terminal.literal() == Some(text)) {
            return Ok(Subject::Literal(text.into()));
        }
        Err(Diagnostic::error(span, "no rule has this literal").hint("write it as the rules do, or remove it"))
    }

    fn named(&self, name: &str, span: Span) -> Result<Subject, Diagnostic> {
        let tokens = self.grammar.terminals.iter().map(|terminal| &terminal.name);
        let others = tokens.chain(&self.grammar.lexer.comments.names).map(String::as_str);
        let known = Vec::from_iter(self.contents.nodes().chain(others));
        match find(name, known.iter().copied()) {
            Some(name) => Ok(Subject::Named(name.into())),
            None => Err(self.unknown(name, span, "node or token").did_you_mean(closest(name, known))),
        }
    }

    fn unknown(&self, name: &str, span: Span, what: &str) -> Diagnostic {
        let error = Diagnostic::error(span, format!("the tree has no {what} `{name}`"));
        match self.grammar.rules.iter().find(|rule| rule.name.text == name) {
            Some(rule) => error
                .note(rule.name.span, "this rule makes no node of its name")
                .hint("name a rule that calls it, or one of its alternatives that has a `-> name`"),
            None => error.hint("name a rule, or an alternative that has a `-> name`"),
        }
    }

    /// Whether it is in an imported file, and the importer may have replaced the rules that it is about.
    fn may_be_replaced(&self, argument: &Argument) -> bool {
        self.grammar.sources.file_index(argument.span) != 0 && self.grammar.rules.iter().any(|it| it.is_replacement)
    }
}

/// The name as it is, or else in another letter case or with `-` for `_`, which ABNF has and `.gram` has not.
fn find<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let alike = names.filter(|name| name.replace('-', "_").eq_ignore_ascii_case(wanted));
    alike.min_by_key(|&name| (name != wanted, name))
}
