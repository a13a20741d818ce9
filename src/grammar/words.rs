//! What counts as a name, and as a word in a literal.

use unicode_ident::{is_xid_continue, is_xid_start};

/// Whether `text` can name a rule or a label. Rust's names follow the same rule.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|c| c == '_' || is_xid_start(c)) && text.chars().all(is_xid_continue)
}

/// Whether `text` looks like a name, and so is a keyword when it is a literal.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(is_word_start) && text.chars().all(is_word_part)
}

pub(crate) fn is_word_start(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(crate) fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a literal that is no word itself ends in one of two letters or more, as `is not` and `#if` do.
pub(crate) fn ends_in_word(text: &str) -> bool {
    let before = text.trim_end_matches(is_word_part);
    let last = &text[before.len()..];
    let letters = last.chars().rev().take_while(|c| c.is_alphabetic()).count();
    !before.is_empty() && is_word(last) && letters >= 2
}

/// Whether a literal must not match the start of a longer word, where there is an `@skip` and no lexer.
pub(crate) fn needs_word_end(text: &str) -> bool {
    is_word(text) || ends_in_word(text)
}
