//! Tries the trace viewer and the diagrams in a browser. The checks are in `xtask/browser/`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{ensure, Context, Result};

use crate::chromium::{Scheme, View};
use crate::project::{debug_binary, root, scratch};

/// Test the pages in headless Chromium, which is found on PATH or in the variable CHROMIUM
#[derive(clap::Args)]
pub struct Arguments {}

const HOSTILE_INPUT: &str = "</script><img src=x> <!--<script> \u{1}é😀]]>";

struct Scenario {
    /// The function in `checks` that drives the page.
    name: &'static str,
    checks: &'static [&'static str],
    /// The arguments of `pegen-rs`, but for the output file.
    command: &'static str,
    input: &'static str,
    status: i32,
    extension: &'static str,
    scheme: Scheme,
    window: (u32, u32),
}

const TRACE: Scenario = Scenario {
    name: "",
    checks: &["trace.js", "repairs.js"],
    command: "trace sums.gram input.txt --html",
    input: "1 + 2 - 3",
    status: 0,
    extension: "html",
    scheme: Scheme::Light,
    window: (1280, 800),
};
const DIAGRAM: Scenario = Scenario { checks: &["diagram.js"], command: "diagram sums.gram -o", ..TRACE };
const MIXED: Scenario = Scenario { command: "trace mixed.gram input.txt --html", ..TRACE };
const REPAIRED: Scenario = Scenario {
    command: "trace lets.gram input.txt --html",
    input: "let a = (1; let b = 2; let c = 3;\nlet d = 2 = ; let e = 4; let f = 5;\nlet = 3; let g = 6;",
    status: 1,
    ..TRACE
};
const LEVELS: Scenario = Scenario { command: "diagram levels.gram -o", ..DIAGRAM };

const GRAMMARS: &[&str] = &["sums.gram", "hostile.gram", "mixed.gram", "levels.gram", "lets.gram"];
const SCENARIOS: &[Scenario] = &[
    Scenario { name: "leftRecursion", ..TRACE },
    Scenario { name: "farthestFailure", input: "1 + (2 -\n  )", status: 1, scheme: Scheme::Dark, ..TRACE },
    Scenario { name: "cutTrace", command: "trace sums.gram input.txt --max-steps 10 --html", ..TRACE },
    Scenario { name: "hostileTrace", command: "trace hostile.gram input.txt --html", input: HOSTILE_INPUT, ..TRACE },
    Scenario { name: "narrowWindow", window: (500, 700), ..TRACE },
    Scenario { name: "stepInAddress", ..TRACE },
    Scenario { name: "mixedRules", input: "hello \"a b\" `x ${ yy } z`", ..MIXED },
    Scenario { name: "lineBreak", input: "hello \"a\"\nworld", status: 1, ..MIXED },
    Scenario { name: "negatedFailure", input: "hello \"a\" world", status: 1, ..MIXED },
    Scenario { name: "levels", command: "trace levels.gram input.txt --html", input: "a * -1", ..TRACE },
    Scenario { name: "threeRepairs", ..REPAIRED },
    Scenario { name: "repairAfterErrorRule", input: "try 1 2; let a = 1", scheme: Scheme::Dark, ..REPAIRED },
    Scenario {
        name: "repairInsideToken",
        command: "trace mixed.gram input.txt --recover --html",
        input: "hello \"a",
        ..REPAIRED
    },
    Scenario {
        name: "removalsAtBothEnds",
        input: ") let a = 1; let b = 2; let c = 3; let d = 4; \"</script><img src=x>\"",
        ..REPAIRED
    },
    Scenario { name: "repairBeyondCut", command: "trace lets.gram input.txt --max-steps 14 --html", ..REPAIRED },
    Scenario { name: "diagramPage", ..DIAGRAM },
    Scenario { name: "diagramPicture", extension: "svg", scheme: Scheme::Dark, ..DIAGRAM },
    Scenario { name: "levelsPage", ..LEVELS },
    Scenario { name: "levelsPicture", extension: "svg", ..LEVELS },
    Scenario { name: "goingBack", ..LEVELS },
    Scenario { name: "hostilePage", command: "diagram hostile.gram -o", scheme: Scheme::Dark, ..DIAGRAM },
    Scenario { name: "hostilePicture", command: "diagram hostile.gram -o", extension: "svg", ..DIAGRAM },
];

pub fn run(_: &Arguments) -> Result<()> {
    let (binary, folder) = (debug_binary()?, scratch("browser")?);
    for grammar in GRAMMARS {
        fs::write(folder.join(grammar), fixture(grammar)?)?;
    }
    let mut failed = 0;
    for scenario in SCENARIOS {
        let report = scenario.play(&binary, &folder).with_context(|| scenario.name)?;
        println!("{}: {report}", scenario.name);
        failed += usize::from(!report.starts_with("passed"));
    }
    ensure!(failed == 0, "{failed} of {} scenarios failed; the pages are in {}", SCENARIOS.len(), folder.display());
    Ok(())
}

impl Scenario {
    /// Makes the page, opens a copy with the checks added at its end, and gives their report.
    fn play(&self, binary: &Path, folder: &Path) -> Result<String> {
        let page = folder.join(format!("{}.{}", self.name, self.extension));
        fs::write(folder.join("input.txt"), self.input)?;
        let made = Command::new(binary).args(self.command.split(' ')).arg(&page).current_dir(folder).output()?;
        ensure!(made.status.code() == Some(self.status), "{}: {}", made.status, String::from_utf8_lossy(&made.stderr));

        let is_dark = matches!(self.scheme, Scheme::Dark);
        let checks: String = self.checks.iter().map(|file| fixture(file)).collect::<Result<_>>()?;
        let script = format!("{}{checks}drive({}, {is_dark});", fixture("harness.js")?, self.name);
        let (text, file) = (fs::read_to_string(&page)?, page.with_extension(format!("driven.{}", self.extension)));
        fs::write(&file, with_script(&text, &script)?)?;

        let document = View { file: &file, fragment: "", scheme: self.scheme, size: self.window }.document()?;
        let report = document.split_once("data-report=\"").and_then(|(_, rest)| rest.split('"').next());
        let report = report.context("the checks did not run to their end")?;
        Ok(report.replace("&quot;", "\"").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"))
    }
}

/// Adds `script` before the document's last tag, in a scope of its own. The comments let it be HTML or XML.
fn with_script(document: &str, script: &str) -> Result<String> {
    let (body, last_tag) = document.rsplit_once("</").context("the page has no closing tag")?;
    Ok(format!("{body}<script>//<![CDATA[\n(() => {{\n{script}\n}})();\n//]]></script></{last_tag}"))
}

fn fixture(name: &str) -> Result<String> {
    let path = root().join("xtask/browser").join(name);
    fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
}
