//! Tools for those who write grammars: the formatter and the language servers.

pub(crate) mod format;
