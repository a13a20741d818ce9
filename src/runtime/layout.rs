//! Makes INDENT and DEDENT tokens by Python's rules.

use super::lexeme::Lexeme;
use super::lexeme::BAD_DEDENT;
use super::lexeme::DEDENT;
use super::lexeme::INDENT;
use super::runs::skip_while;

const TAB_STOP: usize = 8;

#[derive(Default)]
pub(crate) struct Indents {
    level: usize,
    outer_levels: Vec<usize>,
    /// The width of the last bad dedent, so that its block is one error and not one per line.
    misfit: Option<usize>,
}

impl Indents {
    /// Call before the first token of a line, which is at `start`.
    #[inline(always)]
    pub(crate) fn line(&mut self, text: &[u8], line_start: usize, start: usize, tokens: &mut Vec<Lexeme>) {
        let is_all_spaces = skip_while(text, line_start, [(b' ', b' ')]) == start;
        let width = if is_all_spaces { start - line_start } else { indentation(&text[line_start..start]) };
        if width != self.level {
            self.change_level(width, start, tokens);
        }
    }

    fn change_level(&mut self, width: usize, start: usize, tokens: &mut Vec<Lexeme>) {
        if width > self.level {
            self.outer_levels.push(std::mem::replace(&mut self.level, width));
            return tokens.push(Lexeme::new(INDENT, start, start));
        }
        // A block ends with its last token, not after the comments that follow it.
        let block_end = tokens.last().map_or(start, |token| token.end as usize);
        while let Some(&outer) = self.outer_levels.last().filter(|&&outer| width <= outer) {
            self.outer_levels.pop();
            (self.level, self.misfit) = (outer, None);
            tokens.push(Lexeme::new(DEDENT, block_end, block_end));
        }
        if width != self.level && self.misfit.replace(width) != Some(width) {
            tokens.push(Lexeme::new(BAD_DEDENT, start, start));
        }
    }
}

fn indentation(line: &[u8]) -> usize {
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
