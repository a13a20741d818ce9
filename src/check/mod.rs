//! Turns a grammar as written into one that every later stage can trust.

mod abnf;
mod actions;
mod combinations;
pub(crate) mod contents;
mod counts;
mod expand;
pub(crate) mod fields;
mod foreign_forms;
mod foreign_names;
mod hidden;
mod juxtaposition;
mod labels;
pub(crate) mod levels;
mod line_ends;
mod lints;
pub(crate) mod load;
pub(crate) mod meanings;
pub(crate) mod nodes;
mod number_dots;
mod ordered_levels;
mod partial_labels;
pub(crate) mod properties;
mod readings;
mod repeats;
mod resolve;
mod roles;
mod skipped;
mod skips;
pub(crate) mod slips;
mod spacing;
mod starts;
mod token_rules;
mod token_slips;
mod types;
pub(crate) mod values;
pub(crate) mod variants;
pub(crate) mod views;

use std::collections::HashSet;

use crate::diagnostic::{render_all, Diagnostic};
use crate::error::Error;
pub(crate) use crate::grammar::settings::Options;
use crate::grammar::settings::{self, Settings};
use crate::grammar::TerminalId;
use crate::grammar::{Level, Name, Rule, RuleId, Target};
use crate::lexer::{self, Lexer, Terminal};
use crate::notation::{notes_on_extensions, Notation};
use crate::runtime::brackets::Role;
use crate::runtime::program::Term;
use crate::source::{Sources, Span};
use crate::switches::Switch;
use load::Loaded;
use meanings::Meaning;
use nodes::NodeKinds;
use variants::Variants;
use views::Views;

/// A grammar without errors, imports, parameters or levels, in which every atom has its target.
pub(crate) struct Checked {
    pub(crate) sources: Sources,
    pub(crate) settings: Settings,
    pub(crate) rules: Vec<Rule>,
    /// The definitions of tokens, which are not among the rules. Their atoms have no targets.
    pub(crate) tokens: Vec<Rule>,
    /// The entry rules. There is at least one.
    pub(crate) starts: Vec<RuleId>,
    pub(crate) terminals: Vec<Terminal>,
    /// What errors know of each of those.
    pub(crate) terms: Vec<Term>,
    pub(crate) lexer: Lexer,
    /// The scannerless rules that `@skip` names.
    pub(crate) skip_rules: Vec<RuleId>,
    pub(crate) nodes: NodeKinds,
    /// The names of the tree's fields. See `fields`.
    pub(crate) fields: Vec<String>,
    /// With `@ast`.
    pub(crate) views: Option<Views>,
    /// What `@define` and `@highlight` say.
    pub(crate) meanings: Vec<Meaning>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Checked {
    /// Whether the parser gives the actions' value and not a tree.
    pub(crate) fn has_values(&self) -> bool {
        self.rules[self.starts[0]].ty.is_some()
    }

    pub(crate) fn is_context_free(&self) -> bool {
        self.settings.context_free.is_some()
    }

    pub(crate) fn uses(&self, switch: Switch) -> bool {
        self.settings.switches.has(switch)
    }

    /// Whether a rule's terminals are matched against characters.
    pub(crate) fn reads_characters(&self, rule: RuleId) -> bool {
        self.settings.scannerless || self.rules[rule].is_scannerless
    }

    /// What a message calls a terminal.
    pub(crate) fn shown_as(&self, terminal: TerminalId) -> &str {
        match &self.terms[terminal] {
            (_, example, Role::Unnamed) => example,
            (name, ..) => name,
        }
    }

    pub(crate) fn has_text_rules(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_scannerless)
    }

    /// Takes the expansion of levels back, for a picture of the grammar. No parser can be made of it afterwards.
    pub(crate) fn restore_levels(&mut self) {
        self.rules.retain(|rule| !rule.is_inner_level());
        for rule in &mut self.rules {
            if let Some(Level::Outermost(written)) = rule.level.take() {
                rule.alts = written;
            }
        }
    }

    pub(crate) fn rendered_warnings(&self) -> Vec<String> {
        render_all(&self.warnings, &self.sources)
    }
}

/// What the checks make of a grammar, before any of it is put into words.
pub(crate) enum Examined {
    Sound(Checked),
    /// With its errors. Atoms that could not be resolved never match, and there may be no entry rule: this is a model
    /// to look at, and not to make a parser of.
    Partial(Checked, Vec<Diagnostic>),
    /// Not even its lexer could be built.
    Unusable(Sources, Vec<Diagnostic>),
}

impl Examined {
    pub(crate) fn sources(&self) -> &Sources {
        match self {
            Examined::Sound(model) | Examined::Partial(model, _) => &model.sources,
            Examined::Unusable(sources, _) => sources,
        }
    }

    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            Examined::Sound(model) => model.warnings.clone(),
            Examined::Partial(model, errors) => [&errors[..], &model.warnings].concat(),
            Examined::Unusable(_, diagnostics) => diagnostics.clone(),
        }
    }
}

/// The grammar if it is sound, and otherwise the report on its faults.
pub(crate) fn check(loaded: Loaded, options: &Options) -> Result<Checked, Error> {
    match examine(loaded, options)? {
        Examined::Sound(checked) => Ok(checked),
        faulty => {
            let (diagnostics, sources) = (faulty.diagnostics(), faulty.sources());
            let faults = diagnostics.iter().filter(|one| one.is_error()).map(|error| error.span);
            let report = [render_all(&diagnostics, sources), notes_on_extensions(sources, faults)].concat();
            Err(Error::Grammar(report.join("\n\n")))
        }
    }
}

/// Runs every pass, even after an error, so that one run finds all faults. Only wrong options are an `Err`.
pub(crate) fn examine(loaded: Loaded, options: &Options) -> Result<Examined, Error> {
    let Loaded { sources, directives, mut rules, comments, file_order, mut diagnostics } = loaded;
    let is_fully_read = !diagnostics.iter().any(Diagnostic::is_error);
    let report = &mut diagnostics;

    let settings = settings::read(&directives, &sources, options, report);
    slips::foreign_headers(&settings, report);
    slips::counts_as_actions(&rules, report);
    report.extend(foreign_forms::find(&rules, &comments, &settings, &sources));
    repeats::check(&mut rules, report);
    readings::drop_idle_marks(&mut rules, &settings, report);
    actions::drop_unused(&mut rules, options);
    let mut parts = expand::expand(rules, report);
    token_rules::check(&mut parts, &settings, &sources, report);
    let skips = skips::resolve(&parts, &settings, report);
    let terminals = resolve::resolve(&mut parts, &settings, &sources, skips.as_ref(), report);
    skips.iter().for_each(|skips| skips::check_calls(&parts.rules, skips, report));
    let [rule_names, token_names] = [&[&parts.rules, &parts.templates][..], &[&parts.tokens]]
        .map(|lists| HashSet::<&str>::from_iter(lists.iter().copied().flatten().map(|rule| &rule.name.text[..])));
    let is_taken = |Name { text, span }: &Name| {
        rule_names.contains(&text[..])
            || (token_names.contains(&text[..]) && !Notation::at(*span, &sources).has_plain_names())
    };
    levels::check(&parts.rules, &is_taken, report);
    report.extend(ordered_levels::too_large(&parts.rules));
    let starts = starts::find(&parts, &settings, &sources, options, is_fully_read, report);
    spacing::write_out(&mut parts.rules, starts.as_deref().unwrap_or_default(), &sources);
    report.extend(abnf::prose_in_reach(&parts.rules, starts.as_deref().unwrap_or_default()));
    report.extend(abnf::imports_that_skip(&settings, &sources));
    let has_values =
        starts.as_ref().is_ok_and(|starts| starts.first().is_some_and(|&start| parts.rules[start].ty.is_some()));
    actions::check(&parts.rules, &settings, options.skip_actions, has_values, report);
    let file_rank = &|span| file_order[sources.file_index(span)];
    let sees_more = |target| matches!(target, Target::Error | Target::Gap { .. });
    let takes_any_token = settings.recover.is_some()
        || parts.rules.iter().any(|rule| rule.is_scannerless || rule.targets().any(sees_more));
    combinations::check(&settings, &terminals, report);
    combinations::check_antlr_lexer(&settings, &parts.rules, &terminals, report);
    readings::check_items(&parts.rules, &settings, report);
    readings::check_stack(&parts.rules, &settings, report);
    readings::check_scannerless_rules(&parts.rules, starts.as_deref().unwrap_or_default(), &settings, report);
    let is_of_bytes = &|span| settings.bytes.is_some() && Notation::of(sources.file(span)) == Notation::Gram;
    let line_enders = line_ends::resolve(&mut parts.rules, &terminals, &settings, report);
    let request = lexer::Request {
        line_enders: line_enders.as_deref(),
        terminals: &terminals,
        tokens: &parts.tokens,
        settings: &settings,
        skips: skips.as_ref(),
        takes_any_token,
        file_rank,
        is_of_bytes,
    };
    let lexer = lexer::build(&request, report);

    let Some(lexer) = lexer else { return Ok(Examined::Unusable(sources, diagnostics)) };
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.into_iter().partition(Diagnostic::is_error);
    let starts = if errors.is_empty() { starts? } else { starts.unwrap_or_default() };
    let skip_rules = skips.iter().flat_map(|skips| &skips.rules).map(|rule| rule.0).collect();
    let (nodes, rules) = (NodeKinds::of(&parts.rules), parts.rules);
    let mut checked = Checked {
        terms: roles::terms(&rules, &terminals, &lexer),
        sources,
        settings,
        rules,
        tokens: parts.tokens,
        starts,
        terminals,
        lexer,
        skip_rules,
        nodes,
        fields: Vec::new(),
        views: None,
        meanings: Vec::new(),
        warnings,
    };
    let errors = if errors.is_empty() { shape_tree(&mut checked) } else { errors };
    if !errors.is_empty() {
        return Ok(Examined::Partial(checked, errors));
    }
    levels::expand(&mut checked.rules);
    if let Some(error) = expand::too_many_rules(&checked.rules, &checked.nodes) {
        return Ok(Examined::Partial(checked, vec![error]));
    }
    checked.warnings.extend(lints::lint(&checked, &parts.templates));
    Ok(Examined::Sound(checked))
}

/// Gives a grammar its meanings and, if it builds a tree, its fields and views. Gives the errors.
fn shape_tree(grammar: &mut Checked) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    grammar.meanings = meanings::resolve(grammar, &mut errors);
    if grammar.has_values() {
        let message = "`@ast` is ignored: the entry rule has a type, so the parser builds no tree";
        let warning = |span| Diagnostic::warning(span, message).hint("remove it, or pass --skip-actions");
        grammar.warnings.extend(grammar.settings.ast.map(warning));
        return errors;
    }
    let variants = grammar.settings.ast.map(|_| Variants::of(&grammar.rules, &grammar.sources, &mut errors));
    grammar.fields = fields::assign(&mut grammar.rules, &grammar.terminals, variants.as_ref());
    if grammar.fields.len() > fields::MAX_FIELDS {
        let message = format!("this passes the limit of {} names of fields", fields::MAX_FIELDS);
        errors.push(Diagnostic::error(Span::default(), message).hint("use the same labels in several rules"));
    }
    if let Some(variants) = variants.filter(|_| errors.is_empty()) {
        grammar.views = Some(Views::of(grammar, variants, &mut errors));
    }
    errors
}
