use super::Bundled;

const JSON: Bundled = Bundled("json");

#[test]
fn every_kind_of_value() {
    JSON.gives(
        r#" {"a": [-0.5e1, true, false, null], "a": {}, "": []} "#,
        r#"Object([("a", Array([Number(-5.0), Bool(true), Bool(false), Null])), ("a", Object([])), ("", Array([]))])"#,
    );
}

#[test]
fn escapes_are_decoded() {
    JSON.gives(r#""a\"\\\/\b\f\n\r\tz""#, r#"String("a\"\\/\u{8}\u{c}\n\r\tz")"#);
    JSON.gives(r#""\u00e9\u0041é\\u0041""#, r#"String("éAé\\u0041")"#);
    JSON.gives(r#""\u0041\uD83D\ude00\ud83d\ude00!""#, r#"String("A😀😀!")"#);
}

#[test]
fn half_a_surrogate_pair_is_an_error_at_its_string() {
    for half in [r"\ud83d", r"\ude00", r"\ud83dé", r"\ud83d\u0041", r"\ud83d\\ude00", r"\ude00\ud83d"] {
        assert_eq!(JSON.errors(&format!(r#"[1, "{half}"]"#)), ["1:5: this string has half a surrogate pair"]);
    }
}

#[test]
fn extensions_are_rejected() {
    JSON.rejects(&["", "[1,]", "{a: 1}", "'a'", "01", "1.", ".5", "+1", "NaN", "1 2", "1 # c", "\x0c1"]);
    JSON.rejects(&["\"\t\"", r#""\x41""#, r#""\u12""#, "truefalse", "{1: 2}"]);
}
