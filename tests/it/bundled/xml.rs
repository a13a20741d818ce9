use super::Bundled;

const XML: Bundled = Bundled("xml");

#[test]
fn elements_nest() {
    XML.gives(
        "<a k='v'>x&lt;<b/></a>",
        r#"(document (element "<" "a" " " (attribute "k" "=" (value "'" "v" "'")) ">" (text "x") (reference "&lt;") (element "<" "b" "/>") "</" "a" ">"))"#,
    );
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
