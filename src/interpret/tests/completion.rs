//! A completion in a short form is the one in the whole text.

use crate::check::{check, load, Options};
use crate::interpret::Interpreter;

const MODULE: &str = "import a from 'a'\nclass K extends a { static x = 1; get y() { return `${this.x / 2}` } }\n\
    for (const [b, c] of d) if (b) { try { f(b, c).g[0] = /h/ } catch {} } else while (c) c--\n";

#[test]
fn a_long_text_is_completed_as_without_recovery() {
    let grammar = include_str!("../../../grammars/javascript.gram");
    let [plain, shortening] = ["@complete", "@complete\n@recover"].map(|directives| {
        let loaded = load::from_text("g.gram", &format!("{directives}\n{grammar}")).unwrap();
        let checked = check(loaded, &Options::default()).unwrap();
        (Interpreter::new(&checked).unwrap(), checked)
    });
    let text = format!("{}function f() {{ let z = [{}1]; {MODULE}", MODULE.repeat(14), "1, ".repeat(99));
    let text = text.replacen("1]; import a from 'a'", "1]; ", 1);
    let (mut offered, mut shortened) = (0, 0);
    for end in (text.len() - MODULE.len()..text.len()).step_by(5) {
        let [wanted, found] = [&plain, &shortening].map(|(interpreter, grammar)| {
            let shown = interpreter.with_prompt(grammar, &text[..end], |prompt, vocabulary| {
                shortened += usize::from(prompt.text.len() < end / 2);
                Vec::from_iter(prompt.suggestions(vocabulary).iter().map(|it| format!("{it:?}")))
            });
            shown.unwrap()
        });
        assert_eq!(found, wanted, "after {}", &text[end - 40..end]);
        offered += wanted.len();
    }
    assert!(offered > 300 && shortened > 20, "{offered}, {shortened}");
}
