//! Checks labels, and the back-references that name them.

use super::foreign_names::escape_hint;
use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::{Alt, Expr, ExprKind, Name, Rule, Times};
use crate::source::Span;

/// Without actions, which `allows_repeats` says, two items may share a label.
pub(super) fn check(rule: &Rule, allows_repeats: bool, report: &mut Vec<Diagnostic>) {
    let mut labels = Labels { visible: Vec::new(), outside_argument: None, allows_repeats, report };
    rule.alts.iter().for_each(|alt| labels.check_alternative(alt));
}

struct Labels<'a> {
    /// The labels before this point, in this alternative and those around it.
    visible: Vec<&'a Name>,
    /// In what was an argument: how many of those are not its own.
    outside_argument: Option<usize>,
    allows_repeats: bool,
    report: &'a mut Vec<Diagnostic>,
}

impl<'a> Labels<'a> {
    fn check_alternative(&mut self, alt: &'a Alt) {
        let outer = self.visible.len();
        for item in &alt.items {
            self.check_expr(&item.expr);
            let Some(label) = &item.label else { continue };
            if item.expr.is_assertion() {
                let message = format!("the label `{}` is on a lookahead or cut, which has no value", label.text);
                self.report.push(Diagnostic::error(label.span, message).hint("remove the label"));
            }
            let earlier = self.visible[outer..].iter().find(|earlier| earlier.text == label.text && label.text != "_");
            if let Some(earlier) = earlier.filter(|_| !self.allows_repeats && alt.action.is_some()) {
                let message = format!("the label `{}` is used twice in this alternative", label.text);
                let error = Diagnostic::error(label.span, message).hint("rename one of them");
                self.report.push(error.note(earlier.span, "its first use is here"));
            }
            self.visible.push(label);
        }
        self.visible.truncate(outer);
    }

    fn check_expr(&mut self, expr: &'a Expr) {
        let outer = self.outside_argument;
        if expr.parameter.is_some() {
            self.outside_argument = Some(self.visible.len());
        }
        match &expr.kind {
            ExprKind::Backreference(name) => self.report.extend(self.bad_reference(name, expr.span)),
            ExprKind::Group(alts) => alts.iter().for_each(|alt| self.check_alternative(alt)),
            _ => expr.children().into_iter().for_each(|child| self.check_expr(child)),
        }
        if let Some(Times { label, .. }) = expr.times() {
            self.report.extend(self.bad_reference(&label.text, Span { start: label.span.start - 1, ..label.span }));
        }
        self.outside_argument = outer;
    }

    fn bad_reference(&self, name: &str, span: Span) -> Option<Diagnostic> {
        const IN_PLACE: &str = "write the other rule's items here, in place of its call";
        let found = self.visible.iter().rposition(|label| label.text == name);
        match (found, self.outside_argument) {
            (Some(index), Some(outside)) if index < outside => {
                let message = format!("`\\{name}` is in an argument, so it names a label of the rule that is called");
                Some(Diagnostic::warning(span, message).hint(IN_PLACE).note(self.visible[index].span, "it is this one"))
            }
            (Some(_), _) => None,
            (None, Some(_)) => {
                let message = format!("`\\{name}` is in an argument, and a label cannot be passed to another rule");
                Some(Diagnostic::error(span, message).hint(IN_PLACE))
            }
            (None, None) => {
                let error = Diagnostic::error(span, format!("no earlier item has the label `{name}`"));
                let advice = || format!("label an earlier item of this alternative, as in `{name}=NAME`");
                let meant = closest(name, self.visible.iter().map(|label| label.text.as_str()));
                let error = error.hint(escape_hint(name).unwrap_or_else(advice));
                Some(error.did_you_mean(meant.map(|meant| format!("\\{meant}")).as_deref()))
            }
        }
    }
}
