//! A bundled grammar under `pegen-rs parse`, which needs no compiler.

use serde_json::Value;

use crate::support::{project_file, run, Output, Sandbox, NO_SECOND_CHANCE};

/// One grammar, by its file's stem.
#[derive(Clone, Copy)]
pub(super) struct Interpreted(pub(super) &'static str);

impl Interpreted {
    fn parse(self, input: &str, format: &str) -> Output {
        let (sandbox, grammar) = (Sandbox::new(), project_file(&format!("grammars/{}.gram", self.0)));
        run(sandbox.pegen_command().arg("parse").arg(grammar).args(["--format", format, NO_SECOND_CHANCE]), input)
    }

    #[track_caller]
    pub(super) fn gives(self, input: &str, expected: &str) {
        assert_eq!(self.parse(input, "sexp").success().trim_end(), expected, "for {input:?}");
    }

    /// Checks the text of each node called `name`, parents first.
    #[track_caller]
    pub(super) fn finds(self, input: &str, name: &str, expected: &[&str]) {
        let tree: Value = serde_json::from_str(&self.parse(input, "json").success()).unwrap();
        let (mut pending, mut found) = (vec![&tree], Vec::new());
        while let Some(node) = pending.pop() {
            if node["rule"].as_str() == Some(name) {
                let offset = |side: usize| usize::try_from(node["span"][side].as_u64().unwrap()).unwrap();
                found.push(&input[offset(0)..offset(1)]);
            }
            pending.extend(node["children"].as_array().into_iter().flatten().rev());
        }
        assert_eq!(found, expected, "for {name} in {input:?}");
    }

    #[track_caller]
    pub(super) fn accepts(self, input: &str) {
        self.parse(input, "sexp").success();
    }

    /// Checks that the error is at the `‸` in `marked`, and that its message has `words`.
    #[track_caller]
    pub(super) fn rejects(self, marked: &str, words: &str) {
        let (before, after) = marked.split_once('‸').unwrap();
        let report = self.parse(&format!("{before}{after}"), "sexp").failure(1);
        let place = format!("<stdin>:1:{}: ", before.chars().count() + 1);
        let error = report.lines().next().unwrap();
        assert!(error.starts_with(&place) && error.contains(words), "for {marked:?}: {report}");
    }
}
