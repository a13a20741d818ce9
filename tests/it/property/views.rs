//! A walk through every field of every typed view reaches each labelled node once.

use regex::Regex;

use super::model::Grammar;
use super::naive::Verdict;
use super::{is_varied, sample, seeds};
use crate::support::{compiles_all, run, Batch, Sandbox};

/// Prints, for each line of its input, the labelled nodes that the views reach and those that the tree has.
const MAIN: &str = r#"
type Found = Vec<(String, usize, usize)>;
trait Walk { fn reach(self, label: &str, found: &mut Found); }

fn note(node: Node<'_>, label: &str, found: &mut Found) {
    found.extend(label.starts_with('x').then(|| (label.to_string(), node.span().start, node.span().end)));
}

pub fn main() -> std::process::ExitCode {
    for line in std::io::stdin().lines() {
        let (line, mut reached, mut labelled) = (line.unwrap(), Found::new(), Found::new());
        let tree = parse(&line).unwrap();
        tree.ast().reach("", &mut reached);
        tree.root().descendants().for_each(|node| note(node, node.field_name().unwrap_or(""), &mut labelled));
        reached.sort();
        labelled.sort();
        println!("{reached:?}\t{labelled:?}");
    }
    std::process::ExitCode::SUCCESS
}
"#;

/// Implements `Walk` for each type in a parser's module `ast`.
fn walker(parser: &str) -> String {
    let types = Regex::new(r"(?s)pub (struct|enum) (\w+)<'tree>(.*?)pub fn node\(").unwrap();
    let field = Regex::new(r"pub fn (\w+)\(self\) -> (impl|::core::option)?").unwrap();
    let variant = Regex::new(r"(?m)^ +(\w+)\(.*\),$").unwrap();
    let (mut code, mut casts) = (String::new(), String::new());
    for found in types.captures_iter(&parser[parser.find("pub mod ast").unwrap()..parser.find("mod pegen {").unwrap()])
    {
        let (name, mut body) = (&found[2], String::new());
        if &found[1] == "enum" {
            let arm = |arm: regex::Captures| format!("Self::{}(inner) => inner.reach(label, found),", &arm[1]);
            body = format!("match self {{ {} }}", variant.captures_iter(&found[3]).map(arm).collect::<String>());
        } else {
            body += "note(self.node(), label, found);";
            for method in field.captures_iter(&found[3]) {
                let all = if method.get(2).is_some() { "self.{}()" } else { "[self.{}()]" }.replace("{}", &method[1]);
                body += &format!("{all}.into_iter().for_each(|child| child.reach({:?}, found));", &method[1]);
            }
            casts += &format!("if let Some(view) = ast::{name}::cast(self) {{ return view.reach(label, found); }}");
        }
        code += &format!(
            "impl Walk for ast::{name}<'_> {{ fn reach(self, label: &str, found: &mut Found) {{ {body} }} }}\n"
        );
    }
    let otherwise =
        "note(self, label, found); self.children().for_each(|c| c.reach(c.field_name().unwrap_or(\"\"), found));";
    format!("{code}impl Walk for Node<'_> {{ fn reach(self, label: &str, found: &mut Found) {{ {casts} {otherwise} }} }}{MAIN}")
}

#[test]
fn views_reach_each_labelled_node_once_with_and_without_collapse() {
    let folder = Sandbox::new();
    let (grammars, enough) = if compiles_all() { (8, 200) } else { (2, 20) };
    let (mut parsers, mut samples) = (Vec::new(), Vec::new());
    for (grammar, inputs) in seeds(3000).map(|seed| sample(seed, false)).filter(is_varied) {
        let grammar = Grammar { directives: "@ast\n".into(), ..grammar }.with_more_labels();
        let generate = |collapse: bool| {
            let text = Grammar { collapse, ..grammar.clone() }.to_string();
            let parser = pegen_rs::Grammar::from_text("g.gram", &text).ok()?.generate();
            Some(format!("{parser}{}", walker(&parser)))
        };
        // A rule that names only some of its alternatives is an error.
        let (Some(plain), Some(collapsed)) = (generate(false), generate(true)) else { continue };
        parsers.extend([plain, collapsed]);
        let accepted = inputs.into_iter().filter(|(_, verdict)| matches!(verdict, Verdict::Tree(_)));
        samples.push((grammar, accepted.map(|(input, _)| input + "\n").collect::<String>()));
        if samples.len() == grammars {
            break;
        }
    }
    let (batch, mut count) = (Batch::compile(&parsers), 0);
    for (index, (grammar, inputs)) in samples.iter().enumerate() {
        let [plain, collapsed] =
            [0, 1].map(|which| run(&mut batch.command(2 * index + which, &folder), inputs).success());
        for ((plain, collapsed), input) in plain.lines().zip(collapsed.lines()).zip(inputs.lines()) {
            let (reached, labelled) = plain.split_once('\t').unwrap();
            assert_eq!(reached, labelled, "input {input:?}\n{grammar}");
            // Where a field is a plain `Node`, collapsing takes labels away with their nodes.
            let (still_reached, still_labelled) = collapsed.split_once('\t').unwrap();
            for node in reached.trim_matches(['[', ']']).split_inclusive(')').map(|node| node.trim_start_matches(", "))
            {
                let counts = [still_labelled, still_reached, reached].map(|list| list.matches(node).count());
                assert!(counts.is_sorted(), "{node}: {counts:?}, input {input:?}\n{grammar}");
                count += 1;
            }
        }
    }
    assert!(count > enough, "only {count} labelled nodes");
}
