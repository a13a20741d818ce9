//! Tools for those who write grammars: the formatter and the language servers.

pub(crate) mod format;
pub(crate) mod grammars;
pub(crate) mod language;
pub(crate) mod protocol;
