//! Builds the lexer of a grammar that has one.

use std::collections::BTreeSet;

use super::commands::Commands;
use super::entries::{builtin_named, Entries, Word};
use super::kinds::{Kind, Kinds, Purpose};
use super::patterner::Patterner;
use super::plain::Plain;
use super::{builtin, keywords, nests, word_ends, Definition, Request, Terminal};
use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{Literal, TerminalId};
use crate::runtime::brackets::{CLOSERS, OPENERS};
use crate::runtime::lex::automaton::{Automaton, INVALID};
use crate::runtime::lex::commands::Command;
use crate::runtime::lex::lexeme::{DEDENT, INDENT, LINE_END, NEWLINE, SKIP};
use crate::runtime::lex::nest_table::NestTable;
use crate::runtime::lex::terminals::{FStringKinds, Lexicon, START_STATE};
use crate::support::graph::reachable;
use crate::support::sort::sorted_by;
use crate::switches::Switch;

/// See `runtime::input::external::import_tokens`.
type Overlaps = Vec<((u16, u16), u16)>;

pub(crate) struct TokenLexer {
    pub(crate) lexicon: Lexicon,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) plain: Plain,
    /// The kinds of the literals that open a bracket, and of those that close one.
    pub(crate) brackets: [Vec<u16>; 2],
    /// The literals in the keyword table, with their kinds.
    pub(crate) keywords: Vec<(Literal, u16)>,
    /// The kinds that the automaton gives to those keywords.
    pub(crate) keyword_hosts: Vec<u16>,
    /// With `@extern`: the terminals that an outside lexer can name, with their kinds.
    pub(crate) external: Vec<(TerminalId, u16)>,
    pub(crate) overlaps: Overlaps,
    pub(super) skips_hash_comments: bool,
}

impl TokenLexer {
    /// For a grammar without a lexer.
    pub(super) fn none() -> Self {
        let automaton = Automaton {
            ascii_classes: vec![0; 128],
            wide_classes: vec![(0, 0)],
            class_count: 1,
            end_class: None,
            transitions: vec![0; 2],
            accepts: vec![0; 2],
            nest_table: NestTable::default(),
        };
        let lexicon = Lexicon {
            automaton,
            commands: Vec::new(),
            mode_starts: Vec::new(),
            plain: Plain::default().table(),
            terminals: Vec::new(),
            keywords: keywords::table(&[]),
            nesting: Vec::new(),
            line_enders: Vec::new(),
            newlines: false,
            indents: false,
            own_newline: None,
            has_state: false,
            fstrings: Vec::new(),
            has_idle_tokens: false,
        };
        let (kinds, plain, brackets, keywords, keyword_hosts, external, overlaps) = Default::default();
        TokenLexer {
            lexicon,
            kinds,
            plain,
            brackets,
            keywords,
            keyword_hosts,
            external,
            overlaps,
            skips_hash_comments: false,
        }
    }

    /// Whether a token of up to three marks can go on with another, as `/` does in `/*`.
    pub(crate) fn has_long_marks(&self) -> bool {
        let automaton = &self.lexicon.automaton;
        let after = |state: u16| {
            let marks = (0..0x80u8).filter(u8::is_ascii_punctuation);
            marks.map(move |mark| automaton.next(state, mark.into())).filter(|&next| next != 0)
        };
        let mut states = BTreeSet::from([START_STATE]);
        (0..3).any(|_| {
            states = states.iter().flat_map(|&state| after(state)).collect();
            states.iter().any(|&state| automaton.accepts[usize::from(state)] > SKIP && after(state).next().is_some())
        })
    }

    /// For each byte, the kinds of the tokens that can start with it.
    pub(crate) fn kinds_by_first_byte(&self) -> Vec<Vec<u16>> {
        let automaton = &self.lexicon.automaton;
        let rows = automaton.transitions.chunks(automaton.class_count);
        let graph: Vec<Vec<usize>> =
            rows.map(|row| row.iter().filter(|&&state| state != 0).map(|&state| state.into()).collect()).collect();
        let kinds_after = |states: Vec<u16>| {
            let is_reached = reachable(&graph, states.into_iter().map(usize::from));
            let accepted =
                automaton.accepts.iter().zip(is_reached).filter(|&(&kind, is_reached)| is_reached && kind > LINE_END);
            let inside_strings = self.lexicon.fstrings.iter().flat_map(|kinds| &kinds[1..]);
            accepted.map(|(kind, _)| kind).chain(inside_strings).chain(&[INVALID]).copied().collect::<Vec<u16>>()
        };
        let mut kinds: Vec<Vec<u16>> =
            (0..0x80u8).map(|byte| kinds_after(vec![automaton.next(START_STATE, byte.into())])).collect();
        kinds.resize(0x100, kinds_after(super::wide_targets(automaton, START_STATE)));
        for (keyword, kind) in &self.keywords {
            let first = keyword.text.as_bytes()[0];
            kinds[usize::from(first)].push(*kind);
            kinds[usize::from(first ^ 0x20)].extend(keyword.any_case.then_some(*kind));
        }
        kinds
    }
}

pub(super) fn build(
    request: &Request<'_>,
    patterner: &Patterner<'_>,
    report: &mut Vec<Diagnostic>,
) -> Option<TokenLexer> {
    let Request { terminals, settings, .. } = *request;
    let mentions = |kind: u16| terminals.iter().any(|terminal| terminal.definition == Definition::Layout(kind));
    let (newlines, indents) = (mentions(NEWLINE), mentions(INDENT) || mentions(DEDENT));
    let literals: Vec<(TerminalId, &Literal)> =
        (0..terminals.len()).filter_map(|id| Some((id, literal(terminals, id)?))).collect();
    let commands = &Commands::of(terminals);
    let mut entries = Entries::of_tokens(request, patterner, commands, report);
    let skips_hash_comments = entries.add_skipped(&literals, request, patterner, newlines || indents, report);
    let has_idle_tokens = entries.drop_idle_tokens(&literals, request);
    if newlines || indents {
        entries.add_layout(request);
    }
    entries.words.extend(literals.iter().map(|&(id, literal)| Word {
        purpose: Purpose::Literal(id),
        literal,
        span: terminals[id].span,
    }));

    let without_words = entries.automaton().map_err(|error| report.push(error)).ok()?;
    if newlines || indents {
        report.extend(entries.skipped_line_ends(&without_words));
    }
    let hosted = entries.add_words(&without_words, settings.switches.has(Switch::KeywordTable));
    let mut dfa = entries.automaton().map_err(|error| report.push(error)).ok()?;

    let mut kinds = Kinds::new(terminals, commands);
    let mut accepts: Vec<u16> =
        dfa.accepted.iter().map(|patterns| kinds.of_purposes(entries.purposes_of(patterns))).collect();
    if !dfa.nests.is_empty() {
        let kind_at_limit = kinds.of_nesting_limit();
        let mut rival =
            |pattern: usize| (entries.purposes[pattern], kinds.of_purposes(entries.purposes_of(&[pattern])));
        dfa.nest_table = nests::table(&dfa, &entries.patterns, &mut rival, kind_at_limit)
            .map_err(|error| report.push(error))
            .ok()?;
    }
    word_ends::guard(&mut dfa, &mut accepts, &entries.patterns, &entries.purposes, &mut kinds)
        .map_err(|error| report.push(error))
        .ok()?;
    let keyword_hosts = hosted.iter().map(|(_, hosts)| kinds.of_purposes(hosts.clone())).collect();
    let keyword = |(word, hosts): (Word<'_>, Vec<Purpose>)| {
        (word.literal.clone(), kinds.of_purposes([hosts, vec![word.purpose]].concat()))
    };
    let keywords: Vec<(Literal, u16)> = hosted.into_iter().map(keyword).collect();
    let named = (0..terminals.len()).filter(|&id| !settings.externs.is_empty() && terminals[id].definition.has_name());
    let external: Vec<(TerminalId, u16)> = named.map(|id| (id, kinds.of_external(id, None))).collect();
    let overlaps = overlaps(&external, &mut kinds, settings).map_err(|error| report.push(error)).ok()?;

    let fstrings = string_parts(terminals, &mut kinds);
    let is_own_newline = |kind: &Kind| kind.terminals.iter().any(|&id| terminals[id].name == "NEWLINE");
    let own_newline = (0..).zip(&kinds.known.values).find(|&(number, kind)| number > LINE_END && is_own_newline(kind));
    let own_newline = own_newline.map(|(number, _)| number).filter(|_| newlines || indents);
    let (automaton, mode_starts) = dfa.finish(&accepts);
    let mut commands = Vec::from_iter(kinds.known.values.iter().map(|kind| kind.command.clone()));
    if commands.iter().all(Command::is_plain) {
        commands.clear();
    }
    let by_terminal = kinds.by_terminal();
    let line_enders = request.line_enders.map(|listed| line_enders(listed, &by_terminal, kinds.known.values.len()));
    let mut lexicon = Lexicon {
        automaton,
        commands,
        mode_starts,
        plain: Plain::default().table(),
        keywords: keywords::table(&keywords),
        nesting: kinds.known.values.iter().map(|kind| kind.nesting).collect(),
        own_newline,
        terminals: by_terminal,
        line_enders: line_enders.unwrap_or_default(),
        newlines,
        indents,
        has_state: newlines || indents || !fstrings.is_empty(),
        fstrings,
        has_idle_tokens,
    };
    let plain = Plain::of(&lexicon, &[], settings.switches);
    lexicon.plain = plain.table();
    Some(TokenLexer {
        brackets: brackets(&literals, &lexicon),
        lexicon,
        kinds: kinds.known.values,
        plain,
        keywords,
        keyword_hosts,
        external,
        overlaps,
        skips_hash_comments,
    })
}

fn line_enders(listed: &[TerminalId], kinds_by_terminal: &[Vec<u16>], kind_count: usize) -> Vec<bool> {
    let mut enders = vec![false; kind_count];
    listed.iter().flat_map(|&id| &kinds_by_terminal[id]).for_each(|&kind| enders[usize::from(kind)] = true);
    enders
}

fn brackets(literals: &[(TerminalId, &Literal)], lexicon: &Lexicon) -> [Vec<u16>; 2] {
    let [mut openers, mut closers]: [Vec<u16>; 2] = Default::default();
    for &(id, Literal { text, .. }) in literals {
        match [OPENERS, CLOSERS].map(|marks| marks.iter().any(|mark| text.contains(mark))) {
            [true, false] => openers.extend(&lexicon.terminals[id]),
            [false, true] => closers.extend(&lexicon.terminals[id]),
            _ => {}
        }
    }
    [openers, closers]
}

fn literal(terminals: &[Terminal], id: TerminalId) -> Option<&Literal> {
    match &terminals[id].definition {
        Definition::Literal(literal) => Some(literal),
        _ => None,
    }
}

/// The kinds for each sort of string with fields whose start the grammar mentions.
fn string_parts(terminals: &[Terminal], kinds: &mut Kinds<'_>) -> Vec<FStringKinds> {
    let mut sorts = Vec::new();
    for names in builtin::STRING_PARTS.into_iter().filter(|names| builtin_named(terminals, names[0]).is_some()) {
        sorts.push(names.map(|name| builtin_named(terminals, name).map_or(INVALID, |id| kinds.of_external(id, None))));
    }
    sorts
}

fn overlaps(
    external: &[(TerminalId, u16)],
    kinds: &mut Kinds<'_>,
    settings: &Settings,
) -> Result<Overlaps, Diagnostic> {
    let mut overlaps = Vec::new();
    for spelled in (0..kinds.known.values.len() as u16).filter(|_| !external.is_empty()) {
        let literals = kinds.literals(spelled);
        overlaps.extend((!literals.is_empty()).then_some(((INVALID, spelled), spelled)));
        if literals.iter().any(|&id| kinds.is_word(id)) {
            let tokens = external.iter().filter(|&&(_, kind)| kind > LINE_END);
            overlaps.extend(tokens.map(|&(id, kind)| ((kind, spelled), kinds.of_external(id, Some(spelled)))));
        }
        if kinds.known.values.len().max(overlaps.len()) >= usize::from(u16::MAX) {
            return Err(Diagnostic::error(
                settings.externs[0].span,
                "these tokens and the keywords pass the limit of 65,535 combinations",
            )
            .hint("let the outside lexer give the keywords as tokens of their own"));
        }
    }
    Ok(sorted_by(overlaps, |&((kind, spelled), _)| [kind.into(), spelled.into(), 0]))
}
