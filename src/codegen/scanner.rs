//! Writes the automaton as code, for the common path. Where a scan would have to back up, or to look
//! a character up beyond ASCII, the code gives up and the tables take over for that token.

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;

use super::names::{terminal_word, Namer, Symbols};
use super::text::{indent, ranges, Byte};
use crate::check::Checked;
use crate::lexer::wide_targets;
use crate::runtime::automaton::{Automaton, NO_MATCH};
use crate::runtime::lexeme::{LINE_END, SKIP};
use crate::runtime::program::SkipRule;
use crate::runtime::snippet::visible;
use crate::runtime::terminals::{Spelling, START_STATE};
use crate::support::graph::{components, is_cycle, postorder, reachable};

/// A larger automaton would slow rustc down more than it speeds the parser up.
const MAX_STATES: usize = 1_500;
/// Each state that is jumped to closes one more nested block.
const MAX_JUMP_TARGETS: usize = 250;
/// How deep states are written inside the arms that lead to them.
const MAX_NESTING: usize = 3;
/// A run over more ranges than this is quicker byte by byte.
const MAX_WORD_RANGES: usize = 5;

type Ranges = Vec<(Byte, Byte)>;

#[derive(Template)]
#[template(path = "parser/scanner.askama", escape = "none")]
pub(super) struct ScannersView {
    /// By whether they match patterns against characters, and their start state.
    scanners: BTreeMap<(bool, u16), ScannerView>,
}

struct ScannerView {
    name: String,
    is_lexer: bool,
    /// What it matches.
    comment: String,
    /// The blanks to pass over before each token.
    blanks: Option<Ranges>,
    /// The tokens of one byte that start no longer one, with their kinds. They are looked up in a
    /// table, so that which of them comes next need not be predicted.
    marks: Vec<(Byte, String)>,
    opening: Vec<(String, Code)>,
    /// The states that are not written where they are reached, in an order that makes most jumps
    /// go forward. Each follows a block that a forward jump breaks out of.
    states: Vec<(u16, Vec<(String, Code)>)>,
    /// Those that a jump goes back to, by way of a loop around everything.
    revisited: BTreeSet<u16>,
}

/// A line of a scanner.
enum Code {
    SkipWhile(Ranges),
    SkipUntil(Ranges),
    SkipBytes(Ranges, bool),
    Match,
    Arm(Ranges),
    /// An arm that only jumps to a state, with whether that is back.
    Step(Ranges, u16, bool),
    /// An arm for a byte that ends the token.
    LastByte(Ranges, Exit),
    WideArm,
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
    pub(super) fn new(grammar: &Checked, symbols: &Symbols, skip_rules: &[SkipRule]) -> Self {
        let (lexer, mut view) = (&grammar.lexer, ScannersView { scanners: BTreeMap::new() });
        if lexer.has_tokens() {
            let start = (START_STATE, "quick_token".to_string(), "The next token".to_string());
            view.add(States::of(grammar, symbols, skip_rules, true), vec![start]);
        }
        let mut namer = Namer::reserving(["quick_token", "quick_skip"]);
        let mut starts =
            Vec::from_iter(lexer.patterns.skip.map(|state| (state, "quick_skip".to_string(), "@skip".to_string())));
        for (id, terminal) in grammar.terminals.iter().enumerate() {
            if let Some(&(Spelling::Pattern(state), _)) = lexer.spelling(id) {
                let name = namer.unique(format!("quick_{}", terminal_word(grammar, id).to_lowercase()));
                starts.push((state, name, visible(&terminal.name)));
            }
        }
        view.add(States::of(grammar, symbols, skip_rules, false), starts);
        view
    }

    /// Each start has a state, a name and a comment.
    fn add(&mut self, states: Option<States<'_>>, starts: Vec<(u16, String, String)>) {
        let Some(states) = states else { return };
        for (state, name, comment) in starts {
            let key = (!states.has_lexer, state);
            if state != 0 && !self.scanners.contains_key(&key) {
                let scanner = states.scanner(state, name, comment);
                self.scanners.extend((scanner.states.len() <= MAX_JUMP_TARGETS).then_some((key, scanner)));
            }
        }
    }

    /// The function that runs a pattern from `state`.
    pub(super) fn of_pattern(&self, state: u16) -> String {
        self.scanners.get(&(true, state)).map_or("by_tables".to_string(), |scanner| scanner.name.clone())
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.scanners.values().any(|scanner| scanner.name == name)
    }
}

struct State {
    /// For each state that an ASCII byte leads to, those bytes.
    edges: BTreeMap<u16, Vec<usize>>,
    /// The state that every other character leads to, if there is one such state. It may be the dead one.
    wide: Option<u16>,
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
    has_lexer: bool,
    skip_rules: &'a [SkipRule],
}

impl<'a> States<'a> {
    /// Those of the lexer or else of the patterns, unless there are too many.
    fn of(grammar: &'a Checked, symbols: &Symbols, skip_rules: &'a [SkipRule], has_lexer: bool) -> Option<Self> {
        let automaton =
            if has_lexer { &grammar.lexer.tokens.lexicon.automaton } else { &grammar.lexer.patterns.automaton };
        if automaton.accepts.len() > MAX_STATES {
            return None;
        }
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
            let mut edges: BTreeMap<u16, Vec<usize>> = BTreeMap::new();
            (0..0x80u8).for_each(|byte| edges.entry(automaton.next(state, byte.into())).or_default().push(byte.into()));
            edges.remove(&0);
            let exit = match (automaton.accepts[usize::from(state)], has_lexer) {
                (NO_MATCH, false) if !is_unsure[usize::from(state)] => Exit::NoMatch,
                (NO_MATCH, _) => Exit::GiveUp,
                (_, false) => Exit::Matched,
                (kind, true) if grammar.lexer.tokens.keyword_hosts.contains(&kind) => {
                    Exit::KindOrKeyword(symbols.kinds[usize::from(kind)].clone())
                }
                (kind, true) => Exit::Kind(symbols.kinds[usize::from(kind)].clone()),
            };
            let wide = match wide_targets(automaton, state)[..] {
                [only] => Some(only),
                _ => None,
            };
            State { edges, wide, exit }
        };
        let states = (0..graph.len() as u16).map(state).collect();
        Some(States { automaton, states, graph, has_lexer, skip_rules })
    }

    fn scanner(&self, start: u16, name: String, comment: String) -> ScannerView {
        let mut entries = vec![0; self.states.len()];
        entries[usize::from(start)] = 1;
        let mut ranks = vec![0; self.states.len()];
        for (rank, state) in postorder(&self.graph, [start.into()]).into_iter().rev().enumerate() {
            ranks[state] = rank + 1;
            self.graph[state].iter().filter(|&&target| target != state).for_each(|&target| entries[target] += 1);
        }
        let blanks = self.blanks(start);
        let (lines, wanted, revisited, marks) = Default::default();
        let mut writer =
            Writer { all: self, entries, ranks, rank: 0, lines, wanted, revisited, omitted: blanks, marks };
        writer.state(start, 2, 0);
        let opening = std::mem::take(&mut writer.lines);
        let mut states = BTreeMap::new();
        while let Some((&rank, &state)) = writer.wanted.iter().find(|(rank, _)| !states.contains_key(*rank)) {
            writer.rank = rank;
            writer.state(state, 2, 0);
            states.insert(rank, (state, std::mem::take(&mut writer.lines)));
        }
        let blanks = blanks.map(|blank| byte_ranges(&self.states[usize::from(start)].edges[&blank]));
        ScannerView {
            name,
            is_lexer: self.has_lexer,
            comment,
            blanks,
            marks: writer.marks,
            opening,
            states: states.into_values().collect(),
            revisited: writer.revisited,
        }
    }

    /// The kind of a state that ends one of the grammar's own tokens, and leads nowhere.
    fn mark_kind(&self, id: u16) -> Option<&str> {
        let state = &self.states[usize::from(id)];
        let Exit::Kind(kind) = &state.exit else { return None };
        (state.is_final() && self.automaton.accepts[usize::from(id)] > LINE_END).then_some(kind)
    }

    /// The state for skipped text that is just a run of the bytes that lead to it.
    fn blanks(&self, start: u16) -> Option<u16> {
        let is_run = |(&target, bytes): (&u16, &Vec<usize>)| {
            let state = &self.states[usize::from(target)];
            let is_skipped = self.has_lexer && self.automaton.accepts[usize::from(target)] == SKIP;
            let only_loops = state.wide == Some(0) && state.edges.len() == 1 && state.edges.get(&target) == Some(bytes);
            let starts_rule =
                |&byte: &usize| self.skip_rules.iter().any(|rule| rule.first_bytes[byte / 64] >> (byte % 64) & 1 == 1);
            (is_skipped && only_loops && !bytes.iter().any(starts_rule) && byte_ranges(bytes).len() <= MAX_WORD_RANGES)
                .then_some(target)
        };
        self.states[usize::from(start)].edges.iter().find_map(is_run)
    }
}

struct Writer<'a> {
    all: &'a States<'a>,
    /// For each state, from how many others it is entered.
    entries: Vec<usize>,
    lines: Vec<(String, Code)>,
    /// For each state, its place in the order of the code; and the place of the code being written.
    ranks: Vec<usize>,
    rank: usize,
    /// The states that jumps go to, by rank.
    wanted: BTreeMap<usize, u16>,
    revisited: BTreeSet<u16>,
    /// A state whose bytes were passed over before the code starts.
    omitted: Option<u16>,
    marks: Vec<(Byte, String)>,
}

impl Writer<'_> {
    fn state(&mut self, id: u16, depth: usize, nesting: usize) {
        let state = &self.all.states[usize::from(id)];
        let loops_on_wide = state.wide == Some(id);
        let own = state.edges.get(&id).map_or(&[][..], Vec::as_slice);
        let others: Vec<usize> = (0..0x80).filter(|byte| !own.contains(byte)).collect();
        match byte_ranges(if loops_on_wide { &others } else { own }) {
            ranges if ranges.len() > MAX_WORD_RANGES => {
                self.add(depth, Code::SkipBytes(byte_ranges(own), loops_on_wide))
            }
            ranges if loops_on_wide => self.add(depth, Code::SkipUntil(ranges)),
            ranges if !ranges.is_empty() => self.add(depth, Code::SkipWhile(ranges)),
            _ => {}
        }
        if self.is_leaf(id) && state.wide.is_some() {
            return self.add(depth, Code::Return(state.exit.clone()));
        }
        self.add(depth, Code::Match);
        let is_opening = self.rank == 0 && nesting == 0;
        for (&target, bytes) in &state.edges {
            let next = &self.all.states[usize::from(target)];
            if target == id || (is_opening && Some(target) == self.omitted) {
                continue;
            } else if let Some(kind) = self.all.mark_kind(target).filter(|_| is_opening) {
                self.marks.extend(bytes.iter().map(|&byte| (Byte(byte as u8), kind.to_string())));
            } else if next.is_final() {
                self.add(depth + 1, Code::LastByte(byte_ranges(bytes), next.exit.clone()));
            } else {
                self.arm(
                    Code::Arm(byte_ranges(bytes)),
                    target,
                    self.entries[usize::from(target)] == 1,
                    depth + 1,
                    nesting,
                );
            }
        }
        match state.wide {
            None => self.add(depth + 1, Code::GiveUpOnWide),
            Some(target) if target != 0 && target != id => self.arm(Code::WideArm, target, false, depth + 1, nesting),
            Some(_) => {}
        }
        self.add(depth + 1, Code::Otherwise(state.exit.clone()));
        self.add(depth, Code::Close);
    }

    fn arm(&mut self, opening: Code, target: u16, is_only_way_in: bool, depth: usize, nesting: usize) {
        let rank = self.ranks[usize::from(target)];
        if self.is_leaf(target) || (is_only_way_in && nesting < MAX_NESTING && !self.wanted.contains_key(&rank)) {
            self.add(depth, opening);
            self.state(target, depth + 1, nesting + 1);
            return self.add(depth, Code::Close);
        }
        let is_back = rank <= self.rank;
        self.wanted.insert(rank, target);
        self.revisited.extend(is_back.then_some(target));
        if let Code::Arm(ranges) = opening {
            return self.add(depth, Code::Step(ranges, target, is_back));
        }
        self.add(depth, opening);
        self.add(depth + 1, if is_back { Code::Back(target) } else { Code::Forward(target) });
        self.add(depth, Code::Close);
    }

    /// Whether the code for a state goes on to no other.
    fn is_leaf(&self, id: u16) -> bool {
        let state = &self.all.states[usize::from(id)];
        state.edges.keys().chain(&state.wide).all(|&target| target == id || target == 0)
    }

    fn add(&mut self, depth: usize, code: Code) {
        self.lines.push((indent(depth), code));
    }
}

fn byte_ranges(bytes: &[usize]) -> Ranges {
    ranges(bytes.iter().copied()).into_iter().map(|(first, last)| (Byte(first as u8), Byte(last as u8))).collect()
}
