use super::Bundled;
use crate::support::{project_file, run, Sandbox, NO_SECOND_CHANCE};

const XML: Bundled = Bundled("xml");

#[test]
fn elements_nest() {
    XML.gives(
        "<a k='v'>x&lt;<b/></a>",
        r#"(document (element "<" "a" " " (attribute "k" "=" (value "'" "v" "'")) ">" (text "x") (reference "&lt;") (element "<" "b" "/>") "</" "a" ">"))"#,
    );
}

#[test]
fn an_element_can_be_parsed_alone() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.pegen_command();
    command.arg("parse").arg(project_file("grammars/xml.gram")).args(["--start", "element", "--format", "sexp"]);
    let tree = run(command.arg(NO_SECOND_CHANCE), "<a>&lt;<b/></a>").success();
    assert_eq!(tree.trim_end(), r#"(element "<" "a" ">" (reference "&lt;") (element "<" "b" "/>") "</" "a" ">")"#);
}

#[test]
fn an_entity_needs_a_doctype() {
    XML.accepts(&["<a><!-- &b; --><![CDATA[&b;]]><?p &b;?></a>"]);
    let message = "this entity is not built in, and there is no DOCTYPE to declare it";
    assert_eq!(XML.errors("<a b='&lt;&c;'/>"), [format!("1:11: {message}")]);
}

#[test]
fn a_closing_tag_repeats_its_own_opening_tag() {
    XML.accepts(&["<a><b><a></a></b><b></b ></a>", "<ns:é-1></ns:é-1>"]);
    XML.rejects(&["<a></ab>", "<ab></a>", "<a></A>", "<a>"]);
    assert!(XML.errors("<a><b></a></b>")[0].starts_with("1:9: expected 'b'"));
}

#[test]
fn an_attribute_is_given_once() {
    XML.accepts(&["<a x='1' xx='2' y='x'><b x='1'/></a>"]);
    assert_eq!(XML.errors("<a w='0' x='1' y='2' x = '3'/>"), ["1:10: this attribute is given twice"]);
}

#[test]
fn other_markup() {
    XML.accepts(&[
        "<?xml version='1.0' encoding=\"UTF-8\" standalone='yes' ?>\n<!-- a - b --><?xml-style a?b?><a/>\n",
        "<a b=\"'&#x41;\"><![CDATA[<&]]]]>]] > &#65;</a>",
    ]);
    XML.rejects(&["", "<a/><b/>", "x<a/>", " <?xml version='1.0'?><a/>", "<a><!-- -- --></a>", "<a>]]></a>"]);
    XML.rejects(&["<a>&</a>", "<a>&b;</a>", "<a>\x01</a>", "<a b='<'/>", "<a b=1/>", "<a b='1'c='2'/>", "<1/>"]);
}

#[test]
fn a_doctype_stands_before_the_root() {
    XML.gives(
        "<!DOCTYPE a SYSTEM 'a.dtd'><a>&b;</a>",
        r#"(document (doctype "<!DOCTYPE" " " "a" " " (external_id "SYSTEM" " " (system_id "'" "a.dtd" "'")) ">") (element "<" "a" ">" (reference "&" "b" ";") "</" "a" ">"))"#,
    );
    XML.accepts(&[
        "<!DOCTYPE a><a/>",
        "<?xml version='1.0'?>\n<!-- c -->\n<!DOCTYPE a PUBLIC \"-//Joe's//DTD A 1.0//EN\"\n 'a<&.dtd' [] >\n<?p?><a b='&c;'/>",
    ]);
    XML.rejects(&["<a/><!DOCTYPE a>", "<!DOCTYPE a><!DOCTYPE a><a/>", "<!doctype a><a/>", "<!DOCTYPE a>"]);
    XML.rejects(&["<!DOCTYPE a PUBLIC 'p'><a/>", "<!DOCTYPE a PUBLIC '{' 's'><a/>", "<!DOCTYPE a><a b='1' b='&c;'/>"]);
}

#[test]
fn an_internal_subset_holds_declarations() {
    let document = |subset: &str| format!("<!DOCTYPE a [{subset}]><a/>");
    for subset in [
        "<!ELEMENT a EMPTY> <!ELEMENT b ANY><!ELEMENT c (#PCDATA)><!ELEMENT d ( #PCDATA | a | b )*>",
        "<!ELEMENT a (b, (c | d+)*, e?)+><!-- ]> --><?p ]>?>%more;",
        "<!ATTLIST a b IDREFS #IMPLIED c (1|x-y) '1' d NOTATION (n) #REQUIRED e CDATA #FIXED \"&f;\" >",
        "<!ENTITY b '<c>&#60;&d;]>\"'><!ENTITY % p SYSTEM 'p'><!ENTITY i SYSTEM 'i.png' NDATA png>",
        "<!NOTATION n PUBLIC 'n'><!NOTATION m PUBLIC 'm' 'm.exe'>",
    ] {
        XML.accepts(&[&document(subset)]);
    }
    for subset in
        ["x", "<!ELEMENT a (b, c | d)>", "<!ELEMENT a (#PCDATA | b)>", "<!ATTLIST a b ID>", "<!ENTITY a '%b;'>"]
    {
        XML.rejects(&[&document(subset)]);
    }
}
