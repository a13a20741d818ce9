//! All that one parse of a text tells.

use std::ops::ControlFlow;

use super::grammar::Language;
use super::names::{Collector, Names};
use super::painter::{paint, Paint};
use super::spans::moved;
use crate::interpret::Limits;
use crate::runtime::input::DEFAULT_MAX_DEPTH;
use crate::runtime::report::error::{ParseError, MAX_ERRORS};
use crate::runtime::text::char_boundary;
use crate::runtime::tree::{OwnedTree, Tree};

#[derive(Default)]
pub(super) struct Analysis {
    pub(super) errors: Vec<ParseError>,
    /// A stream has none.
    pub(super) tree: Option<OwnedTree>,
    pub(super) paints: Vec<Paint>,
    pub(super) names: Names,
    /// In a stream, the places at which a record may start.
    pub(super) record_starts: Vec<usize>,
}

impl Analysis {
    pub(super) fn of(text: &str, language: &Language) -> Self {
        let (Language { grammar, interpreter, guide }, mut names) = (language, Collector::new());
        let (mut analysis, mut paints) = (Analysis::default(), Vec::new());
        let mut add = |tree: &Tree<'_>, offset: usize| {
            paints.extend(paint(tree, guide).into_iter().map(|it| Paint { span: moved(it.span, offset), ..it }));
            if guide.has_definitions {
                names.add(tree.root(), offset, guide);
            }
        };
        if grammar.settings.stream.is_some() {
            analysis.read_records(text, language, &mut add);
        } else {
            let (tree, errors) = interpreter.parse(grammar, text, DEFAULT_MAX_DEPTH, true);
            tree.iter().for_each(|tree| add(tree, 0));
            (analysis.tree, analysis.errors) = (tree.map(Tree::into_owned), errors);
        }
        Analysis { names: names.resolve(text, &paints), paints, ..analysis }
    }

    fn read_records(&mut self, text: &str, language: &Language, add: &mut dyn FnMut(&Tree<'_>, usize)) {
        language.interpreter.read_records(
            &language.grammar,
            text.as_bytes(),
            Limits::default(),
            &mut |record, offset| {
                let offset = offset as usize;
                self.record_starts.push(char_boundary(text, offset));
                match record {
                    // With `@bytes`, a record beyond ASCII is another text than the editor's.
                    Ok(tree) if text.get(offset..).is_some_and(|rest| rest.starts_with(tree.source())) => {
                        add(&tree, offset);
                        self.record_starts.extend(tree.source().ends_with('\n').then(|| offset + tree.source().len()));
                    }
                    Ok(_) => {}
                    Err((error, _)) => {
                        let [start, end] =
                            [error.span.start, error.span.end].map(|at| char_boundary(text, offset + at));
                        self.errors.push(ParseError { span: start..end, ..error });
                    }
                }
                if self.errors.len() < MAX_ERRORS {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            },
        );
    }
}
