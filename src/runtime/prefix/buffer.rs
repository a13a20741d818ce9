//! The part of a stream that is read and not yet done with, and where that stands in the stream.
#![cfg(not(omit = "stream"))]

use core::mem;
use std::io;

use crate::runtime::input::MAX_INPUT;
use crate::runtime::report::lines::Place;
use crate::runtime::text::{append_decoded, char_boundary, line_end};
use crate::runtime::{OwnedStr, Str};

const READ_SIZE: usize = 64 << 10;

/// The bytes that are no text, with their offsets.
type Faults = Vec<(usize, u8)>;

/// How a stream's bytes become text.
pub(crate) struct Encoding {
    /// See `append_decoded`.
    pub(crate) append: fn(&[u8], bool, &mut OwnedStr, &mut Faults) -> usize,
    /// How many bytes of the stream a text stands for.
    pub(crate) size_of: fn(&Str) -> usize,
}

pub(crate) const AS_IT_IS: Encoding = Encoding { append: append_decoded, size_of: <Str>::len };

pub(crate) enum Supply {
    Open,
    Ended,
    /// The cause is there until it is reported.
    Failed(Option<io::Error>),
}

pub(crate) struct Buffer<R> {
    reader: R,
    encoding: Encoding,
    pub(crate) supply: Supply,
    /// It starts with so many bytes that are read but not yet decoded.
    read: (Vec<u8>, usize),
    text: OwnedStr,
    /// Those in `text`, and how many of them lie before `start`.
    faults: (Faults, usize),
    /// Where the rest starts in `text`, and in the stream.
    start: usize,
    pub(crate) offset: u64,
    /// Lines are counted up to here, which is no later than `start`.
    counted: Place,
}

impl<R: io::Read> Buffer<R> {
    pub(crate) fn new(reader: R, encoding: Encoding) -> Self {
        let (read, text, faults) = Default::default();
        Buffer {
            reader,
            encoding,
            supply: Supply::Open,
            read,
            text,
            faults,
            start: 0,
            offset: 0,
            counted: Place::FIRST,
        }
    }

    /// Reads once, and gives whether that was possible.
    pub(crate) fn read_more(&mut self) -> bool {
        if !matches!(self.supply, Supply::Open) {
            return false;
        }
        self.drop_what_is_passed();
        let (bytes, waiting) = &mut self.read;
        bytes.resize(READ_SIZE, 0);
        match self.reader.read(&mut bytes[*waiting..]) {
            Ok(0) => self.supply = Supply::Ended,
            Ok(count) => *waiting = waiting.saturating_add(count).min(READ_SIZE),
            Err(fault) if fault.kind() == io::ErrorKind::Interrupted => {}
            Err(fault) => self.supply = Supply::Failed(Some(fault)),
        }
        let is_last = matches!(self.supply, Supply::Ended);
        let taken = (self.encoding.append)(&bytes[..*waiting], is_last, &mut self.text, &mut self.faults.0);
        bytes.copy_within(taken..*waiting, 0);
        *waiting -= taken;
        true
    }

    /// Passes all before the first start of a line from `offset` on, which is at least 1.
    #[cold]
    pub(crate) fn pass_line(&mut self, offset: usize) {
        let mut from = (offset - 1).min(self.rest().len());
        loop {
            let end = line_end(self.rest(), from);
            match self.rest().as_bytes()[end..] {
                [b'\r', b'\n', ..] => return self.pass(end + 2),
                [b'\n', ..] | [b'\r', _, ..] => return self.pass(end + 1),
                _ => self.pass(end),
            }
            if !self.read_more() {
                return self.pass(self.rest().len());
            }
            from = 0;
        }
    }
}

impl<R> Buffer<R> {
    #[inline(always)]
    pub(crate) fn rest(&self) -> &Str {
        &self.text[self.start..]
    }

    #[inline(always)]
    pub(crate) fn pass(&mut self, length: usize) {
        self.offset += (self.encoding.size_of)(&self.rest()[..length]) as u64;
        self.start += length;
        while self.faults.0.get(self.faults.1).is_some_and(|fault| fault.0 < self.start) {
            self.faults.1 += 1;
        }
    }

    /// The first byte that is no text among the first `length` of the rest, with its offset there.
    #[inline(always)]
    pub(crate) fn fault_within(&self, length: usize) -> Option<(usize, u8)> {
        let &(at, byte) = self.faults.0.get(self.faults.1)?;
        (at - self.start < length).then_some((at - self.start, byte))
    }

    /// The place at which the rest starts, as the first of a text of its own.
    pub(crate) fn place(&self) -> Place {
        Place { offset: 0, ..self.place_at(self.start) }
    }

    /// Lines and columns stop growing where those of a record could overflow.
    fn place_at(&self, offset: usize) -> Place {
        let (place, most) = (self.counted.moved_to(&self.text, offset), u32::MAX - 2 * MAX_INPUT as u32);
        Place { line: place.line.min(most), column: place.column.min(most), ..place }
    }

    /// Counts the lines that are passed, so that `place` need not do it again. Whether a `\r` ends one is not known yet.
    pub(crate) fn count_lines(&mut self) {
        let is_after_return =
            self.start > self.counted.offset as usize && self.text.as_bytes()[self.start - 1] == b'\r';
        self.counted = self.place_at(self.start - usize::from(is_after_return));
    }

    /// One character stays, so that the next is not taken for a byte-order mark.
    fn drop_what_is_passed(&mut self) {
        self.count_lines();
        let length = char_boundary(&self.text, (self.counted.offset as usize).saturating_sub(1));
        if length > 0 {
            self.text.drain(..length);
            self.faults.0.drain(..mem::take(&mut self.faults.1));
            self.faults.0.iter_mut().for_each(|fault| fault.0 -= length);
            (self.start, self.counted.offset) = (self.start - length, self.counted.offset - length as u32);
        }
    }
}
