//! Broken and unfinished text in the bundled languages.

use fastrand::Rng;
use pegen_rs::{ErrorKind, Grammar, Node, ParseError, Switch};

use super::example;
use crate::support::project_file;

fn recovering(name: &str) -> Grammar {
    let path = project_file(&format!("grammars/{name}.gram"));
    let text = std::fs::read_to_string(&path).unwrap();
    Grammar::without(&[Switch::SecondChance], path.to_str().unwrap(), &format!("@recover\n{text}")).unwrap()
}

#[test]
fn no_repair_starts_a_comment() {
    let samples = [
        ("javascript", "r = a / b c d e;", r#"(ERROR "c" "d" "e") ";")"#),
        ("rust", "fn f() { r = a / b c d e; }", r#"(ERROR "c" "d" "e") ";")"#),
        ("toml", "b = \"x", r#"(pair (key "b") " " "=" " " (string "\"x"))"#),
    ];
    for (name, input, part) in samples {
        let grammar = recovering(name);
        let (tree, errors) = grammar.recover(input);
        let tree = tree.unwrap().to_string();
        assert!(tree.contains(part), "{tree}");
        assert!(errors.len() == 1 && !errors[0].message().contains('/'), "{errors:?}");
    }
}

/// The `!` in `_token` reads the last `}`, so a repair that leaves the error there seems to get to the end.
#[test]
fn a_repair_that_only_a_lookahead_gets_past_is_not_made_again() {
    let grammar = recovering("css");
    assert_eq!(grammar.recover(" c({:e}\n}").1.len(), 1);
    for before in [String::new(), "a { color: red }\n".repeat(900)] {
        for tail in [" c({:e}\n}", ";\n a(1:}\n}", "x;n:0(%:e}\n}", "f=\"\"r(b#}\n}"] {
            let text = before.clone() + tail;
            let errors = grammar.recover(&text).1;
            assert!(errors.len() <= 5 && errors.iter().all(|error| error.kind() == ErrorKind::Syntax), "{errors:?}");
        }
    }
}

#[test]
fn each_start_of_an_example_is_valid_or_incomplete() {
    for name in ["blocks", "javascript", "json", "rust", "sql", "toml"] {
        let (grammar, text) = (recovering(name), example(name));
        for (end, _) in text.char_indices() {
            let error = grammar.parse(&text[..end]).err();
            assert!(error.as_ref().is_none_or(|error| error.is_incomplete()), "{error:?} in {:?}", &text[..end]);
        }
    }
}

/// `text` with a piece deleted, repeated or put in.
fn damaged(text: &str, random: &mut Rng) -> String {
    let mut place = || text.floor_char_boundary(random.usize(..=text.len()));
    let (start, other) = (place(), place());
    let piece = |start: usize, length: usize| start..text.floor_char_boundary(start + length);
    let (old, new) = match random.u8(..4) {
        0 => (piece(start, random.usize(1..40)), ""),
        1 => (start..start, &text[piece(other, random.usize(1..40))]),
        2 => (start..text[start..].find('\n').map_or(text.len(), |length| start + length), ""),
        _ => (
            start..start,
            *random.choice(&["\"", "'", "`", "/*", "{", "}", "(", "]", "é", "\r\n", "\n\t", "\\"]).unwrap(),
        ),
    };
    [&text[..old.start], new, &text[old.end..]].concat()
}

/// The examples are repeated, so that most errors are found and repaired in a short form of the text.
#[test]
fn a_long_damaged_text_keeps_each_token_and_its_fixes_mend_it() {
    let mut fixed = 0;
    for name in ["blocks", "css", "javascript", "rust", "sql"] {
        let (grammar, mut random) = (recovering(name), Rng::with_seed(1));
        let sound = example(name).repeat(6_000 / example(name).len() + 1);
        for _ in 0..6 {
            let text = (0..random.usize(1..4)).fold(sound.clone(), |text, _| damaged(&text, &mut random));
            let (tree, errors) = grammar.recover(&text);
            assert_eq!(errors.first().map(ParseError::span), grammar.parse(&text).err().map(|error| error.span()));
            let mut end = 0;
            for token in tree.unwrap().root().descendants().filter(|node| node.is_token() && !node.text().is_empty()) {
                let skipped = &text[end..token.span().start];
                assert!(skipped.trim().is_empty() || skipped.trim().starts_with(['#', '/', '-', '\\']), "{skipped:?}");
                end = token.span().end;
            }
            let Some(mut fixes) = errors.iter().map(ParseError::fix).collect::<Option<Vec<_>>>() else { continue };
            fixes.sort_by_key(|fix| fix.0.start);
            let mut mended = text.clone();
            fixes.into_iter().rev().for_each(|(span, new)| mended.replace_range(span, new));
            assert!(grammar.parse(&mended).is_ok(), "{errors:?} in {text}");
            fixed += usize::from(!errors.is_empty());
        }
    }
    assert!(fixed >= 8, "only {fixed} texts had fixes");
}

/// The nodes that hold an edit are made anew, and the others only moved.
#[test]
fn each_node_and_comment_of_a_repaired_tree_has_its_place_in_the_input() {
    let mut with_comments = 0;
    for (name, comment) in
        [("blocks", "# c"), ("css", "/* c */"), ("javascript", "// c"), ("rust", "/* c */"), ("xml", "")]
    {
        let (grammar, mut random) = (recovering(name), Rng::with_seed(2));
        let sound = example(name).replace('\n', &format!("\n{comment}\n"));
        for _ in 0..12 {
            let text = (0..2).fold(sound.clone(), |text, _| damaged(&text, &mut random));
            let tree = grammar.recover(&text).0.unwrap();
            let (comments, mut end) = (Vec::from_iter(tree.comments()), 0);
            for node in tree.root().descendants() {
                let span = node.span();
                let is_inside = |child: Node| span.start <= child.span().start && child.span().end <= span.end;
                assert!(node.children().filter(|child| !child.text().is_empty()).all(is_inside), "{span:?} in {text}");
                if node.is_token() && !span.is_empty() {
                    let before = comments.iter().filter(|comment| (end..span.start).contains(&comment.span().start));
                    assert_eq!(Vec::from_iter(node.comments()), Vec::from_iter(before.copied()), "{span:?} in {text}");
                    with_comments += usize::from(node.comments().next().is_some());
                }
                if node.is_token() && (node.is_missing() || !span.is_empty()) {
                    end = end.max(span.end);
                }
            }
        }
    }
    assert!(with_comments > 50, "only {with_comments} tokens had comments");
}

#[test]
fn a_stray_closer_on_its_own_line_gets_no_empty_pair() {
    let grammar = recovering("javascript");
    for (text, fix) in [("f()\n}", (4..5, "")), ("x = [1];\n]", (9..10, "")), ("class A\n}", (7..7, "{"))] {
        assert_eq!(Vec::from_iter(grammar.recover(text).1.iter().map(ParseError::fix)), [Some(fix)], "{text}");
    }
}

/// Without the round `.b`, the text `(a,) =>` would start a function.
#[test]
fn closers_that_are_missing_together_are_one_error_where_those_around_them_fit_too() {
    let (body, rest) = ("            x(1, 2, 3);\n".repeat(12), "    y(1, 2);\n".repeat(3));
    let after = "\n#[test]\nfn b() {\n    let c = d(1, 2);\n    e(c);\n}\n".repeat(2);
    let text = format!("fn a() {{\n    f(|| {{\n        g(|| {{\n{body}    }});\n{rest}}}\n{after}");
    let errors = recovering("rust").recover(&text).1;
    assert!(errors.len() == 1 && errors[0].message().contains("insert '}' ')' at line 15"), "{errors:?}");
}

#[test]
fn a_repair_that_fits_only_the_short_form_is_taken_back() {
    let text = format!("f([\n\t(a.b,\n{}\t{{}}\n]);\nfunction g() {{}}\n", "\tsomething.quiteLongIndeed,\n".repeat(12));
    let grammar = recovering("javascript");
    let (tree, errors) = grammar.recover(&text);
    assert_eq!(Vec::from_iter(errors.iter().map(ParseError::fix)), [Some((5..6, ""))]);
    assert_eq!(tree.unwrap().root().children().last().unwrap().name(), "function_declaration");
}

#[test]
fn a_mistake_gets_the_same_repair_however_much_stands_around_it() {
    let sound = "function f(a) {\n  if (a) {\n    g(a, [1, 2]);\n  }\n  return a.b;\n}\n";
    let grammar = recovering("javascript");
    let advice = |text: &str, offset: usize| {
        let errors = grammar.recover(text).1;
        Vec::from_iter(
            errors
                .iter()
                .map(|error| error.fix().map(|(span, new)| (span.start - offset, span.len(), new.to_string()))),
        )
    };
    for (old, new) in [("1, 2", "1 2"), ("  }\n", ""), ("a, [1, 2]);", "a, [1"), ("if (a) {", "if (a"), ("a.b", "'a.b")]
    {
        let (faulty, padding) = (sound.replace(old, new), sound.repeat(200));
        let alone = advice(&faulty, 0);
        assert!(matches!(alone[..], [Some(_)]), "{alone:?} for {faulty}");
        assert_eq!(advice(&[&padding[..], &faulty, &padding].concat(), padding.len()), alone, "{faulty}");
    }
}

#[test]
fn each_mistake_of_a_long_list_is_one_error_up_to_the_limit() {
    let grammar = recovering("json");
    let list = |mistakes: usize| format!("[{}0]", format!("{}1 ", "1, ".repeat(100)).repeat(mistakes));
    let errors = grammar.recover(&list(99)).1;
    assert!(errors.len() == 99 && errors.iter().all(|error| error.fix().is_some_and(|fix| fix.1 == ",")));
    let text = list(150);
    let (tree, errors) = grammar.recover(&text);
    assert_eq!((errors.len(), errors[98].kind(), errors[99].kind()), (100, ErrorKind::Syntax, ErrorKind::Limit));
    assert!(errors[99].message().contains("recovery stops here"));
    assert_eq!(tree.unwrap().root().span(), 0..text.len());
}
