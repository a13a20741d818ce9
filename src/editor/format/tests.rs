//! The style by example, and on random grammars that nothing is lost and one pass settles it.

use fastrand::Rng;

use crate::grammar::syntax::SyntaxKind;
use crate::grammar::Sequence;
use crate::reader;
use crate::source::Sources;

#[track_caller]
fn formatted(text: &str) -> String {
    let mut sources = Sources::default();
    super::format(sources.add("g.gram".into(), None, text)).unwrap_or_else(|faults| panic!("{faults:?} in\n{text}"))
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(formatted(text), expected);
    assert_eq!(formatted(expected), expected);
}

#[test]
fn space_within_a_line() {
    check(
        "  l < a , b > [ T ](memo ,as'x') :| x [U] = ',' . a + & & b ! ( 'c'i|'d' i ) [ e ] \\ x l<a,b>? &{p}->n{f( 1 )}",
        "l<a, b>[ T ] (memo, as 'x'): x[U]=','.a+ &&b !('c'i | 'd' i) [e] \\x l<a, b>? &{p} -> n {f( 1 )}\n",
    );
    check("@ skip/a/  B\n\t/c/\n\n\n\na:NUMBER{6}\n\n", "@skip /a/ B\n    /c/\n\na: NUMBER{6}\n");
    check(" \n", "");
}

#[test]
fn alternatives_share_a_line_or_have_one_each() {
    let listed = "a:\n    | b\n    | c\n    | d\n";
    for text in ["a: b | c\n| d", "a:\n\n  b | c | d", "a: b |\n  c |\n  d", "a: b \\\n| c | d"] {
        check(text, listed);
    }
    let long = "x".repeat(113);
    check(&format!("a: {long}|b"), &format!("a: {long} | b\n"));
    check(&format!("a: {long}|bc"), &format!("a:\n    | {long}\n    | bc\n"));
    check("a: b {\n  1\n} | c", "a:\n    | b {\n  1\n}\n    | c\n");
}

#[test]
fn other_line_breaks_stay_where_an_item_starts() {
    check("a:\n b\n  x=\n c\n *", "a:\n    b\n    x=c*\n");
    check(
        "a: b (\nc |\nd\ne\n) f\n | g\n h",
        "a:\n    | b (\n        c\n        | d\n            e\n    ) f\n    | g\n        h\n",
    );
}

#[test]
fn comments_stay_with_their_lines() {
    check(
        "\n\n  # top  \na: b | # one\n  c#two\n# three\n\n | d\n  # | e\n\n  # next\nf:  g      # aligned\n#end",
        "# top\na:\n    | b # one\n    | c #two\n    # three\n\n    | d\n    # | e\n\n# next\nf: g       # aligned\n#end\n",
    );
}

#[test]
fn the_operators_of_levels_are_lined_up() {
    let expected = "\
expr:
    | %right target=expr '=' value=expr -> assign
    | %none  left=expr op=('==' | '<') right=expr -> binary
    | %right '-' expr -> negate
    |        '+' expr
    | %left  callee=expr '(' ','.expr* ')' -> call
    |        base=expr '.' NAME -> member
    | NAME -> variable
    | '(' expr ')' -> group
";
    check(&expected.split_whitespace().collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn random_grammars_keep_their_meaning_and_comments_and_settle() {
    let mut random = Rng::with_seed(1);
    for _ in 0..2_000 {
        let text = random_grammar(&mut random);
        let once = formatted(&text);
        assert_eq!(meaning_and_comments(&once), meaning_and_comments(&text), "\n{text}\nbecame\n{once}");
        assert_eq!(formatted(&once), once, "from\n{text}");
        assert!(once.lines().all(|line| line == line.trim_end()) && !once.contains("\n\n\n"), "{once}");
    }
}

/// Goes by the model, and so does not share the formatter's own check of the tokens.
fn meaning_and_comments(text: &str) -> (Vec<String>, Vec<String>) {
    let mut sources = Sources::default();
    let file = sources.add("g.gram".into(), None, text);
    let grammar = reader::read(file, &mut Vec::new());
    let mut meaning = Vec::new();
    for directive in &grammar.directives {
        let arguments: Vec<_> = directive.arguments.iter().map(|argument| (argument.kind, &argument.text)).collect();
        meaning.push(format!("@{} {arguments:?}", directive.name.text));
    }
    for rule in &grammar.rules {
        let parameters: Vec<_> = rule.parameters.iter().map(|parameter| &parameter.text).collect();
        let heading = (
            parameters,
            rule.ty.as_ref().map(|ty| &ty.text),
            [rule.memo, rule.is_scannerless, rule.is_token_rule],
            &rule.alias,
        );
        meaning.push(format!("{:?} {} {heading:?}: {:#}", rule.comment, rule.name.text, Sequence(&rule.alts, " | ")));
    }
    let comments = grammar.tokens.iter().filter(|token| token.kind == SyntaxKind::Comment);
    (meaning, comments.map(|token| file.slice(token.span).trim_end().to_string()).collect())
}

/// The forms of the notation. `·` parts the choices, a space the tokens, and `_` is a space within one.
fn forms(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "DEFINITION" => "NAME HEADING : ALTS·NAME : ALTS·NAME : | ALTS·@ skip /#_/ NAME·@ header '''\n_#_x\n'''·@ ast",
        "HEADING" => "[Vec<_u8>]·< p , q >·< p > [T] ( memo )·( scannerless , as \"a_#\" ) ( memo )",
        "ALTS" => "ALT·ALT·ALT | ALTS",
        "ALT" => "ITEMS·ITEMS·ITEMS ACTION·% left ITEMS -> n·% right ITEMS·ITEMS -> n ACTION",
        "ACTION" => "{f(_'}'_)}·{\n__a_//_b\n}·{6}·{_a_very_long_action_that_takes_up_much_of_the_line_by_itself_}",
        "ITEMS" => "ITEM·ITEM·ITEM ITEMS",
        "ITEM" => "ATOM·ATOM·ATOM·x = ATOM·y [T] = ATOM *·ATOM ?·ATOM . ATOM +·! ATOM·& & ATOM·& {p}·~",
        "ATOM" => "NAME·NAME·NAME·'#'·\"é\"i·''·/[/|]/·$·\\ x·( ALTS )·( | ALTS )·[ ALTS ]·NAME < ALTS , ITEM >",
        "NAME" => "a·b·i·größe",
        _ => return None,
    })
}

fn derive(symbol: &'static str, depth: usize, random: &mut Rng, tokens: &mut Vec<String>) {
    let Some(forms) = forms(symbol) else { return tokens.push(symbol.replace('_', " ")) };
    let choices: Vec<&str> = forms.split('·').collect();
    let form = if depth > 12 { choices[0] } else { choices[random.usize(..choices.len())] };
    form.split(' ').for_each(|part| derive(part, depth + 1, random, tokens));
}

fn random_grammar(random: &mut Rng) -> String {
    const WITHIN: [&str; 9] =
        ["  ", "\t", "\n ", "\n\n\n\t", " \\\n", "#§\n ", "     # § \n\n  #§\n ", "\n#§ \\\n ", "\r\n  "];
    const BETWEEN: [&str; 5] = ["\n", "\n\n\n", "   #§\n", "\n  #§\n#§\n", "\n\n # §\n\n"];
    let mut text = String::new();
    for _ in 0..random.usize(1..4) {
        let mut tokens = Vec::new();
        derive("DEFINITION", 0, random, &mut tokens);
        let untidiness = random.u32(2..30);
        for (index, token) in tokens.iter().enumerate() {
            let may_touch = |c: char| !c.is_alphanumeric() && !"'\"".contains(c);
            text += match random.u32(..untidiness) {
                _ if index == 0 => "",
                0 => WITHIN[random.usize(..WITHIN.len())],
                1 if token.starts_with(may_touch) => "",
                _ => " ",
            };
            text += token;
        }
        text += BETWEEN[random.usize(..BETWEEN.len())];
    }
    // Each comment gets a number of its own.
    text.split('§')
        .enumerate()
        .map(|(number, part)| if number == 0 { part.into() } else { format!("{number}{part}") })
        .collect()
}
