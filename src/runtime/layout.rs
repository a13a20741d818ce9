//! Makes NEWLINE, INDENT and DEDENT tokens by Python's rules.

use super::lexeme::Lexeme;
use super::lexeme::BAD_DEDENT;
use super::lexeme::DEDENT;
use super::lexeme::INDENT;
use super::lexeme::NEWLINE;

const TAB_STOP: usize = 8;

#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) makes_newlines: bool,
    pub(crate) makes_indents: bool,
    /// Where the current line starts, until its first token is seen.
    pub(crate) fresh_line: Option<usize>,
    pub(crate) open_brackets: usize,
    pub(crate) levels: Vec<usize>,
    /// The width of the last bad dedent, so that its block is one error and not one per line.
    pub(crate) misfit: Option<usize>,
}

impl Layout {
    /// Call before each token. `nesting` is 1 for an opening bracket and -1 for a closing one.
    #[inline(always)]
    pub(crate) fn token(&mut self, text: &[u8], start: usize, nesting: i8, tokens: &mut Vec<Lexeme>) {
        if let Some(line_start) = self.fresh_line {
            self.fresh_line = None;
            if self.makes_indents {
                self.indent(indentation(&text[line_start..start]), start, tokens);
            }
        }
        self.open_brackets = self.open_brackets.saturating_add_signed(isize::from(nesting));
    }

    #[inline(always)]
    pub(crate) fn line_end(&mut self, start: usize, end: usize, tokens: &mut Vec<Lexeme>) {
        if self.open_brackets == 0 {
            if self.makes_newlines && self.fresh_line.is_none() {
                tokens.push(Lexeme::new(NEWLINE, start, end));
            }
            self.fresh_line = Some(end);
        }
    }

    pub(crate) fn finish(&mut self, end: usize, tokens: &mut Vec<Lexeme>) {
        self.open_brackets = 0;
        self.line_end(end, end, tokens);
        self.indent(0, end, tokens);
    }

    fn indent(&mut self, width: usize, start: usize, tokens: &mut Vec<Lexeme>) {
        if width > self.levels.last().copied().unwrap_or(0) {
            self.levels.push(width);
            return tokens.push(Lexeme::new(INDENT, start, start));
        }
        // A block ends with its last token, not after the comments that follow it.
        let block_end = tokens.last().map_or(start, |token| token.end as usize);
        while width < self.levels.last().copied().unwrap_or(0) {
            if width > self.levels.iter().rev().nth(1).copied().unwrap_or(0) {
                if self.misfit.replace(width) != Some(width) {
                    tokens.push(Lexeme::new(BAD_DEDENT, start, start));
                }
                return;
            }
            self.levels.pop();
            tokens.push(Lexeme::new(DEDENT, block_end, block_end));
        }
        self.misfit = None;
    }
}

#[inline(always)]
fn indentation(line: &[u8]) -> usize {
    if line.iter().fold(true, |blank, &byte| blank & (byte == b' ')) {
        return line.len();
    }
    let mut width = 0;
    for byte in line {
        width = match byte {
            b' ' => width + 1,
            b'\t' => (width / TAB_STOP + 1) * TAB_STOP,
            b'\x0c' => 0,
            _ => break,
        };
    }
    width
}
