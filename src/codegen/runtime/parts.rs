//! The parts of the runtime that a parser can do without, and which grammars need each.

use crate::check::Checked;
use crate::grammar::ends_in_word;
use crate::lexer::{Definition, Terminal};
use crate::plan::assemble::tables::Tables;
use crate::plan::model::{Function, Step, StepKind};
use crate::plan::Plans;
use crate::runtime::lex::terminals::BLOCK_OPENER;
use crate::runtime::program::{MemoOp, Op};

macro_rules! parts {
    ($($variant:ident = $name:literal $(in $whole:ident)*,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(in crate::codegen) enum Part {
            $($variant,)*
        }

        /// Each with its name in `#[cfg(not(omit = "…"))]`, and the parts that it never comes without.
        pub(super) const PARTS: &[(Part, &str, &[Part])] = &[$((Part::$variant, $name, &[$(Part::$whole),*]),)*];
    };
}

parts! {
    Interpreter = "interpreter" in Fields in Memo in Glances in Repair in Search,
    Main = "main",
    Tree = "tree",
    Fields = "fields" in Tree,
    Views = "views" in Fields,
    Values = "values",
    Utf8 = "utf8",
    Prefix = "prefix",
    Stream = "stream" in Prefix,
    Lexer = "lexer" in Utf8,
    Blocks = "blocks" in Lexer,
    Marks = "marks" in Lexer,
    Keywords = "keywords" in Lexer,
    BrokenTokens = "broken_tokens" in Lexer,
    Layout = "layout" in Lexer,
    LineEnds = "line_ends" in Layout,
    FStrings = "fstrings" in Layout,
    EndInTokens = "end_in_tokens" in Lexer,
    Nesting = "nesting" in Lexer,
    NotedComments = "noted_comments",
    Modes = "modes" in Lexer in NotedComments,
    Characters = "characters",
    Skipping = "skipping" in Characters,
    TextRules = "text_rules" in Characters,
    Mixed = "mixed" in TextRules in Lexer,
    Memo = "memo",
    SkipRules = "skip_rules" in TextRules in Memo in NotedComments,
    Glances = "glances" in Lexer,
    Seeds = "seeds" in Memo,
    Chains = "chains" in Memo in Tree,
    Aliases = "aliases",
    Lookaheads = "lookaheads",
    Labels = "labels" in Memo,
    TextStack = "text_stack" in Labels in Characters,
    Counts = "counts" in Labels,
    Predicates = "predicates" in Labels,
    InvalidRules = "invalid_rules" in Memo,
    ErrorRules = "error_rules" in Memo,
    Repair = "repair" in Utf8,
    Search = "search" in Memo,
    Complete = "complete",
}

pub(in crate::codegen) struct Parts(pub(super) Vec<Part>);

impl Parts {
    pub(in crate::codegen) fn needed(
        grammar: &Checked,
        plans: &Plans,
        tables: &Tables,
        has_marks: bool,
        has_main: bool,
    ) -> Self {
        let (lexer, functions, has_tree) = (&grammar.lexer, &tables.program.functions, !grammar.has_values());
        let (lexicon, has_text_rules) = (&lexer.tokens.lexicon, grammar.has_text_rules());
        let has_op = |is_wanted: fn(&Op) -> bool| functions.iter().any(|function| function.ops.iter().any(is_wanted));
        let guards_word = |terminal: &Terminal| matches!(&terminal.definition, Definition::Literal(literal) if ends_in_word(&literal.text));
        let is_glance = |step: &Step| matches!(step.kind, StepKind::Glance(..));
        let is_needed = |part: &Part| match part {
            Part::Interpreter => false,
            Part::Main => has_main,
            Part::Tree => has_tree,
            Part::Fields => has_tree && !grammar.fields.is_empty(),
            Part::Views => has_tree && grammar.views.is_some(),
            Part::Values => !has_tree,
            Part::Utf8 => grammar.settings.bytes.is_none(),
            Part::Prefix => grammar.settings.prefix_or_stream().is_some(),
            Part::Stream => grammar.settings.stream.is_some(),
            Part::Lexer => lexer.has_tokens(),
            Part::Blocks => !tables.plain.word_bytes.is_empty(),
            Part::Marks => has_marks,
            Part::Keywords => {
                !lexer.tokens.keywords.is_empty() || (lexer.has_tokens() && grammar.terminals.iter().any(guards_word))
            }
            Part::BrokenTokens => lexicon.has_idle_tokens || lexer.tokens.has_long_marks(),
            Part::Layout => lexicon.has_state,
            Part::LineEnds => !lexicon.line_enders.is_empty() || lexicon.nesting.contains(&BLOCK_OPENER),
            Part::FStrings => !lexicon.fstrings.is_empty(),
            Part::EndInTokens => lexicon.automaton.end_class.is_some(),
            Part::Nesting => !lexicon.automaton.nest_table.nests.is_empty(),
            Part::NotedComments => !lexicon.commands.is_empty() || !tables.skip_rules.is_empty(),
            Part::Modes => !lexicon.commands.is_empty(),
            Part::Characters => !lexer.has_tokens() || has_text_rules,
            Part::Skipping => lexer.patterns.skip.is_some(),
            Part::TextRules => has_text_rules,
            Part::Mixed => lexer.has_tokens() && has_text_rules,
            Part::Memo => plans.careful.backtracks,
            Part::SkipRules => !tables.skip_rules.is_empty(),
            Part::Glances => plans.fast.functions.iter().flat_map(Function::steps).any(is_glance),
            Part::Seeds => functions.iter().any(|function| function.cycle.is_some()),
            Part::Chains => has_tree && has_op(|op| matches!(op, Op::Memo(MemoOp::Chain))),
            Part::Aliases => functions.iter().any(|function| function.alias.is_some()),
            Part::Lookaheads => has_op(|op| matches!(op, Op::Look(_))),
            Part::Labels => has_op(|op| matches!(op, Op::Label(_) | Op::Stack(_))),
            Part::TextStack => has_op(|op| matches!(op, Op::Stack(_))),
            Part::Counts => has_op(|op| matches!(op, Op::Counted(_))),
            Part::Predicates => !tables.program.predicates.is_empty(),
            Part::InvalidRules => has_op(|op| matches!(op, Op::Invalid(_))),
            Part::ErrorRules => has_op(|op| matches!(op, Op::Error(_))),
            Part::Search => grammar.is_context_free(),
            Part::Complete => grammar.settings.complete.is_some(),
            Part::Repair => grammar.settings.recover.is_some(),
        };
        Parts(PARTS.iter().map(|known| known.0).filter(is_needed).collect())
    }

    pub(in crate::codegen) fn has(&self, part: Part) -> bool {
        self.0.contains(&part)
    }

    pub(super) fn has_named(&self, name: &str) -> bool {
        PARTS.iter().any(|known| known.1 == name && self.has(known.0))
    }
}
