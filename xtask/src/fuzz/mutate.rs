//! Changes a text a little, mostly by whole words and marks.

use fastrand::Rng;

pub const GRAMMAR_PIECES: &[&str] = &[
    " (scannerless)",
    "%left ",
    "%right ",
    "%none ",
    " -> name",
    " -> _",
    " LINE_BREAK ",
    " !SPACE ",
    " KEYWORD ",
    " | ",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "?",
    "*",
    "+",
    "&",
    "!",
    "&&",
    " ~ ",
    " $ ",
    " '' ",
    "'",
    "\"",
    "/",
    "\\",
    ".",
    ":",
    "<",
    ">",
    " x=",
    " \\x ",
    " ERROR ",
    " ANY ",
    " NAME ",
    " NEWLINE ",
    " INDENT ",
    " DEDENT ",
    " OP ",
    " SOFT_KEYWORD ",
    " TYPE_COMMENT ",
    " start ",
    " _start ",
    " invalid_start ",
    " ','.",
    " 'é'i ",
    " '\\n' ",
    " /a*/ ",
    " /[^a]+?/ ",
    " /\\pL{2}/ ",
    " (as \"x\") ",
    "(memo)",
    "[()]",
    "[u8]",
    " { () } ",
    " &{ true } ",
    "\n",
    "\n    ",
    "\n@scannerless\n",
    "\n@collapse\n",
    "\n@skip / /\n",
    "\n@skip\n",
    "\n@extern NAME X\n",
    "\n@brackets ''\n",
    "\n@class type\n",
    "\ninvalid_start: ANY { \"m\" }\n",
    "\n_start: start\n",
    "\nstart: start ",
    "\nNEWLINE: /;/\n",
    "\nf<x>: x f<x>?\n",
    " f<NAME> ",
    "\u{202e}",
    "*/",
    " =/ ",
    " 2*5",
    " 1#",
    " 0",
    " %x41-5A ",
    " %d13.233 ",
    " %xD7FF-110000 ",
    " %s\"Ab\" ",
    " <some prose> ",
    " LWSP ",
    "\ndigit =/ HEXDIG\n",
];

pub const INPUT_PIECES: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    "</",
    ">",
    "\"",
    "'",
    "\"\"\"",
    "\\",
    "\\ud800",
    "/*",
    "#",
    "-",
    "/ 0",
    "99999999999999999999",
    "1e999",
    "\n",
    "\r",
    "\r\n",
    "\n    ",
    "\n  ",
    "\t",
    "\0",
    "é",
    "😀",
    "\u{feff}",
    ",",
    ";",
    ":",
    "=",
];

/// `other` is a text to take pieces from.
pub fn mutate(text: &str, other: &str, dictionary: &[&str], random: &mut Rng) -> String {
    let (mut parts, donor) = (split(text), split(other));
    for _ in 0..random.usize(1..=3) {
        let at = random.usize(..=parts.len());
        let own = at..(at + random.usize(1..=3)).min(parts.len());
        let from = random.usize(..=donor.len());
        let (replaced, new) = match random.u8(..12) {
            0 | 1 => (own, Vec::new()),
            2 => (own.clone(), parts[own].repeat(random.choice([2, 3, 300]).unwrap_or(2))),
            3 => (own, random.choice(&parts).copied().into_iter().collect()),
            4 | 5 => (at..at, donor[from..(from + random.usize(1..20)).min(donor.len())].to_vec()),
            _ => (at..at, random.choice(dictionary).copied().into_iter().collect()),
        };
        parts.splice(replaced, new);
    }
    parts.concat()
}

/// Words, and single other characters.
fn split(mut text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        let (part, rest) = text.split_at(word.max(first.len_utf8()));
        parts.push(part);
        text = rest;
    }
    parts
}
