//! Prints the rows of the report with their first failures, and keeps all failures for a file.

use std::path::Path;

use anyhow::Result;

use super::{print_row, Report, FAILURES_SHOWN};

const CHARACTERS_SHOWN: usize = 260;

/// In each method, `least` is the percentage that must pass. Without one, a row is only reported.
pub struct Rows<'a> {
    report: &'a mut Report,
    all_failures: String,
}

impl<'a> Rows<'a> {
    pub fn new(report: &'a mut Report) -> Self {
        Rows { report, all_failures: String::new() }
    }

    pub fn count(&mut self, text: &str, count: usize, total: usize, least: Option<usize>) {
        match least {
            _ if total == 0 => {}
            Some(percent) => self.report.require_count(text, count, (total * percent).div_ceil(100), total),
            None => print_row("", count, total, text),
        }
    }

    pub fn list(&mut self, text: &str, total: usize, failures: &[String], least: Option<usize>) {
        self.count(text, total - failures.len(), total, least);
        show(failures);
        self.keep(text, failures);
    }

    pub fn save(self, file: &Path) -> Result<()> {
        std::fs::write(file, &self.all_failures)?;
        if !self.all_failures.is_empty() {
            println!("    all of these are listed in {}", file.display());
        }
        Ok(())
    }

    pub fn keep(&mut self, text: &str, failures: &[String]) {
        if !failures.is_empty() {
            self.all_failures += &format!("# Not so: {text}\n{}\n\n", failures.join("\n"));
        }
    }
}

pub fn show(failures: &[String]) {
    for failure in failures.iter().take(FAILURES_SHOWN) {
        println!("    {}", String::from_iter(failure.chars().take(CHARACTERS_SHOWN)));
    }
}
