//! The notations that a file can be in, and advice that is worded for each.

use crate::source::{SourceFile, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Gram,
    Json,
    Peg,
    Ebnf,
}

impl Notation {
    pub(crate) fn of(file: &SourceFile) -> Notation {
        Notation::by_extension(file).unwrap_or(Notation::Gram)
    }

    fn by_extension(file: &SourceFile) -> Option<Notation> {
        use Notation::{Ebnf, Gram, Json, Peg};
        let (_, extension) = file.name.rsplit_once('.')?;
        let known = [("gram", Gram), ("json", Json), ("peg", Peg), ("ebnf", Ebnf), ("bnf", Ebnf)];
        known.into_iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|(_, notation)| notation)
    }

    pub(crate) fn has_lookaheads(self) -> bool {
        matches!(self, Notation::Gram | Notation::Peg)
    }

    /// A hint for a file that is far from right.
    pub(crate) fn shape(self) -> &'static str {
        match self {
            Notation::Gram => "a rule looks like `name: first 'then' | other`",
            Notation::Json => r#"a grammar looks like {"<list>": [["x", "<list>"], []]}"#,
            Notation::Peg => "a rule in a .peg file looks like `Name <- First 'then' / [a-z]+`",
            Notation::Ebnf => "a rule in an .ebnf file looks like `name = first \"then\" | { other } ;`",
        }
    }
}

/// A note for each file with a fault whose name does not say that it is a `.gram` file, though it was read as one.
pub(crate) fn notes_on_extensions(sources: &Sources, faults: impl Iterator<Item = Span>) -> Vec<String> {
    let faulty: std::collections::BTreeSet<usize> = faults.map(|span| sources.file_index(span)).collect();
    let files = faulty.into_iter().map(|index| &sources.files[index]);
    let note = |file: &SourceFile| {
        let name = crate::runtime::snippet::visible(&file.name);
        format!("{name}: note: this file was read as .gram; for another notation, end its name in .peg, .ebnf, .bnf or .json")
    };
    files.filter(|file| file.path.is_some() && Notation::by_extension(file).is_none()).map(note).collect()
}

/// What to do about a fault. It is put into words once the notation of the faulty file is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Hint {
    /// The same in every notation.
    Text(String),
    Define(String),
    /// The name is a built-in token's, in a grammar that has none.
    DefineToken(String),
    JoinDefinitions,
    UseRule,
    AddFirstRule,
    /// For a rule that can never match, though it is not recursive.
    AllowMatch,
    GiveArguments,
}

impl<T: Into<String>> From<T> for Hint {
    fn from(text: T) -> Hint {
        Hint::Text(text.into())
    }
}

impl Hint {
    pub(crate) fn words(&self, notation: Notation) -> String {
        use Notation::{Ebnf, Gram, Json, Peg};
        match (self, notation) {
            (Hint::Text(text), _) => text.clone(),
            (Hint::DefineToken(name), Gram) => {
                format!("a scannerless grammar has no built-in tokens; define it, as in `{name}: /pattern/`")
            }
            (Hint::Define(name) | Hint::DefineToken(name), _) => match notation {
                Gram => format!("add a rule `{name}: ...`, or write '{name}' to match that text"),
                Peg => format!("add a rule `{name} <- ...`, or write '{name}' to match that text"),
                Ebnf => format!("add a rule `{name} = ... ;`, or write \"{name}\" to match that text"),
                Json => format!("add the key \"{name}\""),
            },
            (Hint::JoinDefinitions, _) => {
                let way = match notation {
                    Gram | Ebnf => "join them with `|`",
                    Peg => "join them with `/`",
                    Json => "put their alternatives in one list",
                };
                format!("this definition replaces the first; to keep both, {way}")
            }
            (Hint::UseRule, Gram) => "use it, remove it, or name it in `@start`".into(),
            (Hint::UseRule, _) => "use it or remove it; the entry rule is `start`, or else the first".into(),
            (Hint::AddFirstRule, Gram) => "add one, such as `start: NAME+`".into(),
            (Hint::AddFirstRule, _) => notation.shape().into(),
            (Hint::AllowMatch, Gram | Peg) => "every alternative has a `!` of something that always matches".into(),
            (Hint::AllowMatch, Ebnf) => "every alternative has an exception that leaves nothing".into(),
            (Hint::AllowMatch, Json) => "give it an alternative; `[[]]` matches the empty text".into(),
            (Hint::GiveArguments, Peg) => "a rule defined as `List(Item, Sep)` is used as `List(Name, ',')`".into(),
            (Hint::GiveArguments, _) => "a rule defined as `list<item, sep>` is used as `list<NAME, ','>`".into(),
        }
    }
}
