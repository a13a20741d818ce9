//! Turns a grammar as written into one that every later stage can trust.

mod actions;
mod expand;
mod hidden;
mod lints;
pub(crate) mod load;
pub(crate) mod properties;
mod resolve;
mod skipped;
mod slips;
mod starts;
mod types;
pub(crate) mod values;

use crate::diagnostic::{render_all, Diagnostic};
use crate::error::Error;
pub(crate) use crate::grammar::settings::Options;
use crate::grammar::settings::{self, Settings};
use crate::grammar::{Rule, RuleId};
use crate::lexer::{self, Lexer, Terminal};
use crate::notation::notes_on_extensions;
use crate::source::Sources;
use load::Loaded;

/// A grammar without errors, imports or parameters, in which every atom has its target.
pub(crate) struct Checked {
    pub(crate) sources: Sources,
    pub(crate) settings: Settings,
    /// Token definitions are not among these.
    pub(crate) rules: Vec<Rule>,
    /// The entry rules. There is at least one.
    pub(crate) starts: Vec<RuleId>,
    pub(crate) terminals: Vec<Terminal>,
    pub(crate) lexer: Lexer,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Checked {
    /// Whether the parser gives the actions' value and not a tree.
    pub(crate) fn has_values(&self) -> bool {
        self.rules[self.starts[0]].ty.is_some()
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
    let Loaded { sources, directives, mut rules, file_order, mut diagnostics } = loaded;
    let is_fully_read = !diagnostics.iter().any(Diagnostic::is_error);
    let report = &mut diagnostics;

    let settings = settings::read(&directives, &sources, options, report);
    slips::foreign_headers(&settings, report);
    slips::counts_as_actions(&rules, report);
    actions::drop_unused(&mut rules, options.skip_actions);
    let mut parts = expand::expand(rules, report);
    let terminals = resolve::resolve(&mut parts, &settings, report);
    let starts = starts::find(&parts, &settings, options, is_fully_read, report);
    let has_values =
        starts.as_ref().is_ok_and(|starts| starts.first().is_some_and(|&start| parts.rules[start].ty.is_some()));
    actions::check(&parts.rules, &settings, options.skip_actions, has_values, report);
    let rank = |span| file_order[sources.file_index(span)];
    let lexer = lexer::build(&terminals, &settings, &rank, report);

    let Some(lexer) = lexer else { return Ok(Examined::Unusable(sources, diagnostics)) };
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.into_iter().partition(Diagnostic::is_error);
    let starts = if errors.is_empty() { starts? } else { starts.unwrap_or_default() };
    let mut checked = Checked { sources, settings, rules: parts.rules, starts, terminals, lexer, warnings };
    if !errors.is_empty() {
        return Ok(Examined::Partial(checked, errors));
    }
    checked.warnings.extend(lints::lint(&checked, &parts.templates));
    Ok(Examined::Sound(checked))
}
