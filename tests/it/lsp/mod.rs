//! Drives both language servers through the protocol.

mod documents;
mod editor;
mod grammars;
mod language;
mod offers;
mod protocol;
mod rename;
