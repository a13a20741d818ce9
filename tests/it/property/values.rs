//! A parser that keeps some values outside the heap gives the same results as one with a stack for each type.

use fastrand::Rng;

use super::seeds;
use crate::support::{run, Batch, Sandbox};

const RULES: usize = 6;
const SUFFIXES: [&str; 8] = ["", "", "", "", "", "?", "?", "*"];

/// A call of a rule, which may be optional or repeated, and whose value may be dropped.
struct Item {
    rule: usize,
    suffix: &'static str,
    is_named: bool,
    is_in_group: bool,
}

/// A small language with types of its own. Words and commas around all items make each sentence parse one way.
struct Language {
    seed: u64,
    /// For each rule its type, if it has one, and its alternatives.
    rules: Vec<(Option<u8>, Vec<Vec<Item>>)>,
}

impl Language {
    fn random(seed: u64) -> Self {
        let (mut random, mut rules) = (Rng::with_seed(seed), Vec::new());
        for rule in 0..RULES {
            let mut alts = Vec::new();
            for alt in 0..2 {
                // The first alternative leads only to later rules, so that each rule can match.
                let first = if alt == 1 && random.u8(..5) == 0 { 0 } else { rule + 1 };
                let item = |random: &mut Rng| Item {
                    rule: random.usize(first..RULES),
                    suffix: SUFFIXES[random.usize(..SUFFIXES.len())],
                    is_named: random.u8(..10) != 0,
                    is_in_group: random.u8(..8) == 0,
                };
                let count = if first < RULES { random.usize(..3) } else { 0 };
                alts.push((0..count).map(|_| item(&mut random)).collect());
            }
            rules.push(((rule == 0 || random.u8(..8) != 0).then(|| random.u8(..5)), alts));
        }
        Language { seed, rules }
    }

    fn grammar(&self) -> String {
        let seed = self.seed;
        let mut text = String::new();
        for (rule, (ty, alts)) in self.rules.iter().enumerate() {
            text += &format!("r{seed}_{rule}{}:", ty.map_or(String::new(), |ty| format!("[Text<{seed}, {ty}>]")));
            for (alt, items) in alts.iter().enumerate() {
                let mut names = String::new();
                text += &format!("\n    | 'a{rule}{alt}'");
                for (index, item) in items.iter().enumerate() {
                    let call = format!("r{seed}_{}", item.rule);
                    let call = if item.is_in_group && ty.is_some() {
                        format!("(it={call} {{ [format!(\"{{it:?}}\")] }})")
                    } else {
                        call
                    };
                    let label = if item.is_named { format!("v{index}=") } else { String::new() };
                    text += &format!(" {label}{call}{} ','", item.suffix);
                    names += &if item.is_named { format!(", v{index}") } else { "".into() };
                }
                text += &format!(" 'z{rule}{alt}'");
                text += &ty.map_or(String::new(), |_| format!(" {{ Text(show(&(span{names}))) }}"));
            }
            text += "\n";
        }
        text
    }

    fn sentence(&self, rule: usize, depth: usize, random: &mut Rng) -> String {
        let alt = usize::from(depth < 5 && random.bool());
        let mut text = format!("a{rule}{alt} ");
        for item in &self.rules[rule].1[alt] {
            let count = match item.suffix {
                "" => 1,
                "?" => random.usize(..2),
                _ => random.usize(..3),
            };
            (0..count).for_each(|_| text += &self.sentence(item.rule, depth + 1, random));
            text += ", ";
        }
        text + &format!("z{rule}{alt} ")
    }
}

const HEADER: &str = r#"@header """
struct Text<const LANGUAGE: u64, const TYPE: u8>(String);
impl<const LANGUAGE: u64, const TYPE: u8> std::fmt::Debug for Text<LANGUAGE, TYPE> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { f.write_str(&self.0) }
}
fn show(value: &dyn std::fmt::Debug) -> String { format!("{value:?}") }
"""
"#;

#[test]
fn single_values_change_no_result() {
    let languages = Vec::from_iter(seeds(16).map(Language::random));
    let mut grammar = format!("{HEADER}start[String]:\n");
    languages.iter().for_each(|it| grammar += &format!("    | 'l{0}' it=r{0}_0 {{ show(&it) }}\n", it.seed));
    grammar.extend(languages.iter().map(Language::grammar));
    let folder = Sandbox::new();
    folder.write("g.gram", &grammar);
    let parsers = [&[][..], &["--without=single-values"]]
        .map(|flags| folder.pegen(&[&["g.gram", "--main", "-q"], flags].concat()).success());
    let singles = parsers.each_ref().map(|parser| parser.matches("Single::new()").count());
    assert!(singles[0] > 8 && singles[1] == 0, "{singles:?}");

    let (mut random, mut files) = (Rng::with_seed(1), Vec::new());
    for (language, round) in languages.iter().flat_map(|language| (0..25).map(move |round| (language, round))) {
        let text = format!("l{} {}", language.seed, language.sentence(0, 0, &mut random));
        files.push(format!("{}.txt", files.len()));
        folder.write(&files[files.len() - 1], if round == 0 { &text[..text.len() - 2] } else { &text });
    }
    let batch = Batch::compile(&parsers);
    let [with, without] = [0, 1].map(|index| run(batch.command(index, &folder).args(&files), ""));
    assert_eq!(with, without, "{grammar}");
    assert_eq!((with.stdout.lines().count(), with.stderr.matches("error:").count()), (24 * 16, 16));
}

#[test]
fn a_type_is_single_unless_two_of_its_values_can_wait() {
    let folder = Sandbox::new();
    for (items, is_single) in [
        ("digit", true),
        ("digit? 'x' word", true),
        ("holder digit", true),
        ("digit digit", false),
        ("digit*", false),
        ("digit holder", false),
        ("digit untyped", false),
        ("digit start", false),
    ] {
        let rules =
            "digit[u8]: '1' { 1 }\nword[char]: 'w' { 'w' }\nholder[u16]: digit { digit.into() }\nuntyped: digit 'u'";
        let labelled = items.split(' ').zip(["a=", "b=", "c="]).map(|(item, label)| format!("{label}{item} "));
        folder.write(
            "g.gram",
            format!("start[bool]: {} {{ all(a, b, c) }} | 'e' {{ false }}\n{rules}", String::from_iter(labelled)),
        );
        assert_eq!(folder.pegen(&["g.gram", "-q"]).success().contains("Single<u8>"), is_single, "{items}");
    }
}
