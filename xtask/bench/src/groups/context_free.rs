//! Grammars read as context-free: against the same as PEGs, and as their input grows.

use anyhow::{ensure, Result};

use crate::inputs::Lists;
use crate::ours::{free_json_nodes, free_json_value, free_sql, searched, searched_recovering};
use crate::ours::{ordered_json_nodes, ordered_json_value, ordered_sql};
use crate::queries;
use crate::race::{Contender, Race};

const DEEP: usize = 10_000_000;

/// Races the two readings of a grammar, after a check that their results print alike.
macro_rules! both_readings {
    ($work:literal, $input:expr, $text:expr, $free:ident, $ordered:ident, |$result:ident| $print:expr) => {{
        let free = $free::parse($text).map(|$result| $print)?;
        ensure!(free == $ordered::parse($text).map(|$result| $print)?, "{}: the results differ", $work);
        let contenders = vec![
            Contender::new("context-free", &[$text], $free::parse),
            Contender::new("PEG", &[$text], $ordered::parse),
        ];
        Race::new($work, $input, contenders)
    }};
}

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let mut races = against_ordered_choice(lists)?;
    let json = lists.file(("json", "citm_catalog.json"))?.text;
    let copies = |times: usize| format!("[{}]", vec![json; times].join(","));
    races.push(growth("JSON", 10, &copies, |text| free_json_nodes::parse(text).is_ok())?);
    let script = |times: usize| queries::script(200_000).repeat(times);
    races.push(growth("SQL", 10, &script, |text| free_sql::parse(text).is_ok())?);
    races.push(growth("SQL with an error at its end", 10, &|times| script(times) + "select", |text| {
        free_sql::parse(text).is_err_and(|error| error.to_string().contains("expected"))
    })?);

    let accepts = |text: &str| searched::Parser::new(text).max_depth(DEEP).parse().is_ok();
    let rejects = |text: &str| {
        searched::Parser::new(text).max_depth(DEEP).parse().is_err_and(|error| error.to_string().contains("expected"))
    };
    let names = |times: usize| "x ".repeat(30_000 * times);
    races.extend([
        growth(
            "a repeat of 30,000 names that must give three back",
            10,
            &|times| format!("repeat {};", names(times)),
            accepts,
        )?,
        growth(
            "the same as a list that recurs on the right",
            10,
            &|times| format!("right {};", names(times)),
            accepts,
        )?,
        growth("that list with an error at its end", 10, &|times| format!("right {}", names(times)), rejects)?,
        growth(
            "10,000 lines with such a repeat",
            10,
            &|times| format!("lines {}", "v w x y z;\n".repeat(10_000 * times)),
            accepts,
        )?,
        growth(
            "150 tokens that pair up in any way",
            2,
            &|times| format!("pairs {};", "a ".repeat(150 * times)),
            accepts,
        )?,
        growth(
            "the same with an error at its end",
            2,
            &|times| format!("pairs {}", "a ".repeat(150 * times)),
            rejects,
        )?,
    ]);
    let mistakes = |times: usize| format!("pairs {};", ("a ".repeat(60) + "1 ").repeat(100 * times));
    races.push(growth("`@recover` on 100 mistakes among such pairs", 10, &mistakes, |text| {
        let errors = searched_recovering::Parser::new(text).recover().1;
        errors.last().is_some_and(|error| error.to_string().contains("limit on work"))
    })?);
    Ok(races)
}

fn against_ordered_choice(lists: &Lists) -> Result<Vec<Race>> {
    let mut races = Vec::new();
    for file in lists.files("json")? {
        let (name, text) = (file.name(), file.text);
        races.extend([
            both_readings!("JSON to a value", &name, text, free_json_value, ordered_json_value, |it| format!("{it:?}")),
            both_readings!("JSON to a tree", &name, text, free_json_nodes, ordered_json_nodes, |it| it.to_string()),
        ]);
    }
    let text = &*queries::script(2_000_000).leak();
    races.push(both_readings!("SQL to a tree", "2 MB of queries", text, free_sql, ordered_sql, |it| it.to_string()));
    let text = &*"select a from t where d + interval '1' day > e;\n".repeat(10_000).leak();
    races.push(both_readings!("SQL to a tree", "a query that needs the search", text, free_sql, ordered_sql, |it| it
        .to_string()));
    Ok(races)
}

/// `is_right` says whether a text gets the verdict that it should.
fn growth(
    work: &'static str,
    times: usize,
    make: &dyn Fn(usize) -> String,
    is_right: fn(&str) -> bool,
) -> Result<Race> {
    let mut contenders = Vec::new();
    for times in [1, times] {
        let text = &*make(times).leak();
        ensure!(is_right(text), "{work}: the wrong answer");
        contenders.push(Contender::new(format!("{times}×").leak(), &[text], is_right));
    }
    Ok(Race::new(work, "growing", contenders))
}
