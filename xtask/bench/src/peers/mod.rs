//! The same languages, written for the other tools.

pub mod rust_peg;
pub mod winnow;

pub mod lalrpop {
    lalrpop_util::lalrpop_mod!(pub json, "/lalrpop/json.rs");
    lalrpop_util::lalrpop_mod!(pub calc, "/lalrpop/calc.rs");
}

pub mod pest {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammars/json.pest"]
    pub struct Json;
}
