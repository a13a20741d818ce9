//! SQL queries, made from a fixed seed.

use crate::forms::{self, Forms};

const FORMS: &Forms = &[
    (
        "query",
        &[
            "select <result> from <table>",
            "select distinct <result>, <result>, <result> from <table> where <test> order by <value> desc limit 10",
            "select <result>, count(*) as total from <table> where <test> group by <name> having <test>",
            "with <name> as (<query>) select * from <table> where <test>",
            "select <result> from <table> union all select <result> from <table> where <test>",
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
            "<table> join <name> using (<name>)",
            "(<query>) <name>",
        ],
    ),
    (
        "test",
        &[
            "<value> = <value>",
            "<value> <= <value>",
            "<test> and <test>",
            "(<test> or not <test>)",
            "<value> is not null",
            "<value> between <value> and <value>",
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
            "<name>(<value>, <value>)",
            "cast(<value> as decimal(10, 2))",
            "case when <test> then <value> else <value> end",
        ],
    ),
    ("literal", &["1", "2500", "0.75", "'open'", "'%green%'", "null", "date '2020-01-31'"]),
    ("name", &["id", "orders", "customer", "price", "c", "o", "created_at", "region", "first"]),
];

/// Queries of at least `size` bytes in all.
pub fn script(size: usize) -> String {
    forms::text(FORMS, "<query>;\n", size)
}
