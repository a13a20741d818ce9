//! Reads a runtime file as lines that know their brackets, and evaluates its `#[cfg]`s.
//!
//! The files are formatted by rustfmt, so whatever can have an attribute starts on a line of its own and ends at the
//! end of one. Strings and comments are told from code, so no bracket in them misleads.

use crate::reader::code::{pieces, Dialect, Piece};

const WIDTH: usize = 128;

#[derive(Clone)]
pub(super) struct Line {
    pub(super) text: String,
    /// Its words and marks, without comments.
    pub(super) code: Vec<&'static str>,
}

impl Line {
    /// Whether it only says something about the next line.
    pub(super) fn is_preface(&self) -> bool {
        (self.code.is_empty() && !self.text.is_empty())
            || (self.code.starts_with(&["#", "["]) && self.code.ends_with(&["]"]))
    }

    fn is_plain(&self) -> bool {
        !self.code.is_empty() && !self.is_preface() && !self.text.contains("//")
    }

    /// Adds `next` to this line, if there is room.
    fn append(&mut self, next: &Line) -> bool {
        let gap = if self.code.last() == Some(&"(") || next.code.first() == Some(&")") { "" } else { " " };
        let has_room = self.text.len() + gap.len() + next.text.trim().len() <= WIDTH;
        if has_room {
            self.text.extend([gap, next.text.trim()]);
            self.code.extend(&next.code);
        }
        has_room
    }
}

/// The lines without those of parts that are not wanted, or `None` if the whole file is one.
pub(super) fn selected(source: &'static str, is_wanted: &dyn Fn(&str) -> bool) -> Option<Vec<Line>> {
    let holds = |line: &Line| match line.code[..] {
        [.., "cfg", "(", "not", "(", "omit", "=", part, ")", ")", "]"] => Some(is_wanted(part.trim_matches('"'))),
        [.., "cfg", "(", "test", ")", "]"] => Some(false),
        _ => None,
    };
    // Reading a file that is left out whole would be wasted.
    let gate = source.lines().find(|line| line.starts_with("#!["));
    if gate.is_some_and(|gate| holds(&read(gate)[0]) == Some(false)) {
        return None;
    }
    let (mut lines, mut kept, mut at) = (read(source), Vec::<Line>::new(), 0);
    while at < lines.len() {
        let (line, next) = (&lines[at], at + 1);
        match holds(line) {
            None => kept.push(line.clone()),
            Some(false) => {
                kept.truncate(kept.iter().rposition(|line| !line.is_preface()).map_or(0, |last| last + 1));
                at += length_of_element(&lines[next..]);
            }
            Some(true) if lines[next].code == ["{"] => unwrap_block(&mut lines, next),
            Some(true) => {}
        }
        at += 1;
    }
    Some(kept)
}

/// How many lines the item, field, arm or statement has that `lines` start with.
pub(super) fn length_of_element(lines: &[Line]) -> usize {
    let mut depth = 0;
    for (index, line) in lines.iter().enumerate() {
        depth += line.code.iter().filter(|part| matches!(**part, "(" | "[" | "{")).count();
        depth -= line.code.iter().filter(|part| matches!(**part, ")" | "]" | "}")).count();
        let next = lines.get(index + 1).and_then(|next| next.code.first().copied());
        let ends = match line.code.last().copied() {
            Some(";" | "}") => !matches!(next, Some("else" | ".")),
            // The bounds after a `where` end in commas too.
            Some(",") => indentation(line) == indentation(&lines[0]),
            _ => false,
        };
        if depth == 0 && ends {
            return index + 1;
        }
    }
    lines.len()
}

/// An assignment can have an attribute only in a block, which is not needed once the attribute is gone.
fn unwrap_block(lines: &mut Vec<Line>, start: usize) {
    let end = start + length_of_element(&lines[start..]) - 1;
    lines.remove(end);
    lines[start..end].iter_mut().for_each(|line| line.text = line.text.replacen("    ", "", 1));
    lines.remove(start);
}

/// Puts each short block on the line that opens it, and fills the lines of a longer list. rustfmt would spread a third
/// of the runtime over three lines.
pub(super) fn compacted(lines: &[Line]) -> Vec<Line> {
    let mut done: Vec<Line> = Vec::new();
    for line in lines {
        let opening =
            done.iter().rposition(|earlier| indentation(earlier) <= indentation(line) && !earlier.text.is_empty());
        let closes = matches!(line.code.first(), Some(&("}" | ")"))) && line.is_plain();
        match opening.filter(|&opening| closes && done[opening].is_plain() && opening + 1 < done.len()) {
            Some(opening) => {
                let block = done.split_off(opening);
                done.extend(compacted_block(block, line));
            }
            None => done.push(line.clone()),
        }
    }
    let hint = done.iter().take_while(|line| line.is_preface()).count().saturating_sub(1);
    if let [attribute, first, ..] = &mut done[hint..] {
        if matches!(attribute.code[..], ["#", "[", "inline" | "cold", ..]) && attribute.append(first) {
            done.remove(hint + 1);
        }
    }
    done
}

fn compacted_block(mut block: Vec<Line>, closing: &Line) -> Vec<Line> {
    let is_entry = |line: &Line| line.is_plain() && line.code.last() == Some(&",") && !line.text.contains("=>");
    let is_aligned = |line: &Line| indentation(line) == indentation(&block[1]);
    let is_list = block[1..].iter().all(|line| is_entry(line) && is_aligned(line));
    let is_one_statement = block.len() == 2 && block[1].is_plain() && block[0].code.last() == Some(&"{");
    if is_list || is_one_statement {
        let mut whole = block[0].clone();
        let fits = block[1..].iter().all(|line| whole.append(line));
        whole.text.truncate(whole.text.trim_end_matches(',').len());
        if fits && whole.append(closing) {
            return vec![whole];
        }
    }
    let mut filled: Vec<Line> = block.drain(..2).collect();
    for line in block {
        if !(is_list && filled.last_mut().is_some_and(|last| last.append(&line))) {
            filled.push(line);
        }
    }
    filled.push(closing.clone());
    filled
}

fn indentation(line: &Line) -> usize {
    line.text.len() - line.text.trim_start().len()
}

fn read(source: &'static str) -> Vec<Line> {
    let blank = || Line { text: String::new(), code: Vec::new() };
    let mut lines = vec![blank()];
    for (piece, text) in pieces(source, Dialect::Rust) {
        // A checkout on Windows may have added the `\r`.
        let mut rows = text.split(if piece == Piece::Space { '\n' } else { '\0' }).map(|row| row.replace('\r', ""));
        if let Some(line) = lines.last_mut() {
            line.text.extend(rows.next());
            line.code.extend((!matches!(piece, Piece::Space | Piece::Comment)).then_some(text));
        }
        lines.extend(rows.map(|text| Line { text, ..blank() }));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_takes_its_elements_whole() {
        let source = r#"fn f() {
    // Why.
    #[cfg(not(omit = "no"))]
    if a("}") {
        b();
    } else {
        c()
    }
    #[cfg(not(omit = "yes"))]
    {
        d = '{';
    }
    match e {
        #[cfg(not(omit = "no"))]
        A => g(
            1,
        ),
        B => {}
    }
}"#;
        let lines = selected(source, &|part| part == "yes").unwrap();
        let text: Vec<&str> = lines.iter().map(|line| line.text.as_str()).collect();
        assert_eq!(text, ["fn f() {", "    d = '{';", "    match e {", "        B => {}", "    }", "}"]);
        assert!(selected("//! A file.\n#![cfg(not(omit = \"no\"))]\nfn f() {}", &|_| false).is_none());
    }
}
