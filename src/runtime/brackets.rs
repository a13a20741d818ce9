//! What a bracket is, and how brackets pair up.

pub(crate) const OPENERS: [&str; 3] = ["(", "[", "{"];
pub(crate) const CLOSERS: [&str; 3] = [")", "]", "}"];

pub(crate) fn is_bracket(text: &str) -> bool {
    OPENERS.contains(&text) || CLOSERS.contains(&text)
}

/// The bracket that `opener` asks for.
pub(crate) fn closing_bracket(opener: &str) -> Option<&'static str> {
    OPENERS.iter().position(|known| *known == opener).map(|sort| CLOSERS[sort])
}

/// Whether a token belongs with what comes before it.
pub(crate) fn ends_part(text: &str) -> bool {
    CLOSERS.contains(&text) || matches!(text, ";" | "," | ":")
}

/// The indexes of the openers that are never closed, each with that at which that becomes plain.
pub(crate) fn without_partners<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<(usize, usize)> {
    let (mut open, mut unclosed, mut counts) = (Vec::new(), Vec::new(), [0usize; 3]);
    for (pos, text) in texts.enumerate() {
        if let Some(opened) = OPENERS.iter().position(|known| *known == text) {
            open.push((pos, opened));
            counts[opened] += 1;
        } else if let Some(closed) = CLOSERS.iter().position(|known| *known == text) {
            // A closer goes to the nearest opener of its own sort, or else spoils the nearest of any.
            while let Some((opener, opened)) = open.pop() {
                counts[opened] -= 1;
                unclosed.extend((opened != closed).then_some((opener, pos)));
                if opened == closed || counts[closed] == 0 {
                    break;
                }
            }
        }
    }
    unclosed.into_iter().chain(open.iter().map(|opener| (opener.0, usize::MAX))).collect()
}
