//! A left-recursive calculator, to a boxed AST.

use anyhow::{ensure, Result};

use crate::race::{Contender, Race};
use crate::values::Expr;
use crate::{home_made, ours, peers};

type ToAst = Box<dyn Fn(&str) -> Option<Expr>>;

pub fn races() -> Result<Vec<Race>> {
    let text = &*home_made::arithmetic().leak();
    let lalrpop = peers::lalrpop::calc::SumParser::new();
    let parsers: [(&str, ToAst); 5] = [
        ("pegen-rs", Box::new(|text| ours::calc::parse(text).ok())),
        ("rust-peg", Box::new(|text| peers::rust_peg::calc::document(text).ok())),
        ("lalrpop", Box::new(move |text| lalrpop.parse(text).ok())),
        ("lalrpop with logos", Box::new(peers::lalrpop::calc_with_logos)),
        ("hand-written with logos", Box::new(peers::hand_written::calc::parse)),
    ];
    let wanted = Some(ours::calc::parse(text)?);
    let mut contenders = Vec::new();
    for (name, parse) in parsers {
        ensure!(parse(text) == wanted, "the AST of {name} differs");
        contenders.push(Contender::new(name, &[text], parse));
    }
    Ok(vec![Race::new("calculator to a boxed AST", "arithmetic (home-made)", contenders)])
}
