//! Reads the directives.

use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::{is_name, is_word, Argument, ArgumentKind, Code, Directive, Name};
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
    /// Replaces `@start`, unless it is empty.
    pub(crate) starts: Vec<String>,
    pub(crate) switches: Switches,
}

#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) starts: Vec<Name>,
    pub(crate) scannerless: bool,
    pub(crate) collapse: bool,
    /// Where `@ast` and `@recover` are, if they are asked for. An option has no place of its own.
    pub(crate) ast: Option<Span>,
    pub(crate) recover: Option<Span>,
    /// The arguments of `@skip`, if there is one.
    pub(crate) skip: Option<Vec<Argument>>,
    /// Openers and closers by turns.
    pub(crate) brackets: Vec<char>,
    pub(crate) externs: Vec<Name>,
    pub(crate) class: Option<Name>,
    pub(crate) state: Option<Code>,
    pub(crate) headers: Vec<Code>,
    pub(crate) trailers: Vec<Code>,
    pub(crate) switches: Switches,
}

/// How many arguments a directive takes.
#[derive(Clone, Copy)]
enum Count {
    None,
    One,
    Some,
    Any,
}

const NAME: &[ArgumentKind] = &[ArgumentKind::Name];
const STRING: &[ArgumentKind] = &[ArgumentKind::String];
const NAME_OR_STRING: &[ArgumentKind] = &[ArgumentKind::Name, ArgumentKind::String];

const DIRECTIVES: [(&str, Count, &[ArgumentKind], &str); 14] = [
    ("start", Count::Some, NAME, "@start file expression"),
    ("skip", Count::Any, &[ArgumentKind::Pattern, ArgumentKind::Name], r"@skip /[ \t]+/ /#[^\r\n]*/"),
    ("brackets", Count::One, STRING, "@brackets '() []'"),
    ("extern", Count::Some, NAME, "@extern IDENT INT"),
    ("scannerless", Count::None, &[], "@scannerless"),
    ("collapse", Count::None, &[], "@collapse"),
    ("ast", Count::None, &[], "@ast"),
    ("recover", Count::None, &[], "@recover"),
    ("state", Count::One, NAME_OR_STRING, "@state \"Vec<String>\""),
    ("import", Count::Some, STRING, "@import \"tokens.gram\""),
    ("class", Count::One, NAME_OR_STRING, "@class CalcParser"),
    ("header", Count::Any, NAME_OR_STRING, "@header \"use crate::ast::Expr;\""),
    ("subheader", Count::Any, NAME_OR_STRING, "@subheader \"use crate::ast::Expr;\""),
    ("trailer", Count::Any, NAME_OR_STRING, "@trailer \"fn helper() {}\""),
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
        brackets: OPENERS
            .iter()
            .zip(CLOSERS)
            .flat_map(|(opener, closer)| opener.chars().chain(closer.chars()))
            .collect(),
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
            "brackets" => settings.brackets = bracket_pairs(&directive.arguments[0], report),
            "extern" => settings.externs.extend(names),
            "state" | "header" | "subheader" | "trailer" if options.skip_actions => {}
            "state" => settings.state = code.next(),
            "header" => settings.headers.extend(code),
            "subheader" => subheaders.extend(code),
            "trailer" => settings.trailers.extend(code),
            _ if file != 0 => {}
            "start" => settings.starts.extend(names),
            "scannerless" => settings.scannerless = true,
            "collapse" => settings.collapse = true,
            "ast" => settings.ast = Some(directive.name.span),
            "recover" => settings.recover = Some(directive.name.span),
            "class" => settings.class = names.next(),
            _ => {}
        }
    }
    settings.headers.extend(subheaders);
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
    // A grammar may have had a directive of its own under one of these names before they meant anything.
    if matches!(name.as_str(), "ast" | "recover") && !arguments.is_empty() {
        let warning = Diagnostic::warning(*span, format!("`@{name}` takes no arguments, so this directive is ignored"));
        return Some(warning.hint(format!("write `{example}` alone, or remove it")));
    }
    let wrong_kind = arguments.iter().find(|argument| !kinds.contains(&argument.kind));
    let place = match count {
        Count::One | Count::Some if arguments.is_empty() => *span,
        Count::One if arguments.len() > 1 => arguments[1].span,
        _ => wrong_kind?.span,
    };
    let error = Diagnostic::error(place, format!("`@{name}` has the wrong arguments"));
    Some(error.hint(format!("write it like `{example}`")))
}

fn bracket_pairs(argument: &Argument, report: &mut Vec<Diagnostic>) -> Vec<char> {
    let brackets: Vec<char> = argument.text.chars().filter(|c| !c.is_whitespace()).collect();
    let distinct: std::collections::HashSet<&char> = brackets.iter().collect();
    if !brackets.len().is_multiple_of(2) || distinct.len() < brackets.len() {
        let error = Diagnostic::error(argument.span, "brackets come in pairs of different characters");
        report.push(error.hint("write it like `@brackets '() []'`, or `@brackets ''` for none"));
    }
    brackets
}

fn is_class_name(name: &str) -> bool {
    const TAKEN: [&str; 10] =
        ["Tree", "Node", "Rule", "Token", "TokenKind", "ParseError", "Children", "Descendants", "parse", "pegen"];
    (is_word(name) || is_name(name)) && name != "_" && !TAKEN.contains(&name) && !crate::grammar::is_rust_keyword(name)
}
