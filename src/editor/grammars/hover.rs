//! Describes the name under the pointer.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use gen_lsp_types::{self as lsp, MarkupKind};

use super::file::File;
use super::names::{declaration, Symbol};
use super::report::Report;
use super::workspace::Workspace;
use crate::check::properties::Properties;
use crate::check::{Checked, Examined, Options};
use crate::grammar::{Rule, RuleId};
use crate::lexer::builtin;
use crate::source::Span;

const MOST_LINES: usize = 40;
const MOST_STARTS: usize = 60;

pub(super) fn hover(workspace: &Workspace, file: &Rc<File>, offset: usize, markup: &MarkupKind) -> Option<lsp::Hover> {
    let code = |text| code_span(text, markup);
    let mention = file.mention_at(offset)?;
    let value = match (&mention.symbol, declaration(&mention.symbol, file, workspace)) {
        (Symbol::Rule(name), None) => {
            builtin::lookup(name).map(|_| format!("{}: {}", code(name), builtin_meaning(name)))?
        }
        (Symbol::Rule(name), Some((home, span))) => match home.rule(name) {
            Some(rule) => describe_rule(rule, &home, &workspace.root_of(file), workspace, markup),
            None => format!("{}: a token from an outside lexer, declared at {}", code(name), home.place(span)),
        },
        (Symbol::Label(span), _) => code_block(&labelled_item(*span, file)?, markup),
        (Symbol::Parameter(span), _) => {
            let rule = file.definition_at(offset)?.rule?;
            format!("{}: a parameter of {}", code(file.slice(*span)), code(&rule.name.text))
        }
        (Symbol::Node(name), _) => format!("{}: the name of this alternative's node", code(name)),
    };
    let contents = lsp::MarkupContent { kind: markup.clone(), value }.into();
    Some(lsp::Hover { contents, range: Some(file.range(mention.span)) })
}

pub(super) fn builtin_meaning(name: &str) -> &'static str {
    match name {
        "NAME" => "a name, as in Python",
        "NUMBER" => "a number, as in Python",
        "STRING" => "a string, as in Python",
        "OP" => "any of Python's operators",
        "NEWLINE" => "the end of a line that holds a token",
        "INDENT" => "a step to deeper indentation",
        "DEDENT" => "a step back to an outer indentation",
        "KEYWORD" => "any word that the grammar has in single quotes",
        "SOFT_KEYWORD" => "any word that the grammar has in double quotes",
        "ANY" => "any one token, or one character where there is no lexer",
        "ENDMARKER" => "the end of the input",
        "ERROR" => "a place to resume after an error",
        "LINE_BREAK" => "matches if the skipped text holds a line end",
        "SPACE" => "matches if any text is skipped here",
        "PUSH" => "`PUSH<a>` matches `a`, and puts its text on the stack",
        "PEEK" => "the text on top of the stack",
        "POP" => "the text on top of the stack, which is then removed",
        "DROP" => "removes the text on top of the stack",
        "PEEK_ALL" => "every text on the stack, from the top down",
        "POP_ALL" => "every text on the stack, from the top down, which are then removed",
        _ => "a built-in token",
    }
}

fn labelled_item(span: Span, file: &File) -> Option<String> {
    let rule = file.definition_at(span.start)?.rule?;
    let mut items = rule.all_alts().flat_map(|alt| &alt.items);
    let item = items.find(|item| item.label.as_ref().is_some_and(|label| label.span == span))?;
    Some(format!("{item:#}"))
}

fn describe_rule(rule: &Rule, home: &File, root: &File, workspace: &Workspace, markup: &MarkupKind) -> String {
    let text = match home.definition_at(rule.name.span.start) {
        Some(definition) => home.slice(definition.span()).to_string(),
        None => format!("{}: {}", rule.name.text, crate::grammar::Sequence(&rule.alts, " | ")),
    };
    let mut paragraphs = vec![rule.comment.clone(), code_block(&text, markup)];
    let options = Options { skip_actions: true, ..Options::default() };
    if let (_, Ok(Examined::Sound(model) | Examined::Partial(model, _))) = Report::new(workspace, &root.path, &options)
    {
        paragraphs.extend(facts(&rule.name.text, &model, markup));
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n")
}

/// A rule with parameters has the facts of all its copies. A token has none.
fn facts(name: &str, model: &Checked, markup: &MarkupKind) -> Vec<String> {
    let is_copy = |&id: &RuleId| model.rules[id].name.text == name && !model.rules[id].alts.is_empty();
    let copies: Vec<RuleId> = (0..model.rules.len()).filter(is_copy).collect();
    if copies.is_empty() {
        return Vec::new();
    }
    let properties = Properties::of(model);
    let starts = starts(&copies, model, &properties);
    let mut listed: Vec<String> = starts.iter().take(MOST_STARTS).map(|start| code_span(start, markup)).collect();
    if starts.len() > MOST_STARTS {
        listed.push(format!("and {} more", starts.len() - MOST_STARTS));
    }
    let can_be_empty = copies.iter().any(|&id| properties.of_rules[id].can_be_empty);
    let is_left_recursive = copies.iter().any(|&id| properties.of_rules[id].is_left_recursive);
    vec![
        if listed.is_empty() { String::new() } else { format!("Starts with: {}", listed.join(", ")) },
        if can_be_empty { "It can match nothing." } else { "" }.to_string(),
        if is_left_recursive { "It is left-recursive." } else { "" }.to_string(),
    ]
}

/// The terminals that a match can start with, under the names that the grammar has for them.
fn starts<'a>(rules: &[RuleId], model: &'a Checked, properties: &Properties<'_>) -> BTreeSet<&'a str> {
    let (mut found, mut seen, mut pending) = (BTreeSet::new(), HashSet::new(), rules.to_vec());
    while let Some(rule) = pending.pop() {
        for corner in properties.left_corners(&model.rules[rule], false) {
            pending.extend(corner.rule().filter(|&callee| seen.insert(callee)));
            found.extend(corner.terminal().map(|id| model.terminals[id].name.as_str()));
        }
    }
    found
}

fn code_block(text: &str, markup: &MarkupKind) -> String {
    let mut lines: Vec<&str> = text.lines().take(MOST_LINES).collect();
    lines.extend(text.lines().nth(MOST_LINES).map(|_| "    …"));
    if *markup != MarkupKind::Markdown {
        return lines.join("\n");
    }
    let fence = fence_for(text, 3);
    format!("{fence}gram\n{}\n{fence}", lines.join("\n"))
}

fn code_span(text: &str, markup: &MarkupKind) -> String {
    if *markup != MarkupKind::Markdown {
        return text.to_string();
    }
    let fence = fence_for(text, 1);
    format!("{fence}{text}{fence}")
}

/// More backticks than `text` has in a row.
fn fence_for(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}
