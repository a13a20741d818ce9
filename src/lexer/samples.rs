//! Finds texts that terminals match.

use std::collections::{HashSet, VecDeque};

use super::{Definition, Lexer, Terminal};
use crate::grammar::TerminalId;
use crate::runtime::brackets::CLOSERS;
use crate::runtime::lex::automaton::{Automaton, NO_MATCH};
use crate::runtime::lex::lexeme::{NEWLINE, SKIP};
use crate::runtime::lex::terminals::{Spelling, START_STATE};
use crate::runtime::program::Sample;
use crate::support::sort::sorted_by;

/// Bounds the walks through the automaton.
const WORK: usize = 4_000_000;

/// Whether a space is skipped.
pub(crate) fn skips_blanks(lexer: &Lexer) -> bool {
    let accepts = |automaton: &Automaton, state: u16| automaton.accepts[usize::from(automaton.next(state, ' '))];
    match lexer.has_tokens() {
        true => accepts(&lexer.tokens.lexicon.automaton, START_STATE) == SKIP,
        false => lexer.patterns.skip.is_some_and(|state| accepts(&lexer.patterns.automaton, state) != NO_MATCH),
    }
}

/// A text for each of these terminals that recovery can insert, the likeliest to be missing first.
pub(crate) fn for_repairs(
    lexer: &Lexer,
    terminals: &[Terminal],
    used: impl Iterator<Item = TerminalId>,
) -> Vec<Sample> {
    let endings = [&[";"][..], &CLOSERS, &[",", ":", "\n"]].concat();
    let (lexicon, mut work) = (&lexer.tokens.lexicon, WORK);
    let mut of_kinds: Vec<Option<String>> = vec![None; lexer.tokens.kinds.len()];
    if lexer.has_tokens() {
        walk(&lexicon.automaton, START_STATE, &mut work, &mut |kind, text| {
            if of_kinds[usize::from(kind)].is_none() {
                let text = text();
                let is_no_keyword = lexicon.keywords.classify(text.as_bytes(), 0, text.len(), kind) == kind;
                of_kinds[usize::from(kind)] = is_no_keyword.then_some(text);
            }
            true
        });
    }
    let mut samples = Vec::new();
    for id in used {
        let Terminal { definition, alias, in_text, .. } = &terminals[id];
        let (name, kinds) =
            (lexer.patterns.first_name as usize + id, lexicon.terminals.get(id).map_or(&[][..], Vec::as_slice));
        let own_kind = kinds.first().copied().unwrap_or_else(|| (name - lexer.patterns.first_terminal as usize) as u16);
        let (kind, text) = match (definition, lexer.spelling(id)) {
            (Definition::Literal(literal), _) => (own_kind, Some(literal.text.clone())),
            (&Definition::Layout(NEWLINE), _) => (NEWLINE, Some("\n".to_string())),
            (Definition::Any | Definition::Keyword | Definition::SoftKeyword | Definition::Excluded(_), _) => continue,
            (_, Some((Spelling::Pattern(state), _))) => {
                (own_kind, first_text(&lexer.patterns.automaton, *state, &mut work))
            }
            _ => {
                let is_plain = |kind: &&u16| lexer.tokens.kinds[usize::from(**kind)].terminals.first() == Some(&id);
                let Some(&kind) = kinds.iter().find(is_plain).or(kinds.first()) else { continue };
                (kind, of_kinds[usize::from(kind)].clone())
            }
        };
        let is_literal = matches!(definition, Definition::Literal(_) | Definition::Layout(_));
        let is_padded = !in_text && skips_blanks(lexer);
        let has_name = alias.is_some() || !matches!(definition, Definition::Inline(_));
        samples.extend(text.map(|text| Sample { terminal: id as u32, kind, text, is_literal, has_name, is_padded }));
    }
    sorted_by(samples, |sample| {
        let ending = endings.iter().position(|&ending| ending == sample.text).unwrap_or(endings.len());
        [ending, usize::from(sample.is_literal), usize::from(!sample.text.starts_with(char::is_alphabetic))]
    })
}

fn first_text(automaton: &Automaton, state: u16, work: &mut usize) -> Option<String> {
    let mut first = None;
    walk(automaton, state, work, &mut |_, text| {
        first = Some(text());
        false
    });
    first
}

/// Shows `found` each step that makes the automaton accept, shortest and plainest text first, until it says `false`.
pub(crate) fn walk(
    automaton: &Automaton,
    start: u16,
    work: &mut usize,
    found: &mut dyn FnMut(u16, &dyn Fn() -> String) -> bool,
) {
    let plain = ('a'..='z').chain('1'..='9').chain('A'..='Z');
    let others = (' '..='~').filter(|&c| !c.is_ascii_alphanumeric() || c == '0').chain(['\n']).chain('\0'..' ');
    let mut classes = HashSet::new();
    let mut characters: Vec<char> = plain.chain(others).collect();
    for &(first, class) in automaton.wide_classes.iter() {
        if classes.insert(class) {
            characters.extend(char::from_u32(first));
        }
    }
    // Each path is a character after an earlier path. The first is empty.
    let mut paths = vec![(0, '\0')];
    let mut seen = HashSet::from([start]);
    let mut pending = VecDeque::from([(start, 0)]);
    while let Some((state, path)) = pending.pop_front() {
        let Some(left) = work.checked_sub(characters.len()) else { return };
        *work = left;
        for &c in &characters {
            let next = automaton.next(state, c);
            let kind = automaton.accepts[usize::from(next)];
            if kind != NO_MATCH && !found(kind, &|| spell(&paths, path, c)) {
                return;
            }
            if next != 0 && seen.insert(next) {
                pending.push_back((next, paths.len()));
                paths.push((path, c));
            }
        }
    }
}

fn spell(paths: &[(usize, char)], path: usize, last: char) -> String {
    let steps = std::iter::successors(Some((path, last)), |&(earlier, _)| (earlier != 0).then(|| paths[earlier]));
    let backwards: Vec<char> = steps.map(|(_, c)| c).collect();
    backwards.into_iter().rev().collect()
}
