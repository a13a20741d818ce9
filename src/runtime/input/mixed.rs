//! The input as tokens and as characters, for a grammar with a lexer and scannerless rules.
//!
//! The tokens after such a rule's match depend on where it ends, so they are cut on demand, in runs. A run ends in a
//! `LINK`, whose `start` is the position that it leads to, or 0 until that is needed. If the run is the last one it
//! then just grows. A run starts after a lexeme whose `end` is its offset, so `span_of` works as on a plain list.
#![cfg(not(omit = "mixed"))]

use core::ops::Range;

use super::characters::{Characters, Scanned};
use super::tokens::Tokens;
use super::{byte_offset, Found, Input, Lexed, Pos, IN_TEXT};
use crate::runtime::lex::cutter::Cutter;
use crate::runtime::lex::layout::Layout;
use crate::runtime::lex::lexeme::{Lexeme, BAD_DEDENT, DEDENT, END, LINK, NEWLINE};
use crate::runtime::lex::terminals::Patterns;
use crate::runtime::program::Names;
use crate::runtime::text::bom_length;

/// A run stops at a multiple of a stride, so that runs from different places meet. The stride starts short, because
/// scannerless matches come in clusters, and doubles.
const STRIDES: (usize, usize) = (16, 4096);
/// The runs are listed for each block of this many bytes.
const RUN_BLOCK: usize = 256;

pub(crate) struct Mixed<'src> {
    pub(crate) tokens: Tokens<'src>,
    pub(crate) text: Characters<'src>,
    /// For each block, its last run plus one.
    blocks: Vec<u32>,
    runs: Vec<TokenRun>,
    stride: usize,
}

struct TokenRun {
    offset: u32,
    pos: u32,
    /// The run before it in its block, plus one.
    previous: u32,
    #[cfg(not(omit = "layout"))]
    layout: Layout,
}

impl<'src> Mixed<'src> {
    pub(crate) fn new(mut cutter: Cutter<'src>, names: &'src Names, patterns: &'src Patterns) -> Self {
        let source = cutter.source;
        cutter.layouts = cutter.lexicon.has_state.then(Vec::new);
        // The tree is sized by this, before any token is cut.
        cutter.lexemes.reserve_exact(source.len().min(1 << 24) / 4);
        let (tokens, text) = (Tokens::of(cutter, names), Characters::new(source, patterns));
        Mixed { tokens, text, blocks: vec![0; source.len() / RUN_BLOCK + 1], runs: Vec::new(), stride: STRIDES.0 }
    }

    /// The position of the first token after `offset`, with the cutter's layout as it is. With `grows`, the last
    /// lexeme is a `LINK` to there.
    fn position_at(&mut self, offset: usize, grows: bool) -> Pos {
        let cutter = &mut self.tokens.cutter;
        let mut link = self.blocks[offset / RUN_BLOCK];
        while let Some(run) = self.runs.get((link as usize).wrapping_sub(1)) {
            let mut is_same = run.offset as usize == offset;
            #[cfg(not(omit = "layout"))]
            {
                is_same &= cutter.layouts.is_none() || run.layout == cutter.layout;
            }
            if is_same {
                return run.pos as usize;
            }
            link = run.previous;
        }
        if grows {
            cutter.lexemes.pop();
            cutter.layouts.iter_mut().for_each(|layouts| layouts.truncate(cutter.lexemes.len()));
        } else {
            cutter.lexemes.push(Lexeme::new(LINK, 0, offset));
        }
        let pos = cutter.lexemes.len();
        self.runs.push(TokenRun {
            offset: offset as u32,
            pos: pos as u32,
            previous: self.blocks[offset / RUN_BLOCK],
            layout: cutter.layout,
        });
        self.blocks[offset / RUN_BLOCK] = self.runs.len() as u32;
        self.stride = if grows { (2 * self.stride).min(STRIDES.1) } else { STRIDES.0 };
        if let Some(end) = cutter.cut(offset, (offset | (self.stride - 1)) + 1) {
            #[cfg(not(omit = "layout"))]
            if let Some(layouts) = &mut cutter.layouts {
                layouts.resize(cutter.lexemes.len() + 1, cutter.layout);
            }
            cutter.lexemes.push(Lexeme::new(LINK, 0, end));
        }
        pos
    }

    #[cold]
    #[inline(never)]
    fn follow(&mut self, link: Pos) -> Pos {
        let Lexeme { start, end, .. } = self.lexemes()[link];
        if start != 0 {
            return start as usize;
        }
        self.take_layout_of(link);
        let pos = self.position_at(end as usize, link + 1 == self.lexemes().len());
        if pos != link {
            self.tokens.cutter.lexemes[link].start = pos as u32;
        }
        pos
    }

    #[cfg(not(omit = "layout"))]
    fn take_layout_of(&mut self, pos: Pos) {
        let cutter = &mut self.tokens.cutter;
        cutter.layout = cutter.layouts.as_ref().and_then(|layouts| layouts.get(pos).copied()).unwrap_or_default();
    }

    #[inline(always)]
    fn lexemes(&self) -> &[Lexeme] {
        &self.tokens.cutter.lexemes
    }
}

impl Lexed for Mixed<'_> {
    #[inline(always)]
    fn token_kind(&self, pos: Pos) -> u16 {
        self.tokens.token_kind(pos)
    }

    #[inline(always)]
    fn after(&mut self, pos: Pos) -> Pos {
        if self.token_kind(pos + 1) == LINK {
            return self.follow(pos + 1);
        }
        pos + 1
    }
}

impl<'src> Scanned<'src> for Mixed<'src> {
    #[inline(always)]
    fn characters(&mut self) -> &mut Characters<'src> {
        &mut self.text
    }
}

impl<'src> Input<'src> for Mixed<'src> {
    const IS_ONE_LIST: bool = false;

    fn source(&self) -> &'src str {
        self.text.source
    }

    fn size(&self) -> usize {
        self.text.source.len()
    }

    fn terminal_count(&self) -> usize {
        self.tokens.cutter.lexemes.capacity()
    }

    #[inline(always)]
    fn cut_tokens(&self) -> &[Lexeme] {
        self.lexemes()
    }

    fn origin(&mut self) -> Pos {
        let start = bom_length(self.source());
        self.tokens.cutter.layout = Layout::at_line_start(start);
        self.position_at(start, false)
    }

    #[inline(always)]
    fn symbol_at(&mut self, pos: Pos) -> u16 {
        if pos & IN_TEXT == 0 {
            self.token_kind(pos)
        } else {
            self.text.symbol_at(pos)
        }
    }

    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos> {
        if pos & IN_TEXT != 0 {
            return self.text.terminal(pos, terminal);
        }
        self.tokens.terminal(pos, terminal).map(|_| self.after(pos))
    }

    fn same_text(&mut self, mut pos: Pos, (start, end): (Pos, Pos)) -> Option<Pos> {
        if pos & IN_TEXT != 0 {
            return self.text.same_text(pos, (start, end));
        }
        // If a scannerless rule made the earlier match, its tokens may not end where it does.
        let (mut earlier, length) = (start, self.length_to(end));
        while earlier != end {
            if self.length_to(earlier) > length || !self.tokens.are_alike(earlier, pos) {
                return None;
            }
            (earlier, pos) = (self.advance(earlier)?, self.advance(pos)?);
        }
        Some(pos)
    }

    fn after_characters(&mut self, pos: Pos, count: usize) -> Result<Pos, Pos> {
        self.text.after_characters(pos, count)
    }

    fn at_end(&mut self, pos: Pos) -> bool {
        if pos & IN_TEXT == 0 {
            self.token_kind(pos) == END
        } else {
            self.text.at_end(pos)
        }
    }

    fn is_finished(&mut self, pos: Pos) -> bool {
        let rest = if self.token_kind(pos) == NEWLINE { self.after(pos) } else { pos };
        self.at_end(rest)
    }

    fn advance(&mut self, pos: Pos) -> Option<Pos> {
        if pos & IN_TEXT != 0 {
            return self.text.advance(pos);
        }
        (!self.at_end(pos)).then(|| self.after(pos))
    }

    #[inline(always)]
    fn span(&self, start: Pos, end: Pos) -> Range<usize> {
        if start & IN_TEXT == 0 {
            self.tokens.span(start, end)
        } else {
            byte_offset(start)..byte_offset(end)
        }
    }

    #[inline(always)]
    fn gap(&mut self, pos: Pos) -> Range<usize> {
        if pos < self.lexemes().len() {
            self.tokens.gap(pos)
        } else {
            byte_offset(pos)..byte_offset(pos)
        }
    }

    fn found(&mut self, pos: Pos, unclosed: Option<Range<usize>>) -> Found {
        if pos & IN_TEXT == 0 {
            self.tokens.describe(pos, unclosed)
        } else {
            self.text.found(pos, unclosed)
        }
    }

    fn take_end_met(&mut self) -> bool {
        self.text.take_end_met()
    }

    fn has_unfinished_token(&mut self, pos: Pos, wanted: impl IntoIterator<Item = u32>) -> bool {
        pos & IN_TEXT == 0 && self.tokens.is_unfinished(pos, wanted)
    }

    /// Layout comes before the token at the same offset.
    #[inline(always)]
    fn rank(&mut self, pos: Pos) -> usize {
        let Some(lexeme) = self.lexemes().get(pos) else { return 3 * byte_offset(pos) + 2 };
        #[cfg(not(omit = "layout"))]
        if (BAD_DEDENT..=DEDENT).contains(&lexeme.kind) {
            return 3 * lexeme.start as usize + usize::from(lexeme.kind != NEWLINE);
        }
        3 * lexeme.start as usize + 2
    }

    fn length_to(&mut self, end: Pos) -> usize {
        self.rank(end)
    }

    #[inline(always)]
    fn leaf_kind(&self, pos: Pos, terminal: u32) -> Option<u16> {
        self.text.leaf_kind(pos, terminal).filter(|_| pos & IN_TEXT != 0)
    }

    #[inline(always)]
    fn enter_text(&mut self, pos: Pos) -> Option<Pos> {
        let Lexeme { kind, start, .. } = self.lexemes()[pos];
        (!(BAD_DEDENT..=DEDENT).contains(&kind)).then_some(start as usize | IN_TEXT)
    }

    fn leave_text(&mut self, pos: Pos, end: Pos, is_listed: bool) -> Pos {
        let mut is_one_token = self.lexemes()[pos].end as usize == byte_offset(end);
        #[cfg(not(omit = "layout"))]
        {
            is_one_token &= self.tokens.cutter.layouts.is_none();
            self.take_layout_of(pos);
        }
        #[cfg(not(omit = "line_ends"))]
        self.tokens.cutter.note_last_rule(is_listed);
        if is_one_token {
            self.after(pos)
        } else {
            self.position_at(byte_offset(end), false)
        }
    }

    fn enter_tokens(&mut self, pos: Pos) -> Pos {
        self.tokens.cutter.layout = Layout::off();
        self.position_at(byte_offset(pos), false)
    }
}
