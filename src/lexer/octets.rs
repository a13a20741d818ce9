//! With `@bytes`, the byte `NN` is the character U+00NN to the automaton. Patterns and literals are respelled so.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use super::pattern::ascii_cases;
use crate::grammar::Literal;

/// `hir` matches bytes.
pub(super) fn over_characters(hir: Hir) -> Hir {
    match hir.into_kind() {
        HirKind::Empty => Hir::empty(),
        HirKind::Look(look) => Hir::look(look),
        HirKind::Literal(literal) => Hir::concat(literal.0.iter().map(|&byte| class([(byte, byte)])).collect()),
        HirKind::Class(Class::Bytes(bytes)) => class(bytes.iter().map(|range| (range.start(), range.end()))),
        HirKind::Class(Class::Unicode(characters)) => {
            let sequences = characters.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            let spelled = sequences.map(|bytes| bytes.into_iter().map(|it| class([(it.start, it.end)])).collect());
            Hir::alternation(spelled.map(Hir::concat).collect())
        }
        HirKind::Repetition(repeat) => {
            Hir::repetition(Repetition { sub: Box::new(over_characters(*repeat.sub)), ..repeat })
        }
        HirKind::Capture(group) => over_characters(*group.sub),
        HirKind::Concat(parts) => Hir::concat(parts.into_iter().map(over_characters).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.into_iter().map(over_characters).collect()),
    }
}

/// The literal's characters stand for bytes already. Only ASCII letters have another case.
pub(super) fn of_literal(literal: &Literal) -> Hir {
    Hir::concat(
        literal.text.chars().map(|c| class(ascii_cases(c, literal.any_case).map(|c| (c as u8, c as u8)))).collect(),
    )
}

/// No input has a character after U+00FF. With those taken in, a class such as `[^\n]` treats all beyond ASCII alike,
/// which the automaton as code needs.
fn class(ranges: impl IntoIterator<Item = (u8, u8)>) -> Hir {
    let range = |(first, last): (u8, u8)| {
        ClassUnicodeRange::new(first.into(), if last == u8::MAX { char::MAX } else { last.into() })
    };
    Hir::class(Class::Unicode(ClassUnicode::new(ranges.into_iter().map(range))))
}
