//! Turns a rule with `%left`, `%right` and `%none` into the ladder of rules that one would write by hand.
//!
//! Each level that has operators becomes a rule, which falls back on the next tighter one. The last rule has the
//! operands, prefix operators among them. All have the original's name, so their nodes are its nodes.

use super::ordered_levels;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Level, Name, Rule, RuleId, Side, Target};

/// Reports the markers and names that stand where they cannot.
pub(super) fn check(rules: &[Rule], taken: &dyn Fn(&Name) -> bool, report: &mut Vec<Diagnostic>) {
    for (id, rule) in rules.iter().enumerate() {
        for alt in rule.choices().skip(1).flatten() {
            let hint = "move the group's alternatives to a rule of their own";
            report.extend(alt.marker.map(|(_, span)| Diagnostic::error(span, "a group cannot have levels").hint(hint)));
            let error =
                |name: &Name| Diagnostic::error(name.span, "a group's alternative makes no node, so it has no name");
            report.extend(alt.name.as_ref().map(|name| error(name).hint(hint)));
        }
        for name in rule.alts.iter().filter_map(|alt| alt.name.as_ref()) {
            if rule.is_token() {
                let message = format!("`{}` is one token, so its alternatives have no names", rule.name.text);
                let hint = "remove the name, or write the rule's name in lower case";
                report.push(Diagnostic::error(name.span, message).hint(hint));
            } else if name.text != "_" && taken(name) {
                let error = Diagnostic::error(name.span, format!("`{}` is the name of a rule or a token", name.text));
                report.push(error.hint("choose another name for the alternative, or write `-> _` for no node"));
            }
        }
        let first_marked = rule.alts.iter().position(|alt| alt.marker.is_some() && !rule.has_precedence_by_order);
        for alt in &rule.alts[..first_marked.unwrap_or(0)] {
            if has_level(alt, id) {
                let error = Diagnostic::error(alt.span, "this operator comes before the first level, so it has none");
                report.push(error.hint("start it with `%left`, `%right` or `%none`, or move it below a marker"));
            }
        }
    }
}

pub(super) fn expand(rules: &mut Vec<Rule>) {
    for id in 0..rules.len() {
        if rules[id].has_precedence_by_order {
            ordered_levels::expand_rule(rules, id);
        } else if rules[id].alts.iter().any(|alt| alt.marker.is_some()) {
            expand_rule(rules, id);
        }
    }
}

fn expand_rule(rules: &mut Vec<Rule>, id: RuleId) {
    let written = std::mem::take(&mut rules[id].alts);
    // Each alternative with its level's side and number, and whether it starts with the rule.
    let mut placed: Vec<(Alt, Side, usize, bool)> = Vec::new();
    let (mut side, mut level) = (Side::None, 0);
    for (number, alt) in written.iter().enumerate() {
        if let Some((marked, _)) = alt.marker {
            (side, level) = (marked, level + 1);
        }
        let mut alt = Alt { marker: None, number: Some(number), ..alt.clone() };
        let is_operator = first_use(&mut alt, id).is_some();
        placed.push((alt, side, level, is_operator));
    }
    let mut rungs: Vec<usize> = placed.iter().filter(|alt| alt.3).map(|alt| alt.2).collect();
    rungs.dedup();
    let first_new = rules.len();
    let rule_of_rung = |rung: usize| if rung == 0 { id } else { first_new + rung - 1 };
    let rule_of_level = |level: usize| rule_of_rung(rungs.partition_point(|&rung| rung < level));

    let mut bodies: Vec<Vec<Alt>> = vec![Vec::new(); rungs.len() + 1];
    for (mut alt, side, level, is_operator) in placed {
        let on = |own: Side| Target::Rule(rule_of_level(if side == own { level } else { level + 1 }));
        if let Some(target) = last_use(&mut alt, id) {
            *target = on(Side::Right);
        }
        if let Some(target) = first_use(&mut alt, id) {
            *target = on(Side::Left);
        }
        bodies[if is_operator { rungs.partition_point(|&rung| rung < level) } else { rungs.len() }].push(alt);
    }
    let original = rules[id].clone();
    for (rung, mut alts) in bodies.into_iter().enumerate() {
        if rung < rungs.len() {
            alts.push(fallback_on(rule_of_rung(rung + 1), &original.name));
        }
        match rung {
            0 => rules[id] = Rule { alts, level: Some(Level::Outermost(written.clone())), ..original.clone() },
            _ if rung == rungs.len() => {
                rules.push(Rule { alts, level: Some(Level::Operands), memo: false, ..original.clone() })
            }
            _ => rules.push(Rule { alts, level: Some(Level::Inner(rung + 1)), memo: false, ..original.clone() }),
        }
    }
}

/// The alternative by which a level of the rule `name` falls back on another.
pub(super) fn fallback_on(tighter: RuleId, name: &Name) -> Alt {
    let (call, span) = (ExprKind::Atom(Atom::Name(name.text.clone(), Vec::new()), Target::Rule(tighter)), name.span);
    Alt { name: Some(Name { text: "_".into(), span }), ..Alt::of([Expr::new(call, span)], span) }
}

/// Whether the alternative starts or ends with its rule, so that its level bears on what it matches.
pub(crate) fn has_level(alt: &Alt, rule: RuleId) -> bool {
    let mut alt = alt.clone();
    first_use(&mut alt, rule).is_some() || last_use(&mut alt, rule).is_some()
}

/// The target of the alternative's first item, if that is the rule.
pub(super) fn first_use(alt: &mut Alt, rule: RuleId) -> Option<&mut Target> {
    use_of(&mut alt.items.first_mut()?.expr, rule)
}

/// The target of the last of several items, if that is the rule, perhaps with `?`.
fn last_use(alt: &mut Alt, rule: RuleId) -> Option<&mut Target> {
    let [_, .., last] = &mut alt.items[..] else { return None };
    let mut expr = &mut last.expr;
    if matches!(expr.kind, ExprKind::Optional(_)) {
        expr = expr.children_mut().pop()?;
        // `[a]` is `a?` too.
        if matches!(&expr.kind, ExprKind::Group(alts) if alts.len() == 1 && alts[0].items.len() == 1) {
            expr = expr.children_mut().pop()?;
        }
    }
    use_of(expr, rule)
}

pub(super) fn use_of(expr: &mut Expr, rule: RuleId) -> Option<&mut Target> {
    match &mut expr.kind {
        ExprKind::Atom(_, target) if *target == Target::Rule(rule) => Some(target),
        _ => None,
    }
}
