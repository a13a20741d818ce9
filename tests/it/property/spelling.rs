//! A random grammar as text.

use std::fmt;

use super::model::{Expr, Grammar, Mode, Rule, NAME};

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.mode == Mode::Tokens { "" } else { "@scannerless\n" })?;
        f.write_str(if self.mode == Mode::CharactersWithSkip { "@skip / +/\n" } else { "" })?;
        f.write_str(if self.collapse { "@collapse\n" } else { "" })?;
        f.write_str(&self.directives)?;
        if self.has_actions {
            writeln!(f, "@header \'\'\'{}\'\'\'", include_str!("actions_header.txt"))?;
        }
        for rule in &self.rules {
            let ty = if self.has_actions { "[Parts]" } else { "" };
            let alias = rule.alias.as_ref().map_or(String::new(), |alias| format!(" (as {alias:?})"));
            let memo = if rule.memo { " (memo)" } else { "" };
            let flag = if rule.is_scannerless { " (scannerless)" } else { "" };
            let speller = Speller { grammar: self, rule };
            let alts: Vec<String> = (0..rule.alts.len()).map(|index| speller.own_alt(index)).collect();
            writeln!(f, "{}{ty}{memo}{flag}{alias}: {}", rule.name, alts.join(" | "))?;
        }
        if self.has_names {
            return writeln!(f, "marks: '+' '-' '*' '(' ')' '=' ',' WORD\nWORD (as \"'{NAME}'\"): /[a-z]+/");
        }
        // Makes each mark a token. A pattern keeps out the built-in tokens, which take time to build.
        writeln!(f, "marks: '+' '-' '*' /x/{}", if self.has_double { " '++'" } else { "" })
    }
}

struct Speller<'a> {
    grammar: &'a Grammar,
    rule: &'a Rule,
}

impl Speller<'_> {
    fn own_alt(&self, index: usize) -> String {
        let marker = self.rule.markers.get(&index).map_or(String::new(), |marker| format!("{marker} "));
        marker + &self.alt(&self.rule.alts[index], self.rule.node(index), self.rule.names.get(&index))
    }

    fn alt(&self, alt: &[Expr], node: Option<&str>, name: Option<&String>) -> String {
        let Grammar { has_actions, collapse, mode, .. } = *self.grammar;
        let has_tokens = mode == Mode::Tokens && !self.rule.is_scannerless;
        let (mut items, mut values) = (Vec::new(), Vec::new());
        for (index, item) in alt.iter().enumerate() {
            let mut text = self.spell(item);
            match item {
                Expr::Lookahead(..) | Expr::Cut | Expr::Stack("DROP") => {}
                Expr::Labelled(label, _) => values.push(format!("x{label}.parts({has_tokens})")),
                _ if has_actions => {
                    values.push(format!("v{index}.parts({has_tokens})"));
                    text = format!("v{index}={text}");
                }
                _ => {}
            }
            items.push(text);
        }
        items.extend(name.map(|name| format!("-> {name}")));
        let is_passed_on = node.is_none() && matches!(alt, [Expr::Rule(_)]);
        let (node, collapses) = (node.unwrap_or(""), collapse && name.is_none());
        let action = format!("{{ node({node:?}, {collapses}, vec![{}]) }}", values.join(", "));
        items.extend((has_actions && !is_passed_on).then_some(action));
        items.join(" ")
    }

    fn spell(&self, expr: &Expr) -> String {
        match expr {
            Expr::Mark(NAME) if !self.rule.is_scannerless => "WORD".into(),
            Expr::Mark(mark) => format!("'{mark}'"),
            Expr::Any => "ANY".into(),
            Expr::Pluses => r"/\+*/".into(),
            Expr::Empty => "''".into(),
            Expr::End => "$".into(),
            Expr::Rule(rule) => self.grammar.rules[*rule].name.clone(),
            Expr::Group(alts) => {
                format!("({})", alts.iter().map(|alt| self.alt(alt, None, None)).collect::<Vec<_>>().join(" | "))
            }
            Expr::Push(item) => format!("PUSH<{}>", self.spell(item)),
            Expr::Stack(op) => op.to_string(),
            Expr::Error => "ERROR".into(),
            Expr::Optional(item) => format!("{}?", self.spell(item)),
            Expr::Repeat { item, separator, at_least_one } => {
                let separator = separator.as_ref().map_or(String::new(), |separator| self.spell(separator) + ".");
                format!("{separator}{}{}", self.spell(item), if *at_least_one { '+' } else { '*' })
            }
            Expr::Lookahead(positive, item) => format!("{}{}", if *positive { '&' } else { '!' }, self.spell(item)),
            Expr::Forced(mark) => format!("&&'{mark}'"),
            Expr::Cut => "~".into(),
            Expr::Labelled(label, item) => format!("x{label}={}", self.spell(item)),
            Expr::Same(label) => format!("\\x{label}"),
        }
    }
}
