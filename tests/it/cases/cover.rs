//! Chooses a few parsers that between them have every feature of all: a greedy set cover.
//!
//! A feature is a line that a parser has from the runtime or a template. In the lines that are written for one
//! grammar, it is a call of a method that this project defines, or a table's flag with its value.

use std::collections::{HashMap, HashSet};

use regex::Regex;

use crate::support::{files_under, project_file};

/// The indices of the parsers that are required, and of enough others to have each feature once.
pub fn choose(parsers: &[String], is_required: impl Fn(usize) -> bool) -> Vec<usize> {
    let files = ["src", "templates"].into_iter().flat_map(|folder| files_under(&project_file(folder)));
    let sources: Vec<String> = files.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    cover(&features(parsers, &sources), is_required)
}

fn features<'a>(parsers: &'a [String], sources: &[String]) -> Vec<HashSet<&'a str>> {
    let own_lines: HashSet<&str> = sources.iter().flat_map(|source| code_lines(source)).collect();
    let own_methods: HashSet<&str> =
        own_lines.iter().filter_map(|line| line.split_once("fn ")?.1.split(['(', '<']).next()).collect();
    let call_or_flag = Regex::new(r"(?-u)\.\w+\(|\w+: (true|false|None|Some)\b").unwrap();
    let is_own = |found: &&str| !found.starts_with('.') || own_methods.contains(found.trim_matches(['.', '(']));
    let of_line = |line: &'a str| -> Vec<&'a str> {
        if own_lines.contains(line) {
            return vec![line];
        }
        call_or_flag.find_iter(line).map(|found| found.as_str()).filter(is_own).collect()
    };
    // Most lines stand in many parsers.
    let mut known: HashMap<&str, Vec<&str>> = HashMap::new();
    let mut all = vec![HashSet::new(); parsers.len()];
    for (parser, features) in parsers.iter().zip(&mut all) {
        for line in code_lines(parser) {
            features.extend(known.entry(line).or_insert_with(|| of_line(line)).iter().copied());
        }
    }
    all
}

/// A line of one word may be a name from the grammar, which only happens to stand in the sources too.
fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| line.contains(' ') && !line.starts_with("//"))
}

fn cover(sets: &[HashSet<&str>], is_required: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut chosen: Vec<usize> = (0..sets.len()).filter(|&index| is_required(index)).collect();
    let covered: HashSet<&str> = chosen.iter().flat_map(|&index| &sets[index]).copied().collect();
    let mut gains: Vec<HashSet<&str>> = sets.iter().map(|set| set - &covered).collect();
    while let Some(best) = (0..sets.len()).filter(|&it| !gains[it].is_empty()).max_by_key(|&it| gains[it].len()) {
        chosen.push(best);
        let gained = std::mem::take(&mut gains[best]);
        gains.iter_mut().for_each(|gain| gain.retain(|feature| !gained.contains(feature)));
    }
    chosen
}

#[test]
fn a_parser_is_left_out_only_if_others_have_all_its_features() {
    let sources = ["fn token(&self) {\n    let a = 1;\n    let b = 2;\n    Name,\n}".to_string()];
    let parsers = [
        "let a = 1;",
        "let a = 1;\nlet b = 2;\nindents: false,",
        "let b = 2;\nName,\nlet pos = self.rule_other(pos);",
        "let pos = self.token(pos);",
        "indents: true,",
    ]
    .map(String::from);
    let mut chosen = cover(&features(&parsers, &sources), |index| index == 0);
    chosen.sort();
    assert_eq!(chosen, [0, 1, 3, 4]);
}
