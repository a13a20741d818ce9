//! Programs for `Script.g4`.

use crate::forms::{self, Forms};

const FORMS: &Forms = &[
    (
        "statement",
        &[
            "<name> = <value>;\n",
            "let <name> = <value>;\n",
            "let <name> = <value>; // <name> is set here, and read below\n",
            "<target> += <value>;\n",
            "<target>, <target> = <value>;\n",
            "<target>(<value>, <value>);\n",
            "<target>(<lambda>);\n",
            "if (<test>) <block>",
            "if (<test>) <block> else <statement>",
            "while (<test>) <block>",
            "for (<name> in <value> .. <value>) <block>",
            "/* Gives up early. /* <name> was here */ */\nreturn <value>;\n",
        ],
    ),
    ("block", &["{ }\n", "{\n    <statement>}\n", "{\n    <statement>    <statement>    <statement>}\n"]),
    ("target", &["<name>", "<name>.<name>", "<target>.<name>", "<target>[<value>]", "<target>(<value>).<name>"]),
    ("lambda", &["<name> => <value>", "(<name>, <name>) => <test>", "(<name> = <literal>) => <value>"]),
    (
        "test",
        &[
            "<value> == <value>",
            "<value> <= <value>",
            "<target> is not nil",
            "<test> and <test>",
            "not (<test> or <test>)",
        ],
    ),
    (
        "value",
        &[
            "<name>",
            "<target>",
            "<literal>",
            "<literal>",
            "<value> + <value>",
            "<value> * (<value> - 1)",
            "-<name> ** 2",
            "<target>(<value>, <value>)!",
            "(<test> ? <value> : <value>)",
            "[<value>, <value>, <literal>]",
            "{<name>: <value>, \"key\": <lambda>}",
        ],
    ),
    (
        "literal",
        &["1", "64_000", "0xFF", "2.5e-3", "\"done\"", "\"a line\\n\"", "\"\"\"two\nlines\"\"\"", "true", "nil"],
    ),
    ("name", &["item", "i", "total", "rows", "format", "next_node", "width", "x2", "isEmpty", "letters", "größe"]),
];

pub fn text(size: usize) -> String {
    forms::text(FORMS, "fn <name>(<name>, <name>) {\n    <statement>    <statement>}\n<statement>", size)
}
