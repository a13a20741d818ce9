//! `program GRAMMAR_INDEX FILE…` walks every field of every view of each file, without and with `--collapse`.
//!
//! For each file it prints a line: the number of labelled nodes, `rejected`, or what is wrong.

#![allow(unused, non_camel_case_types)]

use std::collections::HashMap;

/// A field's name, and the start and end of a node in it.
type Place = (String, usize, usize);

#[derive(Default)]
pub struct Walk {
    /// What the methods of the views gave, in order.
    reached: Vec<Place>,
    /// What the tree itself says has a label.
    labelled: Vec<Place>,
    /// A field of several types gives plain nodes, and those do show whether the tree is collapsed.
    has_untyped_node: bool,
}

/// A method whose name is a keyword has a `_` behind it.
fn place(field: &str, span: std::ops::Range<usize>) -> Place {
    (field.trim_end_matches('_').to_string(), span.start, span.end)
}

macro_rules! walker {
    ($($view:ident,)*) => {
        use crate::{place, Walk};

        trait Visit: Copy {
            fn range(self) -> std::ops::Range<usize>;
            fn visit(self, walk: &mut Walk);
            fn reach(self, field: &str, walk: &mut Walk) {
                walk.reached.push(place(field, self.range()));
                self.visit(walk);
            }
        }

        impl Visit for generated::Node<'_> {
            fn range(self) -> std::ops::Range<usize> {
                self.span()
            }

            fn visit(self, walk: &mut Walk) {
                if !self.is_token() {
                    walk.has_untyped_node = true;
                    $(generated::ast::$view::cast(self).into_iter().for_each(|view| view.visit(walk));)*
                }
            }
        }

        pub fn walk(source: &str) -> Option<Walk> {
            let tree = generated::parse(source).ok()?;
            let mut walk = Walk::default();
            tree.ast().visit(&mut walk);
            for node in tree.root().descendants() {
                walk.labelled.extend(node.field_name().map(|label| place(label, node.span())));
            }
            Some(walk)
        }
    };
}

macro_rules! view {
    ($name:ident, $this:ident, $walk:ident, $body:block) => {
        impl Visit for generated::ast::$name<'_> {
            fn range(self) -> std::ops::Range<usize> {
                self.node().span()
            }

            fn visit($this, $walk: &mut Walk) $body
        }
    };
}

mod parser;

fn counts(places: &[Place]) -> HashMap<&Place, usize> {
    let mut counts = HashMap::new();
    for place in places {
        *counts.entry(place).or_default() += 1;
    }
    counts
}

fn judge(plain: &Walk, collapsed: &Walk) -> Result<usize, String> {
    let reached = counts(&plain.reached);
    for (place, wanted) in counts(&plain.labelled) {
        let found = reached.get(place).copied().unwrap_or(0);
        if found != wanted {
            return Err(format!("{place:?} is reached {found} times and not {wanted}"));
        }
    }
    // Views still see the nodes that `--collapse` takes out, so here their walk is held against the other one.
    if !plain.has_untyped_node && plain.reached != collapsed.reached {
        return Err("the views differ with --collapse".to_string());
    }
    let reached = counts(&collapsed.reached);
    match collapsed.labelled.iter().find(|place| !reached.contains_key(place)) {
        Some(place) => Err(format!("{place:?} is not reached with --collapse")),
        None => Ok(plain.labelled.len()),
    }
}

fn walk_files() {
    let arguments: Vec<String> = std::env::args().collect();
    let walks = parser::WALKS[arguments[1].parse::<usize>().unwrap()];
    for file in &arguments[2..] {
        let source = std::fs::read_to_string(file).unwrap();
        match walks.map(|walk| walk(&source)) {
            [Some(plain), Some(collapsed)] => match judge(&plain, &collapsed) {
                Ok(count) => println!("{count}"),
                Err(fault) => println!("{fault}"),
            },
            [None, None] => println!("rejected"),
            _ => println!("only one of the two parsers accepts it"),
        }
    }
}

fn main() {
    // The walk recurses, and a long chain of operators is a deep tree.
    std::thread::Builder::new().stack_size(256 << 20).spawn(walk_files).unwrap().join().unwrap();
}
