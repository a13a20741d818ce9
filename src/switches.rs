//! A switch for each thing that is done only for speed. Turning one off changes no result.
//!
//! They are for this project's tests and benchmark, and are no part of the API.

use std::str::FromStr;

macro_rules! switches {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// `docs/architecture.md` says what each does, and what it gains.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum Switch {
            $($(#[$doc])* $variant,)*
        }

        impl Switch {
            /// Every switch, with its name after `--without`.
            pub const ALL: &[(Switch, &str)] = &[$((Switch::$variant, $name),)*];
        }
    };
}

switches! {
    InlinedRecursion = "inlined-recursion",
    SplitHeads = "split-heads",
    Loops = "loops",
    LeftFactoring = "left-factoring",
    TokenRules = "token-rules",
    Ladders = "ladders",
    EarlyExits = "early-exits",
    SharedOperands = "shared-operands",
    Glances = "glances",
    Scans = "scans",
    FirstSets = "first-sets",
    OwnTokens = "own-tokens",
    MemoFreeGrammars = "memo-free-grammars",
    MemoFreeCalls = "memo-free-calls",
    LazyMemo = "lazy-memo",
    RepeatedRounds = "repeated-rounds",
    Blocks = "blocks",
    Continuations = "continuations",
    Marks = "marks",
    KeywordTable = "keyword-table",
    AutomatonAsCode = "automaton-as-code",
    Runs = "runs",
    Openers = "openers",
    Shortcuts = "shortcuts",
    Abandoned = "abandoned",
    EarlyGuards = "early-guards",
    Rivals = "rivals",
    FusedOps = "fused-ops",
    LastToken = "last-token",
    SingleValues = "single-values",
    /// Not for speed. Without it, a parser panics if the careful plan accepts what the fast one has rejected.
    SecondChance = "second-chance",
}

impl FromStr for Switch {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let names = || Vec::from_iter(Switch::ALL.iter().map(|known| known.1)).join(", ");
        let known = Switch::ALL.iter().find(|known| known.1 == name);
        known.map(|known| known.0).ok_or_else(|| format!("the switches are {}", names()))
    }
}

/// By default all are on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Switches {
    off: u64,
}

impl Switches {
    pub(crate) fn without(off: &[Switch]) -> Self {
        Switches { off: off.iter().fold(0, |bits, &switch| bits | 1 << switch as u32) }
    }

    /// Some passes rely on ordered choice. One decides which derivation is the first, so it is always on.
    pub(crate) fn for_context_free(self) -> Self {
        use Switch::{Glances, InlinedRecursion, MemoFreeGrammars, Scans, SharedOperands, SplitHeads};
        let unsound = Switches::without(&[SplitHeads, SharedOperands, Glances, Scans, MemoFreeGrammars]);
        Switches { off: (self.off | unsound.off) & !Switches::without(&[InlinedRecursion]).off }
    }

    pub(crate) fn has(self, switch: Switch) -> bool {
        self.off >> switch as u32 & 1 == 0
    }
}
