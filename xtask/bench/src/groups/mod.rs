//! The races. Each group checks its contenders' results before it gives them.

#[cfg(feature = "antlr")]
pub mod antlr;
#[cfg(feature = "calc")]
mod calc;
#[cfg(feature = "cliffs")]
mod cliffs;
#[cfg(feature = "cold")]
pub mod cold;
#[cfg(feature = "context-free")]
mod context_free;
#[cfg(feature = "fields")]
mod fields;
#[cfg(feature = "growth")]
mod growth;
#[cfg(feature = "index")]
mod index;
#[cfg(feature = "javascript")]
mod javascript;
#[cfg(feature = "json")]
mod json;
#[cfg(feature = "pest")]
mod pest;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "python-others")]
mod python_others;
#[cfg(feature = "recovery")]
mod recovery;
#[cfg(feature = "rust")]
mod rust;
#[cfg(feature = "short")]
pub mod short;
#[cfg(feature = "streams")]
pub mod streams;

use anyhow::{bail, Result};

use crate::inputs::Lists;
use crate::race::Race;

#[cfg_attr(any(feature = "antlr", feature = "calc", feature = "short", feature = "streams"), allow(unused_variables))]
pub fn races(group: &str, lists: &Lists) -> Result<Vec<Race>> {
    match group {
        #[cfg(all(feature = "antlr", has_antlr_generator))]
        "antlr" => antlr::races(&crate::antlr_peer::PEERS),
        #[cfg(feature = "calc")]
        "calc" => calc::races(),
        #[cfg(feature = "cliffs")]
        "cliffs" => cliffs::races(lists),
        #[cfg(feature = "cold")]
        "cold" => cold::races(lists),
        #[cfg(feature = "context-free")]
        "context-free" => context_free::races(lists),
        #[cfg(feature = "fields")]
        "fields" => fields::races(lists),
        #[cfg(feature = "growth")]
        "growth" => growth::races(lists),
        #[cfg(feature = "index")]
        "index" => index::races(lists),
        #[cfg(feature = "javascript")]
        "javascript" => javascript::races(lists),
        #[cfg(feature = "json")]
        "json" => json::races(lists),
        #[cfg(feature = "pest")]
        "pest" => pest::races(lists),
        #[cfg(feature = "python")]
        "python" => python::races(lists),
        #[cfg(feature = "python-others")]
        "python-others" => python_others::races(lists),
        #[cfg(feature = "recovery")]
        "recovery" => recovery::races(lists),
        #[cfg(feature = "rust")]
        "rust" => rust::races(lists),
        #[cfg(feature = "short")]
        "short" => short::races(),
        #[cfg(feature = "streams")]
        "streams" => streams::races(),
        _ => bail!("this program was built without the feature `{group}`"),
    }
}
