//! A `.pest` file as it is written.

use crate::grammar::Name;
use crate::source::Span;

/// The rules that are matched between items, in the order in which they are tried.
pub(super) const GAP_RULES: [&str; 2] = ["WHITESPACE", "COMMENT"];

pub(super) struct Definition {
    pub(super) name: Name,
    pub(super) modifier: Modifier,
    /// `None` after a fault, which has been reported.
    pub(super) body: Option<Term>,
    pub(super) comment: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Modifier {
    None,
    /// `_`.
    Silent,
    /// `@`.
    Atomic,
    /// `$`.
    Compound,
    /// `!`.
    NonAtomic,
}

/// Terms from different places are equal all the same.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) form: Form,
    pub(super) span: Span,
}

#[derive(Clone, PartialEq)]
pub(super) enum Form {
    Choice(Vec<Term>),
    /// None of these is a sequence itself.
    Sequence(Vec<Term>),
    /// With whether it takes any letter case.
    Text(String, bool),
    Range(char, char),
    Name(String),
    /// With whether the term must match.
    Lookahead(Box<Term>, bool),
    Optional(Box<Term>),
    OneOrMore(Box<Term>),
    /// `a*`, or a count.
    Repeat(Box<Term>, usize, Option<usize>),
    Push(Box<Term>),
    Tagged(Box<Term>, String),
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.form == other.form
    }
}

impl Term {
    pub(super) fn children(&self) -> &[Term] {
        match &self.form {
            Form::Choice(terms) | Form::Sequence(terms) => terms,
            Form::Text(..) | Form::Range(..) | Form::Name(_) => &[],
            Form::Lookahead(term, _)
            | Form::Optional(term)
            | Form::OneOrMore(term)
            | Form::Repeat(term, ..)
            | Form::Push(term)
            | Form::Tagged(term, _) => std::slice::from_ref(term),
        }
    }

    pub(super) fn name(&self) -> Option<&str> {
        match &self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether white space may be matched between its children, or between rounds of its child.
    pub(super) fn has_gaps(&self) -> bool {
        matches!(self.form, Form::Sequence(_) | Form::OneOrMore(_) | Form::Repeat(..))
    }
}

impl Definition {
    pub(super) fn is_gap(&self) -> bool {
        GAP_RULES.contains(&&self.name.text[..])
    }

    pub(super) fn ends_in(&self, name: &str) -> bool {
        let Some(Term { form: Form::Sequence(terms), .. }) = &self.body else { return false };
        terms.last().and_then(Term::name) == Some(name)
    }

    /// Every term in it, each with whether nothing can come before it.
    pub(super) fn terms(&self) -> Vec<(&Term, bool)> {
        let (mut terms, mut next) = (Vec::from_iter(self.body.iter().map(|body| (body, true))), 0);
        while let Some(&(term, is_first)) = terms.get(next) {
            for (index, child) in term.children().iter().enumerate() {
                let leads = !term.has_gaps() || (index == 0 && matches!(term.form, Form::Sequence(_)));
                terms.push((child, is_first && leads));
            }
            next += 1;
        }
        terms
    }
}
