//! The kinds that `@define` and `@highlight` take: the names of the Language Server Protocol.

/// In the protocol's order, which numbers them from 1.
#[rustfmt::skip]
pub(crate) const SYMBOL_KINDS: [&str; 26] = [
    "file", "module", "namespace", "package", "class", "method", "property", "field", "constructor", "enum",
    "interface", "function", "variable", "constant", "string", "number", "boolean", "array", "object", "key", "null",
    "enumMember", "struct", "event", "operator", "typeParameter",
];

#[rustfmt::skip]
pub(crate) const TOKEN_TYPES: [&str; 24] = [
    "namespace", "type", "class", "enum", "interface", "struct", "typeParameter", "parameter", "variable", "property",
    "enumMember", "event", "function", "method", "macro", "keyword", "modifier", "comment", "string", "number",
    "regexp", "operator", "decorator", "label",
];

/// One of those, as the protocol spells it.
pub(crate) type Kind = &'static str;

/// Some come twice.
pub(crate) fn all() -> impl Iterator<Item = Kind> {
    SYMBOL_KINDS.into_iter().chain(TOKEN_TYPES)
}

/// `enumMember` is `enummember`, or `enum_member`.
pub(crate) fn named(name: &str) -> Option<Kind> {
    let name = name.replace('_', "");
    all().find(|kind| kind.to_lowercase() == name)
}
