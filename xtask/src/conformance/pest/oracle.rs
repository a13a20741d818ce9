//! Asks `pest_vm`, which is set up to do what a derived parser does.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};

use pest::error::ErrorVariant;
use pest::iterators::Pairs;
use pest_meta::ast::{Expr, Rule};
use pest_vm::Vm;

use super::grammar::SKIPPED;
use super::pairs::Pair;

const CALL_LIMIT: usize = 100_000;
/// The VM prefers a built-in rule, such as `NEWLINE`, to the grammar's own of that name, and a derived parser does not.
/// So the grammar's names get this mark.
const OWN_MARK: char = '\'';

thread_local! {
    static IS_IN_VM: Cell<bool> = const { Cell::new(false) };
}

pub enum Answer {
    /// The pairs of the prefix that it matches. The first is the entry's.
    Matched(Vec<Pair>),
    Rejected,
    /// A panic or a limit.
    Undecided(String),
}

impl Answer {
    /// The pairs, if the match ends at `least_end` or later.
    pub fn pairs_to(&self, least_end: usize) -> Option<&[Pair]> {
        match self {
            Answer::Matched(pairs) if pairs.first()?.end >= least_end => Some(pairs),
            _ => None,
        }
    }
}

/// For the whole process: the VM gives up after so many calls, and its panics are not printed.
pub fn set_limits() {
    pest::set_call_limit(NonZeroUsize::new(CALL_LIMIT));
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !IS_IN_VM.get() {
            usual_hook(info);
        }
    }));
}

pub struct Oracle(Vm);

impl Oracle {
    /// Without the feature `grammar-extras`, `a+` is `a ~ a*`, which takes the white space after a lone `a`. The feature
    /// is always on here, so for a grammar that can do without it, `a+` becomes `a{1,}`, which unrolls to just that.
    pub fn new(rules: &[Rule], needs_extras: bool) -> Oracle {
        let adjust = |expr| match expr {
            Expr::Ident(name) if rules.iter().any(|rule| rule.name == name) => Expr::Ident(marked(&name)),
            Expr::RepOnce(item) if !needs_extras => Expr::RepMin(item, 1),
            other => other,
        };
        let mut adjusted = Vec::new();
        for rule in rules {
            adjusted.push(Rule {
                name: marked(&rule.name),
                ty: rule.ty,
                expr: rule.expr.clone().map_bottom_up(adjust),
            });
        }
        Oracle(Vm::new(pest_meta::optimizer::optimize(adjusted)))
    }

    pub fn ask(&self, entry: &str, text: &str) -> Answer {
        let entry = marked(entry);
        IS_IN_VM.set(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.0.parse(&entry, text)));
        IS_IN_VM.set(false);
        match outcome {
            Ok(Ok(pairs)) => Answer::Matched(listed(pairs, 0)),
            Ok(Err(error)) => match error.variant {
                ErrorVariant::ParsingError { .. } => Answer::Rejected,
                ErrorVariant::CustomError { message } => Answer::Undecided(message),
            },
            Err(cause) => Answer::Undecided(cause.downcast_ref::<String>().cloned().unwrap_or("a panic".into())),
        }
    }
}

fn marked(name: &str) -> String {
    if SKIPPED.contains(&name) {
        name.into()
    } else {
        format!("{name}{OWN_MARK}")
    }
}

fn listed(pairs: Pairs<'_, &str>, depth: usize) -> Vec<Pair> {
    let mut list = Vec::new();
    for pair in pairs.filter(|pair| pair.as_rule() != "EOI") {
        let (rule, span) = (pair.as_rule().trim_end_matches(OWN_MARK).into(), pair.as_span());
        list.push(Pair {
            rule,
            depth,
            start: span.start(),
            end: span.end(),
            tag: pair.as_node_tag().map(String::from),
        });
        list.extend(listed(pair.into_inner(), depth + 1));
    }
    list
}
