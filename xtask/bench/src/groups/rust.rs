//! The sources of this project's dependencies, against syn.

use anyhow::{ensure, Result};
use syn::visit::{self, Visit};

use crate::inputs::{texts, Lists};
use crate::ours;
use crate::race::{Contender, Race};
use crate::walk::rust::parse_and_visit;
use crate::walk::Tally;

/// syn would take a minute for the rounds of all the files.
const SAMPLE_STEP: usize = 4;

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let files = Vec::from_iter(lists.files("rust")?.into_iter().step_by(SAMPLE_STEP));
    for file in &files {
        file.check(agrees_with_syn)?;
    }
    let (texts, input) = (texts(&files), format!("{} files", files.len()));
    let parsers =
        vec![Contender::new("pegen-rs", &texts, ours::rust::parse), Contender::new("syn", &texts, syn::parse_file)];
    let visitors =
        vec![Contender::new("pegen-rs", &texts, parse_and_visit), Contender::new("syn", &texts, visit_with_syn)];
    Ok(vec![Race::new("Rust", &input, parsers), Race::new("Rust, every node visited", input, visitors)])
}

fn agrees_with_syn(text: &str) -> Result<()> {
    let (ours, theirs) = (parse_and_visit(text)?.1.returns, visit_with_syn(text)?.1.returns);
    ensure!(ours == theirs, "syn finds {theirs} returns and not {ours}");
    Ok(())
}

/// Gives the AST too, so that dropping it is not timed.
fn visit_with_syn(text: &str) -> syn::Result<(syn::File, Tally)> {
    let (file, mut tally) = (syn::parse_file(text)?, Tally::default());
    tally.visit_file(&file);
    Ok((file, tally))
}

/// syn has no hook for every node, but all others lie on the way to these.
macro_rules! touch_each {
    ($($method:ident: $node:ident),*) => {
        $(
            fn $method(&mut self, node: &'ast syn::$node) {
                self.touch(node);
                visit::$method(self, node);
            }
        )*
    };
}

impl<'ast> Visit<'ast> for Tally {
    touch_each!(visit_item: Item, visit_stmt: Stmt, visit_expr: Expr, visit_type: Type, visit_pat: Pat);
    touch_each!(visit_attribute: Attribute, visit_ident: Ident, visit_lit: Lit);

    fn visit_expr_return(&mut self, node: &'ast syn::ExprReturn) {
        self.returns += 1;
        visit::visit_expr_return(self, node);
    }
}
