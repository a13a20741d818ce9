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
mod views;

#[cfg(feature = "cli")]
pub(crate) use names::terminal_word;

use askama::Template;

use crate::check::Checked;
use crate::grammar::Code;
use crate::plan::assemble::tables::Tables;
use crate::plan::model::Role;
use crate::plan::Plans;
use crate::runtime::report::snippet::visible;
use crate::switches::Switch;
use actions::{ActionsView, PredicateView, UserCode};
use functions::{FunctionsView, Wrapper};
use names::{Namer, Symbols};
use runtime::{Part, Parts, Runtime};
use scanner::ScannersView;
use tables::TablesView;
pub(crate) use text::inner_attribute_warning;
use views::ViewsView;

/// The top of the file, which users read: the API, the rules and the actions.
#[derive(Template)]
#[template(path = "parser/file.askama", escape = "none")]
struct FileView<'a> {
    grammar_name: String,
    shape: &'a Shape,
    /// The headers' `#![…]` and `//!` lines, which must come before everything else.
    preamble: Vec<String>,
    headers: Vec<UserCode>,
    trailers: Vec<UserCode>,
    exports_parse: bool,
    entries: &'a [EntryView],
    functions: &'a FunctionsView,
    actions: Option<ActionsView>,
    predicates: Vec<PredicateView>,
    views: Option<ViewsView<'a>>,
}

/// The private module, without its imports and its runtime.
#[derive(Template)]
#[template(path = "parser/machinery.askama", escape = "none")]
struct MachineryView<'a> {
    shape: &'a Shape,
    parts: &'a Parts,
    exports: Vec<&'static str>,
    /// The parser's public name, unless a header has taken it.
    class: Option<String>,
    entries: &'a [EntryView],
    /// The variants of `Rule`, each with its rule's name.
    node_kinds: Vec<(String, String)>,
    terminal_kinds: TerminalKinds,
    /// The variants of `TokenKind`, each with its token's name and kind.
    external_kinds: Vec<(String, String, String)>,
    action_names: &'a [String],
    actions_need_input: bool,
    functions: &'a FunctionsView,
    scanners: &'a ScannersView,
    tables: TablesView<'a>,
}

#[derive(Template)]
#[template(path = "parser/module.askama", escape = "none")]
struct ModuleView {
    machinery: String,
    runtime: runtime::Copied,
}

/// What kind of parser it is.
#[derive(Clone)]
struct Shape {
    /// The name of the struct.
    parser: String,
    has_values: bool,
    has_externs: bool,
    has_main: bool,
    has_second_chance: bool,
    takes_prefix: bool,
    is_stream: bool,
    /// The type of the input.
    text: &'static str,
    state: Option<String>,
    /// The lifetimes that the state's type names.
    lifetimes: Vec<String>,
}

impl Shape {
    /// Whether the state's type borrows from the input, so that it cannot outlive a record.
    fn state_borrows(&self) -> bool {
        self.state.as_ref().is_some_and(|state| state.contains("'src"))
    }
}

struct EntryView {
    rule: String,
    /// What follows `parse_` and `recover_` in the public methods.
    name: String,
    /// Its function in the program, and the kind of its node.
    function: usize,
    kind: usize,
    /// With values: the rule's type, and which of the actions' results it is, if they give several.
    ty: String,
    result: Option<usize>,
}

/// The variants of `TerminalKind`, each with its terminal's name; and the variant for each of the tokens' names.
struct TerminalKinds {
    variants: Vec<(String, String)>,
    by_name: Vec<String>,
}

/// The text of the parser. With `has_main` it is also a program.
pub(crate) fn generate(grammar: &Checked, plans: &Plans, has_main: bool) -> String {
    let settings = &grammar.settings;
    let class = settings.class.as_ref().map_or("Parser", |class| &class.text);
    let state = settings.state.as_ref().filter(|_| grammar.has_values()).map(|state| text::referent(&state.text));
    let shape = &Shape {
        // Any other name could be one of the runtime's; it is then given by the export alone.
        parser: if class.ends_with("Parser") { class } else { "Parser" }.to_string(),
        has_values: grammar.has_values(),
        has_externs: !settings.externs.is_empty(),
        has_main,
        has_second_chance: grammar.uses(Switch::SecondChance),
        takes_prefix: settings.prefix.is_some(),
        is_stream: settings.stream.is_some(),
        text: runtime::text_types(settings.bytes.is_none())[0],
        lifetimes: state.as_deref().map_or(Vec::new(), text::free_lifetimes),
        state,
    };
    let (symbols, declared) = (&Symbols::new(grammar, plans), exports::declared_names(grammar));
    let tables = &Tables::new(grammar, &plans.careful, plans.depths.slack);
    let actions = shape
        .has_values
        .then(|| ActionsView::new(grammar, &plans.actions, symbols, shape, declared.contains("errors")));
    let scanners = &ScannersView::new(grammar, symbols, &tables.plain);
    let parts = Parts::needed(grammar, plans, tables, scanners.has_marks(), has_main);
    let runtime = Runtime::with(&parts);
    let functions = &FunctionsView::new(grammar, plans, symbols, scanners, Namer::reserving(runtime.names()));
    let entries = &entries(grammar, plans, actions.as_ref());
    let machinery = MachineryView {
        shape,
        parts: &parts,
        exports: exports::exports(grammar, shape, &declared),
        class: (!declared.contains(class)).then(|| class.to_string()),
        entries,
        node_kinds: symbols.nodes.iter().cloned().zip(tables.names.rules.iter().map(|name| visible(name))).collect(),
        terminal_kinds: terminal_kinds(grammar, &tables.names.tokens),
        external_kinds: external_kinds(grammar, symbols),
        action_names: &symbols.actions,
        // Positions inside scannerless rules are marked, and without a lexer no pass makes offsets of them.
        actions_need_input: plans.actions.take_tokens_by_place()
            || (!grammar.lexer.has_tokens() && grammar.has_text_rules()),
        functions,
        scanners,
        tables: TablesView { parts: &parts, grammar, lexer: &grammar.lexer, careful: &plans.careful, tables, symbols },
    };
    let mut headers = settings.headers.clone();
    let by_line = |code: &Code| UserCode::by_line(code, &grammar.sources);
    let file = FileView {
        grammar_name: grammar.sources.files[0].base_name(),
        shape,
        preamble: text::take_inner_attributes(&mut headers),
        headers: headers.iter().map(by_line).collect(),
        trailers: settings.trailers.iter().map(by_line).collect(),
        exports_parse: !declared.contains("parse"),
        entries,
        functions,
        actions,
        predicates: actions::predicates(grammar, &plans.actions),
        views: grammar.views.as_ref().map(|views| ViewsView::new(grammar, views)),
    };
    let (file, machinery) = (file.to_string(), machinery.to_string());
    let runtime = runtime.needed_by(&[&file, &machinery]);
    format!("{file}\n\n{}\n", ModuleView { machinery, runtime })
}

fn entries(grammar: &Checked, plans: &Plans, actions: Option<&ActionsView>) -> Vec<EntryView> {
    let mut namer = Namer::default();
    // With `@prefix`, these are the names of other methods.
    let names = grammar.starts.iter().map(|&rule| format!("_{}", names::identifier(&grammar.rules[rule].name.text)));
    for name in names.chain([String::new()]).filter(|_| grammar.settings.prefix.is_some()) {
        namer.unique(format!("parse_prefix{name}"));
    }
    let entry = |(index, &rule): (usize, &usize)| {
        let rule = &grammar.rules[rule];
        EntryView {
            rule: visible(&rule.name.text),
            name: namer.unique(format!("parse_{}", names::identifier(&rule.name.text))).split_off("parse_".len()),
            function: plans.careful.entries[index],
            kind: grammar.nodes.named(&rule.name.text),
            ty: rule.ty.as_ref().map_or(String::new(), |ty| text::on_one_line(&ty.text)),
            result: actions.and_then(|actions| actions.result_of_entry(index)),
        }
    };
    grammar.starts.iter().enumerate().map(entry).collect()
}

/// Tokens with one name have one variant, whether the lexer or a scannerless rule has matched them.
fn terminal_kinds(grammar: &Checked, token_names: &[String]) -> TerminalKinds {
    let (mut namer, mut variants) = (Namer::reserving(["Self"]), std::collections::HashMap::new());
    let mut kinds = TerminalKinds { variants: Vec::new(), by_name: Vec::new() };
    // A named token chooses before a keyword of the same spelling.
    let order = crate::support::sort::sorted_by(0..grammar.terminals.len(), |&id| {
        [usize::from(!grammar.terminals[id].name.starts_with(char::is_alphabetic)), 0, 0]
    });
    let named: std::collections::HashSet<&String> = token_names.iter().collect();
    for id in order.into_iter().filter(|&id| named.contains(&grammar.terminals[id].name)) {
        let name = &grammar.terminals[id].name;
        variants.entry(name).or_insert_with(|| {
            let word = if crate::grammar::is_name(name) { name.clone() } else { names::terminal_word(grammar, id) };
            kinds.variants.push((namer.unique(names::camel_case(&word)), visible(name).replace('`', "\\u{60}")));
            kinds.variants.len() - 1
        });
    }
    let variant = |name| {
        variants.get(name).map_or("None".to_string(), |&index| format!("Some(Kind::{})", kinds.variants[index].0))
    };
    kinds.by_name = text::filled(token_names.iter().map(variant));
    kinds
}

fn external_kinds(grammar: &Checked, symbols: &Symbols) -> Vec<(String, String, String)> {
    let mut namer = Namer::reserving(["Literal", "Self"]);
    let variant = |&(terminal, kind): &(usize, u16)| {
        let name = &grammar.terminals[terminal].name;
        (namer.unique(names::camel_case(name)), name.clone(), symbols.kinds[usize::from(kind)].clone())
    };
    grammar.lexer.tokens.external.iter().map(variant).collect()
}
