//! What a parser writes to.

use super::input::Pos;

/// As the start of a record: that of the chain around it.
pub(crate) const CHAIN_START: Pos = u32::MAX as Pos;

/// A tree under construction, or the actions to run later.
pub(crate) trait Output {
    /// With room for an input of this size.
    fn with_capacity(size: usize) -> Self;
    /// How many records it holds, the abandoned ones too.
    fn record_count(&self) -> usize;
    fn mark(&self) -> usize;
    /// Forgets what was recorded after `mark`.
    fn rewind(&mut self, mark: usize);
    /// Records a match that holds everything after `mark`.
    fn record(&mut self, id: u32, alt: u16, mark: usize, start: Pos, end: Pos);
    /// Keeps what the match `start..end` recorded after `mark` for `replay`, whatever is rewound meanwhile.
    fn save(&mut self, mark: usize, start: Pos, end: Pos) -> u32;
    fn replay(&mut self, saved: u32);

    /// Closes a left-recursive match whose last rounds came from the memo. Those are shared with matches that
    /// start elsewhere, so their records start at `CHAIN_START` and hold nothing yet.
    fn close_chain(&mut self, _mark: usize, _start: Pos, _end: Pos) {}

    /// Like `record`, unless the match is just one other node.
    fn collapse(&mut self, id: u32, alt: u16, mark: usize, start: Pos, end: Pos) {
        self.record(id, alt, mark, start, end);
    }

    /// Records a token in place of everything after `mark`. The text that was skipped before it starts at `gap`.
    fn leaf(&mut self, _kind: u16, _mark: usize, _gap: Pos, _start: Pos, _end: Pos) {}

    /// Records what recovery passed over.
    fn skipped(&mut self, _mark: usize, _start: Pos, _end: Pos) {}

    /// Says that what a scannerless rule recorded after `mark` stands for `start..end` of its ordinary caller,
    /// which called it at `gap`.
    fn close_text(&mut self, _mark: usize, _gap: Pos, _start: Pos, _end: Pos) {}

    /// Says that what an ordinary rule recorded after `mark`, for a scannerless caller, covers `start..end`.
    fn close_tokens(&mut self, _mark: usize, _start: Pos, _end: Pos) {}

    /// Gives a field to the children that were recorded after `mark`, unless a label has named them.
    fn name_children(&mut self, _field: u16, _mark: usize) {}

    /// Records one of the lexer's tokens, with a field.
    fn named_leaf(&mut self, _kind: u16, _field: u16, _start: Pos, _end: Pos) {}

    /// Gives a field to the token that was recorded last.
    fn name_token(&mut self, _field: u16) {}

    /// Gives a field to the first child after `mark` that can have one.
    fn name_first(&mut self, _field: u16, _mark: usize) {}
}
