//! Recursive descent over the tokens of logos, without error messages.

pub mod calc;
pub mod json;
