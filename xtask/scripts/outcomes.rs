// What a parser makes of an input, as one line. Both engines use these macros, since they share no types.

#[allow(unused_macros)]
macro_rules! errors {
    ($errors:expr) => {
        Vec::from_iter($errors.iter().map(|error| {
            (error.span(), error.render("", ""), error.expected().to_vec(), error.is_incomplete())
        }))
    };
}

/// From the results of `parse` and `recover`.
#[allow(unused_macros)]
macro_rules! with_tree {
    ($strict:expr, $recovered:expr) => {{
        let (tree, errors) = $recovered;
        let nodes = tree.as_ref().map(|tree| {
            let nodes = tree.root().descendants().map(|node| (node.span(), node.field_name()));
            let comments = tree.comments().map(|comment| comment.span());
            (tree.to_string(), Vec::from_iter(nodes), Vec::from_iter(comments))
        });
        let strict = $strict.map(|tree| tree.to_string()).map_err(|error| errors!([&error]));
        format!("{strict:?} {:?} {nodes:?}", errors!(errors))
    }};
}

/// From the name and span of each rule that `parse` has matched, innermost first, and the errors of `recover`.
#[allow(unused_macros)]
macro_rules! with_actions {
    ($matches:expr, $errors:expr) => {
        format!("{:?} {:?}", $matches.map_err(|error| errors!([&error])), errors!($errors))
    };
}
