//! Keeps the search from going on twice from one op of a call at one place.

use core::mem;

use super::limits::room_of;
use super::stacks::Thread;
use super::table::NO_CALL;
use super::Searcher;
use crate::runtime::input::Input;
use crate::runtime::machine::Observer;
use crate::runtime::output::Output;

/// That of a call in the table starts with 0.
type StateKey = [u32; 4];

/// A hash table. Its cells lie in the order of their making, so those that the search is using are close together.
#[derive(Default)]
pub(crate) struct StateMap {
    /// The last cell of each bucket, plus one. The length is 0 or a power of two.
    last_cells: Vec<u32>,
    cells: Vec<StateCell>,
    serials: u32,
}

struct StateCell {
    key: StateKey,
    bits: u32,
    /// The cell before this one in its bucket, plus one.
    previous_cell: u32,
}

impl StateMap {
    /// A new one holds 0.
    #[inline]
    pub(crate) fn cell_for(&mut self, key: StateKey) -> &mut u32 {
        if 2 * self.cells.len() >= self.last_cells.len() {
            self.add_buckets();
        }
        let bucket = self.bucket_of(key);
        let mut link = self.last_cells[bucket] as usize;
        while link != 0 && self.cells[link - 1].key != key {
            link = self.cells[link - 1].previous_cell as usize;
        }
        if link == 0 {
            link = self.cells.len() + 1;
            let previous_cell = mem::replace(&mut self.last_cells[bucket], link as u32);
            self.cells.push(StateCell { key, bits: 0, previous_cell });
        }
        &mut self.cells[link - 1].bits
    }

    /// The last part of a key counts up as the search goes on, so its neighbours get buckets side by side.
    #[inline]
    fn bucket_of(&self, [first, second, third, last]: StateKey) -> usize {
        let mix = |hash: u64, part: &u32| (hash.rotate_left(26) ^ u64::from(*part)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = [first, second, third, last / 64].iter().fold(0, mix) >> 32;
        (hash + u64::from(last % 64)) as usize & (self.last_cells.len() - 1)
    }

    #[cold]
    fn add_buckets(&mut self) {
        self.last_cells = vec![0; (2 * self.last_cells.len()).max(64)];
        for index in 0..self.cells.len() {
            let bucket = self.bucket_of(self.cells[index].key);
            self.cells[index].previous_cell = mem::replace(&mut self.last_cells[bucket], index as u32 + 1);
        }
    }

    /// The buckets double when the cells do, and for a moment the old ones are there too.
    pub(crate) fn room(&self) -> usize {
        room_of(&self.cells) * 3 / 2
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
        let positions = self.states.cell_for([1 + at.pos / 32, point, binding, call.serial]);
        let before = *positions;
        *positions |= 1 << (at.pos % 32);
        *positions != before
    }
}
