//! Decides what a generated parser says. The Rust itself is in `templates/`.

mod actions;
mod body;
mod exports;
mod functions;
mod names;
#[cfg(feature = "cli")]
pub(crate) mod report;
mod runtime;
mod scanner;
mod sets;
mod tables;
mod text;

use askama::Template;

use crate::check::Checked;
use crate::grammar::Code;
use crate::lexer::Lexer;
use crate::plan::assemble::NodeKinds;
use crate::plan::Plans;
use crate::runtime::snippet::visible;
use actions::{ActionsView, PredicateView, UserCode};
use functions::FunctionsView;
use names::{Namer, Symbols};
use scanner::ScannersView;
use tables::TablesView;
pub(crate) use text::inner_attribute_warning;

/// The whole file.
#[derive(Template)]
#[template(path = "parser/file.askama", escape = "none")]
struct FileView {
    grammar_name: String,
    shape: Shape,
    /// The headers' `#![…]` and `//!` lines, which must come before everything else.
    preamble: Vec<String>,
    headers: Vec<UserCode>,
    trailers: Vec<UserCode>,
    exports: Vec<&'static str>,
    /// The parser's public name, unless a header has taken it.
    class: Option<String>,
    exports_parse: bool,
    entries: Vec<EntryView>,
    /// The variants of `Rule`, each with its rule's name.
    node_kinds: Vec<(String, String)>,
    /// The variants of `TokenKind`, each with its token's name and kind.
    external_kinds: Vec<(String, String, String)>,
    /// Without a lexer: the automaton's state for `@skip`.
    skip: Option<u16>,
    depth_stride: usize,
    depth_slack: usize,
    actions: Option<ActionsView>,
    predicates: Vec<PredicateView>,
    functions: FunctionsView,
    scanners: ScannersView,
    tables: TablesView,
    runtime: runtime::RuntimeView,
}

/// What kind of parser it is.
#[derive(Clone)]
struct Shape {
    /// The name of the struct.
    parser: String,
    has_values: bool,
    has_lexer: bool,
    has_externs: bool,
    has_main: bool,
    state: Option<String>,
}

struct EntryView {
    rule: String,
    /// The public method.
    method: String,
    /// The method that starts the fast run, and the function that starts the careful one.
    function: String,
    careful_function: usize,
    /// With values: the rule's type, and which of the actions' results it is.
    ty: String,
    result: usize,
}

/// The text of the parser. With `has_main` it is also a program.
pub(crate) fn generate(grammar: &Checked, plans: &Plans, has_main: bool) -> String {
    let settings = &grammar.settings;
    let class = settings.class.as_ref().map_or("Parser", |class| &class.text);
    let shape = Shape {
        // Any other name could be one of the runtime's; it is then given by the export alone.
        parser: if class.ends_with("Parser") { class } else { "Parser" }.to_string(),
        has_values: grammar.has_values(),
        has_lexer: !settings.scannerless,
        has_externs: !settings.externs.is_empty(),
        has_main,
        state: settings.state.as_ref().filter(|_| grammar.has_values()).map(|state| text::referent(&state.text)),
    };
    let nodes = NodeKinds::of(grammar);
    let symbols = Symbols::new(grammar, &plans.fast, &nodes);
    let scanners = ScannersView::new(grammar, &symbols);
    let functions = FunctionsView::new(grammar, plans, &symbols, &scanners, &shape);
    let actions = shape.has_values.then(|| ActionsView::new(grammar, &plans.actions));
    let declared = exports::declared_names(grammar);
    let mut headers = settings.headers.clone();
    let preamble = text::take_inner_attributes(&mut headers);
    let verbatim = |code: &Code| UserCode::verbatim(code, &grammar.sources);
    let file = FileView {
        grammar_name: grammar.sources.files[0].base_name(),
        preamble,
        headers: headers.iter().map(verbatim).collect(),
        trailers: settings.trailers.iter().map(verbatim).collect(),
        exports: exports::exports(grammar, &shape, &declared),
        class: (!declared.contains(class)).then(|| class.to_string()),
        exports_parse: !declared.contains("parse"),
        entries: entries(grammar, plans, &symbols, actions.as_ref()),
        node_kinds: symbols.nodes.iter().cloned().zip(nodes.names.iter().map(|name| visible(name))).collect(),
        external_kinds: external_kinds(grammar, &symbols),
        skip: if let Lexer::Scannerless(patterns) = &grammar.lexer { patterns.skip } else { None },
        depth_stride: plans.depth.stride,
        depth_slack: plans.depth.slack,
        predicates: actions::predicates(grammar, &plans.actions),
        tables: TablesView::new(grammar, &plans.careful, &symbols, &shape),
        runtime: runtime::RuntimeView::new(&shape),
        actions,
        functions,
        scanners,
        shape,
    };
    format!("{file}\n")
}

fn entries(grammar: &Checked, plans: &Plans, symbols: &Symbols, actions: Option<&ActionsView>) -> Vec<EntryView> {
    let mut namer = Namer::default();
    let entry = |(index, &rule): (usize, &usize)| {
        let rule = &grammar.rules[rule];
        EntryView {
            rule: visible(&rule.name.text),
            method: namer.unique(format!("parse_{}", names::identifier(&rule.name.text))),
            function: symbols.functions[plans.fast.entries[index]].clone(),
            careful_function: plans.careful.entries[index],
            ty: rule.ty.as_ref().map_or(String::new(), |ty| text::on_one_line(&ty.text)),
            result: actions.map_or(0, |actions| actions.entry_results[index]),
        }
    };
    grammar.starts.iter().enumerate().map(entry).collect()
}

fn external_kinds(grammar: &Checked, symbols: &Symbols) -> Vec<(String, String, String)> {
    let Lexer::Tokens(lexer) = &grammar.lexer else { return Vec::new() };
    let mut namer = Namer::reserving(["Literal", "Self"]);
    let variant = |&(terminal, kind): &(usize, u16)| {
        let name = &grammar.terminals[terminal].name;
        (namer.unique(names::camel_case(name)), name.clone(), symbols.kinds[usize::from(kind)].clone())
    };
    lexer.external.iter().map(variant).collect()
}
