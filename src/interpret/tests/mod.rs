//! Tests that need to see inside the machine, the lexer or the plans.

mod blocks;
#[cfg(feature = "cli")]
mod completion;
mod growth;
mod openers;
mod pumping;
#[allow(dead_code)]
#[path = "../../../tests/it/property"]
mod random {
    mod features;
    pub(super) mod model;
    mod named;
    mod operands;
    pub(super) mod seeds;
    pub(super) mod sorts;
    mod spelling;
    mod stack;
}
mod scenes;
mod switches;

use super::*;
use crate::check::{check, load, Options};
use crate::switches::Switches;

fn checked(grammar: &str) -> Checked {
    checked_without(&[], grammar)
}

fn checked_without(off: &[Switch], grammar: &str) -> Checked {
    let options = Options { switches: Switches::without(off), ..Options::default() };
    check(load::from_text("g.gram", grammar).unwrap(), &options).unwrap()
}
