//! Draws one rule.

use railroad::svg::{HDir, Renderer};
use railroad::{
    Alignment, Choice, Comment, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use super::{Links, NodeName};
use crate::check::Checked;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Item, Rule, Target};
use crate::render::levels::{Group, Heading};
use crate::render::printable;

/// In pixels. A sequence that is wider goes on in another row.
const WIDTH: i64 = 840;
const NARROWEST: i64 = 300;
/// What the rails around a choice, a loop or a folded sequence take.
const SURROUND: i64 = 48;
const GAP: i64 = 10;
const MARGIN: i64 = 4;

type Part = Box<dyn Node>;

pub(super) struct Drawing {
    pub(super) width: i64,
    pub(super) height: i64,
    /// SVG elements, with all text escaped.
    pub(super) markup: String,
}

pub(super) fn rule(rule: &Rule, groups: &[Group], names: &[NodeName], grammar: &Checked, links: &Links) -> Drawing {
    let read_labels = rule.parts().filter_map(Expr::backreference).collect();
    let (rails, room) = (Rails { grammar, links, rule, names, read_labels }, Room { width: WIDTH, is_backward: false });
    draw(match groups {
        [] => choice(0..rule.alts.len(), room, |index, room| rails.alternative(index, room)),
        _ => choice(groups.iter(), room, |group, room| rails.level(group, room)),
    })
}

fn draw(body: Part) -> Drawing {
    let whole = Sequence::<Part>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]);
    let size = whole.compute_geometry();
    let mut markup = String::new();
    // Writing to a string cannot fail.
    let _ = whole.render_with_geometry(&mut Renderer::new(&mut markup), MARGIN, MARGIN, HDir::LTR, &size);
    // A label keeps its spaces, so the line end after its tag would push it off centre.
    let markup = markup.replace(">\n", ">");
    Drawing { width: size.width + 2 * MARGIN, height: size.height + 2 * MARGIN, markup }
}

/// The space that a part is drawn in.
#[derive(Clone, Copy)]
struct Room {
    width: i64,
    /// On the way back of a loop, which is read from right to left.
    is_backward: bool,
}

impl Room {
    fn inner(self) -> Room {
        Room { width: (self.width - SURROUND).max(NARROWEST), ..self }
    }
}

struct Rails<'a> {
    grammar: &'a Checked,
    links: &'a Links,
    rule: &'a Rule,
    names: &'a [NodeName],
    /// Only the labels that `\label` reads bear on what matches, so only these are drawn.
    read_labels: Vec<&'a str>,
}

impl Rails<'_> {
    fn level(&self, group: &Group, room: Room) -> Part {
        let caption = match self.rule.alts[group.alts.start].marker {
            Some((side, _)) => format!("{}: %{}", group.heading, side.word()),
            None if group.heading == Heading::Operands => group.heading.to_string(),
            None => format!("{}, continued", group.heading),
        };
        let alts = choice(group.alts.clone(), room.inner(), |index, room| self.alternative(index, room));
        let mut level = LabeledBox::new(alts, note(&caption));
        level.attr("data-kind".to_string()).or_insert("level".to_string());
        Box::new(level)
    }

    /// One of the rule's own alternatives, in a box if it has a name.
    fn alternative(&self, index: usize, room: Room) -> Part {
        let alt = &self.rule.alts[index];
        let Some(name) = &alt.name else { return self.items(alt, room) };
        let mut named = LabeledBox::new(self.items(alt, room.inner()), note(&format!("-> {}", name.text)));
        if let Some(NodeName { link, alts }) = self.names.iter().find(|known| known.alts.contains(&index)) {
            // The link leads to the first box of a name, and the page lights up the others too.
            let attribute = if alts[0] == index { "id" } else { "data-like" };
            named.attr(attribute.to_string()).or_insert(link.anchor.clone());
        }
        Box::new(named)
    }

    fn items(&self, alt: &Alt, room: Room) -> Part {
        match &alt.items[..] {
            [] => Box::new(Empty),
            [only] => self.item(only, room),
            items if room.is_backward => row(items.iter().rev().map(|item| self.item(item, room)).collect()),
            items => fold(items.iter().map(|item| self.item(item, room.inner())).collect(), room),
        }
    }

    fn item(&self, item: &Item, room: Room) -> Part {
        let part = self.expr(&item.expr, room);
        match item.label.as_ref().filter(|label| self.read_labels.contains(&label.text.as_str())) {
            Some(label) => boxed(part, &format!("{} =", label.text)),
            None => part,
        }
    }

    fn expr(&self, expr: &Expr, room: Room) -> Part {
        let inner = |expr: &Expr| self.expr(expr, room.inner());
        match &expr.kind {
            _ if expr.is_lazy => boxed(inner(&Expr { is_lazy: false, ..expr.clone() }), "as little as possible"),
            ExprKind::Atom(atom, target) => self.atom(atom, *target),
            ExprKind::Group(alts) => choice(alts.iter(), room, |alt, room| self.items(alt, room)),
            ExprKind::Optional(item) => Box::new(Optional::new(inner(item))),
            ExprKind::Repeat { item, times: Some(times), .. } => {
                Box::new(Repeat::new(inner(item), note(&format!("as often as {} says", times.label.text))))
            }
            ExprKind::Repeat { item, separator, min, max, .. } => {
                let back = Room { is_backward: !room.is_backward, ..room.inner() };
                let way_back = separator.as_ref().map_or_else(|| count(*min, *max), |it| self.expr(it, back));
                let repeat = Repeat::new(inner(item), way_back);
                if *min > 0 {
                    Box::new(repeat)
                } else {
                    Box::new(Optional::new(repeat))
                }
            }
            ExprKind::Lookahead { item, positive: true } => boxed(inner(item), "followed by"),
            ExprKind::Lookahead { item, positive: false } => boxed(inner(item), "not followed by"),
            ExprKind::Forced(item) => boxed(inner(item), "required"),
            ExprKind::Except { item, excluded } => boxed(inner(item), &format!("except {excluded}")),
            ExprKind::Cut => note("cut"),
            ExprKind::Backreference(label) => terminal(format!("same as {label}"), "special"),
            ExprKind::Predicate { code, positive } => {
                let code = code.text.split_whitespace().collect::<Vec<_>>().join(" ");
                note(&format!("{} {{ {code} }}", if *positive { "if" } else { "unless" }))
            }
        }
    }

    fn atom(&self, atom: &Atom, target: Target) -> Part {
        let text = atom.to_string();
        let part = match (target, atom) {
            (Target::Empty, _) => return Box::new(Empty),
            (Target::Rule(id), _) => {
                let mut name = NonTerminal::new(printable(&text));
                if self.grammar.rules[id].is_invalid {
                    name.attr("data-kind".to_string()).or_insert("special".to_string());
                }
                Box::new(name)
            }
            (Target::End, _) | (_, Atom::End) => terminal("end of input".to_string(), "special"),
            // The atoms of a token have no targets.
            (Target::Error | Target::Never | Target::Start | Target::Push | Target::Stack(_), _)
                if !self.rule.defines_token() =>
            {
                terminal(text, "special")
            }
            (_, Atom::Literal(_)) => terminal(text, "literal"),
            (_, Atom::Pattern(_)) => terminal(text, "pattern"),
            _ => terminal(text, "token"),
        };
        match self.links.to(atom, target) {
            Some(link) => Box::new(Link::new(part, format!("#{}", link.anchor))),
            None => part,
        }
    }
}

fn choice<T>(mut branches: impl ExactSizeIterator<Item = T>, room: Room, draw: impl Fn(T, Room) -> Part) -> Part {
    if branches.len() > 1 {
        return Box::new(Choice::new(branches.map(|branch| draw(branch, room.inner())).collect()));
    }
    branches.next().map_or_else(|| note("never matches"), |only| draw(only, room))
}

/// What a loop says of its number of rounds.
fn count(min: usize, max: Option<usize>) -> Part {
    match (min, max) {
        (0 | 1, None) => Box::new(Empty),
        (_, None) => note(&format!("{min} times or more")),
        (_, Some(0)) => note("never"),
        (_, Some(1)) => note("once"),
        (_, Some(max)) if max == min => note(&format!("{min} times")),
        (_, Some(max)) => note(&format!("{} to {max} times", min.max(1))),
    }
}

/// One row if the parts fit, and else as many as they need.
fn fold(parts: Vec<Part>, room: Room) -> Part {
    // `Node::width` may ask each child several times, which takes exponential time in deep nesting.
    let widths: Vec<i64> = parts.iter().map(|part| part.compute_geometry().width + GAP).collect();
    if widths.iter().sum::<i64>() <= room.width {
        return row(parts);
    }
    let (mut rows, mut current, mut used) = (Vec::new(), Vec::new(), 0);
    for (part, width) in parts.into_iter().zip(widths) {
        if used + width > room.inner().width && !current.is_empty() {
            rows.push(row(std::mem::take(&mut current)));
            used = 0;
        }
        current.push(part);
        used += width;
    }
    // The way out climbs from the end of the last row, and must clear the bends of the others.
    let widest = rows.iter().map(|row| row.compute_geometry().width).max().unwrap_or(0);
    let (horizontal, vertical) = Default::default();
    rows.push(Box::new(Alignment::new(row(current), widest + GAP, 0, horizontal, vertical, true)));
    Box::new(Stack::new(rows))
}

fn row(parts: Vec<Part>) -> Part {
    Box::new(Sequence::new(parts))
}

/// The style sheet colours it by `kind`.
fn terminal(text: String, kind: &str) -> Part {
    let mut terminal = Terminal::new(printable(&text));
    terminal.attr("data-kind".to_string()).or_insert(kind.to_string());
    Box::new(terminal)
}

fn note(text: &str) -> Part {
    Box::new(Comment::new(printable(text)))
}

fn boxed(part: Part, caption: &str) -> Part {
    Box::new(LabeledBox::new(part, note(caption)))
}
