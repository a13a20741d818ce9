//! Pages for `TemplateParser.g4`.

use crate::forms::{self, Forms};

const FORMS: &Forms = &[
    (
        "content",
        &["<words>", "<part>", "<part>\n  <part>", "<words> <part> <words>", "\n  <part>\n  <part>\n  <part>\n"],
    ),
    (
        "part",
        &[
            "{{ <name> }}",
            "{{ <value> }}",
            "<p><content></p>",
            "<div <attribute>><content></div>",
            "<a <attribute> <attribute>><content></a>",
            "<img <attribute> <attribute> />",
            "{% if <test> %}<content>{% end %}",
            "{% if <test> %}<content>{% elif <test> %}<content>{% else %}<content>{% end %}",
            "{% for <name> in <value> %}<li><content></li>{% end %}",
            "{# <words> #}",
            "{{{ <b> and {{ stay as they are }}}",
        ],
    ),
    (
        "attribute",
        &["hidden", "lang=en", "class=\"wide card\"", "href=\"/shop/{{ <value> }}/\"", "data-note=\"<words>\""],
    ),
    ("test", &["<value>", "not <value>", "<value> == <literal>", "(<value> | size) >= <literal>"]),
    ("value", &["<name>", "<name>.<name>", "<name>.<name>.<name>", "<value> | upper", "<value> | cut(<literal>, 3)"]),
    ("literal", &["0", "120", "'open'", "\"a, b\""]),
    ("name", &["item", "user", "title", "price", "rows", "format", "ending", "created_at"]),
    (
        "words",
        &[
            "Read more",
            "Your order has left the warehouse, and should be with you within three days.",
            "Fish &amp; chips",
            "Größe wählen",
            "Write to help@shop",
            "Nothing matches this search.",
        ],
    ),
];

pub fn text(size: usize) -> String {
    forms::text(FORMS, "<part>\n", size)
}
