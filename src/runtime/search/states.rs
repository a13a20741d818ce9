//! Keeps the search from going on twice from one op of a call at one place.

use super::limits::OPS_BETWEEN_CHECKS;
use super::stacks::Thread;
use super::table::NO_CALL;
use super::Searcher;
use crate::runtime::input::Input;
use crate::runtime::machine::Observer;
use crate::runtime::output::Output;

type StateKey = [u32; 4];

/// A hash table in which a value of 0 means that there is none.
#[derive(Default)]
pub(crate) struct StateMap {
    /// The length is 0 or a power of two.
    cells: Vec<(StateKey, u64)>,
    filled: usize,
    serials: u32,
}

impl StateMap {
    /// The caller must not leave a 0 there.
    #[inline]
    pub(crate) fn cell_for(&mut self, key: StateKey) -> &mut u64 {
        if 2 * self.filled >= self.cells.len() {
            self.double_cells();
        }
        let index = self.index_of_cell(key);
        self.filled += usize::from(self.cells[index].1 == 0);
        self.cells[index].0 = key;
        &mut self.cells[index].1
    }

    #[inline]
    fn index_of_cell(&self, key: StateKey) -> usize {
        let mix = |hash: u64, part: &u32| (hash.rotate_left(26) ^ u64::from(*part)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let (mut index, mask) = ((key.iter().fold(0, mix) >> 32) as usize, self.cells.len() - 1);
        while self.cells[index & mask].1 != 0 && self.cells[index & mask].0 != key {
            index += 1;
        }
        index & mask
    }

    #[cold]
    fn double_cells(&mut self) {
        let larger = vec![([0; 4], 0); (2 * self.cells.len()).max(64)];
        for cell in core::mem::replace(&mut self.cells, larger).into_iter().filter(|cell| cell.1 != 0) {
            let index = self.index_of_cell(cell.0);
            self.cells[index] = cell;
        }
    }

    /// While it doubles, the old cells are there too.
    pub(crate) fn room(&self) -> usize {
        let may_double = 2 * (self.filled + 2 * OPS_BETWEEN_CHECKS) >= self.cells.len();
        core::mem::size_of_val(&self.cells[..]) * if may_double { 3 } else { 1 }
    }
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    /// Whether the thread should go on with the op that it has just taken.
    #[inline(always)]
    pub(crate) fn is_new_state(&mut self, at: &Thread) -> bool {
        self.is_new_at(at, 2 * at.op, at.last_binding)
    }

    /// The same, between two rounds.
    #[inline(always)]
    pub(crate) fn is_new_round(&mut self, at: &Thread) -> bool {
        self.is_new_at(at, 2 * at.op + 1, at.last_binding)
    }

    /// The same at the end of its call, by whichever branch.
    #[inline(always)]
    pub(crate) fn is_new_end(&mut self, at: &Thread) -> bool {
        self.is_new_at(at, u32::MAX, 0)
    }

    /// A state beyond all others of its call is not filed, so it may pass twice.
    #[inline(always)]
    fn is_new_at(&mut self, at: &Thread, point: u32, binding: u32) -> bool {
        let call = &mut self.activations[at.activation as usize];
        if call.leader == NO_CALL {
            if call.serial == 0 && self.waiting.len() <= call.earlier_threads as usize {
                return true;
            }
            if call.tabled == NO_CALL && (at.pos, point) > call.frontier {
                call.frontier = (at.pos, point);
                return true;
            }
        }
        if call.serial == 0 {
            self.states.serials += 1;
            call.serial = self.states.serials;
        }
        let positions = self.states.cell_for([call.serial, point, binding, at.pos / 64]);
        let before = *positions;
        *positions |= 1 << (at.pos % 64);
        *positions != before
    }
}
