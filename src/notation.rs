//! The notations that a file can be in, and advice that is worded for each.

use crate::source::{SourceFile, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Gram,
    Json,
    Peg,
    Ebnf,
    Abnf,
    Antlr,
    Pest,
}

impl Notation {
    pub(crate) fn of(file: &SourceFile) -> Notation {
        Notation::by_extension(file).unwrap_or(Notation::Gram)
    }

    /// That of the file which holds `span`.
    pub(crate) fn at(span: Span, sources: &Sources) -> Notation {
        Notation::of(sources.file(span))
    }

    fn by_extension(file: &SourceFile) -> Option<Notation> {
        use Notation::{Abnf, Antlr, Ebnf, Gram, Json, Peg, Pest};
        let (_, extension) = file.name.rsplit_once('.')?;
        let known = [
            ("gram", Gram),
            ("json", Json),
            ("peg", Peg),
            ("ebnf", Ebnf),
            ("bnf", Ebnf),
            ("abnf", Abnf),
            ("g4", Antlr),
            ("pest", Pest),
        ];
        known.into_iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|(_, notation)| notation)
    }

    pub(crate) fn has_lookaheads(self) -> bool {
        matches!(self, Notation::Gram | Notation::Peg | Notation::Pest)
    }

    /// Whether its files are others' work, and their names mean nothing to us: `start`, `ANY` and `ERROR` are names like
    /// any other, and nobody is asked to change one for Rust's sake.
    pub(crate) fn has_plain_names(self) -> bool {
        matches!(self, Notation::Abnf | Notation::Antlr | Notation::Pest)
    }

    /// A hint for a file that is far from right.
    pub(crate) fn shape(self) -> &'static str {
        match self {
            Notation::Gram => "a rule looks like `name: first 'then' | other`",
            Notation::Json => r#"a grammar looks like {"<list>": [["x", "<list>"], []]}"#,
            Notation::Peg => "a rule in a .peg file looks like `Name <- First 'then' / [a-z]+`",
            Notation::Ebnf => "a rule in an .ebnf file looks like `name = first \"then\" | { other } ;`",
            Notation::Abnf => "a rule in an .abnf file looks like `name = first \"then\" / 1*DIGIT`",
            Notation::Pest => "a rule in a .pest file looks like `name = { first ~ \"then\" | other+ }`",
            Notation::Antlr => "a rule in a .g4 file looks like `name : first 'then' | OTHER+ ;`",
        }
    }
}

/// A note for each file with a fault whose name does not say that it is a `.gram` file, though it was read as one.
pub(crate) fn notes_on_extensions(sources: &Sources, faults: impl Iterator<Item = Span>) -> Vec<String> {
    let faulty: std::collections::BTreeSet<usize> = faults.map(|span| sources.file_index(span)).collect();
    let files = faulty.into_iter().map(|index| &sources.files[index]);
    let note = |file: &SourceFile| {
        let name = crate::runtime::report::snippet::visible(&file.name);
        format!("{name}: note: this file was read as .gram; for another notation, end its name in .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json")
    };
    files.filter(|file| file.path.is_some() && Notation::by_extension(file).is_none()).map(note).collect()
}

pub(crate) const HASH_COMMENTS: &str = "a comment starts with `#`, and ends with its line";

/// What to do about a fault. It is put into words once the notation of the faulty file is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Hint {
    /// The same in every notation.
    Text(String),
    Define(String),
    /// The name is a built-in token's, in a grammar that has none.
    DefineToken(String),
    /// The name is not defined, but other tools have it built in.
    Borrowed(Borrowed),
    /// The name is an ordinary rule's, where a token rule uses it.
    MakeToken(String),
    JoinDefinitions,
    UseRule,
    AddFirstRule,
    /// For a rule that can never match, though it is not recursive.
    AllowMatch,
    GiveArguments,
}

/// What a name stands for in other tools.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Borrowed {
    Start,
    End,
    Empty,
    AnyCharacter,
    /// Characters that every notation with classes writes in this way.
    Class(&'static str),
    /// A built-in token of `.gram`.
    Token(&'static str),
    /// What the lexer of `.gram` skips by itself.
    Blanks,
}

impl Borrowed {
    fn words(self, notation: Notation) -> String {
        match (self, notation) {
            (Borrowed::Start, _) => "leave it out: a parse always starts at the start of the input".into(),
            (Borrowed::End, Notation::Gram) => "write `$` for the end of the input".into(),
            (Borrowed::End, Notation::Peg) => "write `!.` for the end of the input".into(),
            (Borrowed::End, Notation::Pest) => "write `EOI` for the end of the input".into(),
            (Borrowed::End, _) => "leave it out: a parse must always reach the end of the input".into(),
            (Borrowed::Empty, _) => "write '' for the empty text".into(),
            (Borrowed::AnyCharacter, Notation::Peg) => "write `.` for any character".into(),
            (Borrowed::AnyCharacter, _) => "write `ANY` for any one token or character".into(),
            (Borrowed::Class(class), Notation::Gram) => format!("it is not built in; write `/{class}/`"),
            (Borrowed::Class(_), Notation::Pest) => "it is not built in; define it with a range, as in 'a'..'z'".into(),
            (Borrowed::Class(class), _) => format!("it is not built in; write `{class}`"),
            (Borrowed::Blanks, _) => "leave it out: the lexer skips the blanks between tokens".into(),
            (Borrowed::Token(token), _) => format!("define it, or use the built-in token `{token}`"),
        }
    }
}

impl<T: Into<String>> From<T> for Hint {
    fn from(text: T) -> Hint {
        Hint::Text(text.into())
    }
}

impl Hint {
    pub(crate) fn words(&self, notation: Notation) -> String {
        use Notation::{Abnf, Antlr, Ebnf, Gram, Json, Peg, Pest};
        match (self, notation) {
            (Hint::Text(text), _) => text.clone(),
            (Hint::Borrowed(borrowed), _) => borrowed.words(notation),
            (Hint::DefineToken(name), Gram) => {
                format!("a scannerless grammar has no built-in tokens; define it, as in `{name}: /pattern/`")
            }
            (Hint::Define(name) | Hint::DefineToken(name), _) => match notation {
                Gram => format!("add a rule `{name}: ...`, or write '{name}' to match that text"),
                Peg => format!("add a rule `{name} <- ...`, or write '{name}' to match that text"),
                Ebnf => format!("add a rule `{name} = ... ;`, or write \"{name}\" to match that text"),
                Abnf => format!("add a rule `{name} = ...`, or write \"{name}\" to match that text"),
                Antlr => format!("add a rule `{name} : ... ;`, or `import` the grammar that has it"),
                Pest => format!("add a rule `{name} = {{ ... }}`, or write \"{name}\" to match that text"),
                Json => format!("add the key \"{name}\""),
            },
            (Hint::MakeToken(name), Ebnf) => format!("move `{name}` below `@terminals`"),
            (Hint::MakeToken(_), Antlr) => "the name of a lexer rule starts with a capital letter".into(),
            (Hint::MakeToken(name), _) => format!("write `{name} (token): ...`"),
            (Hint::JoinDefinitions, _) => {
                let way = match notation {
                    Gram | Ebnf | Antlr | Pest => "join them with `|`",
                    Peg => "join them with `/`",
                    Abnf => "write `=/` here",
                    Json => "put their alternatives in one list",
                };
                format!("this definition replaces the first; to keep both, {way}")
            }
            (Hint::UseRule, Gram) => "use it, remove it, or name it in `@start`".into(),
            (Hint::UseRule, _) => "use it or remove it; the entry rule is `start`, or else the first".into(),
            (Hint::AddFirstRule, Gram) => "add one, such as `start: NAME+`".into(),
            (Hint::AddFirstRule, Antlr) => {
                "for a lexer grammar, name the parser grammar that has it as its `tokenVocab`".into()
            }
            (Hint::AddFirstRule, _) => notation.shape().into(),
            (Hint::AllowMatch, Gram | Peg | Pest) => {
                "every alternative has a `!` of something that always matches".into()
            }
            (Hint::AllowMatch, Ebnf | Antlr) => "every alternative has an exception that leaves nothing".into(),
            (Hint::AllowMatch, Abnf) => "every alternative has a value that is no character".into(),
            (Hint::AllowMatch, Json) => "give it an alternative; `[[]]` matches the empty text".into(),
            (Hint::GiveArguments, Peg) => "a rule defined as `List(Item, Sep)` is used as `List(Name, ',')`".into(),
            (Hint::GiveArguments, _) => "a rule defined as `list<item, sep>` is used as `list<NAME, ','>`".into(),
        }
    }
}
