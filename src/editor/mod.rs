//! Tools for those who write grammars: the formatter, the language servers, and extensions for VS Code.

pub(crate) mod format;
pub(crate) mod grammars;
pub(crate) mod language;
pub(crate) mod protocol;
pub(crate) mod vscode;
