//! Reads records from a stream: one prefix after another, each as soon as no later byte could change it.
#![cfg(not(omit = "stream"))]

use core::mem;
use core::ops::Range;
use std::io;
use std::sync::Arc;

use super::buffer::{Buffer, Encoding, Supply};
use super::{Beyond, Matcher, Prefix, Prefixes, Verdict, Window, FIRST_CUT, LEAST_WINDOW, WINDOW_GROWTH};
use crate::runtime::input::MAX_INPUT;
use crate::runtime::report::error::{ErrorKind, ParseError};
use crate::runtime::report::failed_read::FailedRead;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::text::char_boundary;
use crate::runtime::Str;

pub(crate) const DEFAULT_MAX_RECORD: usize = 64 << 20;
/// Up to this length and so many reads, a record is tried again after each read. Skipped text before it is kept as long.
const EAGER_LENGTH: usize = 1 << 20;
const EAGER_READS: usize = 1_000;

pub(crate) struct Stream<R> {
    pub(crate) buffer: Buffer<R>,
    max_record: usize,
    last: Last,
    /// How much of the buffer the first attempt gets, and how long the match will probably be.
    window: usize,
    guess: usize,
}

/// What was given last. It is still at the start of the buffer's rest.
#[derive(Default)]
struct Last {
    length: usize,
    /// After an error: the next line from this offset on is where reading goes on.
    resumption: Option<usize>,
}

/// The work that has gone into one record, in bytes that were read.
#[derive(Default)]
struct Effort {
    reads: usize,
    latest: usize,
    total: usize,
}

impl Effort {
    /// Beyond the eager attempts, all together take time in proportion to the record.
    fn allows_attempt(&self, available: usize) -> bool {
        (self.reads <= EAGER_READS && self.latest <= EAGER_LENGTH) || self.total <= 2 * available
    }
}

impl<R> Stream<R> {
    pub(crate) fn set_max_record(&mut self, bytes: usize) {
        self.max_record = bytes.clamp(1, MAX_INPUT / 2);
    }

    /// The last record or, after an error, as much of it as leads to that.
    pub(crate) fn last_text(&self) -> &Str {
        &self.buffer.rest()[..self.last.length]
    }
}

impl<R: io::Read> Stream<R> {
    pub(crate) fn new(reader: R, encoding: Encoding) -> Self {
        let (buffer, last) = (Buffer::new(reader, encoding), Last::default());
        Stream { buffer, max_record: DEFAULT_MAX_RECORD, last, window: LEAST_WINDOW, guess: FIRST_CUT }
    }

    /// `finish` makes a tree or a value of a match.
    #[inline(always)]
    pub(crate) fn next_with<'t, M: Matcher, T>(
        &'t mut self,
        prefixes: &Prefixes<'t, M>,
        finish: impl FnOnce(M::Input<'t>, M::Output) -> Result<T, ParseError>,
    ) -> Option<Result<T, ParseError>> {
        match mem::take(&mut self.last) {
            Last { resumption: Some(offset), .. } => self.buffer.pass_line(offset),
            Last { length, .. } => self.buffer.pass(length),
        }
        let prefix = match self.prefix_at_hand(prefixes) {
            Some(prefix) => prefix,
            None => match self.next_prefix(prefixes)? {
                Ok(prefix) => prefix,
                Err(error) => return Some(Err(error)),
            },
        };
        let (text, length) = (self.buffer.rest(), prefix.length);
        self.last.length = length;
        (self.guess, self.window) = (length + 1, (self.window - self.window / 16).max(4 * length).max(LEAST_WINDOW));
        let (input, output) = prefixes.attach(text, prefix);
        Some(finish(input, output).map_err(|error| {
            self.last.resumption = Some(resumption(prefixes, &text[..length], error.span.start));
            ParseError { place: self.buffer.place().moved_to(text, error.span.start), ..error }
        }))
    }

    /// Most records are sound, and lie well inside what has been read.
    #[inline(always)]
    fn prefix_at_hand<M: Matcher>(&self, prefixes: &Prefixes<'_, M>) -> Option<Prefix<M::Output>> {
        let rest = self.buffer.rest();
        let text = &rest[..char_boundary(rest, self.window.min(self.max_record).min(EAGER_LENGTH))];
        if text.is_empty() || self.buffer.fault_within(text.len()).is_some() {
            return None;
        }
        prefixes.sure_match(text, self.guess)
    }

    /// What comes of a record depends on no window but those that end at a `bound`, and so not on the reads.
    #[inline(never)]
    fn next_prefix<M: Matcher>(&mut self, prefixes: &Prefixes<'_, M>) -> Option<Result<Prefix<M::Output>, ParseError>> {
        let (mut window, mut bound, mut effort) = (self.window, self.max_record.min(EAGER_LENGTH), Effort::default());
        loop {
            let (rest, length) = (self.buffer.rest(), window.min(bound));
            let beyond = match self.buffer.supply {
                Supply::Ended if length >= rest.len() => Beyond::Nothing,
                _ if length == bound && length < rest.len() => Beyond::Limit,
                _ => Beyond::More,
            };
            let text = &rest[..char_boundary(rest, length)];
            let verdict = match (text.is_empty(), beyond) {
                (true, Beyond::Nothing) => return None,
                (true, _) => Verdict::NeedsMore { matches: false, unread: 0 },
                (false, _) => prefixes.attempt(&Window { text, beyond, guess: self.guess, allows_empty: false }),
            };
            let (size, is_all_read) = (text.len(), length >= rest.len());
            match verdict {
                Verdict::Matched(prefix) if prefix.length > self.max_record => return Some(Err(self.too_long())),
                Verdict::Matched(prefix) => return Some(self.refuse_faults(prefix.length).map(|()| prefix)),
                Verdict::Failed(_) if beyond == Beyond::Nothing && prefixes.leading_gap(text).end == size => {
                    return self.refuse_faults(size).map(|()| self.buffer.pass(size)).err().map(Err);
                }
                Verdict::Failed(mistake) => return Some(Err(self.rejection(prefixes, size, *mistake))),
                Verdict::NeedsMore { matches, .. } if beyond == Beyond::Limit => {
                    match self.next_bound(prefixes, bound, matches) {
                        Ok(next) => bound = next,
                        Err(error) => return Some(Err(error)),
                    }
                }
                Verdict::NeedsMore { .. } if !is_all_read => window = window.saturating_mul(WINDOW_GROWTH),
                Verdict::NeedsMore { unread, .. } => {
                    effort.latest = size.saturating_sub(unread);
                    effort.total += effort.latest;
                    if !self.wait_for_more(&mut effort, bound) {
                        return self.failed_read().map(Err);
                    }
                }
            }
        }
    }

    /// Reads until another attempt is worth its time. Gives `false` if reading has already failed.
    #[inline(never)]
    fn wait_for_more(&mut self, effort: &mut Effort, bound: usize) -> bool {
        let (before, is_open) = (self.buffer.rest().len(), matches!(self.buffer.supply, Supply::Open));
        while self.buffer.read_more() {
            let available = self.buffer.rest().len();
            effort.reads += usize::from(available > before);
            if available > bound || (available > before && effort.allows_attempt(available)) {
                break;
            }
        }
        is_open
    }

    /// A record is undecided at `bound`. Skipped text before it can go, and a match may look as far again.
    #[cold]
    fn next_bound<M: Matcher>(
        &mut self,
        prefixes: &Prefixes<'_, M>,
        bound: usize,
        matches: bool,
    ) -> Result<usize, ParseError> {
        let text = &self.buffer.rest()[..char_boundary(self.buffer.rest(), bound)];
        let open = prefixes.leading_gap(text);
        let skipped = if text.as_bytes()[open.clone()].trim_ascii().is_empty() { open.end } else { open.start };
        if skipped > 0 {
            self.refuse_faults(skipped)?;
            self.buffer.pass(skipped);
            Ok(self.max_record.min(EAGER_LENGTH))
        } else if bound < self.max_record {
            Ok(self.max_record)
        } else if bound == self.max_record && matches {
            Ok(2 * bound)
        } else {
            Err(self.too_long())
        }
    }

    #[inline(always)]
    fn refuse_faults(&mut self, length: usize) -> Result<(), ParseError> {
        self.buffer.fault_within(length).map_or(Ok(()), |(at, byte)| Err(self.not_text(at, byte)))
    }

    #[cold]
    fn not_text(&mut self, at: usize, byte: u8) -> ParseError {
        self.error_at(
            at..at + 1,
            at + 1,
            ErrorKind::Input,
            format!("the stream is not valid UTF-8 (byte 0x{byte:02X})"),
        )
    }

    /// `size` is that of the window.
    #[cold]
    fn rejection<M: Matcher>(&mut self, prefixes: &Prefixes<'_, M>, size: usize, mistake: Mistake) -> ParseError {
        let Range { start, end } = mistake.span;
        if let Some((at, byte)) = self.buffer.fault_within(end.max(start + 1).min(size)) {
            return self.not_text(at, byte);
        }
        self.buffer.count_lines();
        let source = &self.buffer.rest()[..size];
        self.last = Last { length: end, resumption: Some(resumption(prefixes, source, start)) };
        mistake.worded_alone(source, self.buffer.place())
    }

    #[cold]
    fn too_long(&mut self) -> ParseError {
        let (place, limit) = (self.buffer.place(), self.max_record);
        let (at, record) =
            (char_boundary(self.buffer.rest(), limit), format!("line {}, column {}", place.line, place.column));
        let message = format!("the record that starts at {record} passes the limit of {limit} bytes (max_record)");
        self.error_at(at..at, at.max(1), ErrorKind::Limit, message)
    }

    #[cold]
    fn failed_read(&mut self) -> Option<ParseError> {
        let Supply::Failed(cause) = &mut self.buffer.supply else { return None };
        let (cause, end) = (cause.take()?, self.buffer.rest().len());
        let error = self.error_at(end..end, end + 1, ErrorKind::Input, format!("cannot read the stream: {cause}"));
        Some(ParseError { failed_read: Some(FailedRead(Arc::new(cause))), ..error })
    }

    fn error_at(&mut self, span: Range<usize>, resumption: usize, kind: ErrorKind, message: String) -> ParseError {
        self.buffer.count_lines();
        self.last = Last { length: span.end, resumption: Some(resumption) };
        ParseError::placed(kind, self.buffer.place().moved_to(self.buffer.rest(), span.start), span, message)
    }
}

/// The next line is to start after the record's first token does, and not before the error.
#[cold]
fn resumption<M: Matcher>(prefixes: &Prefixes<'_, M>, text: &Str, error: usize) -> usize {
    error.max(prefixes.leading_gap(text).end + 1)
}
