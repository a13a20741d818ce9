//! Builds the tables that find comments in skipped text again.

use super::commands::Commands;
use super::dfa::Dfa;
use super::pattern::Pattern;
use super::patterner::Patterner;
use super::{nests, Request};
use crate::grammar::lexing::Outcome;
use crate::runtime::lex::automaton::NO_MATCH;
use crate::runtime::program::{CommentKinds, BLANK, FIRST_COMMENT};
use crate::support::sort::sorted_by;

/// What is skipped as a comment where there is no `@skip`.
pub(super) const HASH_COMMENT: &str = r"#[^\r\n]*";

/// The names are those of ANTLR's tokens, then those of the patterns, and then those of the rules.
pub(super) fn kinds(request: &Request<'_>, patterner: &Patterner<'_>, skips_hash_comments: bool) -> CommentKinds {
    let (skips, commands) = (request.skips, Commands::of(request.terminals));
    let mut names = Vec::from_iter(commands.comments.iter().map(|&id| request.terminals[id].name.clone()));
    // Each with what it accepts. On a tie the first wins.
    let mut patterns: Vec<(u16, Pattern)> = Vec::new();
    for (id, terminal) in request.terminals.iter().enumerate() {
        let lexing = terminal.lexing().filter(|lexing| !lexing.has_state());
        if lexing.is_some_and(|lexing| matches!(lexing.outcome, Outcome::Skipped | Outcome::Comment)) {
            let kind = commands.comment_number(id).map_or(BLANK, |number| FIRST_COMMENT + number);
            patterns.push((kind, patterner.token_rule(terminal)));
        }
    }
    if skips_hash_comments {
        patterns.push((FIRST_COMMENT + names.len() as u16, Pattern::builtin(HASH_COMMENT)));
        names.push("COMMENT".into());
    }
    for one in sorted_by(skips.iter().flat_map(|skips| &skips.patterns), |one| [usize::from(one.name.is_none()), 0, 0])
    {
        let kind = if one.name.is_some() { FIRST_COMMENT + names.len() as u16 } else { BLANK };
        patterns.push((kind, patterner.skipped(one, &mut Vec::new())));
        names.extend(one.name.clone());
    }
    names.extend(skips.iter().flat_map(|skips| &skips.rules).map(|rule| rule.1.clone()));
    if request.settings.keeps_skipped_text {
        for (kind, _) in patterns.iter_mut().filter(|pattern| pattern.0 == BLANK) {
            *kind = FIRST_COMMENT + names.len() as u16;
        }
        names.push(String::new());
    }
    if names.is_empty() || patterns.is_empty() {
        return CommentKinds { names, automaton: None };
    }
    let (kinds, patterns): (Vec<u16>, Vec<Pattern>) = patterns.into_iter().unzip();
    // The lexer has these patterns too, and has reported any fault in them.
    let automaton = Dfa::build(&patterns, &[(0..patterns.len()).collect()]).ok().and_then(|mut dfa| {
        let kind = |accepted: &Vec<usize>| accepted.iter().min().map_or(NO_MATCH, |&pattern| kinds[pattern]);
        let accepts: Vec<u16> = dfa.accepted.iter().map(kind).collect();
        dfa.nest_table = nests::table(&dfa, &patterns, &mut |pattern| (pattern, kinds[pattern]), BLANK).ok()?;
        Some(dfa.finish(&accepts).0)
    });
    CommentKinds { names, automaton }
}
