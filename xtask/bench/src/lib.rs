//! What is compared with what. The `time` and `memory` programs measure the same list.

mod growth;
mod inputs;
mod json;
mod peers;
mod python;
mod values;

use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{ensure, Context, Result};

macro_rules! generated {
    ($($name:ident),*) => { $(pub mod $name { include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs")); })* };
}

mod ours {
    generated!(calc, comments, json, json_scannerless, json_tree, nested, python, python_without_hints);
}

/// Many files are timed in parts, so that contenders take turns before the machine's speed can drift.
const FILES_PER_PART: usize = 50;

/// One way to do a piece of work.
pub struct Contender {
    pub name: &'static str,
    /// The input's size.
    pub bytes: usize,
    /// Otherwise its memory cannot be counted.
    pub is_in_process: bool,
    /// Does one part of the work, and gives the time that it took.
    pub run: Box<dyn Fn(usize) -> Duration>,
    pub parts: usize,
}

/// Contenders that are run by turns. The others are set against the first.
pub struct Race {
    pub work: &'static str,
    pub input: String,
    pub contenders: Vec<Contender>,
}

impl Contender {
    /// Dropping the result is left out of the time.
    fn new<T>(name: &'static str, texts: &'static [String], parse: impl Fn(&'static str) -> T + 'static) -> Self {
        let time = move |text: &'static String| {
            // glibc puts off some of the work of freeing until the next large request. Without this one,
            // a contender with buffers would pay for the results that were dropped before it.
            drop(black_box(Vec::<u8>::with_capacity(32 << 10)));
            let start = Instant::now();
            let _result = black_box(parse(black_box(text)));
            start.elapsed()
        };
        Contender {
            name,
            is_in_process: true,
            bytes: texts.iter().map(String::len).sum(),
            run: Box::new(move |part| texts.iter().skip(part * FILES_PER_PART).take(FILES_PER_PART).map(&time).sum()),
            parts: texts.len().div_ceil(FILES_PER_PART),
        }
    }
}

/// The races that the arguments ask for: `GROUP JSON_FOLDER PYTHON_FILE_LIST`. Each has checked its
/// contenders' results.
pub fn races() -> Result<Vec<Race>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [group, json_folder, python_files] = &arguments[..] else { anyhow::bail!("use `cargo xtask bench`") };
    let python_texts =
        || read(python_files.as_ref())?.lines().map(|path| read(path.as_ref())).collect::<Result<Vec<_>>>();
    match group.as_str() {
        "python" => python::races(python_texts()?.leak(), python_files),
        "json" => json::races(json_folder.as_ref()),
        "calc" => calculator(),
        _ => growth::races(&python_texts()?),
    }
}

fn calculator() -> Result<Vec<Race>> {
    let texts = only(inputs::arithmetic());
    let lalrpop = peers::lalrpop::calc::SumParser::new();
    let wanted = Some(ours::calc::parse(&texts[0])?);
    ensure!(peers::rust_peg::calc::document(&texts[0]).ok() == wanted, "rust-peg's AST differs");
    ensure!(lalrpop.parse(&texts[0]).ok() == wanted, "lalrpop's AST differs");
    let contenders = vec![
        Contender::new("pegen-rs", texts, ours::calc::parse),
        Contender::new("rust-peg", texts, peers::rust_peg::calc::document),
        Contender::new("lalrpop", texts, move |text| lalrpop.parse(text).ok()),
    ];
    Ok(vec![Race { work: "calculator to a boxed AST", input: "arithmetic".into(), contenders }])
}

/// Inputs live as long as the program, so that results can borrow from them.
fn only(text: String) -> &'static [String] {
    vec![text].leak()
}

fn read(path: &Path) -> Result<String> {
    std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
