//! Shows a grammar or a parse to people.

pub(crate) mod diagram;
mod levels;
mod listing;
pub(crate) mod trace;

use crate::runtime::report::snippet::visible;

/// `text` on one line, with escapes for what a terminal would obey or XML does not allow.
fn printable(text: &str) -> String {
    visible(text).replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}
