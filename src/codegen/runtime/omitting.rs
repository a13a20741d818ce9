//! Leaves out the parts of the runtime that are not wanted.
//!
//! What stands under a part's `#[cfg]` goes. So does each statement that only calls or sets a field or a method that is
//! then declared nowhere, that field's line in a struct expression, and each arm that is only for such a variant. So the
//! callers of a part need no `#[cfg]`, and a parser without the part has no empty stand-ins.

use std::collections::HashSet;

use super::lines::{length_of_element, read, Line};

type IsWanted<'a> = &'a dyn Fn(&str) -> bool;

/// The lines of each file that is left. A file is its path and its text.
pub(super) fn omit(files: &[(&str, &'static str)], is_wanted: IsWanted<'_>) -> Vec<Vec<Line>> {
    let is_gated = |text: &'static str| {
        text.lines().any(|line| line.starts_with("#![") && holds(&read(line)[0], is_wanted) == Some(false))
    };
    let gated = Vec::from_iter(files.iter().filter(|file| is_gated(file.1)).map(|file| file.0.trim_end_matches("mod")));
    // The gate of a folder's `mod.rs` is that of the whole folder.
    let is_under = |path: &str, gate: &str| path == gate || (gate.ends_with('/') && path.starts_with(gate));
    let wanted = files.iter().filter(|file| !gated.iter().any(|gate| is_under(file.0, gate)));
    let kept = Vec::from_iter(wanted.map(|file| without_parts(read(file.1), is_wanted)));
    let left = members(kept.iter().flatten().map(|line| line.text.as_str()));
    let mut gone = members(files.iter().flat_map(|file| file.1.lines()));
    gone.retain(|member| !left.contains(member));
    kept.iter().map(|lines| without_uses(lines, &gone)).collect()
}

/// `None` if the line is no `#[cfg]`.
fn holds(line: &Line, is_wanted: IsWanted<'_>) -> Option<bool> {
    match line.code[..] {
        [.., "cfg", "(", "not", "(", "omit", "=", part, ")", ")", "]"] => Some(is_wanted(part.trim_matches('"'))),
        [.., "cfg", "(", "test", ")", "]"] => Some(false),
        _ => None,
    }
}

fn without_parts(mut lines: Vec<Line>, is_wanted: IsWanted<'_>) -> Vec<Line> {
    let (mut kept, mut at) = (Vec::new(), 0);
    while at < lines.len() {
        let next = at + 1;
        match holds(&lines[at], is_wanted) {
            None => kept.push(lines[at].clone()),
            Some(false) => {
                drop_preface(&mut kept);
                at += length_of_element(&lines[next..]);
            }
            Some(true) if lines[next].code == ["{"] => unwrap_block(&mut lines, next),
            Some(true) => {}
        }
        at += 1;
    }
    kept
}

fn drop_preface(kept: &mut Vec<Line>) {
    kept.truncate(kept.iter().rposition(|line| !line.is_preface()).map_or(0, |last| last + 1));
}

/// An assignment can have an attribute only in a block, which is not needed once the attribute is gone.
fn unwrap_block(lines: &mut Vec<Line>, start: usize) {
    let end = start + length_of_element(&lines[start..]) - 1;
    lines.remove(end);
    lines[start..end].iter_mut().for_each(|line| line.text = line.text.replacen("    ", "", 1));
    lines.remove(start);
}

#[derive(PartialEq, Eq, Hash)]
enum Member<'a> {
    Field(&'a str),
    Method(&'a str),
    /// After the name of its enum.
    Variant(&'a str, &'a str),
}

fn members<'a>(lines: impl Iterator<Item = &'a str>) -> HashSet<Member<'a>> {
    let (mut members, mut is_in_struct, mut in_enum) = (HashSet::new(), false, None);
    for line in lines {
        let own = line.trim_start().trim_start_matches("pub(crate) ").trim_start_matches("pub ");
        let name = |text: &'a str| text.split(['(', '<', ':', ',', ' ']).next().unwrap_or(text);
        if !line.starts_with(' ') {
            is_in_struct = own.starts_with("struct ");
            in_enum = own.strip_prefix("enum ").map(name);
        } else if let Some(method) = own.strip_prefix("fn ") {
            members.insert(Member::Method(name(method)));
        } else if is_in_struct {
            members.insert(Member::Field(name(own)));
        } else if let Some(in_enum) = in_enum {
            members.insert(Member::Variant(in_enum, name(own)));
        }
    }
    members
}

fn without_uses(lines: &[Line], gone: &HashSet<Member<'_>>) -> Vec<Line> {
    let (mut kept, mut at) = (Vec::<Line>::new(), 0);
    while at < lines.len() {
        if let Some(length) = length_of_use(&kept, &lines[at..], gone).or_else(|| length_of_arm(&lines[at..], gone)) {
            drop_preface(&mut kept);
            at += length;
        } else {
            kept.push(lines[at].clone());
            at += 1;
        }
    }
    kept
}

/// If `lines` start with a statement, or a field of a struct expression, that only uses a member which is gone.
fn length_of_use(before: &[Line], lines: &[Line], gone: &HashSet<Member<'_>>) -> Option<usize> {
    let code = &lines[0].code;
    let mut path = code.windows(4).step_by(2).take_while(|step| step[0] != "." && step[1] == "." && step[3] != "(");
    let last = match code[..] {
        ["self", ".", method, "(", ..] if gone.contains(&Member::Method(method)) => ";",
        [field, ":", next, ..] if next != ":" && gone.contains(&Member::Field(field)) => ",",
        _ if path.any(|step| gone.contains(&Member::Field(step[2]))) => ";",
        _ => return None,
    };
    let opening = before.iter().rfind(|line| !line.code.is_empty() && line.indentation() < lines[0].indentation())?;
    let length = length_of_element(lines);
    (opening.code.last() == Some(&"{") && lines[length - 1].code.last() == Some(&last)).then_some(length)
}

/// If `lines` start with an arm whose one pattern names a variant that is gone.
fn length_of_arm(lines: &[Line], gone: &HashSet<Member<'_>>) -> Option<usize> {
    let code = &lines[0].code;
    let arrow = code.windows(2).position(|marks| marks == ["=", ">"])?;
    let pattern = code[..arrow].split(|&word| word == "if").next()?;
    let is_gone = |path: &[&str]| path[1..3] == [":", ":"] && gone.contains(&Member::Variant(path[0], path[3]));
    (!pattern.contains(&"|") && pattern.windows(4).any(is_gone)).then(|| length_of_element(lines))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn left_of(files: &[(&str, &'static str)]) -> String {
        let lines = omit(files, &|part| part == "yes").concat();
        Vec::from_iter(lines.iter().map(|line| line.text.trim())).join(" ")
    }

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
        assert_eq!(left_of(&[("a", source)]), "fn f() { d = '{'; match e { B => {} } }");
    }

    #[test]
    fn the_uses_of_its_members_go_with_it() {
        let part = "impl S {\n    fn note(&self) {}\n    fn insert(&self) {}\n}";
        let user = r#"struct S {
    #[cfg(not(omit = "no"))]
    state: State,
}
fn f() {
    S {
        state: State::new(),
    };
    // Why.
    self.note(
        1,
    );
    self.state.clear();
    other.inner.state = new;
    self.list.insert(0, 1);
    note();
}"#;
        let files = [("part/mod", "//! A folder.\n#![cfg(not(omit = \"no\"))]"), ("part/inner", part), ("user", user)];
        assert_eq!(left_of(&files), "struct S { } fn f() { S { }; self.list.insert(0, 1); note(); }");
    }

    #[test]
    fn the_arms_for_its_variants_go_with_it() {
        let source = r#"enum E {
    #[cfg(not(omit = "no"))]
    A(u8),
    B,
}
fn f() {
    match e {
        // Why.
        Some(E::A(0)) if c => {
            g();
        }
        Some(E::A(_)) => h(),
        Some(F::A(_)) => i(),
        Some(E::B) => j(),
    }
}"#;
        let left = "enum E { B, } fn f() { match e { Some(F::A(_)) => i(), Some(E::B) => j(), } }";
        assert_eq!(left_of(&[("a", source)]), left);
    }
}
