//! What `--check` shows of a difference.

use std::time::Duration;

use crate::runtime::report::snippet::visible;

const LINES: usize = 30;
const WIDTH: usize = 160;

/// The start of a unified diff. `names` are those of the old text and the new.
pub(super) fn short_diff(old: &str, new: &str, names: [&str; 2]) -> String {
    let diff = similar::TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(old, new);
    let diff = diff.unified_diff().context_radius(1).header(names[0], names[1]).to_string();
    let shorten = |line: &str| visible(&line.chars().take(WIDTH).collect::<String>());
    let mut lines: Vec<String> = diff.lines().take(LINES).map(shorten).collect();
    lines.extend(diff.lines().nth(LINES).map(|_| format!("... and {} more lines", diff.lines().count() - LINES)));
    lines.join("\n")
}
