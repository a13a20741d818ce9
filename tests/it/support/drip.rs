//! A reader that gives its bytes in pieces. Compiled parsers' tests include this file too.

use std::cell::Cell;
use std::io;

/// It takes turns with the `sizes`, of which 0 is an interruption.
pub struct Drip<'a> {
    pub bytes: &'a [u8],
    pub sizes: std::iter::Cycle<std::slice::Iter<'a, usize>>,
    pub sent: &'a Cell<usize>,
}

impl<'a> Drip<'a> {
    pub fn new(bytes: &'a [u8], sizes: &'a [usize], sent: &'a Cell<usize>) -> Self {
        Drip { bytes, sizes: sizes.iter().cycle(), sent }
    }
}

impl io::Read for Drip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = *self.sizes.next().unwrap();
        if size == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let size = size.min(buffer.len());
        let count = self.bytes.read(&mut buffer[..size])?;
        self.sent.set(self.sent.get() + count);
        Ok(count)
    }
}
