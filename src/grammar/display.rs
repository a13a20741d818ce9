//! Prints the model in the `.gram` notation, on one line. Labels and actions appear only with `{:#}`.

use std::fmt::{self, Display, Formatter, Write};

use super::{Alt, Atom, Expr, ExprKind, Item, Literal, Times};
use crate::runtime::report::snippet::visible;

/// Things with a separator between them.
pub(crate) struct Sequence<'a, T>(pub(crate) &'a [T], pub(crate) &'a str);

impl<T: Display> Display for Sequence<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, part) in self.0.iter().enumerate() {
            f.write_str(if index > 0 { self.1 } else { "" })?;
            part.fmt(f)?;
        }
        Ok(())
    }
}

impl Display for Alt {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((side, _)) = self.marker {
            write!(f, "%{} ", side.word())?;
        }
        Sequence(&self.items, " ").fmt(f)?;
        f.write_str(if self.items.is_empty() { "''" } else { "" })?;
        if let Some(name) = &self.name {
            write!(f, " -> {}", name.text)?;
        }
        match &self.action {
            Some(action) if f.alternate() => write!(f, " {{{}}}", action.text),
            _ => Ok(()),
        }
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.label, &self.ty) {
            (Some(label), Some(ty)) if f.alternate() => write!(f, "{}[{}]=", label.text, ty.text)?,
            (Some(label), None) if f.alternate() => write!(f, "{}=", label.text)?,
            _ => {}
        }
        self.expr.fmt(f)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let sign = |positive: bool| if positive { "&" } else { "!" };
        let lazy = if self.is_lazy { "?" } else { "" };
        if let Some(item) = self.pushed() {
            return wrap(f, "PUSH<", item, ">");
        }
        match &self.kind {
            ExprKind::Atom(atom, _) => atom.fmt(f),
            ExprKind::Group(alts) => wrap(f, "(", &Sequence(alts, " | "), ")"),
            ExprKind::Optional(item) => match &item.kind {
                ExprKind::Group(alts) if !self.is_lazy => wrap(f, "[", &Sequence(alts, " | "), "]"),
                _ => wrap(f, "", &Operand(item), &format!("?{lazy}")),
            },
            ExprKind::Repeat { item, times: Some(times), .. } => {
                let suffix = Times::FORMS[times.form as usize].1;
                wrap(f, "", &Operand(item), &format!("{{\\{}{suffix}}}", times.label.text))
            }
            ExprKind::Repeat { item, separator, min, max, .. } => {
                if let Some(separator) = separator {
                    wrap(f, "", &Operand(separator), ".")?;
                }
                wrap(f, "", &Operand(item), &(repeat_sign(*min, *max) + lazy))
            }
            ExprKind::Lookahead { item, positive } => wrap(f, sign(*positive), &Operand(item), ""),
            ExprKind::Forced(item) => wrap(f, "&&", &Operand(item), ""),
            ExprKind::Except { item, excluded } => wrap(f, "(", &Operand(item), &format!(" - {excluded})")),
            ExprKind::Cut => f.write_str("~"),
            ExprKind::Backreference(label) => write!(f, "\\{label}"),
            ExprKind::Predicate { code, positive } if f.alternate() => {
                write!(f, "{}{{{}}}", sign(*positive), code.text)
            }
            ExprKind::Predicate { positive, .. } => write!(f, "{}{{ ... }}", sign(*positive)),
        }
    }
}

/// What follows the item of a repeat, in a rule or in a pattern.
pub(crate) fn repeat_sign(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (0, None) => "*".to_string(),
        (1, None) => "+".to_string(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// An expression under an operator, in brackets if it needs them.
struct Operand<'a>(&'a Expr);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.kind {
            ExprKind::Atom(..) | ExprKind::Group(_) | ExprKind::Backreference(_) => self.0.fmt(f),
            _ => wrap(f, "(", self.0, ")"),
        }
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Atom::Name(name, arguments) if arguments.is_empty() => f.write_str(name),
            Atom::Name(name, arguments) => wrap(f, &format!("{name}<"), &Sequence(arguments, ", "), ">"),
            Atom::Literal(literal) => literal.fmt(f),
            Atom::Pattern(pattern) => write!(f, "/{}/", visible(&pattern.replace('\t', "\\t"))),
            Atom::End => f.write_str("$"),
            Atom::Any => f.write_str("ANY"),
            Atom::Prose(text) => write!(f, "<{}>", visible(text)),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_double = if super::is_word(&self.text) { self.is_soft } else { self.text.contains('\'') };
        let quote = if is_double { '"' } else { '\'' };
        f.write_char(quote)?;
        for c in self.text.chars() {
            match c {
                '\t' => f.write_str("\\t")?,
                _ if c == quote || c == '\\' => write!(f, "\\{c}")?,
                _ => f.write_str(&visible(c.encode_utf8(&mut [0; 4])))?,
            }
        }
        f.write_char(quote)?;
        f.write_str(if self.any_case { "i" } else { "" })
    }
}

/// Unlike `write!`, this hands the `#` flag on.
fn wrap(f: &mut Formatter<'_>, before: &str, inner: &dyn Display, after: &str) -> fmt::Result {
    f.write_str(before)?;
    inner.fmt(f)?;
    f.write_str(after)
}
