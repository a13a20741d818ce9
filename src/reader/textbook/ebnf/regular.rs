//! Writes a part of a grammar, with the rules that it names, as one pattern or one set of characters.

use std::collections::HashMap;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::{repeat_sign, Alt, Atom, Expr, ExprKind, Rule};
use crate::limits;
use crate::notation::Hint;
use crate::reader::textbook::characters::{only_character, range, set_of};
use crate::source::Span;

/// Rules and brackets around one another. Both walks recurse this deep.
const DEPTH: usize = 3 * limits::NESTING;
/// Parts visited and bytes written, for all the exceptions of a file.
const WORK: usize = 4 * limits::PATTERN_NODES;

pub(super) struct Regular<'a> {
    rules: HashMap<&'a str, &'a Rule>,
    /// For the rules that were asked about: their characters, if each match is one character.
    sets: HashMap<&'a str, Option<ClassUnicode>>,
    /// The rules that are being written out.
    path: Vec<&'a str>,
    /// The right side that is being written out.
    place: Span,
    work: usize,
    /// How many names have been compared with every rule's, which is slow.
    suggestions: usize,
}

impl<'a> Regular<'a> {
    pub(super) fn new(rules: &'a [Rule]) -> Self {
        let rules = rules.iter().map(|rule| (rule.name.text.as_str(), rule)).collect();
        Regular { rules, sets: HashMap::new(), path: Vec::new(), place: Span::default(), work: 0, suggestions: 0 }
    }

    /// The characters that `expr` matches, if each of its matches is one character.
    pub(super) fn characters(&mut self, expr: &Expr) -> Option<ClassUnicode> {
        self.set(expr, 0)
    }

    fn set(&mut self, expr: &Expr, depth: usize) -> Option<ClassUnicode> {
        if depth > DEPTH || self.work > WORK {
            return None;
        }
        let set = match &expr.kind {
            ExprKind::Atom(Atom::Literal(literal), _) => {
                only_character(&literal.text).map(|c| ClassUnicode::new([ClassUnicodeRange::new(c, c)]))
            }
            ExprKind::Atom(Atom::Pattern(pattern), _) => set_of(pattern),
            ExprKind::Atom(Atom::Name(name, _), _) => self.set_of_rule(name, depth),
            ExprKind::Group(alts) => self.union(alts, depth),
            ExprKind::Repeat { item, min: 1, max: Some(1), .. } => self.set(item, depth + 1),
            ExprKind::Except { item, excluded } => {
                let mut set = self.set(item, depth + 1)?;
                set.difference(&self.set(excluded, depth + 1)?);
                Some(set)
            }
            _ => None,
        };
        self.work += set.as_ref().map_or(1, |set| 1 + set.ranges().len());
        set
    }

    fn set_of_rule(&mut self, name: &str, depth: usize) -> Option<ClassUnicode> {
        if let Some(known) = self.sets.get(name) {
            return known.clone();
        }
        let (&name, &rule) = self.rules.get_key_value(name)?;
        // A rule that reaches itself finds this.
        self.sets.insert(name, None);
        let set = self.union(&rule.alts, depth);
        self.sets.insert(name, set.clone());
        set
    }

    fn union(&mut self, alts: &[Alt], depth: usize) -> Option<ClassUnicode> {
        let mut ranges = Vec::new();
        for alt in alts {
            let [only] = &alt.items[..] else { return None };
            ranges.extend_from_slice(self.set(&only.expr, depth + 1)?.ranges());
        }
        Some(ClassUnicode::new(ranges))
    }

    /// A pattern for all the texts that `expr` derives.
    pub(super) fn pattern(&mut self, expr: &Expr) -> Result<String, Diagnostic> {
        self.place = expr.span;
        self.path.clear();
        let mut pattern = String::new();
        self.write(expr, 0, &mut pattern)?;
        let mut parser = regex_syntax::ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
        parser.parse(&pattern).map_err(|_| self.too_large())?;
        Ok(pattern)
    }

    /// What it writes can stand in a sequence without brackets.
    fn write(&mut self, expr: &Expr, depth: usize, out: &mut String) -> Result<(), Diagnostic> {
        self.work += 1;
        if depth > DEPTH || self.work > WORK {
            return Err(self.too_large());
        }
        let text = match (&expr.kind, self.set(expr, depth)) {
            (ExprKind::Atom(Atom::Literal(literal), _), _) => regex_syntax::escape(&literal.text),
            (ExprKind::Atom(Atom::Pattern(pattern), _), _) => pattern.clone(),
            (_, Some(set)) => pattern_of(&set),
            (ExprKind::Atom(Atom::Name(name, _), _), _) => return self.write_rule(name, expr.span, depth, out),
            (ExprKind::Group(alts), _) => return self.write_choice(alts, depth, out),
            (ExprKind::Optional(item), _) => self.write_operand(item, "?", depth, out)?,
            (ExprKind::Repeat { item, min, max, .. }, _) => {
                self.write_operand(item, &repeat_sign(*min, *max), depth, out)?
            }
            (ExprKind::Except { .. }, _) => {
                let message = "an exception inside an exception is supported only between single characters";
                let error = Diagnostic::error(self.place, message)
                    .hint("write `a - (b - c)` as `(a - b) | c`, if `a` covers `c`");
                return Err(error.note(expr.span, "the inner one is here"));
            }
            // What is left is the empty class.
            _ => pattern_of(&ClassUnicode::empty()),
        };
        self.work += text.len();
        out.push_str(&text);
        Ok(())
    }

    /// Gives the text that closes it.
    fn write_operand(&mut self, item: &Expr, sign: &str, depth: usize, out: &mut String) -> Result<String, Diagnostic> {
        let is_class = self.set(item, depth).is_some();
        out.push_str(if is_class { "" } else { "(" });
        self.write(item, depth + 1, out)?;
        Ok(format!("{}{sign}", if is_class { "" } else { ")" }))
    }

    fn write_choice(&mut self, alts: &[Alt], depth: usize, out: &mut String) -> Result<(), Diagnostic> {
        out.push_str(if alts.len() > 1 { "(" } else { "" });
        for (index, alt) in alts.iter().enumerate() {
            out.push_str(if index > 0 { "|" } else { "" });
            for expr in alt.exprs() {
                self.write(expr, depth + 1, out)?;
            }
        }
        out.push_str(if alts.len() > 1 { ")" } else { "" });
        Ok(())
    }

    fn write_rule(&mut self, name: &str, span: Span, depth: usize, out: &mut String) -> Result<(), Diagnostic> {
        let Some((&name, &rule)) = self.rules.get_key_value(name) else { return Err(self.undefined(name, span)) };
        if self.path.contains(&name) {
            let error = Diagnostic::error(self.place, format!("an exception cannot use `{name}`, which is recursive"));
            return Err(error
                .hint("write that rule with `{ }` in place of the recursion")
                .note(span, "it recurses here"));
        }
        self.path.push(name);
        self.write_choice(&rule.alts, depth, out)?;
        self.path.pop();
        Ok(())
    }

    fn undefined(&mut self, name: &str, span: Span) -> Diagnostic {
        self.suggestions += 1;
        let meant =
            if self.suggestions <= limits::DIAGNOSTICS { closest(name, self.rules.keys().copied()) } else { None };
        let hint = meant.map_or(Hint::Define(name.to_string()), |meant| format!("did you mean `{meant}`?").into());
        Diagnostic::error(span, format!("`{name}` is not defined")).hint(hint)
    }

    fn too_large(&self) -> Diagnostic {
        let message = "with the rules that it names written out, this exception is too large or too deep";
        Diagnostic::error(self.place, message).hint("exclude something simpler, or list what is allowed")
    }
}

pub(super) fn pattern_of(set: &ClassUnicode) -> String {
    let inside: String = set.iter().map(|part| range(part.start(), part.end())).collect();
    if inside.is_empty() {
        r"[^\s\S]".to_string()
    } else {
        format!("[{inside}]")
    }
}
