//! The module `ast`: a type for each kind of node, documented from the grammar.

use std::collections::HashSet;

use askama::Template;

use super::text::{comment_lines, Quoted};
use crate::check::views::{Count, Field, Shape, View, Views};
use crate::check::Checked;
use crate::grammar::{Alt, Level};
use crate::runtime::report::snippet::visible;

#[derive(Template)]
#[template(path = "parser/views.askama", escape = "none")]
pub(super) struct ViewsView<'a> {
    grammar: &'a Checked,
    views: &'a Views,
    recovers: bool,
    /// With one entry rule: the kind of its node, and that of its view.
    root: Option<(usize, usize)>,
}

impl<'a> ViewsView<'a> {
    pub(super) fn new(grammar: &'a Checked, views: &'a Views) -> Self {
        let root = match grammar.starts[..] {
            [start] => {
                let own = grammar.nodes.named(&grammar.rules[start].name.text);
                Some((own, views.kinds[start].unwrap_or(own)))
            }
            _ => None,
        };
        ViewsView { grammar, views, recovers: grammar.settings.recover.is_some(), root }
    }

    fn name(&self, kind: &usize) -> &str {
        self.views.types.get(kind).map_or("", |view| &view.rust_name)
    }

    fn item_type(&self, field: &Field) -> String {
        field.view.map_or("pegen::Node<'tree>".to_string(), |kind| format!("{}<'tree>", self.name(&kind)))
    }

    fn field_name(&self, field: &Field) -> String {
        prose(&format!("`{}`", self.grammar.fields[field.number]))
    }

    /// All the kinds of node that an enum can be cast from.
    fn all_kinds(&self, kind: &usize, variants: &[(usize, Vec<usize>)]) -> String {
        self.pattern(&[vec![*kind], variants.iter().flat_map(|variant| variant.1.clone()).collect()].concat())
    }

    fn pattern(&self, kinds: &[usize]) -> String {
        kinds.iter().map(usize::to_string).collect::<Vec<_>>().join(" | ")
    }

    /// For each kind of node, what `Debug` shows of it.
    fn shapes(&self) -> Vec<String> {
        let shape = |kind: usize| match self.views.types.get(&kind) {
            Some(View { rust_name, shape: Shape::Struct(fields), .. }) => {
                let field = |field: &Field| {
                    format!("({}, {}, Count::{:?})", Quoted(field.method.clone()), field.number, field.count)
                };
                format!(
                    "Shape({}, &[{}])",
                    Quoted(rust_name.clone()),
                    fields.iter().map(field).collect::<Vec<_>>().join(", ")
                )
            }
            _ => "Shape(\"\", &[])".to_string(),
        };
        (0..self.grammar.nodes.rules.len()).map(shape).collect()
    }

    /// The first line of a view's documentation, for the variants that hold it.
    fn summary(&self, kind: &usize) -> String {
        self.views.types.get(kind).map_or(String::new(), |view| self.description(view).join(" "))
    }

    fn description(&self, view: &View) -> Vec<String> {
        let rule = &self.grammar.rules[view.rule];
        let comment = match view.named_alts.first() {
            Some(alt) => view
                .named_alts
                .iter()
                .map(|alt| self.comment_of(alt))
                .find(|comment| !comment.is_empty())
                .unwrap_or_else(|| {
                    let is_whole_rule = rule.alts.len() == 1 && rule.level.is_none();
                    if is_whole_rule && !rule.comment.is_empty() {
                        rule.comment.clone()
                    } else {
                        format!("`{}`", self.as_written(alt))
                    }
                }),
            None if rule.comment.is_empty() => format!("A match of `{}`.", rule.name.text),
            None => rule.comment.clone(),
        };
        comment.lines().map(prose).collect()
    }

    /// The comment, and the grammar's text.
    fn documentation(&self, view: &View) -> Vec<String> {
        let rule = &self.grammar.rules[view.rule];
        let written = if let Some(Level::Outermost(written)) = &rule.level { written } else { &rule.alts };
        let alts = if view.named_alts.is_empty() { written } else { &view.named_alts };
        let mut text = vec![format!("{}:", visible(rule.name.text.split('<').next().unwrap_or_default()))];
        // The copies of a rule with parameters have the same alternatives.
        let mut seen = HashSet::new();
        for alt in alts.iter().filter(|alt| seen.insert(alt.span.start)) {
            let lines = comment_lines(&format!("| {}", self.as_written(alt)));
            text.extend(lines.iter().zip(0..).map(|(line, row)| " ".repeat(if row == 0 { 4 } else { 6 }) + line));
        }
        let longest_run = text.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        [self.description(view), vec![String::new(), format!("{fence}text")], text, vec![fence]].concat()
    }

    /// The alternative's marker and items, with its parameters rather than their arguments.
    fn as_written(&self, alt: &Alt) -> String {
        let file = self.grammar.sources.file(alt.span);
        let end = alt.action.as_ref().map(|_| alt.span.start).or(alt.name.as_ref().map(|name| name.span.start));
        let text =
            file.text.get(alt.span.start - file.base..end.unwrap_or(alt.span.end).max(alt.span.start) - file.base);
        match text.map(|text| text.trim_end().trim_end_matches("->").trim_end()) {
            Some(text) if !text.is_empty() && !text.contains('\n') && !alt.had_action => text.to_string(),
            _ => format!("{:#}", Alt { action: None, name: None, ..alt.clone() }),
        }
    }

    /// The comment lines right above an alternative that starts its line.
    fn comment_of(&self, alt: &Alt) -> String {
        let file = self.grammar.sources.file(alt.span);
        let mut before = file.text[..alt.span.start - file.base].rsplit('\n');
        let starts_line =
            before.next().is_some_and(|own| own.trim_start().starts_with('|') && own.matches('|').count() == 1);
        let mut lines: Vec<&str> =
            before.map_while(|line| line.trim().strip_prefix('#').filter(|_| starts_line)).map(str::trim).collect();
        lines.reverse();
        lines.join("\n")
    }
}

/// A line of a comment as Markdown that holds no link, tag or code block: those draw warnings, or are run as tests.
fn prose(line: &str) -> String {
    let line = visible(line.trim());
    let has_code = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut text, mut in_code) = (String::new(), false);
    for (at, c) in line.char_indices() {
        in_code ^= has_code && c == '`';
        let is_markup = matches!(c, '[' | ']' | '<' | '>' | '\\' | '~' | '*' | '#') || (c == '`' && !has_code);
        let starts_address = line[at..].starts_with("://");
        text.extend((!in_code && (is_markup || starts_address)).then_some('\\'));
        text.push(c);
    }
    text
}
