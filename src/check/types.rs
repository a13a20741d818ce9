//! Works out the Rust type of an argument, for the `[Type]` of a rule with parameters.

use std::collections::HashMap;

use super::values::{holds_value, TOKEN_TYPE};
use crate::grammar::{Alt, Atom, Expr, ExprKind, Rule};
use crate::reader::code::{pieces, Dialect};
use crate::source::Span;

/// A type that names a parameter twice doubles at each level.
const LONGEST_TYPE: usize = 10_000;

/// The typed rules by name.
type Signatures = HashMap<String, Rule>;

/// `ty` with the type of each argument in place of its parameter, or the place of an unclear one.
pub(super) fn instantiate(ty: &str, template: &Rule, arguments: &[Expr], typed: &Signatures) -> Result<String, Span> {
    let mut types: Vec<Option<String>> = vec![None; arguments.len()];
    let mut filled = String::new();
    for (_, text) in pieces(ty, Dialect::Rust) {
        match template.parameters.iter().take(arguments.len()).position(|parameter| parameter.text == text) {
            Some(index) => {
                if types[index].is_none() {
                    types[index] = Some(type_of(&arguments[index], typed)?);
                }
                filled.extend(types[index].as_deref().map(str::trim));
                if filled.len() > LONGEST_TYPE {
                    return Err(arguments[index].span);
                }
            }
            None => filled.push_str(text),
        }
    }
    Ok(filled)
}

fn type_of(expr: &Expr, typed: &Signatures) -> Result<String, Span> {
    Ok(match &expr.kind {
        ExprKind::Atom(Atom::Name(name, arguments), _) => {
            match typed.get(name).and_then(|rule| Some((rule, rule.ty.as_ref()?))) {
                Some((rule, ty)) => instantiate(&ty.text, rule, arguments, typed)?,
                None => TOKEN_TYPE.to_string(),
            }
        }
        ExprKind::Optional(item) => format!("Option<{}>", type_of(item, typed)?),
        ExprKind::Repeat { item, .. } => format!("Vec<{}>", type_of(item, typed)?),
        ExprKind::Forced(item) => type_of(item, typed)?,
        ExprKind::Group(alts) => alts.iter().find_map(|alt| passed_type(alt, typed)).ok_or(expr.span)??,
        _ => TOKEN_TYPE.to_string(),
    })
}

fn passed_type(alt: &Alt, typed: &Signatures) -> Option<Result<String, Span>> {
    let is_typed = |expr: &Expr| expr.name().is_some_and(|name| typed.contains_key(name));
    let holders: Vec<&Expr> = alt.exprs().filter(|expr| holds_value(expr, &is_typed)).collect();
    match (&alt.action, &holders[..]) {
        (None, []) => Some(Ok(TOKEN_TYPE.to_string())),
        (None, [only]) => Some(type_of(only, typed)),
        _ => None,
    }
}
