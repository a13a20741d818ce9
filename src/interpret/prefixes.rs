//! Prefixes and streams, in the interpreter.

use std::io::Read;
use std::marker::PhantomData;
use std::ops::ControlFlow;

use super::{run_job, FastProgram, Interpreter, Job, Parse, Sort, TracksReach};
use crate::check::Checked;
use crate::runtime::engine::{Engine, Method};
use crate::runtime::input::{Input, Pos, DEFAULT_MAX_DEPTH};
use crate::runtime::machine::Stop;
use crate::runtime::prefix::buffer::{Encoding, AS_IT_IS};
use crate::runtime::prefix::stream::{Stream, DEFAULT_MAX_RECORD};
use crate::runtime::prefix::{Matcher, Prefixes};
use crate::runtime::report::error::ParseError;
use crate::runtime::tree::builder::Builder;
use crate::runtime::tree::{IntoReading, Tree};

/// The interpreter reads text, so it takes the byte `NN` as the character U+00NN.
const BYTES_AS_CHARACTERS: Encoding = Encoding {
    append: |read, _, text, _| {
        text.extend(read.iter().map(|&byte| char::from(byte)));
        read.len()
    },
    size_of: |text| text.chars().count(),
};

/// A record, or an error with the text that its spans are in.
pub(crate) type Record<'a> = Result<Tree<'a>, (ParseError, &'a str)>;

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) max_depth: usize,
    pub(crate) max_record: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { max_depth: DEFAULT_MAX_DEPTH, max_record: DEFAULT_MAX_RECORD }
    }
}

impl Interpreter {
    /// `take` gets each record with its offset in the stream.
    pub(crate) fn read_records<R: Read>(
        &self,
        grammar: &Checked,
        reader: R,
        Limits { max_depth, max_record }: Limits,
        take: &mut dyn FnMut(Record<'_>, u64) -> ControlFlow<()>,
    ) {
        let parse = Parse { interpreter: self, entry: self.entries[0], grammar, source: "", max_depth, recover: false };
        let mut stream =
            Stream::new(reader, if grammar.settings.bytes.is_some() { BYTES_AS_CHARACTERS } else { AS_IT_IS });
        stream.set_max_record(max_record);
        run_job(grammar, ReadRecords { parse, stream, take });
    }
}

impl<'a> Parse<'a> {
    fn prefixes<'p, S: Sort>(&self, matcher: &'p FastProgram<'a, S>) -> Prefixes<'p, FastProgram<'a, S>> {
        let Parse { interpreter, grammar, max_depth, .. } = *self;
        Prefixes { matcher, language: interpreter.tables.language(grammar), entry: self.entry.careful, max_depth }
    }
}

pub(super) struct ParsePrefix<'p, 'a>(pub(super) &'p Parse<'a>);

impl<'a> Job for ParsePrefix<'_, 'a> {
    type Result = Result<Tree<'a>, ParseError>;

    fn run<S: Sort>(self) -> Self::Result {
        let Parse { interpreter, entry, source, .. } = *self.0;
        let matcher = FastProgram::<S>(interpreter, entry, PhantomData);
        let (input, builder) = self.0.prefixes(&matcher).parse_start_of(source)?;
        Ok(Tree::new(&source[..input.source().len()], &interpreter.tables.names, input.into_reading(), builder))
    }
}

struct ReadRecords<'a, R> {
    parse: Parse<'a>,
    stream: Stream<R>,
    take: &'a mut dyn FnMut(Record<'_>, u64) -> ControlFlow<()>,
}

impl<R: Read> Job for ReadRecords<'_, R> {
    type Result = ();

    fn run<S: Sort>(mut self) {
        let Parse { interpreter, entry, .. } = self.parse;
        let matcher = FastProgram::<S>(interpreter, entry, PhantomData);
        let prefixes = self.parse.prefixes(&matcher);
        // The tree is made anew from its parts, once the stream is free to say where it is.
        while let Some(record) = self.stream.next_with(&prefixes, |input, builder| Ok((input.into_reading(), builder)))
        {
            let text = self.stream.last_text();
            let record = record.map(|(read, builder)| Tree::new(text, &interpreter.tables.names, read, builder));
            if (self.take)(record.map_err(|error| (error, text)), self.stream.buffer.offset).is_break() {
                break;
            }
        }
    }
}

impl<S: Sort> Matcher for FastProgram<'_, S> {
    type Input<'a> = S::Input<'a>;
    type Output = Builder;

    fn method_for<'a>(_function: u32) -> Option<Method<'a, S::Input<'a>, Builder>> {
        None
    }

    fn quick_end<'a>(&'a self, engine: &mut Engine<'a, S::Input<'a>, Builder>, _entry: u32) -> Option<Pos> {
        match self.0.run_fast(self.1, engine, TracksReach) {
            Stop::Matched(end) => Some(end),
            _ => None,
        }
    }
}
