//! Sample text for each terminal, and the way to join samples into an input.

use crate::check::Checked;
use crate::lexer::samples::walk;
use crate::lexer::{Definition, TokenLexer};
use crate::runtime::input::characters::Characters;
use crate::runtime::input::Input;
use crate::runtime::lex::automaton::{Scanner, NO_MATCH};
use crate::runtime::lex::cutter::scan_token;
use crate::runtime::lex::lexeme::{DEDENT, INDENT, LINE_END, NEWLINE, SKIP};
use crate::runtime::lex::terminals::{Patterns, Spelling, START_STATE};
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
        match grammar.lexer.has_tokens() {
            true => of_tokens(grammar, &grammar.lexer.tokens),
            false => of_patterns(&grammar.lexer.patterns),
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
