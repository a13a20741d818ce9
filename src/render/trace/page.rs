//! The trace as a page. This gathers the data, which `templates/pages/trace-model.js` reads.

use std::collections::BTreeMap;

use askama::Template;
use serde_json::{json, Value};

use super::forest::Node;
use super::mistakes::mistakes;
use super::{Event, TraceStep, Tracer};
use crate::grammar::RuleId;
use crate::render::listing::{Block, Listed};
use crate::render::printable;
use crate::runtime::input::Pos;
use crate::runtime::report::error::ParseError;
use crate::support::interner::Interner;

/// How much of the input the page holds beyond the farthest place that its steps reach.
const SPARE_INPUT: usize = 4096;

#[derive(Template)]
#[template(path = "pages/trace.html")]
struct Page {
    grammar_name: String,
    input_name: String,
    /// The first error, with its place.
    error: Option<String>,
    /// With recovery: how many there are.
    repairs: Option<usize>,
    shown_steps: usize,
    all_steps: usize,
    data: String,
}

/// The steps that fit on the page.
#[derive(Default)]
struct Recording {
    steps: Vec<[i64; 9]>,
    names: Interner<String>,
    is_called: Vec<bool>,
    reach: Pos,
    /// See `TraceStep::token_end`.
    token_ends: BTreeMap<Pos, Pos>,
}

/// `error` is the first that `parse` gives for this input.
pub(crate) fn render(
    tracer: &Tracer<'_>,
    input_name: &str,
    error: Option<&ParseError>,
    max_steps: usize,
) -> askama::Result<String> {
    let repairs = tracer.places.repairs;
    // A repaired text fails nowhere that the user's has.
    let farthest = repairs.is_none().then(|| tracer.farthest_failure());
    let mut recording = Recording { is_called: vec![false; tracer.grammar.rules.len()], ..Recording::default() };
    let (mut all_steps, mut has_failure) = (0, false);
    let forest = tracer.run(max_steps, &mut |step| {
        all_steps += 1;
        let is_test = step.event == Event::Terminal || (step.event == Event::Finish && step.item.is_some());
        has_failure |= is_test && step.end.is_none() && Some(step.start) == farthest;
        if all_steps <= max_steps {
            recording.add(step);
        }
    });
    let called = || (0..recording.is_called.len()).filter(|&id| recording.is_called[id]);
    let data = json!({
        "steps": recording.steps,
        "names": recording.names.values,
        "rules": Vec::from_iter(called().map(|id| rule(tracer, id))),
        "blocks": Vec::from_iter(called().filter_map(|id| block(tracer, id))),
        "nodes": forest.nodes.iter().map(node).collect::<Vec<_>>(),
        "nodeNames": tracer.tables.names.rules.iter().map(|name| printable(name)).collect::<Vec<_>>(),
        "input": input(tracer, &recording),
        "farthest": farthest.filter(|_| has_failure).map(|at| json!({ "position": at, "place": tracer.places.place(at) })),
        "mistakes": repairs.map_or(Vec::new(), |repairs| mistakes(repairs, &tracer.places)),
        "isCut": all_steps > max_steps,
    });
    Page {
        grammar_name: tracer.grammar.sources.files[0].base_name(),
        input_name: printable(input_name),
        error: error.map(|error| printable(&error.to_string())),
        repairs: repairs.map(|repairs| repairs.all.len()),
        shown_steps: recording.steps.len(),
        all_steps,
        // Only `<` can end a script element or open a comment in it.
        data: data.to_string().replace('<', "\\u003c"),
    }
    .render()
}

impl Recording {
    fn add(&mut self, step: &TraceStep<'_>) {
        let number = |value: Option<usize>| value.map_or(-1, |value| value as i64);
        let name = self.names.intern(step.name.to_string());
        let (from, to) = step.item.map(|item| (item.start, item.end)).unzip();
        let (event, rule) = (step.event as usize, step.rule);
        let (start, tree, is_negated) = (Some(step.start), Some(step.tree), Some(usize::from(step.is_negated)));
        self.steps.push([Some(event), Some(name), Some(rule), start, step.end, from, to, tree, is_negated].map(number));
        // The lexer also cuts text that a scannerless rule then reads in its own way.
        if step.event == Event::Terminal {
            self.token_ends.extend(step.token_end.map(|end| (step.start, end)));
        }
        self.is_called[rule] = true;
        self.reach = self.reach.max(step.end.unwrap_or(step.start));
    }
}

fn rule(tracer: &Tracer<'_>, id: RuleId) -> Value {
    let Listed { name, block, heading } = &tracer.listing.rules[id];
    json!({ "id": id, "name": name, "block": block, "heading": heading.map(|heading| heading.to_string()) })
}

fn block(tracer: &Tracer<'_>, id: RuleId) -> Option<Value> {
    let Block { span, head_end, groups } = tracer.listing.blocks.get(id)?;
    let (sources, name) = (&tracer.grammar.sources, tracer.grammar.rules[id].name.span);
    Some(json!({
        "id": id,
        "name": tracer.rule_name(id),
        "place": format!("{}:{}", sources.file(name).base_name(), sources.line(name)),
        "offset": span.start,
        "headEnd": head_end,
        "text": tracer.listing.text(*span),
        "groups": Vec::from_iter(groups.iter().map(|group| (group.heading.to_string(), group.alts.len()))),
    }))
}

fn node(node: &Node) -> [usize; 6] {
    [node.kind.into(), node.start, node.end, node.previous, node.last_child, node.before_children]
}

fn input(tracer: &Tracer<'_>, recording: &Recording) -> Value {
    let (places, reach) = (&tracer.places, recording.reach);
    let reached = places.lexemes.get(reach).map_or(reach, |lexeme| lexeme.end as usize);
    let length = places.source.floor_char_boundary(reached + SPARE_INPUT);
    let tokens = places.lexemes.iter().take_while(|lexeme| lexeme.end as usize <= length);
    let tokens: Vec<[u32; 3]> = tokens.map(|lexeme| [lexeme.start, lexeme.end, lexeme.kind.into()]).collect();
    json!({
        "text": places.source[..length],
        "isCut": length < places.source.len(),
        "tokens": places.has_tokens().then_some(tokens),
        "tokenEnds": Vec::from_iter(&recording.token_ends),
        "tokenNames": tracer.tables.names.tokens,
    })
}
