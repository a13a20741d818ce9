//! The grammars, sound and faulty, that both readers are given.

use std::path::Path;

pub(super) const SOUND: &[&str] = &[
    "A (token): B*? (C | 'd')+? $",
    "",
    "@import \"a.gram\" 'b'\n@skip /a/\n  /[/]/\n@header '''x\\'''\na: b\n@collapse",
    "list<item, sep>[Vec<item>] (memo, as \"a list\") (memo): '[' sep.item* ']' sep.item+",
    "a: list<b | c, (d), x=e, (f) g, | h, i<j>>",
    "a: t=NAME \\t &{ t.text == \"}\" } !{ f('{') } x[Vec<[u8; 2]>]=b y [c] z[]=~",
    "a:\n  | &b !c &&d ~ $ e? [f | g] (h\ni)*\n| 'k'i \"l\" i 'm'if ''\n\n# comment\nb: c \\\nd",
    "a: b { r#\"}\"# /* } /* } */ */ 'x: loop { '}'; '\\'' } // }\n }",
    "a: b { f('a}b', '''\n}''') # it's }\n }",
    "a: b{3} n=(c){2, 4} [d]{,1} e{\\n} 'f'i{\\n:hex} g{1,} {2}",
    "a: b { x // 2 }\nc: d",
    r"a: '\x41\u00e9\U0010ffff\u{1F600}\u{00041}\101\d\N\'' '''a'\\''''",
    "@skip /a/ B\nB (scannerless, memo): 'b'\na:\n | %left a '+' a -> sum { 1 }\n | % none b->_\n | (%right c -> d) e<%left f>",
    "a: /\\// /[/]x/ /[/ //",
    "\u{feff}größe: b\r\n\t| c\rd: e",
];

pub(super) const FAULTY: &[&str] = &[
    "a",
    "a:",
    "a: b |",
    "a: b\nc",
    "a: b\n  c: d",
    "a: b # comment \\\nc",
    "a: (b\nc: d",
    "a: b)",
    "a: b**",
    "a: b{2}?",
    "a: b{\\n:oct} c",
    "a: ','.b",
    "a: !&b",
    "a: x=",
    "a: \\",
    "a: { b }",
    "a: b { c } d",
    "a: b { ( }",
    "a: b &{ }",
    "a[ ]: b",
    "a<>: b",
    "a: b<c,>",
    "a (memoas 'b'): c",
    "a (memo,): b",
    "a (as): b",
    "a (scannerlessmemo): b",
    "a: %leftb",
    "a: %up b",
    "a: %left",
    "a: b %left c",
    "a: %left %right b",
    "a: b ->",
    "a: b - > c",
    "a: b -> c d",
    "a: b -> c -> d",
    "a: b { c } -> d",
    "a: 'b",
    "a: '''b'",
    "a: /b",
    "a: “b”",
    r"a: '\x4'",
    r"a: '\ud800'",
    r"a: '\u{110000}'",
    r"a: '''\N{DASH}'''",
    "@",
    "@a\n| b",
    "@a 'b'i'",
];

/// What mutations insert, with `·` between.
const FRAGMENTS: &str =
    "\n·\n  · ·\\\n·\r·#·:·|·=·,·.·?·*·+·&·!·~·$·\\·(·)·[·]·<·>·{·}·@·'·\"·'''·/·//·/*·i·r#\"·é·\\u·\\x·(memo)·x=·%·%left ·->·-> x";

/// Every `.gram` file under `folder`, and every grammar in the case files there.
pub(super) fn in_repository(folder: &Path) -> Vec<String> {
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: &Path| match (path.file_name().unwrap().to_str().unwrap(), path.extension()) {
        (name, _) if name == "target" || name.starts_with('.') => Vec::new(),
        _ if path.is_dir() => in_repository(path),
        (_, Some(extension)) if extension == "gram" => std::fs::read_to_string(path).into_iter().collect(),
        (_, Some(extension)) if extension == "toml" && folder.ends_with("tests/cases") => in_cases(path),
        _ => Vec::new(),
    };
    paths.iter().flat_map(|path| read(path)).collect()
}

fn in_cases(path: &Path) -> Vec<String> {
    let file: toml::Table = std::fs::read_to_string(path).unwrap().parse().unwrap();
    let cases = file["case"].as_array().unwrap().iter().filter(|case| case.get("ext").is_none());
    let texts = cases.flat_map(|case| {
        let imports = case.get("files").into_iter().flat_map(|files| files.as_table().unwrap().values());
        imports.chain([&case["grammar"]])
    });
    texts.map(|text| text.as_str().unwrap().to_string()).collect()
}

/// A few paragraphs of `text`, with up to three small edits.
pub(super) fn mutation(text: &str, random: &mut fastrand::Rng) -> String {
    let paragraphs: Vec<&str> = text.split_inclusive("\n\n").collect();
    let excerpt = paragraphs.iter().skip(random.usize(..paragraphs.len().max(1))).take(2);
    let mut chars: Vec<char> = excerpt.flat_map(|paragraph| paragraph.chars()).collect();
    let fragments: Vec<&str> = FRAGMENTS.split('·').collect();
    for _ in 0..random.usize(1..=3) {
        let start = random.usize(..=chars.len());
        let end = chars.len().min(start + random.usize(..3));
        let inserted = if start == end || random.bool() { fragments[random.usize(..fragments.len())] } else { "" };
        chars.splice(start..end, inserted.chars());
    }
    chars.into_iter().collect()
}
