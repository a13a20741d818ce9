//! Pages that show a grammar or a parse.
