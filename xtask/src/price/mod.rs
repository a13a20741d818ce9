//! Prices each optimization: how many more instructions a parser takes without it.

mod counting;
mod subjects;

use std::path::PathBuf;

use anyhow::{Error, Result};
use pegen_rs::Switch;

use crate::project::{in_parallel, release_binary, root};
use counting::{count, count_interpreted, Text};
use subjects::Subject;

/// Count with Callgrind what each optimization gains, and print a Markdown table
#[derive(clap::Args)]
pub struct Arguments {
    /// A row for each of these, and not for every switch. `a,b` turns both off at once
    #[arg(value_name = "SWITCH")]
    rows: Vec<String>,
    /// Only these columns
    #[arg(long, value_delimiter = ',')]
    grammars: Vec<String>,
    /// The folder with canada.json and citm_catalog.json
    #[arg(long, value_name = "FOLDER", default_value_os_t = root().join("../shared/data/json-bench"))]
    json: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut rows = arguments.rows.clone();
    if rows.is_empty() {
        rows.extend(Switch::ALL.iter().filter(|known| known.0 != Switch::SecondChance).map(|known| known.1.into()));
    }
    let subjects = subjects::named(&arguments.grammars, &std::path::absolute(&arguments.json)?)?;
    let with_all = in_parallel(&subjects, |subject| count(subject, &[], Text::Valid))?;
    print_row("Switch", subjects.iter().map(|subject| subject.name.to_string()));
    print_row("---", subjects.iter().map(|_| "--:".to_string()));
    let per_byte = |(subject, count): (&Subject, &f64)| format!("{:.0}", count / subject.bytes as f64);
    print_row("*instructions per byte, all on*", subjects.iter().zip(&with_all).map(per_byte));
    for row in rows {
        let switches = row.split(',').map(str::parse).collect::<Result<Vec<Switch>, _>>().map_err(Error::msg)?;
        if switches == [Switch::FusedOps] {
            let program = release_binary()?;
            let count = |subject: &Subject, without: &[&str]| count_interpreted(&program, subject, without);
            let price = |subject: &Subject| match subject.has_short_texts() {
                true => Ok(String::new()),
                false => Ok(rise(count(subject, &[&row])?, count(subject, &[])?)),
            };
            print_row(&format!("`{row}`"), in_parallel(&subjects, price)?.into_iter());
            continue;
        }
        let text = text_for(&switches);
        let price = |subject: &Subject| Ok(rise(count(subject, &switches, text)?, count(subject, &[], text)?));
        print_row(&format!("`{row}`"), in_parallel(&subjects, price)?.into_iter());
    }
    Ok(())
}

/// The input on which these switches matter.
fn text_for(switches: &[Switch]) -> Text {
    if switches.contains(&Switch::EarlyGuards) {
        Text::Damaged
    } else if switches.iter().all(|switch| matches!(switch, Switch::Shortcuts | Switch::Abandoned)) {
        Text::Wrong
    } else {
        Text::Valid
    }
}

/// In per cent. It is empty where the switch changes nothing.
fn rise(off: f64, on: f64) -> String {
    if off == on {
        return String::new();
    }
    ((100.0 * (off / on - 1.0)).round() as i64).to_string()
}

fn print_row(title: &str, cells: impl Iterator<Item = String>) {
    println!("| {title} | {} |", Vec::from_iter(cells).join(" | "));
}
