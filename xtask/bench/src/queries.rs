//! SQL queries, made from a fixed seed.

use fastrand::Rng;

/// Each `<name>` stands for one of that name's forms. The first form of each is the one that ends soonest.
const FORMS: [(&str, &[&str]); 7] = [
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
    let (mut random, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < size {
        expand("<query>;\n", 5, &mut random, &mut text);
    }
    text
}

fn expand(form: &str, depth: u32, random: &mut Rng, out: &mut String) {
    let mut rest = form;
    while let Some((before, after)) = rest.split_once('<') {
        out.push_str(before);
        match FORMS.iter().find(|(name, _)| after.starts_with(name)) {
            Some((name, forms)) => {
                let chosen = if depth == 0 { 0 } else { random.usize(..forms.len()) };
                expand(forms[chosen], depth.saturating_sub(1), random, out);
                rest = &after[name.len() + 1..];
            }
            None => {
                out.push('<');
                rest = after;
            }
        }
    }
    out.push_str(rest);
}
