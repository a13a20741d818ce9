//! The README's pictures of the two pages.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use crate::chromium::{Scheme, View};
use crate::project::{debug_binary, read, root, run as execute, scratch};

/// Make the pictures in docs/images with headless Chromium
#[derive(clap::Args)]
pub struct Arguments {}

const INPUT: &str = "8 - 2 * (3 + 4) - 1";
/// The trace is pictured at the first step whose line in the log ends so.
const MOMENT: &str = "product left recursion: matched the seed \"4\"";

pub fn run(_: &Arguments) -> Result<()> {
    let (binary, folder) = (debug_binary()?, scratch("pictures")?);
    let images = root().join("docs/images");
    fs::create_dir_all(&images)?;
    fs::write(folder.join("input.txt"), INPUT)?;
    let pegen = |subcommand: &str| {
        let mut command = Command::new(&binary);
        command.current_dir(&folder).arg(subcommand).arg(root().join("grammars/calc.gram"));
        command
    };
    execute(pegen("trace").args(["input.txt", "--html", "trace.html"]))?;
    execute(pegen("diagram").args(["-o", "diagram.html"]))?;
    let step = step_number(&read(pegen("trace").args(["input.txt", "--terminals"]))?)?;

    for (name, fragment, size) in
        [("trace", format!("step={step}"), (1200, 760)), ("diagram", String::new(), (1000, 800))]
    {
        let (file, image) = (folder.join(format!("{name}.html")), images.join(format!("{name}.png")));
        View { file: &file, fragment: &fragment, scheme: Scheme::Light, size }.screenshot(&image)?;
        println!("{}: {} KiB", image.display(), image.metadata()?.len() >> 10);
    }
    Ok(())
}

/// With `--terminals`, the log has a line for each step of the page.
fn step_number(log: &str) -> Result<usize> {
    let index = log.lines().position(|line| line.ends_with(MOMENT));
    Ok(index.with_context(|| format!("no line of the trace ends in `{MOMENT}`"))? + 1)
}
