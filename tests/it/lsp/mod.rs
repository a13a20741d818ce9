//! Drives both language servers through the protocol.

mod editor;
mod grammars;
mod language;
mod protocol;
mod rename;
