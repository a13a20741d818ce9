//! Grammars that are built in Rust. They are written out in the `.gram` notation and read back, so
//! they get the same checks, and errors that show the rule.

use std::fmt::Write;

use super::grammar::Grammar;
use crate::error::Error;
use crate::grammar::{is_name, is_word, Literal};

/// A parsing expression, for [`Rules::rule`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Expr {
    /// In the `.gram` notation, without brackets around it.
    text: String,
    binding: Binding,
    /// A name in it that is not one.
    bad_name: Option<String>,
}

/// How tightly the outermost operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Operator,
    Atom,
}

impl Expr {
    /// Matches exactly this text.
    pub fn literal(text: &str) -> Expr {
        Expr::atom(Literal { text: text.to_string(), is_soft: false, any_case: false }.to_string())
    }

    /// Matches a regular expression in the `regex` crate's syntax.
    pub fn pattern(pattern: &str) -> Expr {
        let mut text = String::from("/");
        let mut is_escaped = false;
        for c in pattern.chars() {
            match c {
                '/' | '\n' | '\r' if !is_escaped => text.push('\\'),
                _ => {}
            }
            text.push(match c {
                '\n' => 'n',
                '\r' => 'r',
                c => c,
            });
            is_escaped = c == '\\' && !is_escaped;
        }
        Expr::atom(text + "/")
    }

    /// Matches the rule of this name, which may be defined later.
    pub fn rule(name: &str) -> Expr {
        Expr { bad_name: (!is_word(name) && !is_name(name)).then(|| name.to_string()), ..Expr::atom(name.to_string()) }
    }

    /// Matches each in turn.
    pub fn sequence(items: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::join(items, " ", Binding::Sequence).unwrap_or(Expr::literal(""))
    }

    /// Matches the first that matches.
    pub fn choice(alternatives: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::join(alternatives, " | ", Binding::Choice).unwrap_or(Expr::literal("").not_ahead())
    }

    /// Matches this as often as possible, or not at all.
    pub fn zero_or_more(self) -> Expr {
        self.operator("", "*")
    }

    /// Matches this as often as possible, and at least once.
    pub fn one_or_more(self) -> Expr {
        self.operator("", "+")
    }

    /// Matches this if possible.
    pub fn optional(self) -> Expr {
        self.operator("", "?")
    }

    /// Matches nothing, where this would match.
    pub fn ahead(self) -> Expr {
        self.operator("&", "")
    }

    /// Matches nothing, where this would not match.
    pub fn not_ahead(self) -> Expr {
        self.operator("!", "")
    }

    fn atom(text: String) -> Expr {
        Expr { text, binding: Binding::Atom, bad_name: None }
    }

    fn operator(self, before: &str, after: &str) -> Expr {
        Expr { text: format!("{before}{}{after}", self.inside(Binding::Atom)), binding: Binding::Operator, ..self }
    }

    fn join(parts: impl IntoIterator<Item = Expr>, separator: &str, binding: Binding) -> Option<Expr> {
        let parts: Vec<Expr> = parts.into_iter().collect();
        let text = parts.iter().map(|part| part.inside(binding)).collect::<Vec<_>>().join(separator);
        (!parts.is_empty()).then(|| Expr { text, binding, bad_name: parts.into_iter().find_map(|part| part.bad_name) })
    }

    fn inside(&self, binding: Binding) -> String {
        if self.binding < binding {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }
}

/// Builds a scannerless [`Grammar`]. It starts at the rule `start`, or else at the first.
///
/// ```
/// use pegen_rs::{Expr, Rules};
///
/// let longer = Expr::sequence([Expr::rule("sum"), Expr::literal("+"), Expr::rule("number")]);
/// let grammar = Rules::new()
///     .skip_whitespace()
///     .rule("sum", Expr::choice([longer, Expr::rule("number")]))
///     .rule("number", Expr::pattern("[0-9]+"))
///     .build()?;
/// assert_eq!(grammar.parse("1 + 23")?.to_string(), r#"(sum (sum (number "1")) "+" (number "23"))"#);
/// assert!(grammar.generate().contains("fn rule_sum"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Rules {
    skips_whitespace: bool,
    rules: Vec<(Expr, Expr)>,
}

impl Rules {
    /// No rules yet.
    pub fn new() -> Self {
        Rules::default()
    }

    /// Skips whitespace before each literal and pattern, and at the end.
    pub fn skip_whitespace(self) -> Self {
        Rules { skips_whitespace: true, ..self }
    }

    /// Adds a rule.
    pub fn rule(mut self, name: &str, body: Expr) -> Self {
        self.rules.push((Expr::rule(name), body));
        self
    }

    /// Checks the rules.
    pub fn build(&self) -> Result<Grammar, Error> {
        let mut text =
            String::from(if self.skips_whitespace { "@scannerless\n@skip /\\s+/\n" } else { "@scannerless\n" });
        for (name, body) in &self.rules {
            if let Some(bad) = name.bad_name.as_ref().or(body.bad_name.as_ref()) {
                return Err(Error::Grammar(format!("{bad:?} is not a rule's name: use letters, digits and `_`")));
            }
            // In brackets, a lone pattern under an upper-case name is a rule like any other.
            let _ = writeln!(text, "{}: ({})", name.text, body.text);
        }
        Grammar::from_text("rules.gram", &text)
    }
}
