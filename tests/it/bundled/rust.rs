use super::Bundled;

const RUST: Bundled = Bundled("rust");

fn in_function(body: &str) -> String {
    format!("fn f() {{ {body} }}")
}

#[test]
fn an_item_holds_its_attributes_and_visibility() {
    RUST.gives(
        "#[a] pub mod b;",
        r##"(file (item_mod (attribute "#" "[" (path (path_segment "a")) "]") (visibility "pub") "mod" "b" ";"))"##,
    );
}

#[test]
fn operators_bind_as_the_language_says() {
    RUST.finds(&in_function("a | b == c && d"), "expr_binary", &["a | b == c && d", "a | b == c", "a | b"]);
    RUST.finds(&in_function("-a.b()? as u8 + c"), "expr_cast", &["- a . b ( ) ? as u8"]);
    RUST.finds(&in_function("a = b + 1..; ..=c; (..)"), "expr_range", &["b + 1 ..", "..= c", ".."]);
    RUST.finds(&in_function("if let A = b | c && d {}"), "expr_let", &["let A = b | c"]);
    RUST.finds(&in_function("a(|| b(), || -> C { d }())"), "expr_closure", &["|| b ( )", "|| -> C { d }"]);
    RUST.rejects(&[&in_function("a < b < c"), &in_function("a..b..c"), &in_function("a..=")]);
}

#[test]
fn long_operators_are_split_where_half_is_wanted() {
    RUST.finds(&in_function("let a: B<C<D>>= e >> f;"), "generic_arguments", &["< C < D > >", "< D >"]);
    RUST.finds(&in_function("<<A as B>::C>::d(&&e && f)"), "expr_reference", &["& & e", "& e"]);
    RUST.finds(&in_function("a.0.1.b(1., 1.c(), 1..2, 0.1)"), "lit_float", &["1 .", "0.1"]);
    RUST.rejects(&[&in_function("a > > b")]);
}

#[test]
fn a_last_plus_of_bounds_may_touch_an_equals_sign() {
    RUST.finds("struct S<T: Copy+=u8>(T);", "type_param", &["T : Copy + = u8"]);
    RUST.accepts(&[
        "trait A { type B: Copy+=u8; }",
        "type A<'a, 'b> where 'a: 'b+=u8;",
        "const A: dyn B+=1;",
        &in_function("let a: impl A+B+=b; let c: D+=e;"),
    ]);
    RUST.finds(&in_function("a as u8+=1"), "expr_assign", &["a as u8 += 1"]);
    RUST.rejects(&["struct S<T: Copy+=+=u8>(T);", &in_function("a + = 1")]);
}

#[test]
fn a_brace_after_a_condition_opens_the_body() {
    RUST.finds(
        &in_function("if a == B {} for c in 0.. {} while (D {}) == e {} F { g, ..h }"),
        "expr_struct",
        &["D { }", "F { g , .. h }"],
    );
    RUST.rejects(&[&in_function("if a == B { c: 1 } {}")]);
}

#[test]
fn a_statement_that_is_a_block_ends_with_it() {
    RUST.finds(
        &in_function("if a {} *b = 1; m! {} (c); match d {}.e()"),
        "stmt_expr",
        &["* b = 1 ;", "( c ) ;", "match d { } . e ( )"],
    );
    RUST.finds(
        &in_function("match a { 1 => {} -1 | 2..=3 => b, c @ D { .. } if e => f }"),
        "pat_or",
        &["- 1 | 2 ..= 3"],
    );
    RUST.rejects(&[&in_function("a b"), &in_function("let a = 1"), &in_function("match a { 1 => b 2 => c }")]);
}

#[test]
fn comments_nest_and_raw_strings_count_their_hashes() {
    RUST.finds(
        r####"/* " /* */ */ const A: B = (r##""# /* "##, br"\", r#if);"####,
        "lit_str",
        &[r###"r##""# /* "##"###, r#"br"\""#],
    );
    RUST.accepts(&[r##"m! { r#")"# $a ~ 'b 'c' try }"##, "#!/bin/run\n#![a]", "//! a\n/// b\nstruct C;"]);
    RUST.rejects(&["/* /* */", r###"const A: B = r##"c"#;"###, "m! { ( }", r#"const A: B = "\q";"#]);
}

#[test]
fn items_of_every_kind() {
    RUST.accepts(&[
        "use ::a::{self, b as _, c::*}; extern crate self as d; type E<T: ?Sized> = fn(u8, ...) -> !;",
        "struct A<'a, const N: usize = 1>(pub (u8, u8), pub(crate) &'a [u8; N]) where for<'b> &'b B: C + 'a;",
        "enum A { B = 1, C(D), E { f: Box<dyn Fn(G) -> H + Send> } } union I { union: u8 }",
        "unsafe trait A<B>: C<D = E, F: G> { type H<'a>: I where Self: 'a; const J: K; async fn l(&'a mut self); }",
        "impl<T> !Send for A<T> {} impl <A>::B {} fn c(self: Box<Self>) -> impl D + use<'a, Self> {}",
        r#"unsafe extern "C" { pub safe static A: u8; safe fn b(c: u8, ...); } #[unsafe(no_mangle)] static mut D: E = 1;"#,
        "macro_rules! a { ($($b:tt)*) => {} } c::d!(e);",
        "macro_rules! try { () => {} } impl A for Box<B + Send> { default fn gen() { try!(c) } }",
    ]);
    RUST.rejects(&["fn a()", "struct A", "fn fn() {}", "let a = 1;", "a!(b)", "pub a! {}", "struct A { b }"]);
}

#[test]
fn expressions_and_patterns_of_every_kind() {
    for body in [
        "let Some([a, ref mut b @ .., (c,)]) = d else { return };",
        "'a: loop { break 'a async move { b.await? }; } 'c: { continue }",
        "let a = async move |&(b, _): C, d| -> E { &raw const f[0] }; |a||b| [a; b]",
        "(a, _) = B::<{ 1 + 2 }, -3>::c::<D>(const { 1 }, #[e] unsafe { f });",
    ] {
        RUST.accepts(&[&in_function(body)]);
    }
}
