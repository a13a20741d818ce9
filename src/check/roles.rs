//! Finds what each terminal is to an error: which literals are brackets, and what to show of a pattern.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{is_word, Alt, Expr, ExprKind, Rule, Target, TerminalId};
use crate::lexer::{samples, Lexer, Terminal};
use crate::runtime::brackets::{Role, CLOSERS, OPENERS};
use crate::runtime::program::Term;
use crate::runtime::report::snippet::quote;

/// One for each terminal.
pub(super) fn terms(rules: &[Rule], terminals: &[Terminal], lexer: &Lexer) -> Vec<Term> {
    let (pairs, mut texts) = (other_brackets(rules, terminals), samples::Texts::new(lexer, terminals));
    let mut terms = Vec::new();
    for (id, terminal) in terminals.iter().enumerate() {
        let (text, role) = match terminal.literal() {
            Some(text) => (text.to_string(), pairs.get(text).copied().unwrap_or_else(|| role_by_spelling(text))),
            None if terminal.has_name() => (String::new(), Role::Plain),
            None => {
                let example = texts.of(id).map(|(_, text)| format!("something like {}", quote(&text)));
                (example.unwrap_or("other text".into()), Role::Unnamed)
            }
        };
        terms.push((terminal.description().to_string(), text, role));
    }
    terms
}

/// `#[` and `${` open what `]` and `}` close, wherever they stand.
fn role_by_spelling(text: &str) -> Role {
    let mut role = if matches!(text, ";" | "," | ":") { Role::Separator } else { Role::Plain };
    for (sort, (opener, closer)) in (0..).zip(OPENERS.into_iter().zip(CLOSERS)) {
        match (text.contains(opener), text.contains(closer), role) {
            (true, false, Role::Plain) => role = Role::Opens(sort),
            (false, true, Role::Plain) => role = Role::Closes(sort),
            (true, false, _) | (false, true, _) => return Role::Plain,
            _ => {}
        }
    }
    role
}

/// One item of an alternative.
#[derive(Clone, Copy, PartialEq)]
enum Piece<'a> {
    Literal(&'a str),
    /// A rule or a repeat, such as brackets hold.
    Content,
    Other,
}

/// The pairs such as `begin end` and `<% %>`. Each use of one must have the other in the same alternative.
fn other_brackets<'a>(rules: &'a [Rule], terminals: &'a [Terminal]) -> BTreeMap<&'a str, Role> {
    let sequences = sequences(rules, terminals);
    let mut uses: BTreeMap<&str, Vec<(&[Piece<'_>], usize)>> = BTreeMap::new();
    for sequence in &sequences {
        for (index, piece) in sequence.iter().enumerate() {
            if let Piece::Literal(text) = piece {
                uses.entry(text).or_default().push((sequence, index));
            }
        }
    }
    let (mut roles, mut sorts) = (BTreeMap::new(), OPENERS.len() as u8..u8::MAX);
    for (&closer, places) in uses.iter().filter(|used| role_by_spelling(used.0) == Role::Plain) {
        let is_followed =
            |&(sequence, index): &(&[Piece<'_>], usize)| sequence[index..].contains(&Piece::Literal(closer));
        let may_open = |text: &str| {
            let is_free = text != closer && !roles.contains_key(text) && role_by_spelling(text) == Role::Plain;
            is_free && are_alike(text, closer) && uses[text].iter().all(is_followed)
        };
        let Some(openers) = openers_of(closer, places, &may_open).filter(|_| !roles.contains_key(closer)) else {
            continue;
        };
        let Some(sort) = sorts.next() else { break };
        roles.extend(openers.into_iter().map(|opener| (opener, Role::Opens(sort))));
        roles.insert(closer, Role::Closes(sort));
    }
    roles
}

/// Literals of which exactly one stands before each use of `closer`. In `while … do … end` that is `do`, if
/// `do … end` needs it anyway.
fn openers_of<'a>(
    closer: &str,
    places: &[(&[Piece<'a>], usize)],
    may_open: &dyn Fn(&str) -> bool,
) -> Option<BTreeSet<&'a str>> {
    let mut choices: Vec<Vec<&str>> = Vec::new();
    for &(sequence, index) in places {
        let content = sequence[..index].iter().rposition(|piece| *piece == Piece::Content)?;
        if is_word(closer) && index + 1 < sequence.len() && !ends_with_marks(&sequence[index + 1..]) {
            return None;
        }
        let literals = sequence[..content].iter().filter_map(|piece| match piece {
            Piece::Literal(text) if may_open(text) => Some(*text),
            _ => None,
        });
        choices.push(literals.collect());
    }
    choices.sort_by_key(Vec::len);
    let mut openers = BTreeSet::new();
    for choice in &choices {
        if !choice.iter().any(|text| openers.contains(text)) {
            openers.insert(*choice.first()?);
        }
    }
    choices.iter().all(|choice| choice.iter().filter(|text| openers.contains(*text)).count() == 1).then_some(openers)
}

/// As after `end` in `'begin' statement* 'end' ';'`.
fn ends_with_marks(rest: &[Piece<'_>]) -> bool {
    rest.iter().all(|piece| match piece {
        Piece::Literal(text) => !is_word(text),
        piece => *piece == Piece::Other,
    })
}

/// Two words, or two marks that face each other.
fn are_alike(opener: &str, closer: &str) -> bool {
    let faces = (opener.contains('<') && closer.contains('>')) || (!opener.is_ascii() && !closer.is_ascii());
    if is_word(opener) || is_word(closer) {
        is_word(opener) && is_word(closer)
    } else {
        faces
    }
}

/// Every alternative. A rule that only goes on with its callers' alternatives, as `'function' body` does with
/// `body: parameters block 'end'`, stands in those.
fn sequences<'a>(rules: &'a [Rule], terminals: &'a [Terminal]) -> Vec<Vec<Piece<'a>>> {
    let literal = |id: TerminalId| terminals[id].literal();
    let piece = |expr: &'a Expr| {
        let expr = if let ExprKind::Forced(inner) = &expr.kind { inner } else { expr };
        match expr.target().and_then(Target::terminal) {
            Some(id) => literal(id).map_or(Piece::Other, Piece::Literal),
            None if expr.parts().any(holds_more) => Piece::Content,
            None => Piece::Other,
        }
    };
    let pieces = |alt: &'a Alt| Vec::from_iter(alt.exprs().map(piece));
    let is_tail = |rule: &'a Rule| match &rule.alts[..] {
        [only] => {
            let mut words = pieces(only).into_iter().filter(|it| matches!(it, Piece::Literal(text) if is_word(text)));
            words.next().is_some_and(|word| pieces(only).last() == Some(&word)) && only.items.len() > 1
        }
        _ => false,
    };
    let tails: Vec<bool> = rules.iter().map(is_tail).collect();
    let mut sequences = Vec::new();
    for (rule, _) in rules.iter().zip(&tails).filter(|(rule, &is_tail)| !rule.is_invalid && !is_tail) {
        for alt in rule.all_alts() {
            let mut sequence = Vec::new();
            for expr in alt.exprs() {
                match expr.target().and_then(Target::rule).filter(|&callee| tails[callee]) {
                    Some(tail) => sequence.extend(pieces(&rules[tail].alts[0])),
                    None => sequence.push(piece(expr)),
                }
                // A literal that may be left out or repeated has no partner.
                if let ExprKind::Optional(item) | ExprKind::Repeat { item, .. } = &expr.kind {
                    sequences.push(vec![piece(item)]);
                }
            }
            sequences.push(sequence);
        }
    }
    sequences
}

fn holds_more(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Repeat { .. } | ExprKind::Atom(_, Target::Rule(_)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::{check, load, Options};

    /// Each sort's openers, and then its closers.
    fn brackets(grammar: &str) -> Vec<String> {
        let checked = check(load::from_text("g.gram", grammar).unwrap(), &Options::default()).unwrap();
        let texts = |role| Vec::from_iter(checked.terms.iter().filter(|term| term.2 == role).map(|term| &term.1[..]));
        let sorts = (0..9).map(|sort| [texts(Role::Opens(sort)), texts(Role::Closes(sort))].concat().join(" "));
        sorts.filter(|sort| !sort.is_empty()).collect()
    }

    #[test]
    fn marks_with_a_bracket_in_them_are_brackets() {
        assert_eq!(brackets("s: '#[' s ']' | '[' ']' | '{%' s '%}' | '()' | '](' | NAME"), ["#[ [ ]", "{% %}"]);
    }

    #[test]
    fn each_closing_word_has_one_opener() {
        let lua = "s: 'while' e 'do' s* 'end' | 'do' s* 'end' | 'if' e 'then' s* ('elseif' e 'then' s*)* 'end'
                   | 'function' body | 'repeat' s* 'until' e
body: NAME s* 'end'
e: NAME";
        assert_eq!(brackets(lua), ["do if function end"]);
        assert_eq!(brackets("s: 'begin' s* 'end' ';' | '<%' s* '%>'"), ["<% %>", "begin end"]);
    }

    #[test]
    fn what_also_stands_alone_is_no_bracket() {
        assert_eq!(brackets("s: '<' s '>' | NAME '<' NAME"), [""; 0]);
        assert_eq!(brackets("s: 'begin' s* 'end' | 'end'"), [""; 0]);
        assert_eq!(brackets("s: 'begin' s* 'end' | NAME 'begin'?"), [""; 0]);
        assert_eq!(brackets("s: 'is' NAME 'null'"), [""; 0]);
    }
}
