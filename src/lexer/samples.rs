//! Finds texts that terminals match.

use std::collections::{HashSet, VecDeque};

use super::{Definition, Lexer, Terminal};
use crate::grammar::TerminalId;
use crate::runtime::lex::automaton::{Automaton, NO_MATCH};
use crate::runtime::lex::lexeme::{NEWLINE, SKIP};
use crate::runtime::lex::terminals::{Spelling, START_STATE};

/// Bounds the walks through the automaton.
pub(crate) const WORK: usize = 4_000_000;

/// Whether a space is skipped.
pub(crate) fn skips_blanks(lexer: &Lexer) -> bool {
    let accepts = |automaton: &Automaton, state: u16| automaton.accepts[usize::from(automaton.next(state, ' '))];
    match lexer.has_tokens() {
        true => accepts(&lexer.tokens.lexicon.automaton, START_STATE) == SKIP,
        false => lexer.patterns.skip.is_some_and(|state| accepts(&lexer.patterns.automaton, state) != NO_MATCH),
    }
}

/// Finds a short and plain text for each terminal that has one.
pub(crate) struct Texts<'a> {
    lexer: &'a Lexer,
    terminals: &'a [Terminal],
    work: usize,
    /// A text for each of the lexer's kinds, once one is needed.
    of_kinds: Vec<Option<String>>,
}

impl<'a> Texts<'a> {
    pub(crate) fn new(lexer: &'a Lexer, terminals: &'a [Terminal]) -> Self {
        Texts { lexer, terminals, work: WORK, of_kinds: Vec::new() }
    }

    /// The text, after the index of the name of the token that it is.
    pub(crate) fn of(&mut self, id: TerminalId) -> Option<(u16, String)> {
        let lexer = self.lexer;
        let kinds = lexer.tokens.lexicon.terminals.get(id).map_or(&[][..], Vec::as_slice);
        let index_in_text = id.checked_sub(lexer.patterns.first_terminal as usize);
        let own_kind =
            kinds.first().copied().or(index_in_text.map(|it| (lexer.patterns.first_name as usize + it) as u16))?;
        match (&self.terminals[id].definition, lexer.spelling(id)) {
            (Definition::Literal(literal) | Definition::TokenRule(Some(literal), _), _) => {
                Some((own_kind, literal.text.clone()))
            }
            (&Definition::Layout(NEWLINE), _) => Some((NEWLINE, "\n".to_string())),
            (Definition::Any | Definition::Keyword | Definition::SoftKeyword | Definition::Excluded(_), _) => None,
            (_, Some((Spelling::Pattern(state), _))) => {
                Some((own_kind, first_text(&lexer.patterns.automaton, *state, &mut self.work)?))
            }
            _ => {
                let is_plain = |kind: &&u16| lexer.tokens.kinds[usize::from(**kind)].terminals.first() == Some(&id);
                let kind = *kinds.iter().find(is_plain).or(kinds.first())?;
                Some((kind, self.of_kind(kind)?))
            }
        }
    }

    fn of_kind(&mut self, kind: u16) -> Option<String> {
        let (lexicon, of_kinds) = (&self.lexer.tokens.lexicon, &mut self.of_kinds);
        if of_kinds.is_empty() {
            of_kinds.resize(self.lexer.tokens.kinds.len(), None);
            for (mode, &start) in lexicon.mode_starts.iter().enumerate() {
                walk(&lexicon.automaton, start, &mut self.work, &mut |kind, text| {
                    if of_kinds[usize::from(kind)].is_none() {
                        let text = text();
                        let is_keyword = lexicon.keywords.classify(text.as_bytes(), 0, text.len(), kind) != kind;
                        of_kinds[usize::from(kind)] = (mode > 0 || !is_keyword).then_some(text);
                    }
                    true
                });
            }
        }
        of_kinds[usize::from(kind)].clone()
    }
}

/// The shortest text that takes the automaton from `state` to a match.
pub(crate) fn first_text(automaton: &Automaton, state: u16, work: &mut usize) -> Option<String> {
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
