//! All diagrams in one SVG. SVG does not flow text, so this breaks the lines and places them.

use askama::Template;

use super::rails::Drawing;
use super::{entries, Entry, Link};
use crate::check::Checked;

const MARGIN: i64 = 24;
const LINE_HEIGHT: i64 = 20;
const LINE_LENGTH: usize = 100;
/// At least the width of an ASCII character in any of the picture's fonts.
const CHARACTER_WIDTH: i64 = 10;
const USED_BY: &str = "Used by";

#[derive(Template)]
#[template(path = "pages/diagram.svg")]
struct Picture<'a> {
    grammar_name: String,
    margin: i64,
    width: i64,
    height: i64,
    blocks: Vec<Block<'a>>,
}

/// An entry, with the height at which each of its parts stands.
struct Block<'a> {
    entry: &'a Entry,
    heading: i64,
    description: Vec<(i64, String)>,
    drawing: i64,
    used_by: Vec<(i64, Vec<&'a Link>)>,
}

pub(crate) fn picture(grammar: &Checked) -> askama::Result<String> {
    let entries = entries(grammar);
    let mut bottom = MARGIN;
    let blocks: Vec<Block<'_>> = entries.iter().map(|entry| Block::place(entry, &mut bottom)).collect();
    let width = blocks.iter().map(Block::width).max().unwrap_or(0) + 2 * MARGIN;
    Picture { grammar_name: grammar.sources.files[0].base_name(), margin: MARGIN, width, height: bottom, blocks }
        .render()
}

impl<'a> Block<'a> {
    /// Puts the entry below `bottom`, and moves that down.
    fn place(entry: &'a Entry, bottom: &mut i64) -> Self {
        let mut advance = |height: i64| {
            *bottom += height;
            *bottom
        };
        let heading = advance(LINE_HEIGHT);
        let lines = entry.description.iter().flat_map(|line| wrap(line.split(' '), |word| word));
        let description = lines.map(|words| (advance(LINE_HEIGHT), words.join(" "))).collect();
        let Drawing { height, .. } = entry.drawing;
        let drawing = advance(LINE_HEIGHT / 2 + height) - height;
        let users = wrap(entry.used_by.iter(), |user| &user.name);
        let used_by = users.into_iter().map(|users| (advance(LINE_HEIGHT), users)).collect();
        advance(MARGIN);
        Block { entry, heading, description, drawing, used_by }
    }

    fn width(&self) -> i64 {
        let heading = cells(&self.entry.link.name) + self.entry.tags.iter().map(|tag| cells(tag) + 3).sum::<usize>();
        let description = self.description.iter().map(|(_, line)| cells(line));
        let user_cells = |users: &[&Link]| users.iter().map(|user| cells(&user.name) + 2).sum::<usize>();
        let used_by = self.used_by.iter().map(|(_, users)| USED_BY.len() + user_cells(users));
        let longest = description.chain(used_by).fold(heading, usize::max);
        self.entry.drawing.width.max(longest as i64 * CHARACTER_WIDTH)
    }
}

fn wrap<'a, T: ?Sized>(words: impl Iterator<Item = &'a T>, text: fn(&T) -> &str) -> Vec<Vec<&'a T>> {
    let mut lines: Vec<Vec<&T>> = Vec::new();
    let mut used = 0;
    for word in words {
        let length = cells(text(word)) + 2;
        used += length;
        match lines.last_mut() {
            Some(line) if used <= LINE_LENGTH => line.push(word),
            _ => {
                lines.push(vec![word]);
                used = length;
            }
        }
    }
    lines
}

/// Errs on the wide side: any character beyond the European scripts may be twice as wide.
fn cells(text: &str) -> usize {
    text.chars().map(|c| c.len_utf8().div_ceil(2)).sum()
}
