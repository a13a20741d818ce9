//! Hash tables for keys made of a few small numbers, where the standard hasher would take most of the time.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

pub(super) type Table<K, V> = HashMap<K, V, BuildHasherDefault<Mixer>>;

#[derive(Default)]
pub(super) struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    #[inline]
    fn write_u32(&mut self, number: u32) {
        self.0 = (self.0.rotate_left(29) ^ u64::from(number)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}

/// Clearing takes as long as the table is wide, so one that has grown far too wide is replaced.
pub(super) fn reset<K, V>(table: &mut Table<K, V>) {
    if table.capacity() > 1024 + 8 * table.len() {
        *table = Table::default();
    }
    table.clear();
}
