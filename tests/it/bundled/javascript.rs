use super::Bundled;

const JS: Bundled = Bundled("javascript");

#[test]
fn a_tree_has_no_node_for_a_level() {
    JS.gives(
        "a + 1",
        r#"(program (expression_statement (binary_expression (identifier "a") "+" (number_literal "1"))))"#,
    );
}

#[test]
fn operators_bind_as_the_language_says() {
    JS.finds("a - b - c * d", "binary_expression", &["a - b - c * d", "a - b", "c * d"]);
    JS.finds("a ** b ** -c", "binary_expression", &["a ** b ** - c", "b ** - c"]);
    JS.finds("a = b ? c : d = e", "assignment_expression", &["a = b ? c : d = e", "d = e"]);
    JS.finds("!a.b(c)++ && d", "unary_expression", &["! a . b ( c ) ++"]);
    JS.finds("new new a.b(c)(d)(e)", "new_expression", &["new new a . b ( c ) ( d )", "new a . b ( c )"]);
    JS.finds("a?.5:b?.c", "conditional_expression", &["a ? .5 : b ? . c"]);
}

#[test]
fn a_slash_divides_or_starts_a_pattern() {
    JS.finds("a / b / c; if (a) /[/']\\/`/g.test(b); c /= /=/", "regex_literal", &["/[/']\\/`/g", "/=/"]);
    JS.rejects(&["x = /a", "x = /a\n/", "x = /[/", "x = /* a"]);
}

#[test]
fn templates_nest_and_keep_their_text() {
    JS.finds("`// ${ {a: `$${b}`}.a /* } */ }'`", "identifier", &["b"]);
    JS.accepts(&["tag`\\u and \\1`", "`\\0 \\u{10ffff} $`"]);
    JS.rejects(&["`\\u`", "`\\1`", "`${}`", "`${a`", "`a"]);
}

#[test]
fn a_line_end_is_a_semicolon_only_where_nothing_else_fits() {
    JS.finds("a\n(b)\nc\n++d", "expression_statement", &["a ( b )", "c", "++ d"]);
    JS.finds("f = () => {}\n[a].b", "expression_statement", &["f = ( ) => { }", "[ a ] . b"]);
    JS.finds("function f() { return /*\n*/ a }", "return_statement", &["return"]);
    JS.accepts(&["do ; while (a) b", "class A { a\n static\n *b() {} get\n c() {} }"]);
    JS.rejects(&["a b", "throw\na", "a\n=> b", "for (a\nb\n) ;", "if (a) b else c"]);
}

#[test]
fn a_yield_ends_with_its_line() {
    for (next, tokens) in [
        ("(a)", "( a )"),
        ("(a), b", "( a ) , b"),
        ("[a] = b", "[ a ] = b"),
        ("/a/.test(b)", "/a/ . test ( b )"),
        ("`a`", "` a `"),
        ("+a", "+ a"),
        ("-a", "- a"),
    ] {
        for first in ["yield", "x = yield", "[ x ] = yield", "x ? y : yield", "x , yield", "yield * yield"] {
            JS.finds(&format!("function* f() {{ {first}\n{next} }}"), "expression_statement", &[first, tokens]);
        }
        JS.finds(&format!("function* f() {{ let x = yield\n{next} }}"), "expression_statement", &[tokens]);
    }
    JS.finds("function* f() { yield a\n(b) }", "yield_expression", &["yield a ( b )"]);
    JS.finds("yield\n.a; yield\n* b; yield\n= c", "identifier", &["yield", "yield", "b", "yield", "c"]);
    JS.rejects(&["function* f() { a + yield b }", "a + [b] = c"]);
    JS.finds("[a] = () => {}\n(b)", "expression_statement", &["[ a ] = ( ) => { }", "( b )"]);
}

#[test]
fn imports_take_attributes() {
    JS.finds(
        "import a from 'b' with { type: 'json' }; import 'c' with { 'd': 'e', if: 'f', }; export * from 'g' with {}",
        "import_attribute",
        &["type : 'json'", "'d' : 'e'", "if : 'f'"],
    );
    JS.accepts(&["export { a } from 'b'\nwith { c: 'd' }", "import(a, { with: b }); import(a,); import(a, b,)"]);
    JS.rejects(&["import 'a' with { b: 1 }", "export { a } with { b: 'c' }", "import(a, b, c)", "import(a,,)"]);
}

#[test]
fn brackets_are_values_parameters_or_targets() {
    JS.finds(
        "(a, b); (a, [b] = c, ...d) => e; async (a); async a => b",
        "arrow_parameters",
        &["( a , [ b ] = c , ... d )", "async a"],
    );
    JS.finds("[a, b]; [a.b, , [c] = d] = e", "array_target", &["[ a . b , , [ c ] = d ]", "[ c ]"]);
    JS.accepts(&["({ a = 1, b: c().d, ...e } = f)", "for ({ a = 1 } of b) ;", "x = [,]"]);
    JS.rejects(&[
        "({ a = 1 })",
        "[1] = a",
        "[a()] = b",
        "[a] += b",
        "(a.b) => c",
        "(...a, b) => c",
        "()",
        "() => {}()",
    ]);
}

#[test]
fn in_is_no_operator_at_the_start_of_a_for() {
    JS.finds("for (a in b in c) ; for (d = (e in f);;) ;", "binary_expression", &["b in c", "e in f"]);
    JS.rejects(&["for (a = b in c;;) ;", "for (let a = 1 of b) ;", "for (a + b in c) ;"]);
}

#[test]
fn some_words_are_keywords_only_in_their_place() {
    JS.accepts(&["var let, of, async, get, static, yield, await; let = of", "a.if.enum = { class: 1, get() {}, set }"]);
    JS.accepts(&["async function* f() { yield* await a; for await (b of c) yield }", "class A { static static() {} }"]);
    JS.finds("yield = yield.a; function* b() { c(yield, yield d) }", "yield_expression", &["yield", "yield d"]);
    JS.rejects(&["var if", "enum", "({ class })", "while (a) function f() {}", "if (a) const b = 1"]);
}

#[test]
fn modules_and_what_may_open_a_file() {
    JS.accepts(&[
        "#!/bin/env node\nimport a, * as b from 'c'; import { default as d, 'e f' as g } from 'h'",
        "export * as a from 'b'; export { a as default }; export const c = import.meta, d = import('e')",
        "export default class { #a = 1n; static { #a in this } }",
        "<!-- old\na\n--> style",
    ]);
    JS.rejects(&[" #!a", "{ import 'a' }", "export 1", "import { if } from 'a'"]);
}

#[test]
fn numbers_strings_and_names() {
    JS.accepts(&["1_000.5e-1_0; 0xFFn; 017; 089.5; 1..a", "'\\\n\\u{1F600}'", "\\u0061é$ = _\u{200d}"]);
    JS.rejects(&["1__0", "1_", "0b2", "1.5n", "3in a", "'\n'", "'\\x1'", "'\\u{110000}'"]);
}
