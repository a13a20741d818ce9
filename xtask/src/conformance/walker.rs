//! Writes code that calls every method of every typed view, from the text of a generated parser.
//!
//! `tests/it/bundled/views.rs` and the benchmark's `build.rs` use this file too, so it needs nothing but `std`.

/// A program whose `mod parser` is what `walks` gives.
pub const MAIN: &str = include_str!("../../scripts/walk_views.rs");

/// Each pair is one grammar's parser without and with `--collapse`.
pub fn walks(pairs: &[[String; 2]]) -> String {
    let (mut modules, mut table) = (String::new(), String::new());
    for (index, pair) in pairs.iter().enumerate() {
        for (parser, name) in pair.iter().zip(["plain", "collapsed"]) {
            modules += &format!("mod {name}_{index} {{\nmod generated {{\n{parser}}}\n{}}}\n", walker(parser));
        }
        table += &format!("[plain_{index}::walk, collapsed_{index}::walk], ");
    }
    format!("{modules}pub const WALKS: &[[fn(&str) -> Option<crate::Walk>; 2]] = &[{table}];\n")
}

struct View<'a> {
    name: &'a str,
    is_enum: bool,
    /// A `match` arm for each variant, or a statement for each method.
    steps: String,
}

/// Calls of the macros `walker!` and `view!`, which the reader defines.
pub fn walker(parser: &str) -> String {
    let (mut code, mut casts) = (String::new(), String::new());
    for View { name, is_enum, steps } in views(parser) {
        let body = if is_enum { format!("match self {{ {steps} }}") } else { steps };
        code += &format!("view!({name}, self, walk, {{ {body} }});\n");
        if !is_enum {
            casts += &format!("{name}, ");
        }
    }
    format!("walker!({casts});\n{code}")
}

fn views(parser: &str) -> Vec<View<'_>> {
    let mut lines = parser.lines().skip_while(|line| line.trim() != "pub mod ast {");
    let end = lines.next().expect("the parser has no module `ast`").replace("pub mod ast {", "}");
    let mut views: Vec<View<'_>> = Vec::new();
    for line in lines.take_while(|line| *line != end) {
        let line = line.trim().trim_start_matches("#[inline] ");
        if let Some(name) = between(line, "pub struct ", "<") {
            views.push(View { name, is_enum: false, steps: String::new() });
        } else if let Some(name) = between(line, "pub enum ", "<") {
            views.push(View { name, is_enum: true, steps: String::new() });
        } else if let Some(view) = views.last_mut() {
            view.steps.extend(if view.is_enum { variant_arm(line) } else { method_call(line) });
        }
    }
    views
}

fn variant_arm(line: &str) -> Option<String> {
    let (variant, _) = line.strip_suffix("<'tree>),")?.split_once('(')?;
    Some(format!("Self::{variant}(view) => view.visit(walk),\n"))
}

fn method_call(line: &str) -> Option<String> {
    let method = between(line, "pub fn ", "(self)").filter(|&method| method != "node")?;
    let result = between(line.split_once("(self)")?.1, " -> ", " {")?;
    let is_single = !result.contains("Option<") && !result.contains("Iterator<");
    let items = if is_single { format!("[self.{method}()]") } else { format!("self.{method}()") };
    Some(format!("{items}.into_iter().for_each(|item| item.reach({method:?}, walk));\n"))
}

fn between<'a>(line: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(line.strip_prefix(start)?.split_once(end)?.0)
}
