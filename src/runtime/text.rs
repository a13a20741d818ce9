//! What byte-order marks and quotes are.

/// The length of a leading byte-order mark.
pub(crate) fn bom_length(source: &str) -> usize {
    source.len() - source.strip_prefix('\u{feff}').unwrap_or(source).len()
}

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`')
}

/// How much of `rest` belongs to a broken string that `quote` has opened, and so to the same mistake.
pub(crate) fn rest_of_string(rest: &str, quote: char) -> usize {
    let end = rest.find([quote, '\n', '\r']).unwrap_or(rest.len());
    end + usize::from(rest[end..].starts_with(quote))
}
