//! Finds the lines that open a string or a comment and do not close it.
//!
//! After such a line the tokens are all wrong, so this goes by the characters of each line alone.

use core::ops::Range;

use crate::runtime::program::Quote;
use crate::runtime::text::{is_quote, line_end};

pub(crate) struct OpenQuote {
    /// Its index among the grammar's quotes.
    pub(crate) quote: usize,
    pub(crate) opener: Range<usize>,
    pub(crate) line_end: usize,
}

pub(crate) struct OpenQuotes {
    /// In order. A comment counts only if it also runs into the next one, or into the end.
    pub(crate) all: Vec<OpenQuote>,
    /// The quotes that may span lines, and that are open on an odd number of them.
    odd: Vec<usize>,
}

impl OpenQuotes {
    pub(crate) fn of(source: &str, quotes: &[Quote]) -> Self {
        let all = open_quotes(source, quotes);
        let is_odd = |&quote: &usize| all.iter().filter(|open| open.quote == quote).count() % 2 == 1;
        OpenQuotes { odd: (0..quotes.len()).filter(|&quote| quotes[quote].spans_lines).filter(is_odd).collect(), all }
    }

    /// Whether the token `half` may be missing or stray on the line that has this part.
    pub(crate) fn may_lack(&self, half: &str, part: Range<usize>, quotes: &[Quote]) -> bool {
        let first = self.all.partition_point(|open| open.line_end < part.start);
        let on_line = self.all[first..].iter().take_while(|open| open.line_end <= part.end).map(|open| open.quote);
        on_line.chain(self.odd.iter().copied()).any(|quote| half.ends_with(&quotes[quote].opener[..]))
    }
}

/// The token that opens or closes a string by itself, such as `"` or `f'''`, if an odd number of these do.
pub(crate) fn lone_quote<'t>(tokens: impl Iterator<Item = &'t str>) -> Option<&'t str> {
    let is_half = |text: &&str| {
        let quotes = text.trim_start_matches(|c| !is_quote(c));
        quotes.len() % 2 == 1 && quotes.bytes().all(|byte| byte == quotes.as_bytes()[0])
    };
    let mut halves = tokens.filter(|text| text.len() < 8).filter(is_half);
    halves.next().filter(|_| halves.count() % 2 == 0)
}

fn open_quotes(source: &str, quotes: &[Quote]) -> Vec<OpenQuote> {
    let mut is_first_byte = [false; 256];
    quotes.iter().for_each(|quote| is_first_byte[usize::from(quote.opener.as_bytes()[0])] = true);
    let (text, mut found, mut comments) = (source.as_bytes(), Vec::new(), Vec::from_iter(quotes.iter().map(|_| None)));
    let runs_into = |open: &OpenQuote, end: usize| {
        source.get(open.line_end..end).is_some_and(|rest| !rest.contains(&quotes[open.quote].closer[..]))
    };
    // For each quote, the end of the last line that is known to have no closer left.
    let (mut at, mut hopeless) = (0, vec![0; quotes.len()]);
    while let Some(length) = text[at..].iter().position(|&byte| is_first_byte[usize::from(byte)]) {
        let start = at + length;
        at = start + 1;
        let Some(quote) = quotes.iter().position(|quote| source[start..].starts_with(&quote.opener[..])) else {
            continue;
        };
        let Quote { opener, closer, .. } = &quotes[quote];
        at = start + opener.len();
        if start < hopeless[quote] {
            continue;
        }
        let is_comment = opener != closer;
        if is_comment {
            found.extend(comments[quote].take().filter(|open| runs_into(open, start)));
        }
        match end_of_quoted(text, at, closer.as_bytes(), false) {
            Some(end) => at = end,
            None => {
                hopeless[quote] = line_end(source, at);
                let open = Some(OpenQuote { quote, opener: start..at, line_end: hopeless[quote] });
                if is_comment {
                    comments[quote] = open;
                } else {
                    found.extend(open);
                }
            }
        }
    }
    found.extend(comments.into_iter().flatten().filter(|open| runs_into(open, source.len())));
    found.sort_by_key(|open| open.opener.start);
    found
}

/// The end of the first `closer` from `at` on that no backslash escapes.
pub(crate) fn end_of_quoted(text: &[u8], mut at: usize, closer: &[u8], spans_lines: bool) -> Option<usize> {
    loop {
        match *text.get(at)? {
            b'\n' | b'\r' if !spans_lines => return None,
            byte if byte == closer[0] && text[at..].starts_with(closer) => return Some(at + closer.len()),
            b'\\' if !matches!(text.get(at + 1), Some(b'\n' | b'\r')) => at += 2,
            _ => at += 1,
        }
    }
}
