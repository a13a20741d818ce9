//! The files of an extension for VS Code. What they say is in `templates/vscode`.

mod copies;
pub(crate) mod folder;

use std::path::{Path, PathBuf};

use askama::Template;
use serde_json::json;

use crate::check::{check, load, Options};
use crate::error::Error;
use crate::interpret::refuse_predicates;
use crate::runtime::brackets::{CLOSERS, OPENERS};

/// By their paths in the extension's folder.
pub(crate) type Files = Vec<(PathBuf, Vec<u8>)>;

pub(crate) struct Extension {
    /// That of the package, the language and the settings. It needs no quotes anywhere.
    name: String,
    /// This and the next two are the user's text, which stands only in JSON.
    title: String,
    file_extensions: Vec<String>,
    /// For the command. A grammar's path counts from the extension's folder.
    arguments: Vec<String>,
    brackets: Vec<[&'static str; 2]>,
    /// Those of a user's grammar.
    copies: Files,
}

#[derive(Template)]
#[template(path = "vscode/package.json", escape = "none")]
struct Manifest<'a>(&'a Extension);

#[derive(Template)]
#[template(path = "vscode/language-configuration.json", escape = "none")]
struct Configuration<'a>(&'a Extension);

#[derive(Template)]
#[template(path = "vscode/README.md", escape = "none")]
struct Readme<'a>(&'a Extension);

impl Extension {
    pub(crate) fn for_grammars() -> Self {
        Extension {
            name: "pegen-rs".into(),
            title: "pegen-rs grammar".into(),
            file_extensions: vec![".gram".into()],
            arguments: vec!["lsp".into()],
            brackets: bracket_pairs().collect(),
            copies: Vec::new(),
        }
    }

    /// `file_extensions` start with their dot.
    pub(crate) fn for_language(path: &Path, start: Option<&str>, file_extensions: Vec<String>) -> Result<Self, Error> {
        let loaded = load::from_file(path)?;
        copies::refuse_absolute_imports(&loaded)?;
        let starts = Vec::from_iter(start.map(String::from));
        let grammar = check(loaded, &Options { skip_actions: true, for_editor: true, starts, ..Options::default() })?;
        refuse_predicates(&grammar)?;
        let copies = copies::of(&grammar.sources)?;
        let main_file = copies[0].0.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
        let mut arguments = vec!["lsp".into(), "--grammar".into(), main_file];
        arguments.extend(start.map(|start| format!("--start={start}")));
        let title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let has = |text: &&str| grammar.terminals.iter().any(|terminal| terminal.literal() == Some(text));
        let brackets = bracket_pairs().filter(|pair| pair.iter().all(has)).collect();
        Ok(Extension { name: package_name(&title), title, file_extensions, arguments, brackets, copies })
    }

    pub(crate) fn files(&self) -> Files {
        let texts = [
            ("package.json", format!("{}\n", Manifest(self))),
            ("language-configuration.json", format!("{}\n", Configuration(self))),
            ("README.md", format!("{}\n", Readme(self))),
            ("extension.js", include_str!("../../../templates/vscode/extension.js").into()),
            (".vscodeignore", format!("{}\n*.vsix\n", folder::RECORD)),
        ];
        texts.into_iter().map(|(name, text)| (name.into(), text.into())).chain(self.copies.clone()).collect()
    }

    /// The commands that package and install it, a line each.
    pub(crate) fn installing(&self) -> String {
        let package = format!("{}.vsix", self.name);
        let pack = format!("npx @vscode/vsce@3 package --allow-missing-repository --skip-license -o {package}");
        format!("npm install\n{pack}\ncode --install-extension {package}")
    }

    fn is_for_grammars(&self) -> bool {
        self.copies.is_empty()
    }

    fn quoted(&self, text: &str) -> String {
        json!(text).to_string()
    }

    fn listed<T: Clone + Into<serde_json::Value>>(&self, values: &[T]) -> String {
        serde_json::Value::from(values).to_string()
    }
}

fn bracket_pairs() -> impl Iterator<Item = [&'static str; 2]> {
    OPENERS.into_iter().zip(CLOSERS).map(<[&str; 2]>::from)
}

/// The prefix keeps a grammar called `json` from taking over VS Code's own language of that name.
fn package_name(title: &str) -> String {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut parts = Vec::from_iter(["pegen-rs"].into_iter().chain(words).map(str::to_ascii_lowercase));
    // Two titles in another script must not get one name.
    if !title.is_ascii() || parts.len() == 1 {
        parts.push(format!("{:08x}", folder::fingerprint(title.as_bytes()) as u32));
    }
    parts.join("-")
}
