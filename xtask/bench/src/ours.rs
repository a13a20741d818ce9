//! The parsers that `build.rs` generates.

macro_rules! generated {
    ($feature:literal: $($name:ident),*) => {
        $(
            #[cfg(feature = $feature)]
            pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }
        )*
    };
}

generated!("python-parser": python);
generated!("javascript-parser": javascript);
generated!("javascript": javascript_by_rules);
generated!("fields": javascript_without_fields);
generated!("rust": rust);
generated!("recovery": recovering_python, recovering_javascript, recovering_rust);
generated!("json": json, json_scannerless, json_tree);
generated!("calc": calc);
generated!("short": short_filter, short_version, short_header);
generated!("streams": resp, http, access_log, log_whole, prefixes, settings, settings_whole);
generated!("context-free": ordered_json_value, ordered_json_nodes, ordered_sql);
generated!("context-free": free_json_value, free_json_nodes, free_sql, searched, searched_recovering);
generated!("antlr": antlr_script, antlr_query, antlr_template);
generated!("pest": pest_json, pest_graphql, pest_handlebars);
generated!("growth": comments, nested);

/// It imports the header of `json.gram`, and needs only a part of that.
#[cfg(feature = "json")]
#[allow(unused_imports)]
pub mod json_inserting {
    include!(concat!(env!("OUT_DIR"), "/json_inserting.rs"));
}

/// The interpreter's counterpart of `python`.
#[cfg(any(feature = "python-others", feature = "growth"))]
pub fn python_interpreter() -> anyhow::Result<&'static pegen_rs::Grammar> {
    let text = format!("@collapse\n{}", std::fs::read_to_string(env!("PYTHON_GRAM"))?);
    Ok(Box::leak(Box::new(pegen_rs::Grammar::from_text("python.gram", &text)?)))
}
