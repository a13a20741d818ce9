//! Tests from outside, as a user would: through the command, the library and compiled parsers.

mod abnf;
mod antlr;
mod build_scripts;
mod bundled;
mod cases;
mod command_line;
mod context_free;
mod convert;
mod docs;
mod examples;
mod fmt;
mod folders;
mod generated_api;
mod growth;
mod incomplete;
mod layers;
mod limits;
mod lsp;
mod notations;
mod pages;
mod pest;
mod property;
mod streams;
mod support;
mod token_rules;
mod tree_tools;
