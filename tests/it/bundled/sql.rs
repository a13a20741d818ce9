use super::Bundled;

const SQL: Bundled = Bundled("sql");

/// Compares the tree's brackets and tokens, without rule names and the brackets around one token.
#[track_caller]
fn groups(query: &str, expected: &str) {
    let tree = SQL.parse(query).success();
    let tree = regex::Regex::new(r#"\(\w+ ("[^"]*")\)"#).unwrap().replace_all(&tree, "$1");
    let tree = regex::Regex::new(r"\(\w+ ").unwrap().replace_all(&tree, "(");
    assert_eq!(tree.trim_end().replace('"', ""), expected);
}

#[test]
fn operators_have_precedence() {
    groups("select 1 - 2 - 3 * -4 || 5", "(select (((1 - 2) - (3 * (- 4))) || 5))");
    groups("select a or not b = 1 and c", "(select (a or ((not (b = 1)) and c)))");
    groups("select a between 1 and 2 and b", "(select ((a between 1 and 2) and b))");
    groups("select 1 union select 2 intersect select 3", "((select 1) union ((select 2) intersect (select 3)))");
}

#[test]
fn joins_group_to_the_left() {
    groups("select * from a join b on c cross join d, e", "(select * (from ((a join b on c) cross join d) , e))");
}

#[test]
fn keywords_have_any_case_and_only_some_are_reserved() {
    SQL.gives("SeLeCt first FROM \"from\"", r#"(select "SeLeCt" (column "first") (from "FROM" (table "\"from\"")))"#);
    SQL.accepts(&["select selection from t order by last NULLS Last"]);
    assert_eq!(SQL.errors("select a from WHERE"), ["1:15: expected a table, found 'WHERE'"]);
}

#[test]
fn subqueries_and_clauses() {
    SQL.accepts(&[
        "select (select 1) + 1 from (select * from t) as s where exists (select 1) and a not in (select b from u)",
        "with recursive n(i) as (select 1 union all select i + 1 from n) select i from n limit 5 offset 1;",
        "select t.*, count(distinct a) n from (t natural left join u) full outer join v using (a, b) having a > 1",
        "select case when a is not null then 'it''s' else cast(b as decimal(5, 2)) end /* c */ -- d\n; select ?",
    ]);
    SQL.rejects(&["", "select", "select a,", "select a < b < c", "select * from a join b", "select 1 where 2 from t"]);
}

#[test]
fn typed_literals() {
    groups(
        "select date '2020-01-31' + interval '2' day (3) d",
        "(select (((date '2020-01-31') + (interval '2' day ( 3 ))) d))",
    );
    SQL.accepts(&[
        "select timestamp(3) with time zone '2020-01-31 10:00+01', interval '1-6' YEAR to month, interval '1 day'",
    ]);
    SQL.rejects(&["select price '1'", "select interval '1' day to 2"]);
}

#[test]
fn functions_with_keywords_between_their_arguments() {
    groups("select extract(year from a - b)", "(select (extract ( year from (a - b) )))");
    groups("select substring(a from 2 for n + 1)", "(select (substring ( a from 2 for (n + 1) )))");
    SQL.rejects(&["select extract(year from)", "select substring(a for 1 from 2)"]);
}

#[test]
fn those_keywords_are_still_names() {
    SQL.gives(
        "select substring(date, 1)",
        r#"(select "select" (call "substring" "(" (column "date") "," (literal "1") ")"))"#,
    );
    SQL.accepts(&["select interval day, extract(for), time(3) year from view create"]);
}

#[test]
fn column_lists_and_views() {
    SQL.accepts(&[
        "select x from (select 1, 2) as pairs (x, y) join t u (z) on x = z",
        "create view big (id) as select id from t where n > 9; select * from big; drop view big;",
    ]);
    SQL.rejects(&["select x from (select 1) (x)", "select 1 as a (b)", "create view v"]);
}
