//! Statements for `QueryParser.g4`.

use crate::forms::{self, Forms};

const FORMS: &Forms = &[
    (
        "statement",
        &[
            "<query>",
            "<query>",
            "-- The report for <name>\nWITH <name> AS (<query>) SELECT * FROM <table> WHERE <test>",
            "insert into <name> (<name>, <name>) values (<value>, <literal>), (<literal>, <literal>)",
            "DELETE FROM <name> /* old rows */ WHERE <test>",
        ],
    ),
    (
        "query",
        &[
            "select <result> from <table>",
            "SELECT DISTINCT <result>, <result>, <result>\nFROM <table>\nWHERE <test>\nORDER BY <value> DESC LIMIT 10",
            "select <result>, count(*) as total from <table> where <test> group by <name> having <test>",
            "Select <result> From <table> Union All Select <result> From <table> Order By <name> Nulls Last",
        ],
    ),
    ("result", &["<name>", "<value>", "<value> as <name>", "<value> <name>", "<name>.*"]),
    (
        "table",
        &[
            "<name>",
            "<name> <name>",
            "<name>.<name> as <name>",
            "<table> left join <name> <name> on <test>",
            "(<query>) <name>",
        ],
    ),
    (
        "test",
        &[
            "<value> = <value>",
            "<value> <= <value>",
            "<test> and <test>",
            "(<test> OR NOT <test>)",
            "<value> is not null",
            "<value> between <value> and <value>",
            "<name> like '%green%'",
            "<value> in (<literal>, <literal>)",
            "<value> not in (<query>)",
            "exists (<query>)",
        ],
    ),
    (
        "value",
        &[
            "<name>",
            "<name>.<name>",
            "<name>.<name>",
            "<literal>",
            "<literal>",
            "<value> + <value>",
            "<value> * (<value> - 1)",
            "coalesce(<value>, <value>)",
            "case when <test> then <value> else <value> end",
        ],
    ),
    ("literal", &["1", "2500", "0.75", "'open'", "'it''s late'", "NULL", ":since", "?"]),
    ("name", &["id", "orders", "Customer", "price", "c", "o", "created_at", "\"Sales Region\"", "selection", "first"]),
];

pub fn text(size: usize) -> String {
    forms::text(FORMS, "<statement>;\n", size)
}
