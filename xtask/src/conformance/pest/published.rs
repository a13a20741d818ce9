//! The grammars of published crates.

use std::path::PathBuf;

use anyhow::Result;

use crate::crates;

const GRAMMARS: [(&str, &[&str]); 22] = [
    ("async-graphql-parser@7.0.17", &["src/graphql.pest"]),
    ("cddl@0.10.7", &["cddl.pest"]),
    ("dotenv-parser@0.1.3", &["src/dotenv.pest"]),
    ("graphviz-rust@0.9.9", &["src/grammar/dot.pest"]),
    ("handlebars@6.4.4", &["src/grammar.pest"]),
    ("hcl-rs@0.8.8", &["src/parser/grammar/hcl.pest"]),
    ("html_parser@0.7.0", &["src/grammar/rules.pest"]),
    ("json5@0.4.1", &["src/json5.pest"]),
    ("jsonpath-rust@1.0.13", &["src/parser/grammar/json_path_9535.pest"]),
    ("liquid-core@0.26.11", &["src/parser/grammar.pest"]),
    ("melody_compiler@0.18.1", &["src/ast/types/pest/grammar.pest"]),
    ("opening-hours-syntax@2.1.6", &["src/grammar.pest"]),
    ("pasta_dsl@0.4.4", &["src/parser/grammar.pest"]),
    ("pest_derive@2.9.7", &["tests/implicit.pest", "tests/oneormore.pest", "tests/opt.pest"]),
    (
        "pest_grammars@2.9.5",
        &["src/grammars/http.pest", "src/grammars/json.pest", "src/grammars/sql.pest", "src/grammars/toml.pest"],
    ),
    ("pest_meta@2.9.7", &["src/grammar.pest"]),
    ("pest_vm@2.9.5", &["tests/grammar.pest", "tests/lists.pest", "tests/reporting.pest", "tests/surround.pest"]),
    ("prql-compiler@0.3.1", &["src/prql.pest"]),
    ("py_literal@0.4.0", &["src/grammar.pest"]),
    ("semver-parser@0.10.3", &["src/semver.pest"]),
    ("tera@1.20.0", &["src/parser/tera.pest"]),
    ("vrl@0.40.0", &["src/datadog/search/grammar.pest"]),
];

pub fn grammars() -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for (package, paths) in GRAMMARS {
        for path in paths {
            files.push(crates::file(package, path)?);
        }
    }
    Ok(files)
}
