//! Drives both language servers through the protocol.

mod colours;
mod completion;
mod documents;
mod editor;
mod grammars;
mod language;
mod names;
mod offers;
mod protocol;
mod rename;
