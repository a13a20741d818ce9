//! Sample text for each terminal, and the way to join samples into an input.

use std::collections::{HashSet, VecDeque};

use crate::check::Checked;
use crate::lexer::{Definition, Lexer, TokenLexer};
use crate::runtime::automaton::{Automaton, Scanner, NO_MATCH};
use crate::runtime::characters::{Characters, Patterns, Spelling};
use crate::runtime::input::Input;
use crate::runtime::lexeme::{DEDENT, INDENT, LINE_END, NEWLINE, SKIP};
use crate::runtime::tokenize::{scan_token, START_STATE};
use crate::support::interner::Interner;

pub(super) type WordId = u32;

/// A terminal gets samples of its own, and those of other terminals that it matches too.
const OWN_SAMPLES: usize = 2;
const SAMPLES: usize = 8;
/// Bounds the walks through the automaton, and the comparisons of terminals with each other's samples.
const WORK: usize = 4_000_000;
const BLANKS: [&str; 3] = [" ", "\t", "\n"];

enum Word {
    Text(String),
    Layout(u16),
}

pub(super) struct Words {
    words: Vec<Word>,
    /// For each terminal, its samples, the plainest first. One from an outside lexer has none.
    pub(super) of_terminals: Vec<Vec<WordId>>,
    /// Skipped text that keeps two words apart, if there is any.
    gap: &'static str,
}

impl Words {
    pub(super) fn of(grammar: &Checked) -> Self {
        match &grammar.lexer {
            Lexer::Tokens(lexer) => of_tokens(grammar, lexer),
            Lexer::Scannerless(patterns) => of_patterns(patterns),
        }
    }

    pub(super) fn join(&self, sentence: &[WordId]) -> String {
        let mut text = String::new();
        let (mut level, mut starts_line) = (0usize, true);
        for &word in sentence {
            match &self.words[word as usize] {
                Word::Text(word) if word.is_empty() => {}
                Word::Text(word) => {
                    text += &if starts_line { " ".repeat(level) } else { self.gap.to_string() };
                    text += word;
                    starts_line = word.ends_with('\n');
                }
                &Word::Layout(kind) => {
                    text.extend((!starts_line).then_some('\n'));
                    starts_line = true;
                    level = (level + usize::from(kind == INDENT)).saturating_sub(usize::from(kind == DEDENT));
                }
            }
        }
        text
    }
}

/// A word for each kind of token, under the kind's number.
fn of_tokens(grammar: &Checked, lexer: &TokenLexer) -> Words {
    let lexicon = &lexer.lexicon;
    let kind_of = |text: &str| {
        let (kind, end) = scan_token(text, 0, lexicon, &mut Scanner::default());
        (end == text.len()).then_some(usize::from(kind))
    };
    let mut texts: Vec<Option<String>> = vec![None; lexer.kinds.len()];
    let offer = |text: String, texts: &mut [Option<String>]| {
        if let Some(kind) = kind_of(&text) {
            texts[kind].get_or_insert(text);
        }
    };
    for terminal in &grammar.terminals {
        if let Definition::Literal(literal) = &terminal.definition {
            offer(literal.text.clone(), &mut texts);
        }
    }
    let is_literal: Vec<bool> = texts.iter().map(Option::is_some).collect();
    walk(&lexicon.automaton, START_STATE, &mut { WORK }, &mut |kind, text| {
        if texts[usize::from(kind)].is_none() {
            offer(text(), &mut texts);
        }
        true
    });
    let is_layout = |kind: u16| [NEWLINE, INDENT, DEDENT].contains(&kind);
    let samples = |kinds: &Vec<u16>| {
        let mut kinds = kinds.clone();
        kinds.retain(|&kind| is_layout(kind) || kind > LINE_END && texts[usize::from(kind)].is_some());
        kinds.sort_by_key(|&kind| (is_layout(kind), is_literal[usize::from(kind)]));
        kinds.into_iter().map(WordId::from).collect()
    };
    let of_terminals = lexicon.terminals.iter().map(samples).collect();
    let word = |(kind, text): (u16, Option<String>)| match is_layout(kind) {
        true => Word::Layout(kind),
        false => Word::Text(text.unwrap_or_default()),
    };
    let gap = BLANKS.into_iter().find(|blank| kind_of(blank) == Some(SKIP.into())).unwrap_or("");
    Words { words: (0..).zip(texts).map(word).collect(), of_terminals, gap }
}

fn of_patterns(patterns: &Patterns) -> Words {
    let mut texts = Interner::default();
    let mut work = WORK;
    let mut own_samples = |spelling: &Spelling| match spelling {
        Spelling::Exact(text) => vec![texts.intern(text.clone()) as WordId],
        &Spelling::Pattern(state) => {
            let can_be_empty = patterns.automaton.accepts[usize::from(state)] != NO_MATCH;
            let mut samples = vec![String::new(); usize::from(can_be_empty)];
            walk(&patterns.automaton, state, &mut work, &mut |_, text| {
                samples.push(text());
                samples.len() < OWN_SAMPLES
            });
            samples.into_iter().map(|text| texts.intern(text) as WordId).collect()
        }
    };
    let mut of_terminals: Vec<Vec<WordId>> =
        patterns.terminals.iter().map(|(spelling, _)| own_samples(spelling)).collect();
    // Text that two terminals match is what makes one alternative hide another.
    let initials: Vec<String> = texts.values.iter().filter_map(|text| text.chars().next()).map(String::from).collect();
    for initial in initials {
        texts.intern(initial);
    }
    let candidates = WORK / patterns.terminals.len().max(1);
    for (terminal, samples) in (0..).zip(&mut of_terminals) {
        for (word, text) in (0..).zip(&texts.values).take(candidates) {
            let matches = || Characters::new(text, patterns).terminal(0, terminal) == Some(text.len());
            if samples.len() < SAMPLES && !samples.contains(&word) && matches() {
                samples.push(word);
            }
        }
    }
    let gap = BLANKS.into_iter().find(|blank| Characters::new(blank, patterns).at_end(0)).unwrap_or("");
    Words { words: texts.values.into_iter().map(Word::Text).collect(), of_terminals, gap }
}

/// Shows `found` each step that makes the automaton accept, shortest and plainest text first, until it says `false`.
fn walk(automaton: &Automaton, start: u16, work: &mut usize, found: &mut dyn FnMut(u16, &dyn Fn() -> String) -> bool) {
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
