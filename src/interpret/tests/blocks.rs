//! Blocks cut any text as the automaton alone does.

use fastrand::Rng;

use super::checked;
use super::random::seeds::seeds;
use crate::lexer::plain::Plain;
use crate::runtime::lex::cutter::Cutter;
use crate::runtime::lex::terminals::Lexicon;

const GRAMMARS: [&str; 12] = [
    include_str!("../../../grammars/javascript.gram"),
    "s: NAME NUMBER STRING 'select'i 'distinct'i 'x'i \"not\"i '<' '<>' '--'",
    "s: NEWLINE INDENT DEDENT FSTRING_START STRING NUMBER NAME OP 'if' 'continue' 'continues' 'is not' \"_\"",
    "@skip / /\nUPPER: /[A-Z][A-Z_]*/\nLOWER: /[a-z][a-z0-9-]*[?!]?/\ns: UPPER LOWER 'select'i 'instanceof'i '-' '->' '#if'",
    "@skip /[ \\t]+/ /#[^\\n]*/\nNEWLINE: /[\\n;]/\nWORD: /[^ \\t\\n;#()]+/\ns: NEWLINE INDENT DEDENT WORD 'if' '(' ')'",
    "@skip /[ a]+/\nWORD: /[a-z]+/\nLONG: /b[a-z]*=/\ns: WORD LONG '=' 'x'",
    r"@skip /(\s|\/\/.*|#[^#]*#)+/
s: NAME NUMBER '/' '//' '#' '-'",
    r"@skip /\s/ /\n\s*--.*/ /\t *é/
s: NAME '-' '<' '('",
    r"@skip /[ \t]+/ /\r?\n/
LINE_START: /\n *[<s]/
s: NAME LINE_START '<' '='",
    r"@skip / +(\u{2028} *=)?/ /\u{2028}/
s: NAME '=' '('",
    r"@skip /[ \n]/
GAP: /\n +/
s: NAME GAP '='",
    "@skip / +/\ns: '1' '.' '..' '...' '<' '<=' '<<='",
];

const PIECES: [&str; 48] = [
    " ",
    " ",
    " ",
    "\n",
    "\n    ",
    "\r\n",
    "\t",
    "(",
    ")",
    "{",
    "}",
    "=",
    "<",
    ">",
    "-",
    ".",
    ";",
    "#",
    "/",
    "*",
    "?",
    "!",
    "\\",
    "'",
    "\"",
    "f\"",
    "b",
    "x",
    "_",
    "$",
    "1",
    "0x",
    "é",
    "\u{2028}",
    "\0",
    "if",
    "is",
    "not",
    "continue",
    "s",
    "function",
    "SeLect",
    "instanceof",
    "INSTANCEOF",
    "A",
    "a",
    "abcdefghijklmnopqrstuvwxyz0123456789abcdefghijklmnopqrstuvwxyz",
    "                                                               ",
];

/// The tokens, cut in runs that each stop at the first token to reach a further `stride` bytes.
fn cut(text: &str, lexicon: &Lexicon, stride: usize) -> Vec<(u16, u32, u32)> {
    let (mut cutter, mut at, mut ends) = (Cutter::new(text, lexicon), Some(0), Vec::new());
    while let Some(start) = at {
        at = cutter.cut(start, start.saturating_add(stride));
        ends.push((0, cutter.lexemes.len() as u32, at.unwrap_or(0) as u32));
    }
    cutter.lexemes.iter().map(|lexeme| (lexeme.kind, lexeme.start, lexeme.end)).chain(ends).collect()
}

#[test]
fn random_texts_give_the_same_tokens() {
    for source in GRAMMARS {
        let grammar = checked(source);
        let lexicon = &grammar.lexer.tokens.lexicon;
        assert!(!grammar.lexer.tokens.plain.openings.is_empty(), "{source}");
        let without_blocks = Lexicon { plain: Plain::default().table(), ..lexicon.clone() };
        for seed in seeds(150) {
            let mut random = Rng::with_seed(seed);
            let pieces: Vec<&str> = (0..12).map(|_| random.choice(PIECES).unwrap()).collect();
            let text: String = (0..random.usize(..150)).map(|_| *random.choice(&pieces).unwrap()).collect();
            let stride = if random.bool() { usize::MAX } else { random.usize(1..100) };
            assert_eq!(
                cut(&text, lexicon, stride),
                cut(&text, &without_blocks, stride),
                "{stride}, {text:?}\n{source}"
            );
        }
    }
}
