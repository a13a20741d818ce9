//! A grammar at one of the limits in `docs/limits.md` works, and one step beyond it is refused.

use pegen_rs::Grammar;

fn refusal(grammar: &str) -> String {
    Grammar::from_text("g.gram", grammar).unwrap_err().to_string()
}

#[test]
fn a_pattern_has_100_brackets_inside_one_another() {
    for (opener, closer) in [("(", ")"), ("(b|c", ")?")] {
        let grammar = |depth| format!("start: /x{}a{}/", opener.repeat(depth), closer.repeat(depth));
        let input = if opener == "(" { "xa" } else { "xccb" };
        assert!(Grammar::from_text("g.gram", &grammar(100)).unwrap().parse(input).is_ok());
        for depth in [101, 5_000] {
            assert!(refusal(&grammar(depth)).contains("nested deeper than the limit of 100"));
        }
    }
}

#[test]
fn a_grammar_has_25000_literals_beside_the_built_in_tokens() {
    let grammar = |count: usize| {
        let literals: Vec<String> = (0..count).map(|number| format!("'k{number}'")).collect();
        let alternatives: Vec<String> = literals.chunks(500).map(|chunk| chunk.join(" ")).collect();
        format!("start: {} | NAME", alternatives.join(" | "))
    };
    let largest = Grammar::from_text("g.gram", &grammar(25_000)).unwrap();
    assert!(largest.parse("k25000").is_ok() && largest.parse("k24999").is_err());
    assert!(refusal(&grammar(25_001)).contains("the limit of 25000 literals"));
}
