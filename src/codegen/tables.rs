//! The grammar as data: the lexer's tables, and the program that explains errors.

use askama::Template;

use super::names::{identifier, Symbols};
use super::text::{filled, Quoted};
use super::Shape;
use crate::check::Checked;
use crate::lexer::{Lexer, TokenLexer};
use crate::plan::assemble::{assemble, names};
use crate::plan::model::Plan;
use crate::runtime::automaton::Automaton;
use crate::runtime::characters::Spelling;
use crate::runtime::lexeme::LINE_END;

/// Each list is filled into lines.
#[derive(Template)]
#[template(path = "parser/tables.askama", escape = "none")]
pub(super) struct TablesView {
    shape: Shape,
    /// The constant and number of each of the grammar's own kinds.
    kinds: Vec<(String, usize)>,
    rule_names: Vec<String>,
    token_names: Vec<String>,
    automaton: AutomatonView,
    lexer: LexerView,
    functions: Vec<ProgramFunction>,
    texts: Vec<String>,
    predicates: Vec<Vec<u32>>,
}

struct AutomatonView {
    ascii_classes: Vec<String>,
    wide_classes: Vec<String>,
    class_count: usize,
    transitions: Vec<String>,
    accepts: Vec<String>,
}

enum LexerView {
    Tokens(TokensView),
    /// The terminals, each an exact text or a state and with whether it is a word; and `@skip`'s state.
    Patterns(Vec<(Result<Quoted, u16>, bool)>, Option<u16>),
}

struct TokensView {
    multiplier: u64,
    slots: Vec<String>,
    keywords: Vec<(Quoted, bool, String)>,
    nesting: Vec<String>,
    terminals: Vec<String>,
    overlaps: Vec<String>,
    newlines: bool,
    indents: bool,
    own_newline: Option<u16>,
}

struct ProgramFunction {
    rule: String,
    alias: Option<u32>,
    cycle: Option<u32>,
    depth: u32,
    ops: Vec<String>,
}

impl TablesView {
    pub(super) fn new(grammar: &Checked, careful: &Plan, symbols: &Symbols, shape: &Shape) -> Self {
        let (program, names) = (assemble(careful, grammar, None).0, names(grammar));
        let functions = program.functions.iter().enumerate().map(|(id, function)| ProgramFunction {
            rule: careful
                .functions
                .get(id)
                .map_or("(repeat)".into(), |planned| identifier(&grammar.rules[planned.rule].name.text)),
            alias: function.alias,
            cycle: function.cycle,
            depth: function.depth,
            ops: filled(function.ops.iter().map(|op| format!("{op:?}"))),
        });
        let lexer = match &grammar.lexer {
            Lexer::Tokens(lexer) => LexerView::Tokens(TokensView::new(lexer, symbols)),
            Lexer::Scannerless(patterns) => {
                let terminal = |(spelling, is_word): &(Spelling, bool)| match spelling {
                    Spelling::Exact(text) => (Ok(Quoted(text.clone())), *is_word),
                    Spelling::Pattern(state) => (Err(*state), *is_word),
                };
                LexerView::Patterns(patterns.terminals.iter().map(terminal).collect(), patterns.skip)
            }
        };
        TablesView {
            shape: shape.clone(),
            kinds: symbols.kinds.iter().cloned().zip(0..).skip(usize::from(LINE_END) + 1).collect(),
            rule_names: filled(names.rules.into_iter().map(Quoted)),
            token_names: filled(names.tokens.into_iter().map(Quoted)),
            automaton: AutomatonView::new(grammar.lexer.automaton()),
            lexer,
            functions: functions.collect(),

            texts: filled(program.texts.into_iter().map(Quoted)),
            predicates: program.predicates,
        }
    }
}

impl AutomatonView {
    fn new(automaton: &Automaton) -> Self {
        AutomatonView {
            ascii_classes: filled(&automaton.ascii_classes),
            wide_classes: filled(automaton.wide_classes.iter().map(|run| format!("{run:?}"))),
            class_count: automaton.class_count,
            transitions: filled(&automaton.transitions),
            accepts: filled(&automaton.accepts),
        }
    }
}

impl TokensView {
    fn new(lexer: &TokenLexer, symbols: &Symbols) -> Self {
        let lexicon = &lexer.lexicon;
        let constant = |kind: u16| symbols.kinds[usize::from(kind)].clone();
        TokensView {
            multiplier: lexicon.keywords.multiplier,
            slots: filled(&lexicon.keywords.slots),
            keywords: lexer
                .keywords
                .iter()
                .map(|(word, kind)| (Quoted(word.text.clone()), word.any_case, constant(*kind)))
                .collect(),
            nesting: filled(&lexicon.nesting),
            terminals: filled(lexicon.terminals.iter().map(|kinds| format!("&{kinds:?}"))),
            overlaps: filled(lexer.overlaps.iter().map(|overlap| format!("{overlap:?}"))),
            newlines: lexicon.newlines,
            indents: lexicon.indents,
            own_newline: lexicon.own_newline,
        }
    }
}
