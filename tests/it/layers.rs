//! Holds the modules of `src/` to the order that `docs/architecture.md` gives.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::support::{files_under, project_file};

/// A module may use those of earlier layers, and those of its own as long as that closes no cycle.
const LAYERS: [&[&str]; 9] = [
    &["support", "runtime", "limits", "error", "switches"],
    &["source", "notation", "diagnostic"],
    &["grammar"],
    &["reader", "lexer"],
    &["check"],
    &["plan"],
    &["codegen", "interpret", "context_free", "render"],
    &["editor", "tools"],
    &["api", "cli"],
];

const RUNTIME: [&[&str]; 8] = [
    &["brackets", "text", "report"],
    &["lex", "program", "decode"],
    &["input"],
    &["output"],
    &["tree", "values"],
    &["engine"],
    &["machine"],
    &["skip_engine", "language", "repair", "prefix", "search", "complete", "command"],
];

const PLAN: [&[&str]; 4] =
    [&["model"], &["analysis"], &["optimize"], &["lower", "context_free", "assemble", "traced", "print"]];

static COMMENTS_AND_STRINGS: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#"//.*|"([^"\\\n]|\\.)*""#).unwrap());
static PATHS: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?-u:\b)(crate::|(?:super::)+)(\w+|\{[^;]*)").unwrap());
static FIRST_NAMES: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(\w+)(::(\w+::)*(\{[^}]*\}|\w+))?").unwrap());

type Uses = BTreeMap<String, BTreeSet<String>>;

#[test]
fn modules_depend_one_way() {
    let uses = uses_within("");
    assert!(uses["check"].contains("reader"), "the imports were not found: {uses:?}");
    assert_eq!(faults(uses, &LAYERS), [""; 0]);
}

#[test]
fn so_do_the_rooms_of_the_runtime_and_the_plan() {
    for (folder, layers, user, used) in
        [("runtime", &RUNTIME[..], "machine", "engine"), ("plan", &PLAN, "optimize", "analysis")]
    {
        let mut uses = uses_within(folder);
        // What `mod.rs` itself declares is for all.
        uses.values_mut().for_each(|used| used.retain(|name| layers.concat().contains(&name.as_str())));
        assert!(uses[user].contains(used), "the imports were not found: {uses:?}");
        assert_eq!(faults(uses, layers), [""; 0]);
        let entries = std::fs::read_dir(project_file("src").join(folder)).unwrap();
        assert!(entries.filter(|entry| entry.as_ref().unwrap().path().is_file()).count() <= 10);
    }
}

/// For each module in a folder of `src/`, the others there that it uses.
fn uses_within(folder: &str) -> Uses {
    let (mut uses, root) = (Uses::new(), project_file("src").join(folder));
    for path in files_under(&root) {
        let relative = path.strip_prefix(&root).unwrap().with_extension("");
        let module = relative.iter().next().unwrap().to_str().unwrap();
        let is_test = relative.iter().any(|part| part.to_str().unwrap().ends_with("tests"));
        if path.extension().is_some_and(|it| it == "rs") && !is_test && !["lib", "main", "mod"].contains(&module) {
            let mut code = std::fs::read_to_string(&path).unwrap();
            if !folder.is_empty() {
                code = code
                    .replace(&format!("crate::{folder}::"), "here::")
                    .replace("crate::", "")
                    .replace("here::", "crate::");
            }
            let used = modules_used(&code, &relative);
            uses.entry(module.to_string()).or_default().extend(used.into_iter().filter(|used| used != module));
        }
    }
    uses
}

#[test]
fn a_step_back_and_a_cycle_are_found() {
    let code = "use crate::{check::Checked, lexer::{self, Lexer}};\nfn f() { super::super::plan::g() } // crate::cli";
    let used = modules_used(code, Path::new("reader/gram"));
    assert_eq!(Vec::from_iter(&used), ["check", "lexer", "plan"]);
    let uses = Uses::from([("reader".into(), used), ("lexer".into(), BTreeSet::from(["reader".into()]))]);
    assert_eq!(
        faults(uses, &LAYERS),
        ["reader uses check", "reader uses plan", "lexer is in a cycle", "reader is in a cycle"]
    );
}

/// `file` is below `src/`, without its extension.
fn modules_used(code: &str, file: &Path) -> BTreeSet<String> {
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = COMMENTS_AND_STRINGS.replace_all(code, "");
    let depth = file.iter().count() - usize::from(file.ends_with("mod"));
    let mut used = BTreeSet::new();
    for path in PATHS.captures_iter(&code) {
        if &path[1] == "crate::" || path[1] == "super::".repeat(depth) {
            used.extend(FIRST_NAMES.captures_iter(&path[2]).map(|name| name[1].to_string()));
        }
    }
    used
}

fn faults(uses: Uses, layers: &[&[&str]]) -> Vec<String> {
    let layer = |module: &str| {
        layers.iter().position(|layer| layer.contains(&module)).unwrap_or_else(|| panic!("`{module}` is in no layer"))
    };
    let mut faults = Vec::new();
    for (user, used) in &uses {
        faults.extend(used.iter().filter(|used| layer(used) > layer(user)).map(|used| format!("{user} uses {used}")));
    }
    for module in uses.keys() {
        let mut reached = BTreeSet::new();
        let mut pending = vec![module];
        while let Some(next) = pending.pop() {
            if reached.insert(next) {
                pending.extend(uses.get(next).into_iter().flatten());
            }
        }
        if reached.iter().any(|&other| uses.get(other).is_some_and(|used| used.contains(module))) {
            faults.push(format!("{module} is in a cycle"));
        }
    }
    faults
}
