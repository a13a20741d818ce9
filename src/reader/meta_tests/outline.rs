//! What each of the two readers made of a grammar, in one form that can be compared.
//!
//! The form is the tree of `meta.gram` without punctuation and space: `(rule (name a) (alternative …))`.

use crate::grammar::{Alt, ArgumentKind, Atom, Code, Directive, Expr, ExprKind, Grammar, Item, Rule};
use crate::source::Span;
use crate::Node;

pub(super) fn of_tree(root: Node<'_>) -> Vec<String> {
    root.children().filter(|child| !child.is_token()).map(of_node).collect()
}

fn of_node(parent: Node<'_>) -> String {
    let children = || parent.children().filter(|child| !child.is_token());
    match parent.name() {
        "name" | "pattern" | "literal" | "string" | "verbatim" | "type" | "action" | "predicate" | "side"
        | "bounds" | "form" | "field" => node(parent.name(), [parent.text().replace("\r\n", "\n").replace('\r', "\n")]),
        // The reader keeps only whether a rule has each flag.
        "rule" => {
            let is_flag = |child: &Node<'_>| matches!(child.name(), "memo" | "scannerless" | "token" | "alias");
            let has = |flag| children().any(|child| child.name() == flag);
            let parts = children().filter(|child| !is_flag(child)).map(of_node);
            node("rule", parts.chain([flags(["memo", "scannerless", "token", "alias"].map(has))]))
        }
        name => node(name, children().map(of_node)),
    }
}

pub(super) fn of_model(grammar: &Grammar, text: &str) -> Vec<String> {
    let model = Model(text);
    let directives = grammar.directives.iter().map(|directive| (directive.name.span, model.directive(directive)));
    let mut definitions: Vec<_> = grammar.rules.iter().map(|rule| (rule.name.span, model.rule(rule))).collect();
    definitions.extend(directives);
    definitions.sort();
    definitions.into_iter().map(|(_, outline)| outline).collect()
}

/// The text that the model's spans point into.
struct Model<'a>(&'a str);

impl Model<'_> {
    fn directive(&self, directive: &Directive) -> String {
        let arguments = directive.arguments.iter().map(|argument| {
            let is_verbatim = ["'''", "\"\"\""].iter().any(|quotes| self.0[argument.span.start..].starts_with(quotes));
            let kind = match argument.kind {
                ArgumentKind::Name => "name",
                ArgumentKind::Field => "field",
                ArgumentKind::Pattern => "pattern",
                ArgumentKind::String if is_verbatim => "verbatim",
                ArgumentKind::String => "string",
            };
            self.leaf(kind, argument.span)
        });
        node("directive", [name(&directive.name.text)].into_iter().chain(arguments))
    }

    fn rule(&self, rule: &Rule) -> String {
        let mut parts = vec![name(&rule.name.text)];
        if !rule.parameters.is_empty() {
            parts.push(node("parameters", rule.parameters.iter().map(|parameter| name(&parameter.text))));
        }
        parts.extend(rule.ty.iter().map(ty));
        parts.extend(self.alts(&rule.alts));
        parts.push(flags([rule.memo, rule.is_scannerless, rule.is_token_rule, rule.alias.is_some()]));
        node("rule", parts)
    }

    fn alts(&self, alts: &[Alt]) -> Vec<String> {
        let alt = |alt: &Alt| {
            let action = alt.action.iter().map(|action| braces("action", action));
            let marker = alt.marker.map(|(side, _)| node("marker", [node("side", [side.word().to_string()])]));
            let items = alt.items.iter().map(|item| self.item(item));
            let node_name = alt.name.iter().map(|own| node("node_name", [name(&own.text)]));
            node("alternative", marker.into_iter().chain(items).chain(node_name).chain(action))
        };
        alts.iter().map(alt).collect()
    }

    fn item(&self, item: &Item) -> String {
        let expr = self.expr(&item.expr);
        let Some(label) = &item.label else { return expr };
        node("labelled", [name(&label.text)].into_iter().chain(item.ty.iter().map(ty)).chain([expr]))
    }

    fn expr(&self, expr: &Expr) -> String {
        let lookahead = |positive: bool| if positive { "followed_by" } else { "not_followed_by" };
        let lazy = expr.is_lazy.then(|| node("lazy", []));
        match &expr.kind {
            ExprKind::Atom(Atom::Name(text, arguments), _) if arguments.is_empty() => name(text),
            ExprKind::Atom(Atom::Name(text, arguments), _) => {
                node("call", [name(text)].into_iter().chain(arguments.iter().map(|one| self.argument(one))))
            }
            ExprKind::Atom(Atom::Literal(_), _) => self.leaf("literal", expr.span),
            ExprKind::Atom(Atom::Pattern(_), _) => self.leaf("pattern", expr.span),
            ExprKind::Atom(Atom::End, _) => node("end", []),
            ExprKind::Group(alts) => node("group", self.alts(alts)),
            ExprKind::Optional(item) => match &item.kind {
                ExprKind::Group(alts) if item.span == expr.span => node("optional_group", self.alts(alts)),
                _ => node("optional", [self.expr(item)].into_iter().chain(lazy)),
            },
            ExprKind::Repeat { item, times: Some(times), .. } => {
                let form = Span { start: times.label.span.end, end: expr.span.end - 1 };
                let form = (form.start < form.end).then(|| self.leaf("form", form));
                node("counted", [self.expr(item), name(&times.label.text)].into_iter().chain(form))
            }
            ExprKind::Repeat { item, .. } if self.0[..expr.span.end].ends_with('}') => {
                node("counted", [self.expr(item), self.leaf("bounds", Span { start: item.span.end, ..expr.span })])
            }
            ExprKind::Repeat { item, separator, min, .. } => {
                let parts = separator.iter().chain([item]).map(|part| self.expr(part));
                node(if *min == 1 { "one_or_more" } else { "zero_or_more" }, parts.chain(lazy))
            }
            ExprKind::Lookahead { item, positive } => node(lookahead(*positive), [self.expr(item)]),
            ExprKind::Predicate { code, positive } => node(lookahead(*positive), [braces("predicate", code)]),
            ExprKind::Except { .. } => unreachable!("only EBNF has exceptions"),
            ExprKind::Atom(Atom::Prose(_) | Atom::Any, _) => unreachable!("only other notations have these"),
            ExprKind::Forced(item) => node("forced", [self.expr(item)]),
            ExprKind::Cut => node("cut", []),
            ExprKind::Backreference(label) => node("same_text", [name(label)]),
        }
    }

    /// The reader drops the alternative around one bare item, and adds a group around anything else.
    fn argument(&self, argument: &Expr) -> String {
        let start = argument.span.start;
        match &argument.kind {
            ExprKind::Group(alts) if alts[0].span.start == start || self.0[start..].starts_with(['|', '%']) => {
                node("argument", self.alts(alts))
            }
            _ => node("argument", [node("alternative", [self.expr(argument)])]),
        }
    }

    fn leaf(&self, kind: &str, span: Span) -> String {
        node(kind, [self.0[span.start..span.end].to_string()])
    }
}

fn name(text: &str) -> String {
    node("name", [text.to_string()])
}

fn ty(code: &Code) -> String {
    node("type", [format!("[{}]", code.text)])
}

fn braces(kind: &str, code: &Code) -> String {
    node(kind, [format!("{{{}}}", code.text)])
}

fn flags([memo, scannerless, token, alias]: [bool; 4]) -> String {
    format!("memo={memo} scannerless={scannerless} token={token} alias={alias}")
}

fn node(kind: &str, parts: impl IntoIterator<Item = String>) -> String {
    format!("({kind} {})", parts.into_iter().collect::<Vec<_>>().join(" "))
}
