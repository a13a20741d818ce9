//! The names that a text defines, and which of them each use means.

use std::collections::HashMap;
use std::ops::Range;

use super::guide::{kind_of, Guide};
use super::kinds::{is_parameter, COMMENT, KEYWORD, STRING};
use super::painter::Paint;
use super::spans::{moved, trimmed, visible_span};
use crate::grammar::is_word_part;
use crate::grammar::kinds::Kind;
use crate::runtime::tree::events::Event;
use crate::runtime::tree::Node;

/// No longer text is looked up as a use, which keeps that linear.
const LONGEST_USE: usize = 256;
const FILE: usize = 0;

pub(super) struct Definition {
    pub(super) kind: Kind,
    pub(super) name: Range<usize>,
    /// The node that defines it.
    pub(super) whole: Range<usize>,
    /// The kind of the name's first token. Names that agree in it fit at the same places.
    pub(super) spelling: u16,
    /// The definition that it stands under in an outline.
    pub(super) parent: Option<usize>,
    /// The first definition of its name in its scope.
    pub(super) first: usize,
}

/// A defined name, or a use of one.
pub(super) struct Mention {
    pub(super) span: Range<usize>,
    pub(super) definition: usize,
}

#[derive(Default)]
pub(super) struct Names {
    /// Each comes after its parent.
    pub(super) definitions: Vec<Definition>,
    /// In order. They do not overlap.
    pub(super) mentions: Vec<Mention>,
}

impl Names {
    /// The name that `offset` is in, or right behind.
    pub(super) fn at(&self, offset: usize) -> Option<&Definition> {
        let started = &self.mentions[..self.mentions.partition_point(|mention| mention.span.start <= offset)];
        started.last().filter(|mention| offset <= mention.span.end).map(|mention| &self.definitions[mention.definition])
    }

    pub(super) fn mentions_of<'a>(&'a self, definition: &'a Definition) -> impl Iterator<Item = &'a Mention> {
        self.mentions.iter().filter(|mention| self.definitions[mention.definition].first == definition.first)
    }

    pub(super) fn defines(&self, mention: &Mention) -> bool {
        self.definitions[mention.definition].name == mention.span
    }
}

/// The text in the order of a walk.
enum Step {
    Open(usize),
    Close(usize),
    /// A node or a token that may be a use.
    Word(Range<usize>),
}

/// Gathers definitions from one tree or several. A use may come before its definition, so uses are resolved last.
pub(super) struct Collector {
    definitions: Vec<Definition>,
    /// The definitions in each.
    scopes: Vec<Vec<usize>>,
    steps: Vec<Step>,
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    number: usize,
    node: Option<Node<'a>>,
    /// What an outline shows its definitions under.
    heading: Option<usize>,
}

impl Collector {
    pub(super) fn new() -> Self {
        Collector { definitions: Vec::new(), scopes: vec![Vec::new()], steps: vec![Step::Open(FILE)] }
    }

    /// The tree's text starts at `offset`.
    pub(super) fn add(&mut self, root: Node<'_>, offset: usize, guide: &Guide) {
        let (mut scope, mut outer) = (Scope { number: FILE, node: None, heading: None }, Vec::new());
        for event in root.walk() {
            match event {
                Event::Enter(node) => {
                    if let Some(inner) = self.define(node, scope, offset, guide) {
                        self.steps.push(Step::Open(inner.number));
                        outer.push(std::mem::replace(&mut scope, inner));
                    }
                    let word = (node.span().len() <= LONGEST_USE).then(|| trimmed(node.span(), node.text()));
                    self.steps.extend(word.map(|word| Step::Word(moved(word, offset))));
                }
                Event::Leave(node) if scope.node == Some(node) => {
                    self.steps.push(Step::Close(scope.number));
                    scope = outer.pop().unwrap_or(scope);
                }
                Event::Leave(_) => {}
            }
        }
    }

    /// Adds what a node defines, and gives the scope inside it if there is anything.
    fn define<'a>(&mut self, node: Node<'a>, outer: Scope<'_>, offset: usize, guide: &Guide) -> Option<Scope<'a>> {
        let own = Some(guide.of_node(node)).filter(|own| !own.defined.is_empty())?;
        // A pattern in the place of a name says for itself what it defines.
        let children = node.children().filter(|&child| guide.of_node(child).defined.is_empty());
        let mut named = Vec::from_iter(children.filter_map(|child| Some((child, kind_of(child, &own.defined)?))));
        let is_inner = |kind| is_parameter(kind) && own.holds_parameters();
        named.sort_by_key(|&(_, kind)| is_inner(kind));
        let mut inner = Scope { number: self.scopes.len(), node: Some(node), heading: outer.heading };
        self.scopes.push(named.first().map(|_| Vec::new())?);
        let whole = moved(visible_span(node), offset);
        for (child, kind) in named {
            let (name, index) = (moved(visible_span(child), offset), self.definitions.len());
            let Some(token) = child.tokens().next().filter(|_| !name.is_empty()) else { continue };
            let (scope, whole) = if is_inner(kind) { (inner, name.clone()) } else { (outer, whole.clone()) };
            let (spelling, parent) = (token.entry().alt, scope.heading);
            self.definitions.push(Definition { kind, name, whole, spelling, parent, first: index });
            self.scopes[scope.number].push(index);
            if !is_inner(kind) && inner.heading == outer.heading {
                inner.heading = Some(index);
            }
        }
        Some(inner)
    }

    pub(super) fn resolve(self, text: &str, paints: &[Paint]) -> Names {
        let Collector { mut definitions, scopes, steps } = self;
        let own = |(definition, it): (usize, &Definition)| Mention { span: it.name.clone(), definition };
        let mut mentions = Vec::from_iter(definitions.iter().enumerate().map(own));
        // For each name, the open scopes that have it, with its definitions there.
        let mut visible: HashMap<&str, Vec<(usize, Vec<usize>)>> = HashMap::new();
        for step in steps {
            match step {
                Step::Open(scope) => {
                    for &index in &scopes[scope] {
                        let stack = visible.entry(&text[definitions[index].name.clone()]).or_default();
                        match stack.last_mut().filter(|known| known.0 == scope) {
                            Some((_, same)) => {
                                definitions[index].first = same[0];
                                same.push(index);
                            }
                            None => stack.push((scope, vec![index])),
                        }
                    }
                }
                Step::Close(scope) => {
                    for &index in &scopes[scope] {
                        let stack = visible.entry(&text[definitions[index].name.clone()]).or_default();
                        stack.pop_if(|known| known.0 == scope);
                    }
                }
                Step::Word(span) => {
                    let known = visible.get(&text[span.clone()]).and_then(|stack| stack.last());
                    if let Some((_, same)) = known.filter(|_| can_be_use(&span, text, paints)) {
                        let earlier = same.partition_point(|&index| definitions[index].name.start <= span.start);
                        mentions.push(Mention { span, definition: same[earlier.saturating_sub(1)] });
                    }
                }
            }
        }
        // At one place the definition stays, since it came first.
        mentions.sort_by_key(|mention| mention.span.start);
        mentions.dedup_by(|later, earlier| later.span.start < earlier.span.end);
        Names { definitions, mentions }
    }
}

/// Whether it is neither a keyword nor just a part of a word, a string or a comment.
fn can_be_use(span: &Range<usize>, text: &str, paints: &[Paint]) -> bool {
    let splits_word = |at: usize| text[..at].ends_with(is_word_part) && text[at..].starts_with(is_word_part);
    let around = paints[..paints.partition_point(|paint| paint.span.start <= span.start)].last();
    let is_other = around.filter(|paint| span.end <= paint.span.end).is_some_and(|paint| match paint.kind {
        KEYWORD | COMMENT => true,
        kind => kind == STRING && paint.span != *span,
    });
    !is_other && !splits_word(span.start) && !splits_word(span.end)
}
