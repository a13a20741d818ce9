//! The parts of the runtime that a parser can do without, and which grammars need each.

use crate::check::Checked;
use crate::grammar::ends_in_word;
use crate::lexer::{Definition, Terminal};
use crate::plan::assemble::tables::Tables;
use crate::plan::model::{Function, Step, StepKind};
use crate::plan::Plans;
use crate::runtime::keywords::SHORT_KEYWORD;
use crate::runtime::program::Op;

/// Its name in `#[cfg(not(omit = "…"))]`.
pub(in crate::codegen) type Part = &'static str;

#[derive(Clone)]
pub(in crate::codegen) struct Parts(Vec<(Part, bool)>);

impl Parts {
    pub(in crate::codegen) fn needed(
        grammar: &Checked,
        plans: &Plans,
        tables: &Tables,
        has_values: bool,
        has_main: bool,
    ) -> Self {
        let (lexer, functions) = (&grammar.lexer, &tables.program.functions);
        let (lexicon, has_text_rules) = (&lexer.tokens.lexicon, grammar.has_text_rules());
        let has_op = |is_wanted: fn(&Op) -> bool| functions.iter().any(|function| function.ops.iter().any(is_wanted));
        let guards_word = |terminal: &Terminal| matches!(&terminal.definition, Definition::Literal(literal) if ends_in_word(&literal.text));
        let is_glance = |step: &Step| matches!(step.kind, StepKind::Glance(..));
        let (is_mixed, has_error_rules) =
            (lexer.has_tokens() && has_text_rules, has_op(|op| matches!(op, Op::Error(_))));
        Parts(vec![
            ("interpreter", false),
            ("main", has_main),
            ("tree", !has_values),
            ("fields", !has_values && !grammar.fields.is_empty()),
            ("views", !has_values && grammar.views.is_some()),
            ("values", has_values),
            ("action_errors", false),
            ("lexer", lexer.has_tokens()),
            ("blocks", !tables.plain.word_bytes.is_empty()),
            ("continuations", !tables.plain.blanks.continuations.is_empty()),
            ("marks", false),
            ("keywords", !lexer.tokens.keywords.is_empty()),
            ("long_keywords", lexer.tokens.keywords.iter().any(|(keyword, _)| keyword.text.len() > SHORT_KEYWORD)),
            ("word_ends", lexer.has_tokens() && grammar.terminals.iter().any(guards_word)),
            ("long_marks", lexer.tokens.has_long_marks()),
            ("idle_tokens", lexicon.has_idle_tokens),
            ("layout", lexicon.has_state),
            ("fstrings", !lexicon.fstrings.is_empty()),
            ("externs", !grammar.settings.externs.is_empty()),
            ("characters", !lexer.has_tokens() || has_text_rules),
            ("skipping", lexer.patterns.skip.is_some()),
            ("text_rules", has_text_rules),
            ("skip_rules", !tables.skip_rules.is_empty()),
            ("mixed", is_mixed),
            ("mixed_layout", is_mixed && lexicon.has_state),
            // The lexer is asked to stop before the end.
            ("stops", is_mixed || (has_error_rules && lexicon.has_state)),
            ("memo", plans.careful.backtracks),
            ("glances", plans.fast.functions.iter().flat_map(Function::steps).any(is_glance)),
            ("seeds", functions.iter().any(|function| function.cycle.is_some())),
            ("chains", has_op(|op| matches!(op, Op::Chain))),
            ("aliases", functions.iter().any(|function| function.alias.is_some())),
            ("token_choices", has_op(|op| matches!(op, Op::MatchOr(..)))),
            ("lookaheads", has_op(|op| matches!(op, Op::Not(_) | Op::Peeked(_)))),
            ("gaps", has_op(|op| matches!(op, Op::Gap(_)))),
            ("forced", has_op(|op| matches!(op, Op::Halt(_)))),
            ("labels", has_op(|op| matches!(op, Op::Label(_)))),
            ("predicates", !tables.program.predicates.is_empty()),
            ("invalid_rules", has_op(|op| matches!(op, Op::Invalid(_)))),
            ("error_rules", has_error_rules),
            ("repair", grammar.settings.recover.is_some()),
        ])
    }

    pub(in crate::codegen) fn set(&mut self, part: Part, is_needed: bool) {
        self.0.iter_mut().filter(|known| known.0 == part).for_each(|known| known.1 = is_needed);
    }

    pub(in crate::codegen) fn has(&self, part: &str) -> bool {
        debug_assert!(self.0.iter().any(|known| known.0 == part), "`{part}` is no part");
        self.0.iter().any(|known| known.0 == part && known.1)
    }
}
