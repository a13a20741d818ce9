//! Finds the grammars in a folder, and the examples of each.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use roxmltree::{Document, Node};

use crate::project::files_below;

/// Files with these extensions hold what another test expects of an example.
const NO_EXAMPLES: [&str; 3] = ["errors", "tree", "trq"];

/// A grammar with one entry rule, and its examples.
pub struct Suite {
    pub title: String,
    pub folder: PathBuf,
    /// Which of the folder's grammars is meant. Where this or the entry is empty, the oracle chooses.
    pub grammar: String,
    pub entry: String,
    /// From the folder, unless they are absolute. The smallest are first, so that a time limit cuts off few.
    pub examples: Vec<PathBuf>,
}

/// The suites at any depth. Grammars without examples are left out.
pub fn find(top: &Path) -> Result<Vec<Suite>> {
    let mut folders = Vec::from_iter(files_below(top, "g4")?.iter().filter_map(|file| Some(file.parent()?.to_owned())));
    folders.sort();
    folders.dedup();
    let mut suites = Vec::new();
    for folder in folders {
        let title = folder.strip_prefix(top.parent().unwrap_or(top))?.display().to_string();
        let mut found = in_folder(&folder, &title).with_context(|| format!("in {}", folder.display()))?;
        found.retain(|suite| !suite.examples.is_empty());
        suites.extend(found);
    }
    Ok(suites)
}

/// A `<test>` of `desc.xml` comes first, then the rest of that file, then `pom.xml`.
fn in_folder(folder: &Path, title: &str) -> Result<Vec<Suite>> {
    let text_of = |name| std::fs::read_to_string(folder.join(name)).unwrap_or("<none/>".into());
    let (desc, pom) = (text_of("desc.xml"), text_of("pom.xml"));
    let (desc, pom) =
        (Document::parse(desc.trim()).context("desc.xml")?, Document::parse(pom.trim()).context("pom.xml")?);
    let desc = desc.root_element();
    let in_pom = |tag| text_in(pom.descendants(), tag);
    let mut tests = Vec::from_iter(desc.children().filter(|node| node.has_tag_name("test")));
    if tests.is_empty() {
        tests.push(desc);
    }

    let mut suites: Vec<Suite> = Vec::new();
    for test in tests {
        let setting = |tag| text_in(test.children().chain(desc.children()), tag);
        let last_file = setting("grammar-files").and_then(|files| files.rsplit(';').next()?.strip_suffix(".g4"));
        let grammar = setting("grammar-name").or(last_file).or(in_pom("grammarName")).unwrap_or_default();
        let entry = setting("entry-point").or(in_pom("entryPoint")).unwrap_or_default();
        let usual = folder.join("examples").is_dir().then_some("examples");
        let Some(inputs) = setting("inputs").or(usual).or(in_pom("exampleFiles")) else { continue };
        let examples = matching(folder, inputs)?;
        if let Some(suite) = suites.iter_mut().find(|suite| suite.grammar == grammar && suite.entry == entry) {
            suite.examples.extend(examples);
            continue;
        }
        let title = if suites.is_empty() { title.into() } else { format!("{title} ({grammar}, {entry})") };
        suites.push(Suite { title, folder: folder.into(), grammar: grammar.into(), entry: entry.into(), examples });
    }
    for suite in &mut suites {
        let size = |example: &Path| folder.join(example).metadata().map_or(0, |metadata| metadata.len());
        suite.examples.sort_by_cached_key(|example| (size(example), example.clone()));
        suite.examples.dedup();
    }
    Ok(suites)
}

fn text_in<'a, 'text: 'a>(mut nodes: impl Iterator<Item = Node<'a, 'text>>, tag: &str) -> Option<&'a str> {
    Some(nodes.find(|node| node.tag_name().name() == tag)?.text()?.trim())
}

/// `inputs` is a folder or a pattern.
fn matching(folder: &Path, inputs: &str) -> Result<Vec<PathBuf>> {
    let mut pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(inputs);
    if folder.join(inputs).is_dir() {
        pattern.push("**/*");
    }
    let mut examples = Vec::new();
    for path in glob::glob(&pattern.to_string_lossy())? {
        let path = path?;
        let is_hidden = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
        let is_expectation = path.extension().is_some_and(|own| NO_EXAMPLES.iter().any(|other| own == *other));
        if path.is_file() && !is_hidden && !is_expectation {
            examples.push(path.strip_prefix(folder)?.to_owned());
        }
    }
    Ok(examples)
}
