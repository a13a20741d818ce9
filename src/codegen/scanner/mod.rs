//! Writes the automaton as code, for the common path. Where a scan would have to back up, or a
//! character beyond ASCII leads to one of several states, the code gives up and the tables take over for that token.

mod common;
mod writer;

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;

use super::names::{terminal_word, Namer, Symbols};
use super::text::Byte;
use crate::check::Checked;
use crate::lexer::plain::Plain;
use crate::lexer::wide_targets;
use crate::runtime::lex::automaton::{Automaton, NO_MATCH};
use crate::runtime::lex::terminals::{Spelling, START_STATE};
use crate::runtime::report::snippet::visible;
use crate::support::graph::{components, is_cycle, postorder, reachable};
use crate::switches::Switch;
use common::Common;
use writer::Writer;

/// A larger automaton would slow rustc down more than it speeds the parser up.
const MAX_STATES: usize = 1_500;
/// Each state that is jumped to closes one more nested block.
const MAX_JUMP_TARGETS: usize = 250;
/// A run over more ranges than this is quicker byte by byte.
const MAX_WORD_RANGES: usize = 5;

type Ranges = Vec<(Byte, Byte)>;

#[derive(Template)]
#[template(path = "parser/scanner.askama", escape = "none")]
pub(super) struct ScannersView {
    /// By their use and their start state.
    scanners: BTreeMap<(Use, u16), ScannerView>,
    /// If the lexer has commands, the function for each of its modes. The default one is left to the tables there.
    modes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Lexer,
    /// The lexer in another mode, which has no keyword table and no table of marks.
    Mode,
    /// A pattern that is matched against characters.
    Pattern,
}

struct ScannerView {
    name: String,
    is_lexer: bool,
    /// What it matches.
    comment: String,
    common: Common,
    opening: Vec<(String, Code)>,
    /// The states that are not written where they are reached, in an order that makes most jumps
    /// go forward. Each follows a block that a forward jump breaks out of.
    states: Vec<(u16, Vec<(String, Code)>)>,
    /// Those that a jump goes back to, by way of a loop around everything.
    revisited: Vec<u16>,
}

/// A line of a scanner.
enum Code {
    SkipWhile(Ranges),
    /// Like `SkipWhile`, and also over the characters beyond ASCII at which this state stays as it is.
    SkipWide(u16, Ranges),
    SkipUntil(Ranges),
    SkipBytes(Ranges, bool),
    Match,
    Arm(Ranges),
    /// An arm that is all a `Match`, and what closes the two.
    ArmWithMatch(Ranges),
    CloseBoth,
    /// An arm that only jumps to a state, with whether that is back.
    Step(Ranges, u16, bool),
    /// An arm for a byte that ends the token.
    LastByte(Ranges, Exit),
    /// With whether each byte is a character.
    WideArm(bool),
    GiveUpOnWide,
    Otherwise(Exit),
    Return(Exit),
    Forward(u16),
    Back(u16),
    Close,
}

#[derive(Clone)]
enum Exit {
    Kind(String),
    /// The token may be a keyword instead.
    KindOrKeyword(String),
    Matched,
    NoMatch,
    GiveUp,
}

impl ScannersView {
    pub(super) fn new(grammar: &Checked, symbols: &Symbols, plain: &Plain) -> Self {
        let (lexer, mut view) = (&grammar.lexer, ScannersView { scanners: BTreeMap::new(), modes: Vec::new() });
        if lexer.has_tokens() {
            let start = (START_STATE, "quick_token".to_string(), "The next token".to_string());
            view.add(States::of(grammar, symbols, plain, Use::Lexer), vec![start]);
        }
        let mut namer = Namer::reserving(["quick_token", "quick_skip", "quick_in_mode"]);
        if !lexer.tokens.lexicon.commands.is_empty() {
            let states = &lexer.tokens.lexicon.mode_starts;
            let start = |mode: usize| {
                (states[mode], namer.unique(format!("quick_in_mode_{mode}")), format!("The next match in mode {mode}"))
            };
            view.add(States::of(grammar, symbols, plain, Use::Mode), (1..states.len()).map(start).collect());
            view.modes.push("by_tables".into());
            view.modes.extend(Vec::from_iter(states[1..].iter().map(|&state| view.function(Use::Mode, state))));
        }
        let mut starts =
            Vec::from_iter(lexer.patterns.skip.map(|state| (state, "quick_skip".to_string(), "@skip".to_string())));
        for (id, terminal) in grammar.terminals.iter().enumerate() {
            if let Some(&(Spelling::Pattern(state), _)) = lexer.spelling(id) {
                let name = namer.unique(format!("quick_{}", terminal_word(grammar, id).to_lowercase()));
                starts.push((state, name, visible(&terminal.name)));
            }
        }
        view.add(States::of(grammar, symbols, plain, Use::Pattern), starts);
        view
    }

    /// Each start has a state, a name and a comment.
    fn add(&mut self, states: Option<States<'_>>, starts: Vec<(u16, String, String)>) {
        let Some(states) = states else { return };
        for (state, name, comment) in starts {
            let key = (states.used_as, state);
            if state != 0 && !self.scanners.contains_key(&key) {
                let scanner = states.scanner(state, name, comment);
                self.scanners.extend((scanner.states.len() <= MAX_JUMP_TARGETS).then_some((key, scanner)));
            }
        }
    }

    /// The function that runs a pattern from `state`.
    pub(super) fn of_pattern(&self, state: u16) -> String {
        self.function(Use::Pattern, state)
    }

    fn function(&self, used_as: Use, state: u16) -> String {
        self.scanners.get(&(used_as, state)).map_or("by_tables".to_string(), |scanner| scanner.name.clone())
    }

    pub(super) fn has_marks(&self) -> bool {
        self.scanners.values().any(|scanner| !scanner.common.first_bytes.is_empty())
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.scanners.values().any(|scanner| scanner.name == name)
    }
}

struct State {
    /// For each state that an ASCII byte leads to, those bytes.
    edges: BTreeMap<u16, Vec<u8>>,
    /// The state that every other character leads to, if there is one such state. It may be the dead one.
    wide: Option<u16>,
    /// Whether some of them lead back to this state.
    stays_on_wide: bool,
    exit: Exit,
}

impl State {
    fn is_final(&self) -> bool {
        self.edges.is_empty() && self.wide == Some(0)
    }
}

struct States<'a> {
    automaton: &'a Automaton,
    states: Vec<State>,
    graph: Vec<Vec<usize>>,
    used_as: Use,
    reads_bytes: bool,
    /// Whether runs of similar bytes are passed eight at a time.
    has_runs: bool,
    /// It is empty for patterns.
    common: Common,
}

impl<'a> States<'a> {
    /// Those of the lexer or else of the patterns, unless there are too many.
    fn of(grammar: &'a Checked, symbols: &Symbols, plain: &Plain, used_as: Use) -> Option<Self> {
        let has_lexer = used_as != Use::Pattern;
        let automaton =
            if has_lexer { &grammar.lexer.tokens.lexicon.automaton } else { &grammar.lexer.patterns.automaton };
        if automaton.accepts.len() > MAX_STATES || !grammar.uses(Switch::AutomatonAsCode) {
            return None;
        }
        let reads_bytes = grammar.settings.bytes.is_some();
        let rows = automaton.transitions.chunks(automaton.class_count);
        let targets = |row: &[u16]| {
            row.iter().filter(|&&target| target != 0).map(|&target| target.into()).collect::<BTreeSet<usize>>()
        };
        let graph: Vec<Vec<usize>> = rows.map(|row| targets(row).into_iter().collect()).collect();
        let in_cycles = components(&graph).into_iter().filter(|component| is_cycle(&graph, component)).flatten();
        let accepting = (0..graph.len()).filter(|&state| automaton.accepts[state] != NO_MATCH);
        // From the other states a dead end is final, and was quick to reach.
        let is_unsure = reachable(&graph, accepting.chain(in_cycles));
        let state = |state: u16| {
            let mut edges: BTreeMap<u16, Vec<u8>> = BTreeMap::new();
            (0..0x80u8).for_each(|byte| edges.entry(automaton.next(state, byte.into())).or_default().push(byte));
            edges.remove(&0);
            let exit = match (automaton.accepts[usize::from(state)], has_lexer) {
                (NO_MATCH, false) if !is_unsure[usize::from(state)] => Exit::NoMatch,
                (NO_MATCH, _) => Exit::GiveUp,
                (_, false) => Exit::Matched,
                (kind, true) if used_as == Use::Lexer && grammar.lexer.tokens.keyword_hosts.contains(&kind) => {
                    Exit::KindOrKeyword(symbols.kinds[usize::from(kind)].clone())
                }
                (kind, true) => Exit::Kind(symbols.kinds[usize::from(kind)].clone()),
            };
            let targets = wide_targets(automaton, state);
            let wide = match targets[..] {
                [only] => Some(only),
                _ => None,
            };
            State { edges, wide, stays_on_wide: targets.contains(&state) && !reads_bytes, exit }
        };
        let states = (0..graph.len() as u16).map(state).collect();
        let mut all = States {
            automaton,
            states,
            graph,
            used_as,
            reads_bytes,
            has_runs: grammar.uses(Switch::Runs),
            common: Common::default(),
        };
        // A mark that ends the input may be another token.
        if used_as == Use::Lexer && grammar.uses(Switch::Marks) && automaton.end_class.is_none() {
            all.common = Common::of(&all, plain);
        }
        Some(all)
    }

    fn scanner(&self, start: u16, name: String, comment: String) -> ScannerView {
        let mut entries = vec![0; self.states.len()];
        entries[usize::from(start)] = 1;
        let mut ranks = vec![0; self.states.len()];
        for (rank, state) in postorder(&self.graph, [start.into()]).into_iter().rev().enumerate() {
            ranks[state] = rank + 1;
            self.graph[state].iter().filter(|&&target| target != state).for_each(|&target| entries[target] += 1);
        }
        let (lines, wanted, revisited) = Default::default();
        let mut writer = Writer { all: self, entries, ranks, rank: 0, lines, wanted, revisited };
        writer.state(start, 1, 0);
        let opening = std::mem::take(&mut writer.lines);
        let mut states = BTreeMap::new();
        while let Some((&rank, &state)) = writer.wanted.iter().find(|(rank, _)| !states.contains_key(*rank)) {
            writer.rank = rank;
            writer.state(state, 1, 0);
            states.insert(rank, (state, std::mem::take(&mut writer.lines)));
        }
        ScannerView {
            name,
            is_lexer: self.used_as != Use::Pattern,
            comment,
            common: self.common.clone(),
            opening,
            states: states.into_values().collect(),
            revisited: writer.revisited.into_iter().collect(),
        }
    }
}
