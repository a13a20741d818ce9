use super::example;
use super::interpreted::Interpreted;

const CSS: Interpreted = Interpreted("css");

#[test]
fn the_example_in_its_comment_is_accepted() {
    CSS.accepts(&example("css"));
}

#[test]
fn a_rule_holds_selectors_and_declarations() {
    CSS.gives(".a { b: 1px }", r#"(stylesheet (style_rule (selector_list (selector (compound_selector (class_selector "." "a")))) (block "{" (declaration "b" ":" (value "1px")) "}")))"#);
}

#[test]
fn a_space_parts_compound_selectors() {
    CSS.finds(
        "a.b .c>d:e ::f, svg|* [g|=h i] {}",
        "compound_selector",
        &["a.b", ".c", "d:e", "::f", "svg|*", "[g|=h i]"],
    );
    CSS.finds(
        ":not(a b, :has(> c)):lang(d) {}",
        "selector",
        &[":not(a b, :has(> c)):lang(d)", "a b", ":has(> c)", "c"],
    );
    CSS.finds(r".\31 0.é\:a {}", "class_selector", &[r".\31 0", r".é\:a"]);
    CSS.rejects(". ‸a {}", "'a'");
    CSS.rejects("a, ‸{}", "expected a selector");
    CSS.rejects("‸#1a {}", "'#1a'");
    CSS.rejects("[a=‸1] {}", "STRING");
}

#[test]
fn some_text_is_cut_by_its_place() {
    CSS.finds(":nth-child(2n-1):nth-of-type(-N + 3):nth-child(odd of a) {}", "an_plus_b", &["2n-1", "-N + 3", "odd"]);
    CSS.gives("u+a { b: u+a }", r#"(stylesheet (style_rule (selector_list (selector (compound_selector (type_selector "u")) (combinator "+") (compound_selector (type_selector "a")))) (block "{" (declaration "b" ":" (value "u+a")) "}")))"#);
    CSS.finds(r#"a { b: url(//c/*d?e;f), URL( "g" ) }"#, "url", &["url(//c/*d?e;f)", r#"URL( "g" )"#]);
    CSS.rejects(":nth-child(2n ‸+) {}", "')'");
    CSS.rejects("a { b: url(‸c d) }", "STRING");
}

#[test]
fn a_product_binds_tighter_than_a_sum() {
    CSS.finds(
        "a { b: calc(1px - 2px - 3 * (4% + 5em)) }",
        "sum",
        &["1px - 2px - 3 * (4% + 5em)", "1px - 2px", "4% + 5em"],
    );
    CSS.finds("a { b: MAX(1px + 2px/3*var(--c), 0) }", "product", &["2px/3*var(--c)", "2px/3"]);
    CSS.rejects("a { b: calc(1px‸+2px) }", "'+2px'");
    CSS.rejects("a { b: calc(1px * ‸) }", "found ')'");
}

#[test]
fn a_custom_property_takes_any_tokens() {
    CSS.finds("a { --b: { c; $d } ?! important; --e:; --f: calc(+) }", "custom_value", &["{ c; $d } ?", "calc(+)"]);
    CSS.rejects("a { --b: (‸}", "unclosed '('");
    CSS.rejects("a { b: var(‸c) }", "DASHED_IDENT");
}

#[test]
fn a_nested_rule_may_start_like_a_declaration() {
    CSS.finds("a { b:c; d:e {} > f {} &.g { h:i } }", "declaration", &["b:c", "h:i"]);
    CSS.finds("a { b:c; d:e {} > f {} @media print { g & {} } }", "nested_rule", &["d:e {}", "> f {}", "g & {}"]);
}

#[test]
fn conditions_have_structure() {
    CSS.finds(
        "@MEDIA not print and (a: 16/9), (1px < b <= 2px) or (not (c)) {}",
        "feature",
        &["(a: 16/9)", "(1px < b <= 2px)", "(c)"],
    );
    CSS.finds("@supports (a: b) and (not selector(c > d)) and e(f) {}", "general_enclosed", &["e(f)"]);
    CSS.finds("@container a (b > 1px) and style(--c: d), not (e) {}", "container_name", &["a"]);
    CSS.rejects("@media (a) and (b) ‸or (c) {}", "'and'");
    CSS.rejects("@media screen and ‸{}", "'('");
    CSS.rejects("@supports ‸a: b {}", "'('");
}

#[test]
fn only_an_unknown_at_rule_is_generic() {
    CSS.finds(
        r#"@charset "a"; @layer b.c, d; @media-e f; @page :first { @top-left {} }"#,
        "at_rule",
        &[r#"@charset "a";"#, "@media-e f;", "@page :first { @top-left {} }", "@top-left {}"],
    );
    CSS.accepts(r#"@import "a" layer(b) supports(c: d) print; @layer { @font-face { unicode-range: U+0-7F, U+4?? } }"#);
    CSS.finds("@keyframes a { from, 50.5% { b: c } TO {} }", "keyframe_selector", &["from", "50.5%", "TO"]);
    CSS.rejects("@import ‸a;", "STRING");
    CSS.rejects("@layer a ‸b;", "','");
    CSS.rejects("@keyframes a { ‸50 {} }", "PERCENTAGE");
}

#[test]
fn a_mistake_is_reported_where_it_is() {
    CSS.rejects("a { b: c d‸: e }", "';'");
    CSS.rejects("a { b: ‸; }", "a value");
    CSS.rejects("a { b: c !‸importnat }", "expected 'important'");
    CSS.rejects("a { b: rgb(1, 2‸; }", "')'");
    CSS.rejects(r#"a { b: ‸"c }"#, "unclosed string");
    CSS.rejects("a { b: c }‸}", "found '}'");
    CSS.rejects("‸/* a", "unclosed '/*'");
}
