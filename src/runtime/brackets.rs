//! What a bracket is, and how brackets pair up.

/// Layout and glances know only these. Errors and repairs go by `Role`, which comes from the grammar.
pub(crate) const OPENERS: [&str; 3] = ["(", "[", "{"];
pub(crate) const CLOSERS: [&str; 3] = [")", "]", "}"];

/// What a terminal is to an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    /// A pattern without a name.
    Unnamed,
    Separator,
    /// With the sort of bracket.
    Opens(u8),
    Closes(u8),
}

impl Role {
    /// Whether the terminal belongs with what comes before it.
    pub(crate) fn ends_part(self) -> bool {
        matches!(self, Role::Separator | Role::Closes(_))
    }

    /// What is no bracket is its own.
    pub(crate) fn partner(self) -> Role {
        match self {
            Role::Opens(sort) => Role::Closes(sort),
            Role::Closes(sort) => Role::Opens(sort),
            other => other,
        }
    }
}

/// The indexes of the openers that are never closed, each with that at which that becomes plain.
pub(crate) fn without_partners(roles: impl Iterator<Item = Role>) -> Vec<(usize, usize)> {
    let (mut open, mut unclosed, mut counts) = (Vec::new(), Vec::new(), [0u32; 256]);
    for (pos, role) in roles.enumerate() {
        if let Role::Opens(opened) = role {
            open.push((pos, opened));
            counts[usize::from(opened)] += 1;
        } else if let Role::Closes(closed) = role {
            // A closer goes to the nearest opener of its own sort, or else spoils the nearest of any.
            while let Some((opener, opened)) = open.pop() {
                counts[usize::from(opened)] -= 1;
                unclosed.extend((opened != closed).then_some((opener, pos)));
                if opened == closed || counts[usize::from(closed)] == 0 {
                    break;
                }
            }
        }
    }
    unclosed.into_iter().chain(open.iter().map(|opener| (opener.0, usize::MAX))).collect()
}
