//! Finds the alternatives, options and repeats that no accepted input has used.
//!
//! An input is parsed once more, by a plan that records each of them as it would an action. So only the parse that won
//! counts, and not what it tried and gave up.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::check::Checked;
use crate::grammar::{call_graph, Alt, Expr, ExprKind, Level, RuleId, Target};
use crate::interpret::{run_job, Job, Sort};
use crate::plan::analysis::first::FirstSets;
use crate::plan::assemble::tables::Tables;
use crate::plan::assemble::Guards;
use crate::plan::lower::{Product, Site};
use crate::plan::Plans;
use crate::runtime::engine::Engine;
use crate::runtime::machine::{Machine, Stop, QUIET};
use crate::runtime::report::snippet::visible;
use crate::runtime::values::steps::{Step, Steps};
use crate::source::Span;
use crate::support::graph::{fixpoint, reachable, update};

/// The records with lower numbers are those of nodes.
const FIRST_SITE: usize = 1 << 16;
/// How many characters of an unused part are shown.
const SHOWN: usize = 80;

/// Threads may share it.
pub(crate) struct Coverage<'a> {
    grammar: &'a Checked,
    tables: Tables,
    entry: u32,
    /// Each with its rule, and whether it has been used. The copies of a rule with parameters share theirs.
    sites: Vec<(Site, RuleId, AtomicBool)>,
}

impl<'a> Coverage<'a> {
    pub(crate) fn new(grammar: &'a Checked) -> Self {
        let sites = Vec::from_iter(sites(grammar).into_iter().map(|(site, rule)| (site, rule, AtomicBool::new(false))));
        let numbers: HashMap<Site, usize> = sites.iter().map(|site| site.0).zip(FIRST_SITE..).collect();
        let plan = Plans::giving(Product::Uses(&numbers), grammar).careful;
        let tables = Tables::with_guards(grammar, &plan, 0, Guards::Binding(&FirstSets::of(&plan, grammar)));
        Coverage { grammar, tables, entry: plan.entries[0] as u32, sites }
    }

    /// Notes what the parse of `source` uses. The grammar must have accepted it.
    pub(crate) fn add(&self, source: &str) {
        for step in run_job(self.grammar, Uses { coverage: self, source }) {
            if let Some(number) = (step.action as usize).checked_sub(FIRST_SITE) {
                self.sites[number].2.store(true, Ordering::Relaxed);
            }
        }
    }

    /// A line for each part that is unused, and one with the share that is used.
    pub(crate) fn report(&self) -> String {
        let (Checked { sources, rules, .. }, mut text) = (self.grammar, String::new());
        let mut unused = Vec::from_iter(self.sites.iter().filter(|site| !site.2.load(Ordering::Relaxed)));
        unused.sort_by_key(|site| sort_and_place(site.0).1.start);
        for &&(site, rule, _) in &unused {
            let (sort, span) = sort_and_place(site);
            let (file, line, rule) = (sources.file(span), sources.line(span), &rules[rule].name.text);
            let shown = format!("{}:{line}: unused {sort} in {rule}: {}", file.name, on_one_line(file.slice(span)));
            let _ = writeln!(text, "{}", visible(shown.trim_end()));
        }
        let (all, used) = (self.sites.len(), self.sites.len() - unused.len());
        // Rounded down, so that 100% means all.
        let permille = (1_000 * used).checked_div(all).unwrap_or(1_000);
        let share = format!("{}.{}%", permille / 10, permille % 10);
        text + &format!("coverage: {share} ({used} of {all} alternatives, options and repeats)\n")
    }
}

fn sort_and_place(site: Site) -> (&'static str, Span) {
    match site {
        Site::Alternative(span) => ("alternative", span),
        Site::Option(span) => ("option", span),
        Site::Repeat(span) => ("repeat", span),
    }
}

fn on_one_line(text: &str) -> String {
    let line = Vec::from_iter(text.split_whitespace()).join(" ");
    line.char_indices().nth(SHOWN).map_or(line.clone(), |(end, _)| format!("{}...", &line[..end]))
}

struct Uses<'a> {
    coverage: &'a Coverage<'a>,
    source: &'a str,
}

impl Job for Uses<'_> {
    type Result = Vec<Step>;

    fn run<S: Sort>(self) -> Vec<Step> {
        let Coverage { grammar, tables, entry, .. } = self.coverage;
        let mut engine: Engine<'_, S::Input<'_>, Steps> =
            tables.language(grammar).engine(self.source, |_| None, usize::MAX);
        let mut machine = Machine::new(&mut engine, &tables.program, (), usize::MAX);
        machine.first_mode = QUIET;
        match machine.run(*entry) {
            Stop::Matched(_) => engine.output.into_order(),
            _ => Vec::new(),
        }
    }
}

/// What the parse of an accepted input can show. That leaves out lookaheads, comments, `ERROR`, `invalid_` rules, and
/// the imported rules that nothing calls.
fn sites(grammar: &Checked) -> BTreeMap<Site, RuleId> {
    let rules = &grammar.rules;
    let mut is_for_errors = Vec::from_iter(rules.iter().map(|rule| rule.is_invalid));
    fixpoint(&call_graph(rules), |id| {
        rules[id].alts.iter().all(|alt| needs_error(alt, &is_for_errors)) && update(&mut is_for_errors[id], true)
    });
    let is_for_errors = &is_for_errors;
    let mut found = Vec::from_iter(rules.iter().map(|_| Found { is_for_errors, sites: Vec::new(), calls: Vec::new() }));
    for (rule, found) in rules.iter().zip(&mut found).filter(|(rule, _)| !rule.is_invalid) {
        for alt in &rule.alts {
            let is_written = alt.number.is_some() || !matches!(rule.level, Some(Level::Outermost(_) | Level::Inner(_)));
            found.alternative(alt, is_written);
        }
    }
    let is_called = reachable(&call_graph(rules), grammar.starts.iter().chain(&grammar.skip_rules).copied());
    let idle = (0..rules.len()).filter(|&id| !is_called[id] && !rules[id].is_imported);
    let calls = Vec::from_iter(found.iter().map(|found| found.calls.clone()));
    let counts = reachable(&calls, grammar.starts.iter().copied().chain(idle));
    let counted = found.into_iter().enumerate().filter(|&(id, _)| counts[id]);
    counted.flat_map(|(id, found)| found.sites.into_iter().map(move |site| (site, id))).collect()
}

/// Whether an alternative matches only in a faulty input, or never.
fn needs_error(alt: &Alt, is_for_errors: &[bool]) -> bool {
    alt.exprs().filter_map(Expr::target).any(|target| match target {
        Target::Rule(rule) => is_for_errors[rule],
        other => matches!(other, Target::Error | Target::Never),
    })
}

/// The sites of one rule, and the rules whose matches are part of its own.
struct Found<'a> {
    /// For each rule.
    is_for_errors: &'a [bool],
    sites: Vec<Site>,
    calls: Vec<RuleId>,
}

impl Found<'_> {
    fn alternative(&mut self, alt: &Alt, is_site: bool) {
        if needs_error(alt, self.is_for_errors) {
            return;
        }
        self.sites.extend(is_site.then_some(Site::Alternative(alt.span)));
        alt.exprs().for_each(|expr| self.item(expr));
    }

    fn item(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Lookahead { .. } => return,
            ExprKind::Atom(_, target) => return self.calls.extend(target.rule()),
            ExprKind::Group(alts) => return alts.iter().for_each(|alt| self.alternative(alt, alts.len() > 1)),
            ExprKind::Optional(_) => self.sites.push(Site::Option(expr.span)),
            ExprKind::Repeat { .. } => self.sites.push(Site::Repeat(expr.span)),
            _ => {}
        }
        expr.children().into_iter().for_each(|child| self.item(child));
    }
}
