//! Semantic tokens for a user's language.

use super::language::{editor, editor_for, SHAPES};

fn colours(grammar: &str, text: &str) -> String {
    editor(grammar).edit("f.txt", text).colours()
}

#[test]
fn any_grammar_has_keywords_operators_comments_strings_and_numbers() {
    assert_eq!(
        colours(SHAPES, "# 😀\r\nmaybe maybe + 1.5 + '''a\r\nb''';"),
        "# 😀:comment maybe:keyword +:operator 1.5:number +:operator '''a:string b''':string"
    );
}

#[test]
fn a_broken_text_has_them_too() {
    assert_eq!(
        colours(SHAPES, "let a = = 1;\nprint a + \"open;\nfn f( { print 2; # end"),
        "let:keyword a:variable =:operator =:operator 1:number print:keyword a:variable +:operator \"open:string \
         fn:keyword f:function print:keyword 2:number # end:comment"
    );
}

#[test]
fn a_name_has_the_colour_of_its_definition() {
    assert_eq!(
        colours(SHAPES, "print f; let x = 1; fn f(x) { print x + y; } print x;").replace("print:keyword ", ""),
        "f:function let:keyword x:variable =:operator 1:number fn:keyword f:function x:parameter x:parameter \
         +:operator x:variable"
    );
}

#[test]
fn highlight_colours_tokens_nodes_and_fields() {
    let grammar = "@define class decl.name\n@highlight type field.ty\n@highlight variable NAME\n@highlight modifier 'pub'\n\
        @highlight decorator note DOC\n@skip /\\s+/ DOC\nDOC: /#.*/\n@collapse\n\
        start: decl*\ndecl: note? 'pub'? name=NAME field*\nfield: '.' NAME ':' ty=path\npath: '/'.NAME+\nnote: '@' NAME";
    assert_eq!(
        colours(grammar, "@a pub B .B: c/B .d: e #f"),
        "@:decorator a:decorator pub:modifier B:class .:operator B:class c:type /:type B:type .:operator d:variable \
         e:type #f:decorator"
    );
}

#[test]
fn every_notation_gets_colours() {
    let grammars = [
        ("l.peg", "S <- (_ 'let' _ N _ '=' _ V)* _\nN <- [a-z] [a-z0-9]*\nV <- [0-9]+ / '\"' [^\"]* '\"'\n_ <- ([ \\n] / Comment)*\nComment <- '#' [^\\n]*"),
        ("l.pest", "s = { SOI ~ (\"let\" ~ n ~ \"=\" ~ v)* ~ EOI }\nn = @{ ASCII_ALPHA ~ ASCII_ALPHANUMERIC* }\nv = ${ ASCII_DIGIT+ | \"\\\"\" ~ inner ~ \"\\\"\" }\ninner = { (!\"\\\"\" ~ ANY)* }\nWHITESPACE = _{ \" \" | NEWLINE }\nCOMMENT = _{ \"#\" ~ (!NEWLINE ~ ANY)* }"),
        ("l.g4", "grammar l; s: ('let' N '=' (V | T))* EOF; N: [a-z][a-z0-9]*; V: [0-9]+; T: '\"' .*? '\"'; W: [ \\n] -> skip; C: '#' ~[\\n]* -> skip;"),
        ("l.abnf", "s = *(\"let\" SP n SP \"=\" SP v SP) comment\nn = ALPHA *(ALPHA / DIGIT)\nv = 1*DIGIT / DQUOTE *(ALPHA / SP / DIGIT) DQUOTE\ncomment = \"#\" *(SP / VCHAR)\n"),
    ];
    for (name, grammar) in grammars {
        let mut editor = editor_for(name, &[(name, grammar)]);
        assert_eq!(
            editor.edit("f.txt", "let a1 = 12 let b = \"let 3\" # 4 let").colours(),
            "let:keyword =:operator 12:number let:keyword =:operator \"let 3\":string # 4 let:comment",
            "{name}"
        );
    }
}

#[test]
fn code_inside_a_string_keeps_its_colours() {
    let grammar = "start: value*\nvalue: NUMBER | text\ntext (scannerless): '`' (/[^`$]+/ | '${' value '}')* '`'";
    assert_eq!(colours(grammar, "`a ${ 1 } 2` 3"), "`a ${:string 1:number } 2`:string 3:number");
}

#[test]
fn each_record_of_a_stream_gets_them() {
    let grammar = "@stream\n@define variable line.NAME\nline: 'set' NAME NUMBER NEWLINE";
    assert_eq!(
        colours(grammar, "set a 1\nset 2\nset b 3\n"),
        "set:keyword a:variable 1:number set:keyword b:variable 3:number"
    );
}
