//! Reads the directives.

use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::{is_name, is_word, kinds, Argument, ArgumentKind, Code, Directive, Name};
use crate::runtime::brackets::{CLOSERS, OPENERS};
use crate::source::{Sources, Span};
use crate::switches::Switches;

/// The choices that the command line and build scripts add to a grammar's own.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub(crate) skip_actions: bool,
    pub(crate) collapse: bool,
    pub(crate) ast: bool,
    pub(crate) recover: bool,
    /// For `lsp --grammar`. See `Settings::adapt_to_editor`.
    pub(crate) for_editor: bool,
    pub(crate) prefix: bool,
    pub(crate) stream: bool,
    pub(crate) bytes: bool,
    pub(crate) context_free: bool,
    /// Replaces `@start`, unless it is empty.
    pub(crate) starts: Vec<String>,
    pub(crate) switches: Switches,
}

#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) starts: Vec<Name>,
    pub(crate) scannerless: bool,
    pub(crate) collapse: bool,
    /// Where these seven directives are, if they are asked for. An option has no place of its own.
    pub(crate) ast: Option<Span>,
    pub(crate) recover: Option<Span>,
    pub(crate) prefix: Option<Span>,
    pub(crate) stream: Option<Span>,
    pub(crate) bytes: Option<Span>,
    pub(crate) context_free: Option<Span>,
    pub(crate) complete: Option<Span>,
    /// Each `@define` and `@highlight`.
    pub(crate) meanings: Vec<Directive>,
    /// Whether all skipped text counts as comments, and not just that with a name.
    pub(crate) keeps_skipped_text: bool,
    /// The arguments of `@skip`, if there is one.
    pub(crate) skip: Option<Vec<Argument>>,
    /// Openers and closers by turns: those in which line ends do not count, and those in which they do again.
    pub(crate) brackets: [Vec<char>; 2],
    pub(crate) newline_after: Option<Directive>,
    pub(crate) externs: Vec<Name>,
    pub(crate) class: Option<Name>,
    pub(crate) state: Option<Code>,
    pub(crate) headers: Vec<Code>,
    pub(crate) trailers: Vec<Code>,
    pub(crate) switches: Switches,
}

impl Settings {
    /// The place of `@prefix` or `@stream`, with either of which the parser has the code that parses the start of a text.
    pub(crate) fn prefix_or_stream(&self) -> Option<Span> {
        self.prefix.or(self.stream)
    }

    /// An editor needs repairs where the grammar can have them, completions, and every node that a directive names.
    fn adapt_to_editor(&mut self) {
        if self.stream.or(self.bytes).is_none() {
            self.recover.get_or_insert_default();
        }
        self.complete.get_or_insert_default();
        self.collapse &= self.meanings.is_empty();
        (self.ast, self.keeps_skipped_text) = (None, true);
    }
}

/// How many arguments a directive takes.
#[derive(Clone, Copy)]
enum Count {
    None,
    One,
    OneOrTwo,
    Some,
    KindAndSome,
    Any,
}

const NAME: &[ArgumentKind] = &[ArgumentKind::Name];
const STRING: &[ArgumentKind] = &[ArgumentKind::String];
const NAME_OR_STRING: &[ArgumentKind] = &[ArgumentKind::Name, ArgumentKind::String];
const SUBJECTS: &[ArgumentKind] = &[ArgumentKind::Name, ArgumentKind::Field, ArgumentKind::String];

const DIRECTIVES: [(&str, Count, &[ArgumentKind], &str); 22] = [
    ("start", Count::Some, NAME, "@start file expression"),
    ("skip", Count::Any, &[ArgumentKind::Pattern, ArgumentKind::Name], r"@skip /[ \t]+/ /#[^\r\n]*/"),
    ("brackets", Count::OneOrTwo, STRING, "@brackets '() []'"),
    ("newline_after", Count::Some, NAME_OR_STRING, "@newline_after NAME NUMBER ')'"),
    ("extern", Count::Some, NAME, "@extern IDENT INT"),
    ("scannerless", Count::None, &[], "@scannerless"),
    ("collapse", Count::None, &[], "@collapse"),
    ("ast", Count::None, &[], "@ast"),
    ("recover", Count::None, &[], "@recover"),
    ("prefix", Count::None, &[], "@prefix"),
    ("stream", Count::None, &[], "@stream"),
    ("bytes", Count::None, &[], "@bytes"),
    ("context_free", Count::None, &[], "@context_free"),
    ("complete", Count::None, &[], "@complete"),
    ("define", Count::KindAndSome, SUBJECTS, "@define function function_decl.name"),
    ("highlight", Count::KindAndSome, SUBJECTS, "@highlight type type_name.name"),
    ("state", Count::One, NAME_OR_STRING, "@state \"Vec<String>\""),
    ("import", Count::Some, STRING, "@import \"tokens.gram\""),
    ("class", Count::One, NAME_OR_STRING, "@class CalcParser"),
    ("header", Count::Any, NAME_OR_STRING, "@header \"use crate::ast::Expr;\""),
    ("subheader", Count::Any, NAME_OR_STRING, "@subheader \"use crate::ast::Expr;\""),
    ("trailer", Count::Any, NAME_OR_STRING, "@trailer \"fn helper() {}\""),
];

/// Those that the first version of the notation did not have.
const NEWER: &[&str] = &[
    "ast",
    "recover",
    "newline_after",
    "prefix",
    "stream",
    "bytes",
    "context_free",
    "complete",
    "define",
    "highlight",
];

/// The name of each directive, with an example.
pub(crate) fn directives() -> impl Iterator<Item = (&'static str, &'static str)> {
    DIRECTIVES.iter().map(|known| (known.0, known.3))
}

/// An imported file's directives count where its rules and tokens need them, unless a later file
/// has its own. Those that shape the parser as a whole count only in the main file.
pub(crate) fn read(
    directives: &[Directive],
    sources: &Sources,
    options: &Options,
    report: &mut Vec<Diagnostic>,
) -> Settings {
    let mut settings = Settings {
        collapse: options.collapse,
        ast: options.ast.then(Span::default),
        recover: options.recover.then(Span::default),
        prefix: options.prefix.then(Span::default),
        stream: options.stream.then(Span::default),
        bytes: options.bytes.then(Span::default),
        context_free: options.context_free.then(Span::default),
        brackets: [
            OPENERS.iter().zip(CLOSERS).flat_map(|(one, other)| one.chars().chain(other.chars())).collect(),
            Vec::new(),
        ],
        switches: options.switches,
        ..Settings::default()
    };
    let mut subheaders = Vec::new();
    let mut skip_file = None;
    for directive in directives {
        if let Some(fault) = misuse(directive) {
            report.push(fault);
            continue;
        }
        let file = sources.file_index(directive.name.span);
        let arguments = directive.arguments.iter();
        let mut names = arguments.clone().map(|argument| Name { text: argument.text.clone(), span: argument.span });
        let mut code = arguments.clone().map(|argument| Code { text: argument.text.clone(), span: argument.span });
        match directive.name.text.as_str() {
            "skip" => {
                if skip_file.replace(file) != Some(file) {
                    settings.skip = None;
                }
                settings.skip.get_or_insert_default().extend(arguments.cloned());
            }
            "brackets" => settings.brackets = bracket_pairs(&directive.arguments, report),
            "newline_after" => match &mut settings.newline_after {
                Some(earlier) if sources.file_index(earlier.name.span) == file => {
                    earlier.arguments.extend(arguments.cloned())
                }
                other => *other = Some(directive.clone()),
            },
            "extern" => settings.externs.extend(names),
            "define" | "highlight" => settings.meanings.push(directive.clone()),
            "state" | "header" | "subheader" | "trailer" if options.skip_actions => {}
            "state" => settings.state = code.next(),
            "header" => settings.headers.extend(code),
            "subheader" => subheaders.extend(code),
            "trailer" => settings.trailers.extend(code),
            // Rules that were written for this reading would be wrong in the other.
            "context_free" => settings.context_free = Some(directive.name.span),
            _ if file != 0 => {}
            "start" => settings.starts.extend(names),
            "scannerless" => settings.scannerless = true,
            "collapse" => settings.collapse = true,
            "ast" => settings.ast = Some(directive.name.span),
            "recover" => settings.recover = Some(directive.name.span),
            "prefix" => settings.prefix = Some(directive.name.span),
            "stream" => settings.stream = Some(directive.name.span),
            "bytes" => settings.bytes = Some(directive.name.span),
            "complete" => settings.complete = Some(directive.name.span),
            "class" => settings.class = names.next(),
            _ => {}
        }
    }
    settings.headers.extend(subheaders);
    settings.scannerless |= settings.bytes.is_some();
    if options.for_editor {
        settings.adapt_to_editor();
    }
    if let Some(class) = settings.class.as_ref().filter(|class| !is_class_name(&class.text)) {
        let error = Diagnostic::error(class.span, format!("`{}` cannot be the parser's name", class.text));
        report.push(error.hint("choose a Rust type name that the generated file does not use, such as `MyParser`"));
    }
    if let Some(first) = settings.externs.first().filter(|_| settings.scannerless) {
        let error = Diagnostic::error(first.span, "a scannerless grammar has no tokens from a lexer");
        report.push(error.hint("remove `@extern` or `@scannerless`"));
    }
    if let Some(span) = settings.recover.take_if(|_| !settings.externs.is_empty()) {
        let warning =
            Diagnostic::warning(span, "`@recover` is ignored: it edits the text, and cannot run an outside lexer");
        report.push(warning.hint("remove `@extern`, or put `ERROR` in the rules"));
    }
    if let Some(span) = settings.complete.take_if(|_| !settings.externs.is_empty()) {
        let warning = Diagnostic::warning(span, "`@complete` is ignored: it cannot run an outside lexer");
        report.push(warning.hint("remove `@extern` or `@complete`"));
    }
    if settings.context_free.is_some() {
        settings.switches = settings.switches.for_context_free();
    }
    settings
}

fn misuse(directive: &Directive) -> Option<Diagnostic> {
    let Name { text: name, span } = &directive.name;
    let Some(&(_, count, kinds, example)) = DIRECTIVES.iter().find(|known| known.0 == name) else {
        let known = DIRECTIVES.map(|known| known.0);
        let warning = Diagnostic::warning(*span, format!("unknown directive `@{name}`"));
        let warning = warning.hint(format!("it is ignored; the directives are @{}", known.join(", @")));
        return Some(warning.did_you_mean(closest(name, known).map(|meant| format!("@{meant}")).as_deref()));
    };
    let arguments = &directive.arguments;
    let wrong_kind = arguments.iter().find(|argument| !kinds.contains(&argument.kind));
    let has_field = arguments.iter().any(|argument| argument.kind == ArgumentKind::Field);
    let place = match count {
        Count::One | Count::OneOrTwo | Count::Some if arguments.is_empty() => *span,
        Count::KindAndSome if !has_field && !starts_with_kind(arguments) => *span,
        Count::One if arguments.len() > 1 => arguments[1].span,
        Count::OneOrTwo if arguments.len() > 2 => arguments[2].span,
        _ => wrong_kind?.span,
    };
    // A grammar may have had a directive of its own under one of these names before they meant anything. It could
    // not have had a field.
    if NEWER.contains(&name.as_str()) && !has_field {
        let fault = if kinds.is_empty() { "takes no arguments" } else { "has the wrong arguments" };
        let warning = Diagnostic::warning(*span, format!("`@{name}` {fault}, so this directive is ignored"));
        return Some(warning.hint(format!("write it like `{example}`, or remove it")));
    }
    let error = Diagnostic::error(place, format!("`@{name}` has the wrong arguments"));
    Some(error.hint(format!("write it like `{example}`")))
}

fn starts_with_kind(arguments: &[Argument]) -> bool {
    matches!(arguments, [first, _, ..] if first.kind == ArgumentKind::Name && kinds::named(&first.text).is_some())
}

fn bracket_pairs(arguments: &[Argument], report: &mut Vec<Diagnostic>) -> [Vec<char>; 2] {
    let (mut pairs, mut seen): ([Vec<char>; 2], _) = (Default::default(), std::collections::HashSet::new());
    for (argument, brackets) in arguments.iter().zip(&mut pairs) {
        brackets.extend(argument.text.chars().filter(|c| !c.is_whitespace()));
        if !brackets.len().is_multiple_of(2) || !brackets.iter().all(|&bracket| seen.insert(bracket)) {
            let error = Diagnostic::error(argument.span, "brackets come in pairs of different characters");
            report.push(error.hint("write it like `@brackets '() []'`, or `@brackets ''` for none"));
        }
    }
    pairs
}

fn is_class_name(name: &str) -> bool {
    const TAKEN: [&str; 10] =
        ["Tree", "Node", "Rule", "Token", "TokenKind", "ParseError", "Children", "Descendants", "parse", "pegen"];
    (is_word(name) || is_name(name)) && name != "_" && !TAKEN.contains(&name) && !crate::grammar::is_rust_keyword(name)
}
