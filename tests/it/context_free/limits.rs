//! What a context-free parser does with long, deep and ambiguous input. Quadratic work would pass the limit on work.

use pegen_rs::Grammar;

fn error_of(grammar: &str, text: &str, max_depth: usize) -> Option<String> {
    let grammar = Grammar::from_text("g.gram", &format!("@context_free\n{grammar}")).unwrap().max_depth(max_depth);
    grammar.parse(text).err().map(|error| error.to_string())
}

#[test]
fn lists_take_linear_work_whichever_way_they_recur() {
    let names = "x ".repeat(30_000);
    for list in ["NAME+", "NAME list | NAME", "NAME | NAME list", "NAME list?", "list NAME | NAME"] {
        let grammar = format!("start: list NAME NAME NAME ';'\nlist: {list}");
        assert_eq!(error_of(&grammar, &format!("{names};"), usize::MAX), None, "{list}");
        let error = error_of(&grammar, &names, usize::MAX).unwrap();
        assert!(error.contains("expected ';' or NAME"), "{list}: {error}");
    }
}

#[test]
fn depth_is_limited_and_takes_no_stack() {
    let grammar = "s: '(' s ')' | '(' s ')' '!' | 'x'";
    let text = format!("{}x{}", "(".repeat(30_000), ")!".repeat(30_000));
    assert_eq!(error_of(grammar, &text, 40_000), None);
    assert!(error_of(grammar, &text, 20_000).unwrap().contains("deeper than the limit of 20000"));
}

#[test]
fn a_derivation_with_too_many_empty_nodes_is_an_error() {
    let doubling = String::from_iter((0..40).map(|level| format!("r{level}: r{0} r{0}\n", level + 1)));
    let error = error_of(&format!("start: r0 'x'\n{doubling}r40: 'y'?"), "x", 100).unwrap();
    assert!(error.contains("limit on work"), "{error}");
}
