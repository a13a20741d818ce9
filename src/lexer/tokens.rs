//! Builds the lexer of a grammar that has one.

use std::collections::BTreeSet;

use super::comments::HASH_COMMENT;
use super::dfa::Dfa;
use super::kinds::{Kind, Kinds, Purpose};
use super::pattern::Pattern;
use super::plain::Plain;
use super::{builtin, keywords, word_ends, Definition, Request, Terminal};
use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{Literal, TerminalId};
use crate::runtime::brackets::{CLOSERS, OPENERS};
use crate::runtime::lex::automaton::{Automaton, INVALID};
use crate::runtime::lex::lexeme::{DEDENT, INDENT, LINE_END, NEWLINE, SKIP};
use crate::runtime::lex::terminals::{FStringKinds, Lexicon, BLOCK_OPENER, START_STATE};
use crate::source::Span;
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
            transitions: vec![0; 2],
            accepts: vec![0; 2],
        };
        let lexicon = Lexicon {
            automaton,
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

/// The automaton's patterns, and what each is for.
#[derive(Default)]
struct Entries {
    patterns: Vec<Pattern>,
    purposes: Vec<Purpose>,
}

impl Entries {
    fn add(&mut self, purpose: Purpose, pattern: Pattern) {
        self.purposes.push(purpose);
        self.patterns.push(pattern);
    }

    fn automaton(&self) -> Result<Dfa, Diagnostic> {
        Dfa::build(&self.patterns, &[(0..self.patterns.len()).collect()])
    }

    fn purposes_of(&self, patterns: &[usize]) -> Vec<Purpose> {
        patterns.iter().map(|&pattern| self.purposes[pattern]).collect()
    }
}

pub(super) fn build(request: &Request<'_>, report: &mut Vec<Diagnostic>) -> Option<TokenLexer> {
    let Request { terminals, settings, .. } = *request;
    let mentions = |kind: u16| terminals.iter().any(|terminal| terminal.definition == Definition::Layout(kind));
    let (newlines, indents) = (mentions(NEWLINE), mentions(INDENT) || mentions(DEDENT));
    let literals: Vec<(TerminalId, &Literal)> =
        (0..terminals.len()).filter_map(|id| Some((id, literal(terminals, id)?))).collect();
    let mut entries = token_patterns(request, report);
    let skips_hash_comments = add_skipped(&mut entries, &literals, request, newlines || indents, report);
    let has_idle_tokens = drop_idle_tokens(&mut entries, &literals, request);
    if newlines || indents {
        entries.add(Purpose::LineEnd, Pattern::builtin(r"\r\n|\r|\n"));
        let sorts = settings.brackets.iter().zip([1, BLOCK_OPENER]).filter(|_| request.line_enders.is_none());
        for (&bracket, nesting) in sorts.flat_map(|(pairs, step)| pairs.iter().zip([step, -step].into_iter().cycle())) {
            entries.add(Purpose::Bracket(nesting), Pattern::builtin(&regex_syntax::escape(&bracket.to_string())));
        }
    }

    let without_literals = entries.automaton().map_err(|error| report.push(error)).ok()?;
    if newlines || indents {
        report.extend(skipped_line_end(&entries, &without_literals));
    }
    let mut hosted = if settings.switches.has(Switch::KeywordTable) {
        keywords::hosted(&literals, &without_literals)
    } else {
        Vec::new()
    };
    hosted.retain(|(_, host)| matches!(entries.purposes_of(host).iter().min(), Some(Purpose::Pattern(..))));
    for &(id, literal) in literals.iter().filter(|(id, _)| !hosted.iter().any(|keyword| keyword.0 == *id)) {
        entries.add(Purpose::Literal(id), Pattern::literal(literal, terminals[id].span));
    }
    let mut dfa = entries.automaton().map_err(|error| report.push(error)).ok()?;

    let mut kinds = Kinds::new(terminals);
    let mut accepts: Vec<u16> =
        dfa.accepted.iter().map(|patterns| kinds.of_purposes(entries.purposes_of(patterns))).collect();
    word_ends::guard(&mut dfa, &mut accepts, &entries.patterns, &entries.purposes, &mut kinds)
        .map_err(|error| report.push(error))
        .ok()?;
    let keyword_hosts = hosted.iter().map(|(_, host)| kinds.of_purposes(entries.purposes_of(host))).collect();
    let keyword = |&(id, host): &(TerminalId, &[usize])| {
        Some((
            literal(terminals, id)?.clone(),
            kinds.of_purposes([entries.purposes_of(host), vec![Purpose::Literal(id)]].concat()),
        ))
    };
    let keywords: Vec<(Literal, u16)> = hosted.iter().filter_map(keyword).collect();
    let named = (0..terminals.len()).filter(|&id| !settings.externs.is_empty() && terminals[id].definition.has_name());
    let external: Vec<(TerminalId, u16)> = named.map(|id| (id, kinds.of_external(id, None))).collect();
    let overlaps = overlaps(&external, &mut kinds, settings).map_err(|error| report.push(error)).ok()?;

    let fstrings = string_parts(terminals, &mut kinds);
    let is_own_newline = |kind: &Kind| kind.terminals.iter().any(|&id| terminals[id].name == "NEWLINE");
    let own_newline = (0..).zip(&kinds.known.values).find(|&(number, kind)| number > LINE_END && is_own_newline(kind));
    let own_newline = own_newline.map(|(number, _)| number).filter(|_| newlines || indents);
    let automaton = dfa.finish(&accepts).0;
    let plain = Plain::of(&automaton, own_newline, &[], settings.switches);
    let by_terminal = kinds.by_terminal();
    let line_enders = request.line_enders.map(|listed| line_enders(listed, &by_terminal, kinds.known.values.len()));
    let lexicon = Lexicon {
        automaton,
        plain: plain.table(),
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

/// The grammar's patterns in the order of the text, then the built-in ones.
fn token_patterns(request: &Request<'_>, report: &mut Vec<Diagnostic>) -> Entries {
    let Request { terminals, file_rank, .. } = *request;
    let has_fstrings = builtin_named(terminals, builtin::STRING_PARTS[0][0]).is_some();
    let order = sorted_by(0..terminals.len(), |&id| {
        let Terminal { definition, span, .. } = &terminals[id];
        [usize::from(!definition.is_own_token()), file_rank(*span), span.start]
    });
    let mut entries = Entries::default();
    for (rank, id) in order.into_iter().enumerate() {
        let Terminal { name, span, definition, .. } = &terminals[id];
        let pattern = match definition {
            Definition::Named(text) | Definition::Inline(text) => Pattern::parse(text, *span, report),
            Definition::Builtin(builtin::STRING) if has_fstrings => {
                Pattern { span: *span, ..Pattern::builtin(&builtin::string_without_f()) }
            }
            Definition::Builtin(text) => Pattern { span: *span, ..Pattern::builtin(text) },
            _ => continue,
        };
        report.extend(pattern.empty_error(&format!("the token `{name}`")));
        entries.add(Purpose::Pattern(rank, id), pattern);
        if *definition == Definition::Builtin(builtin::STRING) {
            entries.add(Purpose::Invalid, Pattern::builtin(builtin::UNCLOSED_STRING));
        }
    }
    entries
}

/// Gives whether `#` comments are skipped by default.
fn add_skipped(
    entries: &mut Entries,
    literals: &[(TerminalId, &Literal)],
    request: &Request<'_>,
    has_layout: bool,
    report: &mut Vec<Diagnostic>,
) -> bool {
    if let Some(skips) = request.skips {
        for skipped in &skips.patterns {
            let pattern = Pattern::parse(&skipped.text, skipped.span, report);
            report.extend(pattern.empty_error("this `@skip` pattern"));
            entries.add(Purpose::Skip, pattern);
        }
        return false;
    }
    let starts_token = |c: char| {
        literals.iter().any(|(_, literal)| literal.text.starts_with(c))
            || entries.patterns.iter().any(|one| one.can_start_with(c))
    };
    let blanks = if has_layout { " \t\x0c" } else { " \t\x0c\r\n" };
    // A run of blanks must not swallow one that starts a token.
    let repeat = if blanks.chars().any(starts_token) { "" } else { "+" };
    let comment = (!starts_token('#')).then_some(HASH_COMMENT);
    for text in [&format!("[{blanks}]{repeat}"), r"\\(\r\n|\r|\n)"].into_iter().chain(comment) {
        entries.add(Purpose::Skip, Pattern::builtin(text));
    }
    comment.is_some()
}

/// NAME and STRING exist by default. If no rule can take them and no other token starts like them, all they do is
/// make an error, and their large tables can go. Gives whether they did.
fn drop_idle_tokens(entries: &mut Entries, literals: &[(TerminalId, &Literal)], request: &Request<'_>) -> bool {
    let terminals = request.terminals;
    let is_idle = |name: &str| builtin_named(terminals, name).filter(|&id| terminals[id].span == Span::default());
    let (Some(name), Some(string)) = (is_idle("NAME"), is_idle("STRING")) else { return false };
    let is_theirs = |purpose: &Purpose| {
        matches!(*purpose, Purpose::Pattern(_, id) if id == name || id == string) || *purpose == Purpose::Invalid
    };
    let is_mark = |c: char| c.is_ascii() && !c.is_ascii_alphabetic() && !matches!(c, '_' | '"' | '\'');
    let is_plain = |terminal: &Terminal| matches!(terminal.definition, Definition::Literal(_) | Definition::Builtin(_));
    let is_needed = request.takes_any_token
        || request.skips.is_some()
        || !terminals.iter().all(is_plain)
        || terminals.iter().any(|terminal| terminal.name.ends_with("STRING_START"))
        || !literals.iter().all(|(_, literal)| literal.text.starts_with(is_mark));
    if is_needed {
        return false;
    }
    let kept = entries.purposes.drain(..).zip(entries.patterns.drain(..)).filter(|(purpose, _)| !is_theirs(purpose));
    (entries.purposes, entries.patterns) = kept.unzip();
    true
}

fn builtin_named(terminals: &[Terminal], name: &str) -> Option<TerminalId> {
    let is_builtin =
        |terminal: &Terminal| matches!(terminal.definition, Definition::Builtin(_) | Definition::StringPart);
    terminals.iter().position(|terminal| terminal.name == name && is_builtin(terminal))
}

/// The kinds for each sort of string with fields whose start the grammar mentions.
fn string_parts(terminals: &[Terminal], kinds: &mut Kinds<'_>) -> Vec<FStringKinds> {
    let mut sorts = Vec::new();
    for names in builtin::STRING_PARTS.into_iter().filter(|names| builtin_named(terminals, names[0]).is_some()) {
        sorts.push(names.map(|name| builtin_named(terminals, name).map_or(INVALID, |id| kinds.of_external(id, None))));
    }
    sorts
}

fn skipped_line_end(entries: &Entries, dfa: &Dfa) -> Vec<Diagnostic> {
    let accepted =
        |text: &str| &dfa.accepted[usize::from(text.chars().fold(dfa.starts[0], |state, c| dfa.next(state, c)))];
    let skipping =
        accepted("\n").iter().chain(accepted("\r\n")).filter(|&&pattern| entries.purposes[pattern] == Purpose::Skip);
    let error = |&pattern: &usize| {
        Diagnostic::error(entries.patterns[pattern].span, "this skips line ends, which NEWLINE, INDENT and DEDENT need")
            .hint(r"skip blanks only, as in `@skip /[ \t]+/`; blank lines and line ends in brackets are skipped anyway")
    };
    skipping.map(error).collect()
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
