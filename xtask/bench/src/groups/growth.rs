//! Inputs at one size and at ten times that size, in both engines.

use anyhow::{ensure, Result};
use pegen_rs::Grammar;

use crate::inputs::{Lists, LARGE_PYTHON_FILE};
use crate::ours;
use crate::race::{Contender, Race};

const DEEP: usize = 1_000_000;

/// Each gives whether it accepts a text.
#[derive(Clone, Copy)]
struct Engines {
    generated: fn(&str) -> bool,
    interpreted: &'static Grammar,
}

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let load = |text: &str| {
        Grammar::from_text("growth.gram", text).map(|grammar| &*Box::leak(Box::new(grammar.max_depth(DEEP))))
    };
    let nested = Engines {
        generated: |text| ours::nested::Parser::new(text).max_depth(DEEP).parse().is_ok(),
        interpreted: load(include_str!("../../grammars/nested.gram"))?,
    };
    let comments = Engines {
        generated: |text| ours::comments::parse(text).is_ok(),
        interpreted: load(include_str!("../../grammars/comments.gram"))?,
    };
    let python =
        Engines { generated: |text| ours::python::parse(text).is_ok(), interpreted: ours::python_interpreter()? };
    let module = lists.file(LARGE_PYTHON_FILE)?.text;
    let brackets = |open: usize, closed: usize| format!("{}1{}", "(".repeat(open), ")".repeat(closed));
    let all = [
        sizes("500 nested brackets", nested, true, &|times| brackets(500 * times, 500 * times))?,
        sizes("500 nested brackets, one unclosed", nested, false, &|times| brackets(500 * times, 500 * times - 1))?,
        sizes("30,000 terms, indirectly left-recursive", nested, true, &|times| "1+".repeat(30_000 * times) + "1")?,
        sizes("30,000 unclosed comments", comments, true, &|times| "/* ".repeat(30_000 * times))?,
        sizes("a Python module", python, true, &|times| module.repeat(times))?,
        sizes("a Python module with an error at its end", python, false, &|times| module.repeat(times) + "x = = 1\n")?,
    ];
    Ok(all.into_iter().flatten().collect())
}

fn sizes(work: &'static str, engines: Engines, is_valid: bool, make: &dyn Fn(usize) -> String) -> Result<[Race; 2]> {
    let texts = [("1×", &*make(1).leak()), ("10×", &*make(10).leak())];
    for (_, text) in texts {
        let verdicts = [(engines.generated)(text), engines.interpreted.parse(text).is_ok()];
        ensure!(verdicts == [is_valid; 2], "{work}: the wrong answer");
    }
    let generated = texts.map(|(name, text)| Contender::new(name, &[text], engines.generated));
    let interpreted =
        texts.map(|(name, text)| Contender::new(name, &[text], move |text| engines.interpreted.parse(text).is_ok()));
    Ok([Race::new(work, "generated", generated.into()), Race::new(work, "interpreter", interpreted.into())])
}
