//! Makes NEWLINE, INDENT and DEDENT tokens by Python's rules.
#![cfg(not(omit = "layout"))]

use super::cutter::Cutter;
use super::lexeme::{Lexeme, BAD_DEDENT, DEDENT, INDENT, LINE_END, NEWLINE};
use super::runs::skip_copies;
use crate::runtime::as_constant;

const TAB_STOP: usize = 8;

/// All that the tokens after a place depend on, beyond the text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Layout {
    /// Where the current line starts, until its first token is seen.
    /// With `@newline_after`, it is set for as long as a line end does not count.
    pub(crate) fresh_line: Option<u32>,
    pub(crate) open_brackets: i32,
    /// For each open bracket in which line ends count again, how many others were open around it; in `Stacks`.
    #[cfg(not(omit = "line_ends"))]
    pub(crate) hidden_brackets: u32,
    /// The widths of the open blocks, in `Stacks`.
    levels: u32,
    /// The width of the last bad dedent, so that its block is one error and not one per line.
    misfit: u32,
    /// The open f-strings and their fields, in `Stacks`.
    #[cfg(not(omit = "fstrings"))]
    pub(crate) fstrings: u32,
    /// There is no layout in the rules that a scannerless rule calls.
    pub(crate) is_off: bool,
}

impl Layout {
    pub(crate) fn at_line_start(offset: usize) -> Self {
        Layout { fresh_line: Some(offset as u32), ..Layout::default() }
    }

    pub(crate) fn off() -> Self {
        Layout { is_off: true, ..Layout::default() }
    }

    /// A test that seldom holds costs each token less than a `max` would.
    #[cold]
    #[inline(never)]
    fn ignore_stray_closer(&mut self) {
        self.open_brackets = 0;
    }
}

/// Stacks of numbers, each of which is known by one number. Equal stacks have the same, and the empty one has 0.
pub(crate) struct Stacks(Vec<StackTop>);

#[derive(Clone, Copy, Default)]
struct StackTop {
    value: u32,
    below: u32,
    /// A stack that is one higher than this, and the next that has the same `below`.
    above: u32,
    sibling: u32,
}

impl Default for Stacks {
    fn default() -> Self {
        Stacks(vec![StackTop::default()])
    }
}

impl Stacks {
    pub(crate) fn with(&mut self, below: u32, value: u32) -> u32 {
        let sibling = self.0[below as usize].above;
        let mut stack = sibling;
        while stack != 0 && self.top(stack) != value {
            stack = self.0[stack as usize].sibling;
        }
        if stack == 0 {
            stack = self.0.len() as u32;
            self.0.push(StackTop { value, below, above: 0, sibling });
            self.0[below as usize].above = stack;
        }
        stack
    }

    #[inline(always)]
    pub(crate) fn top(&self, stack: u32) -> u32 {
        self.0[stack as usize].value
    }

    pub(crate) fn below(&self, stack: u32) -> u32 {
        self.0[stack as usize].below
    }
}

impl Cutter<'_> {
    /// Adds the layout that comes before a token, or that a line end is. Gives whether the token is still to be added.
    #[inline(always)]
    pub(crate) fn lay_out(&mut self, kind: u16, start: usize, end: usize, lexemes: &mut Vec<Lexeme>) -> bool {
        let (lexicon, layout) = (as_constant(self.lexicon), &mut self.layout);
        if kind == LINE_END || Some(kind) == lexicon.own_newline {
            let counts = layout.open_brackets == 0 && !layout.is_off;
            if kind != LINE_END {
                self.note_layout(lexemes);
                lexemes.push(Lexeme::new(kind, start, end));
            } else if lexicon.newlines && counts && layout.fresh_line.is_none() {
                lexemes.push(Lexeme::new(NEWLINE, start, end));
            }
            self.layout.fresh_line = counts.then_some(end as u32);
            return false;
        }
        if let Some(line_start) = layout.fresh_line {
            layout.fresh_line = None;
            if lexicon.indents {
                self.indent(line_start as usize, start, lexemes);
            }
        }
        self.note_layout(lexemes);
        self.layout.open_brackets += i32::from(lexicon.nesting[kind as usize]);
        self.switch_line_ends(lexicon.nesting[kind as usize]);
        if self.layout.open_brackets < 0 {
            self.layout.ignore_stray_closer();
        }
        true
    }

    /// Call just before a token is added.
    #[inline(always)]
    pub(crate) fn note_layout(&mut self, lexemes: &[Lexeme]) {
        #[cfg(not(omit = "mixed"))]
        if let Some(layouts) = &mut self.layouts {
            layouts.resize(lexemes.len() + 1, self.layout);
        }
    }

    pub(crate) fn close_layout(&mut self, lexemes: &mut Vec<Lexeme>) {
        let end = self.source.len();
        if self.lexicon.newlines && self.layout.fresh_line.is_none() && !self.layout.is_off {
            lexemes.push(Lexeme::new(NEWLINE, end, end));
        }
        self.indent(end, end, lexemes);
    }

    /// Call before the first token of a line, which is at `start`.
    #[inline(always)]
    fn indent(&mut self, line_start: usize, start: usize, lexemes: &mut Vec<Lexeme>) {
        let text = self.source.as_bytes();
        let is_all_spaces = skip_copies(text, line_start, b' ') == start;
        let width = if is_all_spaces { start - line_start } else { indentation(&text[line_start..start]) };
        if width as u32 != self.stacks.top(self.layout.levels) {
            self.change_level(width as u32, start, lexemes);
        }
    }

    fn change_level(&mut self, width: u32, start: usize, lexemes: &mut Vec<Lexeme>) {
        let (stacks, layout) = (&mut self.stacks, &mut self.layout);
        if width > stacks.top(layout.levels) {
            layout.levels = stacks.with(layout.levels, width);
            return lexemes.push(Lexeme::new(INDENT, start, start));
        }
        // A block ends with its last token, not after the comments that follow it.
        let block_end = lexemes.last().map_or(start, |lexeme| lexeme.end as usize);
        while layout.levels != 0 && width <= stacks.top(stacks.below(layout.levels)) {
            (layout.levels, layout.misfit) = (stacks.below(layout.levels), 0);
            lexemes.push(Lexeme::new(DEDENT, block_end, block_end));
        }
        if width != stacks.top(layout.levels) && width != layout.misfit {
            layout.misfit = width;
            lexemes.push(Lexeme::new(BAD_DEDENT, start, start));
        }
    }
}

/// As in Python, a backslash in the first column leaves the indentation to the line that it joins.
fn indentation(mut line: &[u8]) -> usize {
    let mut width = 0;
    loop {
        (width, line) = match line {
            [b' ', rest @ ..] => (width + 1, rest),
            [b'\t', rest @ ..] => ((width / TAB_STOP + 1) * TAB_STOP, rest),
            [b'\x0c', rest @ ..] => (0, rest),
            [b'\\', b'\r', b'\n', rest @ ..] | [b'\\', b'\r' | b'\n', rest @ ..] if width == 0 => (0, rest),
            _ => return width,
        };
    }
}
