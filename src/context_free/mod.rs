//! Reads a grammar as context-free, to show the parses that ordered choice hides.
