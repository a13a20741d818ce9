//! Builds the tables that find comments in skipped text again.

use super::dfa::Dfa;
use super::pattern::Pattern;
use super::Request;
use crate::runtime::lex::automaton::NO_MATCH;
use crate::runtime::program::{CommentKinds, BLANK, FIRST_COMMENT};

/// What is skipped as a comment where there is no `@skip`.
pub(super) const HASH_COMMENT: &str = r"#[^\r\n]*";

/// The names are those of the patterns, and then those of the rules.
pub(super) fn kinds(request: &Request<'_>, skips_hash_comments: bool) -> CommentKinds {
    let (skips, mut patterns) = (request.skips, Vec::new());
    patterns.extend(skips_hash_comments.then(|| (Some("COMMENT"), Pattern::builtin(HASH_COMMENT))));
    for one in skips.iter().flat_map(|skips| &skips.patterns) {
        patterns.push((one.name.as_deref(), request.pattern(&one.text, one.span, &mut Vec::new())));
    }
    // On a tie the first pattern wins, and that should be one with a name.
    patterns = crate::support::sort::sorted_by(patterns, |pattern| [usize::from(pattern.0.is_none()), 0, 0]);
    let mut names: Vec<String> = patterns.iter().filter_map(|pattern| pattern.0.map(String::from)).collect();
    let named = names.len();
    names.extend(skips.iter().flat_map(|skips| &skips.rules).map(|rule| rule.1.clone()));
    if names.is_empty() || patterns.is_empty() {
        return CommentKinds { names, automaton: None };
    }
    let patterns: Vec<Pattern> = patterns.into_iter().map(|pattern| pattern.1).collect();
    // The lexer has these patterns too, and has reported any fault in them.
    let automaton = Dfa::build(&patterns, &[(0..patterns.len()).collect()]).ok().map(|dfa| {
        let kind = |accepted: &Vec<usize>| match accepted.iter().min() {
            None => NO_MATCH,
            Some(&pattern) if pattern < named => FIRST_COMMENT + pattern as u16,
            Some(_) => BLANK,
        };
        let accepts: Vec<u16> = dfa.accepted.iter().map(kind).collect();
        dfa.finish(&accepts).0
    });
    CommentKinds { names, automaton }
}
