//! Reads the text of one file into a `Grammar`.

mod abnf;
pub(crate) mod antlr;
pub(crate) mod code;
pub(crate) mod counts;
mod cursor;
pub(crate) mod escapes;
mod foreign_syntax;
mod gram;
mod json;
pub(crate) mod pest;
mod plain;
mod textbook;
mod token;

pub(crate) use abnf::link;
pub(crate) use textbook::characters::{bare_posix_set, posix_set, set_of};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Literal, Name, Rule};
use crate::notation::Notation;
use crate::source::{SourceFile, Span};

/// Reads as much as it can, and reports the rest. The file's extension picks the notation. A `.g4` file
/// has its meaning only with its parts, which `antlr::read_with_parts` reads too.
pub(crate) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let (notation, earlier) = (Notation::of(file), diagnostics.len());
    let mut imports = Vec::new();
    let rules = match notation {
        Notation::Gram => {
            let grammar = gram::read(file, diagnostics);
            if let Some(extension) = (diagnostics.len() > earlier).then(|| extension_of_tool(file)).flatten() {
                note_extension(extension, &mut diagnostics[earlier..]);
            }
            return grammar;
        }
        Notation::Json => json::read(file, diagnostics),
        Notation::Peg => {
            let mut reading = textbook::peg::read(file);
            imports.append(&mut reading.imports);
            reading.report(diagnostics)
        }
        Notation::Pest => return pest::read(file, diagnostics),
        Notation::Ebnf => textbook::ebnf::read(file).report(diagnostics),
        Notation::Abnf => abnf::read(file, diagnostics),
        Notation::Antlr => return Grammar { rules: antlr::rules(file, diagnostics), ..Grammar::default() },
    };
    if diagnostics[earlier..].iter().any(Diagnostic::is_error) {
        fitting_extension(file, notation).inspect(|extension| note_extension(extension, &mut diagnostics[earlier..]));
    }
    diagnostics.extend(rules.iter().filter(|rule| rule.is_invalid).map(plain::invalid_rule));
    match notation {
        Notation::Abnf => abnf::grammar(file, rules),
        Notation::Ebnf => textbook::ebnf::grammar(file, rules, diagnostics),
        _ => {
            let mut grammar = plain::scannerless(file, rules);
            grammar.directives.extend((!imports.is_empty()).then(|| plain::directive("import", imports, file)));
            grammar
        }
    }
}

/// Adds a note to the first error.
fn note_extension(extension: &str, diagnostics: &mut [Diagnostic]) {
    if let Some(first) = diagnostics.iter_mut().filter(|one| one.is_error()).min_by_key(|error| error.span.start) {
        let note = format!("the whole file makes sense in another notation; for that, end its name in {extension}");
        first.notes.push((first.span, note));
    }
}

/// A rule without a body, with the flags that its name asks for. Nothing else takes a rule's sort from its spelling.
pub(crate) fn rule_named(name: &str, span: Span) -> Rule {
    Rule {
        name: Name { text: name.to_string(), span },
        is_hidden: name.starts_with('_'),
        is_invalid: name.starts_with("invalid_"),
        mutes_invalid: name.ends_with("_without_invalid"),
        may_be_token: name.contains(char::is_uppercase) && !name.contains(char::is_lowercase),
        ..Rule::default()
    }
}

/// That of a notation in which a file has no fault, though it has some in its `own`.
fn fitting_extension(file: &SourceFile, own: Notation) -> Option<&'static str> {
    let mut faults = Vec::new();
    if !gram::read(file, &mut faults).rules.is_empty() && faults.is_empty() {
        Some(".gram")
    } else if matches!(own, Notation::Ebnf | Notation::Abnf) && textbook::peg::read(file).is_flawless() {
        Some(".peg")
    } else if matches!(own, Notation::Peg | Notation::Abnf) && textbook::ebnf::read(file).is_flawless() {
        Some(".ebnf")
    } else if matches!(own, Notation::Peg | Notation::Ebnf) && abnf::is_flawless(file) {
        Some(".abnf")
    } else {
        extension_of_tool(file)
    }
}

fn extension_of_tool(file: &SourceFile) -> Option<&'static str> {
    antlr::is_flawless(file).then_some(".g4").or_else(|| pest::is_flawless(file).then_some(".pest"))
}

/// For `@bytes`: the bytes of the literal at `span`, each as the character with its number.
pub(crate) fn literal_bytes(literal: &Literal, span: Span, file: &SourceFile) -> String {
    let in_gram = (Notation::of(file) == Notation::Gram).then(|| {
        let quoted = file.slice(span).trim_end_matches('i');
        let quotes = code::quote_length(quoted);
        escapes::unescape_bytes(quoted.get(quotes..quoted.len().checked_sub(quotes)?)?).ok()
    });
    in_gram.flatten().unwrap_or_else(|| literal.text.bytes().map(char::from).collect())
}
