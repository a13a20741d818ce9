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
