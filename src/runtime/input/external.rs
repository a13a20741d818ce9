//! Takes tokens from a lexer that the grammar did not make.
#![cfg(not(omit = "lexer"))]

use core::ops::Range;

use super::check_size;
use super::tokens::Tokens;
use crate::runtime::lex::automaton::{Scanner, INVALID};
use crate::runtime::lex::cutter::{scan_token, Cutter};
use crate::runtime::lex::lexeme::{Lexeme, END};
use crate::runtime::lex::terminals::Lexicon;
use crate::runtime::program::Names;
use crate::runtime::report::error::{ErrorKind, ParseError};

impl<'src> Tokens<'src> {
    pub(crate) fn imported(
        source: &'src str,
        lexicon: &'src Lexicon,
        names: &'src Names,
        lexemes: Vec<Lexeme>,
    ) -> Self {
        let mut tokens = Tokens::of(Cutter::new("", lexicon), names);
        (tokens.cutter.source, tokens.cutter.lexemes) = (source, lexemes);
        tokens.is_imported = true;
        tokens
    }
}

/// Checks the ranges, and looks up the grammar's literals by their text.
///
/// `overlaps` is sorted. It has the kind to use when a token of one kind spells a literal of
/// another; the tokens that the lexer only calls a literal have the kind `INVALID`.
pub(crate) fn import_tokens(
    source: &str,
    lexicon: &Lexicon,
    overlaps: &[((u16, u16), u16)],
    tokens: impl Iterator<Item = (u16, Range<usize>)>,
) -> Result<Vec<Lexeme>, ParseError> {
    check_size(source)?;
    let mut lexemes = Vec::new();
    let mut previous_end = 0;
    for (index, (kind, range)) in tokens.enumerate() {
        let Some(text) = source.get(range.clone()).filter(|_| range.start >= previous_end) else {
            let fault = range_fault(source, &range, previous_end);
            let message = format!("token {index} from the lexer has the range {range:?}, which {fault}");
            return Err(ParseError {
                kind: ErrorKind::Input,
                ..ParseError::at(source, previous_end..previous_end, message)
            });
        };
        let (spelled, length) = scan_token(text, 0, lexicon, &mut Scanner::default());
        let spelled = if length == text.len() { spelled } else { INVALID };
        let overlap = overlaps.binary_search_by_key(&(kind, spelled), |overlap| overlap.0);
        lexemes.push(Lexeme::new(overlap.map_or(kind, |at| overlaps[at].1), range.start, range.end));
        previous_end = range.end;
    }
    lexemes.push(Lexeme::new(END, source.len(), source.len()));
    Ok(lexemes)
}

fn range_fault(source: &str, range: &Range<usize>, previous_end: usize) -> &'static str {
    if range.start > range.end {
        "ends before it starts"
    } else if range.end > source.len() {
        "ends beyond the input"
    } else if range.start < previous_end {
        "starts before the previous token's end"
    } else {
        "splits a character"
    }
}
