//! Knows the lines around a page break of an RFC. None of them could be ABNF: each has a number that counts nothing.

/// `line` has no blanks around it.
pub(super) fn is_header_or_footer(line: &str) -> bool {
    // With one of these, the number may be in a comment, a string or prose.
    !line.contains([';', '"', '<', '=']) && (is_header(line) || is_footer(line))
}

/// `RFC 1234    A Title    May 2001`
fn is_header(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    match words[..] {
        ["RFC", number, .., year] => is_number(number) && is_number(year),
        ["Internet-Draft", .., year] => is_number(year),
        _ => false,
    }
}

/// `Author    Standards Track    [Page 12]`
fn is_footer(line: &str) -> bool {
    line.strip_suffix(']').and_then(|line| line.rsplit_once("[Page ")).is_some_and(|(_, page)| is_number(page))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}
