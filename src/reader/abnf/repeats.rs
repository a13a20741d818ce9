//! Applies a count to its item: `2*5a`, and HTTP's list `2#5a`.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind};
use crate::reader::plain;
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Count {
    pub(super) min: usize,
    pub(super) max: Option<usize>,
    /// Written with `#`: commas stand between the items.
    pub(super) is_list: bool,
}

impl Count {
    /// `copied` is the size of all the copies that the file's counts stand for.
    pub(super) fn apply(self, item: Expr, span: Span, copied: &mut usize) -> Result<Expr, Diagnostic> {
        let Count { min, max, is_list } = self;
        let copies = max.unwrap_or(min);
        if copies < min {
            return Err(Diagnostic::error(span, "this count runs backwards").hint("put the smaller number first"));
        }
        if copies > 1 {
            plain::charge_copies(&item, copies, span, copied)?;
        }
        Ok(match (min, max) {
            (_, Some(0)) => plain::literal("", span),
            (0, _) if is_list => plain::optional(list(item, 1, max, span), span),
            _ if is_list => list(item, min, max, span),
            _ => repeat(item, min, max, span),
        })
    }
}

fn repeat(item: Expr, min: usize, max: Option<usize>, span: Span) -> Expr {
    match (min, max) {
        (0, Some(1)) => plain::optional(item, span),
        (1, Some(1)) => item,
        _ => Expr::repeat(item, min, max, span),
    }
}

/// `a (',' a)*` with blanks around each comma, as section 5.6.1.1 of RFC 9110 has it. `min` is at least 1.
fn list(item: Expr, min: usize, max: Option<usize>, span: Span) -> Expr {
    let sign = Span { end: item.span.start, ..span };
    let blanks = || Expr::repeat(Expr::atom(Atom::Pattern(r"[ \t]".to_string()), sign), 0, None, sign);
    let comma = vec![blanks(), plain::literal(",", sign), blanks()];
    let group = |exprs: Vec<Expr>, span| Expr::new(ExprKind::Group(vec![Alt::of(exprs, span)]), span);
    match (min, max) {
        (1, Some(1)) => item,
        (1, None) => {
            let separator = Some(Box::new(group(comma, sign)));
            Expr::new(ExprKind::Repeat { item: Box::new(item), separator, min, max, times: None }, span)
        }
        // A count has no separator.
        _ => {
            let round = group([comma, vec![item.clone()]].concat(), span);
            group(vec![item, repeat(round, min - 1, max.map(|max| max - 1), span)], span)
        }
    }
}
