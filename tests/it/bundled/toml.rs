use super::Bundled;

const TOML: Bundled = Bundled("toml");

#[test]
fn the_same_text_is_a_key_or_a_value_by_its_place() {
    TOML.gives("1.5=1.5", r#"(document (pair (key "1" "." "5") "=" (float "1.5")))"#);
    TOML.gives("[[true]]#c", r##"(document (array_table "[[" (key "true") "]]") (comment "#c"))"##);
}

#[test]
fn values_get_their_kind() {
    let kinds: [(&str, &[&str]); 6] = [
        ("integer", &["0", "-1_000", "0xdead_BEEF", "0o17", "0b1"]),
        ("float", &["1e6", "-0.0_1E+0_7", "+inf", "nan"]),
        ("date_time", &["1979-05-27", "07:32:00.5", "1979-05-27 07:32:60Z", "1979-05-27t07:32:00-07:00"]),
        ("string", &["''", r#""\u00e9\"""#, "'''a\n'b'''''", "\"\"\"a\\  \r\n b\"\"\"\""]),
        ("array", &["[]", "[ # c\n 1\n , 'a', # d\n]"]),
        ("inline_table", &["{}", "{ a.b = 1, 'c' = [\n] }"]),
    ];
    for (kind, values) in kinds {
        for value in values {
            let tree = TOML.parse(&format!("k={value} # comment\r\n")).success();
            assert!(tree.starts_with(&format!(r#"(document (pair (key "k") "=" ({kind} "#)), "{value}: {tree}");
        }
    }
}

#[test]
fn faulty_syntax_is_rejected() {
    TOML.rejects(&["a", "a =\n1", "a = 1 b = 2", "[a] b = 1", "[]", "[ [a]]", "a..b = 1", "a = 1\rb = 2", "# \x7f"]);
    TOML.rejects(&["a = 01", "a = 1_", "a = 1.", "a = +0x1", "a = 1979-13-01", "a = 07:32", "a = True"]);
    TOML.rejects(&["a = [,]", "a = {b = 1,}", "a = {\n}", "a = '''b''''''", "'''a''' = 1"]);
}

#[test]
fn a_faulty_string_is_called_one() {
    let message = "2:5: this string is not closed, or holds a bad escape or a control character";
    assert_eq!(TOML.errors("a = 'b'\nc = \"\\q\""), [message]);
}
