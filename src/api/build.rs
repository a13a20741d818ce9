//! Generating parsers from build scripts.

use std::path::{Path, PathBuf};

use super::outputs;
use crate::check::{check, load, Checked, Options};
use crate::codegen::{generate, inner_attribute_warning};
use crate::error::Error;
use crate::plan::Plans;
use crate::support::output::write_if_changed;
use crate::switches::{Switch, Switches};

/// Generates `$OUT_DIR/calc.rs` from `calc.gram`, and tells Cargo which files to watch.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), pegen_rs::Error> {
///     pegen_rs::build("src/calc.gram")?;
///     Ok(())
/// }
/// ```
///
/// The crate then has `mod calc { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }`.
pub fn build(grammar: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new(grammar).build()
}

/// [`build`] with the command line's options.
///
/// ```no_run
/// pegen_rs::Builder::new("src/python.gram").skip_actions(true).collapse(true).start("file").build()?;
/// # Ok::<(), pegen_rs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    grammar: PathBuf,
    output: Option<PathBuf>,
    options: Options,
    main: bool,
    quiet: bool,
}

impl Builder {
    /// Starts from the grammar file at this path.
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        Builder {
            grammar: grammar.as_ref().to_path_buf(),
            output: None,
            options: Options::default(),
            main: false,
            quiet: false,
        }
    }

    /// `-o`: writes the parser here and not into `$OUT_DIR`.
    pub fn output(self, path: impl AsRef<Path>) -> Self {
        Builder { output: Some(path.as_ref().to_path_buf()), ..self }
    }

    /// `--skip-actions`: drops actions, types and headers, and builds a tree.
    pub fn skip_actions(mut self, skip_actions: bool) -> Self {
        self.options.skip_actions = skip_actions;
        self
    }

    /// `--collapse`: replaces a node whose only child is a node by that child.
    pub fn collapse(mut self, collapse: bool) -> Self {
        self.options.collapse = collapse;
        self
    }

    /// `--ast`: adds the module `ast`, with typed views of the tree.
    pub fn ast(mut self, ast: bool) -> Self {
        self.options.ast = ast;
        self
    }

    /// `--recover`: makes `Parser::recover` repair mistakes, so that any input gives a tree.
    pub fn recover(mut self, recover: bool) -> Self {
        self.options.recover = recover;
        self
    }

    /// `--prefix`: lets a parse end before the input does, and adds `Parser::parse_prefix`.
    pub fn prefix(mut self, prefix: bool) -> Self {
        self.options.prefix = prefix;
        self
    }

    /// `--stream`: adds `Records`, which reads one match of the entry rule after another from any `io::Read`.
    pub fn stream(mut self, stream: bool) -> Self {
        self.options.stream = stream;
        self
    }

    /// `--bytes`: makes the input `&[u8]`, and the grammar scannerless.
    pub fn bytes(mut self, bytes: bool) -> Self {
        self.options.bytes = bytes;
        self
    }

    /// `--context-free`: accepts whatever has a derivation, in any order of alternatives.
    pub fn context_free(mut self, context_free: bool) -> Self {
        self.options.context_free = context_free;
        self
    }

    /// `--start`: makes this an entry rule, in place of the grammar's own. Call it again for more.
    pub fn start(mut self, rule: impl Into<String>) -> Self {
        self.options.starts.push(rule.into());
        self
    }

    /// `--main`: adds a `main` that parses files.
    pub fn main(self, main: bool) -> Self {
        Builder { main, ..self }
    }

    /// `-q`: keeps the grammar's warnings out of Cargo's output.
    pub fn quiet(self, quiet: bool) -> Self {
        Builder { quiet, ..self }
    }

    #[doc(hidden)]
    pub fn without(mut self, switches: &[Switch]) -> Self {
        self.options.switches = Switches::without(switches);
        self
    }

    /// Writes the parser if it has changed, and prints Cargo's instructions.
    pub fn build(&self) -> Result<(), Error> {
        let output = self.output.clone().map_or_else(|| self.default_output(), Ok)?;
        println!("cargo:rerun-if-changed={}", self.grammar.display());
        let loaded = load::from_file(&self.grammar)?;
        for import in loaded.sources.files.iter().skip(1).filter_map(|file| file.path.as_ref()) {
            println!("cargo:rerun-if-changed={}", import.display());
        }
        // The error follows Cargo's "Error: ", and reads better from the start of a line.
        let grammar = check(loaded, &self.options).map_err(|error| match error {
            Error::Grammar(report) => Error::Grammar(format!("faulty grammar\n{report}")),
            other => other,
        })?;
        let mut warnings = grammar.rendered_warnings();
        if self.output.is_none() {
            // A file in `$OUT_DIR` is there to be included.
            warnings.extend(inner_attribute_warning(&grammar).map(|warning| warning.render(&grammar.sources)));
        }
        for warning in warnings.iter().filter(|_| !self.quiet) {
            warning.lines().for_each(|line| println!("cargo:warning={line}"));
        }
        grammar.sources.refuse_to_overwrite(&output)?;
        outputs::refuse_clash(&output, &self.grammar, &self.options, self.main)?;
        let has_changed = write_if_changed(&output, self.source(&grammar)).map_err(Error::write(&output))?;
        outputs::record(&output, &self.grammar, &self.options, self.main);
        if self.output.is_some() {
            outputs::watch(&output, has_changed);
        }
        Ok(())
    }

    /// Gives the parser's text, and writes and prints nothing.
    pub fn generate(&self) -> Result<String, Error> {
        Ok(self.source(&check(load::from_file(&self.grammar)?, &self.options)?))
    }

    fn source(&self, grammar: &Checked) -> String {
        generate(grammar, &Plans::new(grammar, grammar.has_values()), self.main)
    }

    fn default_output(&self) -> Result<PathBuf, Error> {
        let missing =
            || Error::Usage("OUT_DIR is not set: call this from build.rs, or set the builder's `output`".into());
        let name = Path::new(self.grammar.file_name().unwrap_or_default()).with_extension("rs");
        Ok(PathBuf::from(std::env::var_os("OUT_DIR").ok_or_else(missing)?).join(name))
    }
}
