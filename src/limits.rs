//! How large a grammar may be. `docs/limits.md` lists these for users.

/// The text of a grammar with all its imports.
pub(crate) const GRAMMAR_BYTES: usize = 8 << 20;
/// Rule numbers, and the machine's modes that are made from them, must fit in 16 bits.
pub(crate) const RULES: usize = 60_000;
pub(crate) const ALTERNATIVES: usize = 10_000;
pub(crate) const ITEMS_IN_ALTERNATIVE: usize = 1_000;
/// The number in `a{3}`.
pub(crate) const COUNT: usize = 1_000;
/// Brackets around one item. The passes over an expression recurse this deep.
pub(crate) const NESTING: usize = 100;
/// Items in the whole grammar, once rules with parameters are expanded.
pub(crate) const ITEMS: usize = 500_000;
/// Rules with parameters that call one another with ever new arguments.
pub(crate) const EXPANSION_DEPTH: usize = 64;
/// Distinct literals and patterns.
pub(crate) const TERMINALS: usize = 25_000;
/// Rules and brackets around one another in a token rule, once it is written out.
pub(crate) const TOKEN_PIECES_DEEP: usize = 1_000;
pub(crate) const PATTERN_NODES: usize = 1_000_000;
pub(crate) const AUTOMATON_STATES: usize = 60_000;
/// Steps in building the automaton, which bounds both its time and its memory.
pub(crate) const AUTOMATON_WORK: usize = 40_000_000;
/// How many errors, and how many warnings, one run prints.
pub(crate) const DIAGNOSTICS: usize = 100;
