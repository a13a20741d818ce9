//! Ford's notation, and what peg/leg, PackCC, cpp-peglib and pointlander/peg add to it.

mod cuts;
mod dropped;
mod host;
mod lexer;
mod quoted;
mod regroup;

use super::{parser, Reading};
use crate::grammar::{Expr, Rule, WHITESPACE_RULE, WORD_RULE};
use crate::source::SourceFile;

/// The choices that a file's own text does not settle.
#[derive(Clone, Copy)]
struct Style {
    /// In Ford's notation `//` is an empty alternative.
    has_slash_comments: bool,
    /// In peg/leg, `<` and `>` only mark places, and need not pair up.
    has_loose_captures: bool,
    /// Whether `name: rule` at the start of a line is a label, and not a rule with the wrong sign.
    has_labels_at_margin: bool,
}

pub(in crate::reader) fn read(file: &SourceFile) -> Reading {
    let mut styles = Vec::new();
    for has_labels_at_margin in [false, true] {
        for (has_slash_comments, has_loose_captures) in [(false, false), (true, false), (true, true)] {
            styles.push(Style { has_slash_comments, has_loose_captures, has_labels_at_margin });
        }
    }
    let mut reading = Reading::best(styles.remove(0), styles, |style| read_in(file, style));
    cuts::extend_reach(&mut reading.rules, &mut reading.diagnostics);
    reading
}

fn read_in(file: &SourceFile, style: Style) -> Reading {
    let (tokens, mut scanner, mut dropped) = lexer::tokens(file, style);
    let tokens = regroup::regroup(tokens, &mut scanner, &mut dropped);
    let mut reading = parser::parse(file, &tokens, scanner.diagnostics);
    // cpp-peglib writes some directives as rules.
    let directives: Vec<Rule>;
    (directives, reading.rules) = reading.rules.into_iter().partition(|rule| rule.name.text.starts_with('%'));
    for directive in directives {
        dropped.uses.extend(directive.parts().filter_map(Expr::name).map(str::to_string));
        if is_spacing_rule(&directive.name.text) {
            dropped.uses.insert(directive.name.text.clone());
            reading.rules.push(Rule { is_hidden: true, ..directive });
        }
    }
    for rule in &mut reading.rules {
        rule.has_unseen_use = dropped.uses.contains(&rule.name.text);
    }
    reading.diagnostics.extend(dropped.warning());
    Reading { imports: dropped.imports, ..reading }
}

fn is_spacing_rule(name: &str) -> bool {
    [WHITESPACE_RULE, WORD_RULE].contains(&name)
}
