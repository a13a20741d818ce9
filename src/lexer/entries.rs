//! Gathers the patterns of the lexer's automaton.

use super::commands::Commands;
use super::comments::HASH_COMMENT;
use super::dfa::Dfa;
use super::kinds::Purpose;
use super::pattern::Pattern;
use super::patterner::Patterner;
use super::{builtin, keywords, Definition, Request, Terminal};
use crate::diagnostic::Diagnostic;
use crate::grammar::lexing::Outcome;
use crate::grammar::{Literal, TerminalId};
use crate::runtime::lex::terminals::BLOCK_OPENER;
use crate::source::Span;
use crate::support::sort::sorted_by;

/// The patterns, and what each is for.
pub(super) struct Entries<'a> {
    commands: &'a Commands<'a>,
    pub(super) patterns: Vec<Pattern>,
    pub(super) purposes: Vec<Purpose>,
    /// These are not yet among the patterns, since the keyword table may take them.
    pub(super) words: Vec<Word<'a>>,
}

/// A token of one text.
pub(super) struct Word<'a> {
    pub(super) purpose: Purpose,
    pub(super) literal: &'a Literal,
    pub(super) span: Span,
}

impl<'a> Entries<'a> {
    /// ANTLR's tokens in their own order, the grammar's patterns in the order of the text, then the built-in ones.
    pub(super) fn of_tokens(
        request: &Request<'a>,
        patterner: &Patterner<'_>,
        commands: &'a Commands<'a>,
        report: &mut Vec<Diagnostic>,
    ) -> Self {
        let Request { terminals, file_rank, .. } = *request;
        let has_fstrings = builtin_named(terminals, builtin::STRING_PARTS[0][0]).is_some();
        let order = sorted_by(0..terminals.len(), |&id| match &terminals[id] {
            terminal if terminal.lexing().is_some() => [0, 0, id],
            Terminal { definition, span, .. } => {
                [1 + usize::from(!definition.is_own_token()), file_rank(*span), span.start]
            }
        });
        let mut entries = Entries { commands, patterns: Vec::new(), purposes: Vec::new(), words: Vec::new() };
        for (rank, id) in order.into_iter().enumerate().filter(|&(_, id)| commands.mode_of(id).is_some()) {
            let (terminal @ Terminal { name, span, definition, .. }, purpose) =
                (&terminals[id], Purpose::Pattern(rank, id));
            let is_plain = terminal.lexing().is_none_or(|it| !it.has_state() && it.outcome == Outcome::Token);
            let pattern = match definition {
                Definition::Named(text) | Definition::Inline(text) => Pattern::parse(text, *span, report),
                Definition::TokenRule(Some(literal), _) if is_plain => {
                    entries.words.push(Word { purpose, literal, span: *span });
                    continue;
                }
                Definition::TokenRule(..) => patterner.token_rule(terminal),
                Definition::Builtin(builtin::STRING) if has_fstrings => {
                    Pattern { span: *span, ..Pattern::builtin(&builtin::string_without_f()) }
                }
                Definition::Builtin(text) => Pattern { span: *span, ..Pattern::builtin(text) },
                _ => continue,
            };
            report.extend(pattern.empty_error(&format!("the token `{name}`")).filter(|_| terminal.lexing().is_none()));
            entries.add(purpose, pattern);
            if *definition == Definition::Builtin(builtin::STRING) {
                entries.add(Purpose::Invalid, Pattern::builtin(builtin::UNCLOSED_STRING));
            }
        }
        entries
    }

    /// Gives whether `#` comments are skipped by default.
    pub(super) fn add_skipped(
        &mut self,
        literals: &[(TerminalId, &Literal)],
        request: &Request<'_>,
        patterner: &Patterner<'_>,
        has_layout: bool,
        report: &mut Vec<Diagnostic>,
    ) -> bool {
        if let Some(skips) = request.skips {
            skips.patterns.iter().for_each(|skipped| self.add(Purpose::Skip, patterner.skipped(skipped, report)));
            return false;
        }
        let starts_token = |c: char| {
            let mut texts = literals.iter().map(|pair| pair.1).chain(self.words.iter().map(|word| word.literal));
            texts.any(|literal| literal.text.starts_with(c)) || self.patterns.iter().any(|one| one.can_start_with(c))
        };
        let blanks = if has_layout { " \t\x0c" } else { " \t\x0c\r\n" };
        // A run of blanks must not swallow one that starts a token.
        let repeat = if blanks.chars().any(starts_token) { "" } else { "+" };
        let comment = (!starts_token('#')).then_some(HASH_COMMENT);
        for text in [&format!("[{blanks}]{repeat}"), r"\\(\r\n|\r|\n)"].into_iter().chain(comment) {
            self.add(Purpose::Skip, Pattern::builtin(text));
        }
        comment.is_some()
    }

    pub(super) fn add_layout(&mut self, request: &Request<'_>) {
        self.add(Purpose::LineEnd, Pattern::builtin(r"\r\n|\r|\n"));
        let sorts = request.settings.brackets.iter().zip([1, BLOCK_OPENER]).filter(|_| request.line_enders.is_none());
        for (&bracket, nesting) in sorts.flat_map(|(pairs, step)| pairs.iter().zip([step, -step].into_iter().cycle())) {
            self.add(Purpose::Bracket(nesting), Pattern::builtin(&regex_syntax::escape(&bracket.to_string())));
        }
    }

    /// Gives the words that go into the keyword table, each with the purposes of the patterns that match it too, and
    /// adds the others. `dfa` has the patterns so far.
    pub(super) fn add_words(&mut self, dfa: &Dfa, has_table: bool) -> Vec<(Word<'a>, Vec<Purpose>)> {
        let (words, mut hosted) = (std::mem::take(&mut self.words), Vec::new());
        let hosts = keywords::hosts(&Vec::from_iter(words.iter().map(|word| word.literal)), dfa);
        for (word, hosts) in words.into_iter().zip(hosts) {
            let hosts = self.purposes_of(hosts);
            if has_table && hosts.iter().min().is_some_and(|&host| self.is_plain_token(host)) {
                hosted.push((word, hosts));
            } else {
                self.add(word.purpose, Pattern::literal(word.literal, word.span));
            }
        }
        hosted
    }

    fn is_plain_token(&self, purpose: Purpose) -> bool {
        let Purpose::Pattern(_, id) = purpose else { return false };
        let effect = self.commands.effect(id);
        effect.token.is_some() && effect.command.is_plain()
    }

    /// NAME and STRING exist by default. If no rule can take them and no other token starts like them, all they do is
    /// make an error, and their large tables can go. Gives whether they did.
    pub(super) fn drop_idle_tokens(&mut self, literals: &[(TerminalId, &Literal)], request: &Request<'_>) -> bool {
        let terminals = request.terminals;
        let is_idle = |name: &str| builtin_named(terminals, name).filter(|&id| terminals[id].span == Span::default());
        let (Some(name), Some(string)) = (is_idle("NAME"), is_idle("STRING")) else { return false };
        let is_theirs = |purpose: &Purpose| {
            matches!(*purpose, Purpose::Pattern(_, id) if id == name || id == string) || *purpose == Purpose::Invalid
        };
        let is_mark = |c: char| c.is_ascii() && !c.is_ascii_alphabetic() && !matches!(c, '_' | '"' | '\'');
        let is_plain =
            |terminal: &Terminal| matches!(terminal.definition, Definition::Literal(_) | Definition::Builtin(_));
        let is_needed = request.takes_any_token
            || request.skips.is_some()
            || !terminals.iter().all(is_plain)
            || terminals.iter().any(|terminal| terminal.name.ends_with("STRING_START"))
            || !literals.iter().all(|(_, literal)| literal.text.starts_with(is_mark));
        if is_needed {
            return false;
        }
        let kept = self.purposes.drain(..).zip(self.patterns.drain(..)).filter(|(purpose, _)| !is_theirs(purpose));
        (self.purposes, self.patterns) = kept.unzip();
        true
    }

    /// The errors for the patterns that skip what layout needs.
    pub(super) fn skipped_line_ends(&self, dfa: &Dfa) -> Vec<Diagnostic> {
        let accepted =
            |text: &str| &dfa.accepted[usize::from(text.chars().fold(dfa.starts[0], |state, c| dfa.next(state, c)))];
        let skipping =
            accepted("\n").iter().chain(accepted("\r\n")).filter(|&&pattern| self.purposes[pattern] == Purpose::Skip);
        let error = |&pattern: &usize| {
            Diagnostic::error(
                self.patterns[pattern].span,
                "this skips line ends, which NEWLINE, INDENT and DEDENT need",
            )
            .hint(r"skip blanks only, as in `@skip /[ \t]+/`; blank lines and line ends in brackets are skipped anyway")
        };
        skipping.map(error).collect()
    }

    /// It has a start state for each mode.
    pub(super) fn automaton(&self) -> Result<Dfa, Diagnostic> {
        let mut groups = vec![Vec::new(); self.commands.mode_count()];
        for (pattern, purpose) in self.purposes.iter().enumerate() {
            let mode = if let &Purpose::Pattern(_, id) = purpose { self.commands.mode_of(id) } else { None };
            groups[mode.unwrap_or(0)].push(pattern);
        }
        Dfa::build(&self.patterns, &groups)
    }

    pub(super) fn purposes_of(&self, patterns: &[usize]) -> Vec<Purpose> {
        patterns.iter().map(|&pattern| self.purposes[pattern]).collect()
    }

    fn add(&mut self, purpose: Purpose, pattern: Pattern) {
        self.purposes.push(purpose);
        self.patterns.push(pattern);
    }
}

pub(super) fn builtin_named(terminals: &[Terminal], name: &str) -> Option<TerminalId> {
    let is_builtin =
        |terminal: &Terminal| matches!(terminal.definition, Definition::Builtin(_) | Definition::StringPart);
    terminals.iter().position(|terminal| terminal.name == name && is_builtin(terminal))
}
