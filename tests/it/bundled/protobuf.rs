use super::example;
use super::interpreted::Interpreted;

const PROTOBUF: Interpreted = Interpreted("protobuf");

#[test]
fn the_example_in_its_comment_is_accepted() {
    PROTOBUF.accepts(&example("protobuf"));
}

#[test]
fn a_message_holds_its_fields() {
    PROTOBUF.gives("message A { repeated .b.C d = 1; }", r#"(file (message "message" "A" (message_body "{" (field (label "repeated") (type_name "." "b" "." "C") "d" "=" "1" ";") "}")))"#);
}

#[test]
fn no_word_is_reserved() {
    PROTOBUF.finds(
        "message message { optional optional option = 1; map map = 2; group to = 3; }",
        "type_name",
        &["optional", "map", "group"],
    );
    PROTOBUF.finds("service rpc { rpc stream(stream stream) returns (returns); }", "type_name", &["stream", "returns"]);
    PROTOBUF.finds("enum enum { max = 0; inf = -0x1F; }", "enum_value", &["max = 0;", "inf = -0x1F;"]);
    PROTOBUF.rejects("message A { message b ‸= 1; }", "expected '{'");
}

#[test]
fn an_option_may_hold_the_text_format() {
    PROTOBUF.finds(
        "option (a.b).c = { d: -inf, e <f: 1>; [g.h/i.J] {} k: [] };",
        "literal_field",
        &["d: -inf", "e <f: 1>", "f: 1", "[g.h/i.J] {}", "k: []"],
    );
    PROTOBUF.finds(r#"option a = "b\x41\101" /* c */ 'd';"#, "string", &[r#""b\x41\101" /* c */ 'd'"#]);
    PROTOBUF.finds("option a = { b: [1, 1., .5, -1e3, nan] c [{}, {}] };", "float", &["1.", ".5", "-1e3", "nan"]);
    PROTOBUF.rejects("option a = { b ‸1 };", "':'");
    PROTOBUF.rejects("option a = ‸[1];", "expected a value");
}

#[test]
fn each_dialect_has_its_own_statements() {
    PROTOBUF.accepts(r#"syntax = "proto2"; message A { optional group B = 1 { required C d = 2 [default = E]; } }"#);
    PROTOBUF
        .accepts(r#"message A { extensions 2, 10 to max [b = 1]; extend C { repeated D e = 3; } reserved "f", "g"; }"#);
    PROTOBUF
        .accepts(r#"syntax = "proto3"; import public "a"; message B { oneof c { D e = 1; } map<bool, F> g = 2; };"#);
    PROTOBUF
        .accepts(r#"edition = "2024"; import option "a"; export message B { reserved c, d; local enum E { F = 0; } }"#);
    PROTOBUF.accepts("service A { option b = true; rpc C(D) returns (.E) { option (f) = 1; } } // no line end");
}

#[test]
fn a_mistake_is_reported_where_it_is() {
    PROTOBUF.rejects("message A { int32 b = 1 ‸}", "';'");
    PROTOBUF.rejects("message A { int32 b‸; }", "expected '='");
    PROTOBUF.rejects("message A { int32 b = 1;‸", "unclosed '{'");
    PROTOBUF.rejects("message A { map<‸float, B> c = 1; }", "an integer type");
    PROTOBUF.rejects("message A { oneof b { ‸repeated C d = 1; } }", "'repeated'");
    PROTOBUF.rejects(r#"message A { reserved 1, ‸"b"; }"#, "INTEGER");
    PROTOBUF.rejects("enum A { B = 0‸, C = 1 }", "';'");
    PROTOBUF.rejects("service A { rpc B(C) ‸return (D); }", "expected 'returns'");
    PROTOBUF.rejects(r#"package a; ‸syntax = "proto3";"#, "'syntax'");
    PROTOBUF.rejects(r#"import ‸"a;"#, "unclosed string");
}
