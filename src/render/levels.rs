//! A rule with levels as it is written, and the rungs that it has become.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use crate::check::levels::has_level;
use crate::grammar::{Alt, Level, Rule, RuleId, Target};

/// Neighbouring alternatives that belong together.
pub(super) struct Group {
    pub(super) heading: Heading,
    /// Their indexes among the alternatives as they are written.
    pub(super) alts: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heading {
    /// The markers are counted from 1, the loosest.
    Level(usize),
    Operands,
}

impl Display for Heading {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Heading::Level(number) => write!(f, "level {number}"),
            Heading::Operands => f.write_str("operands"),
        }
    }
}

/// A rule without levels has no groups, nor has one in which each alternative is a level.
pub(super) fn groups(rule: &Rule, id: RuleId) -> Vec<Group> {
    let (alts, mut groups, mut level) = (rule.written_alts(), Vec::<Group>::new(), 0);
    if rule.has_precedence_by_order || alts.iter().all(|alt| alt.marker.is_none()) {
        return groups;
    }
    for (index, alt) in alts.iter().enumerate() {
        level += usize::from(alt.marker.is_some());
        let is_on_level = alt.marker.is_some() || has_level(alt, id);
        let heading = if is_on_level { Heading::Level(level) } else { Heading::Operands };
        match groups.last_mut() {
            Some(last) if last.heading == heading => last.alts.end += 1,
            _ => groups.push(Group { heading, alts: index..index + 1 }),
        }
    }
    groups
}

/// The rules that `id` has become, itself first, each with the heading of what it tries.
pub(super) fn rungs(rules: &[Rule], id: RuleId, groups: &[Group]) -> Vec<(RuleId, Heading)> {
    let (mut rungs, mut rung) = (Vec::new(), id);
    if rules[id].has_precedence_by_order {
        let heading = |rule: &Rule| match rule.level {
            Some(Level::Inner(number)) => Heading::Level(number),
            Some(Level::Operands) => Heading::Operands,
            _ => Heading::Level(1),
        };
        let own = (id..rules.len()).filter(|&rung| rules[rung].name == rules[id].name);
        return own.map(|rung| (rung, heading(&rules[rung]))).collect();
    }
    while let [Alt { number: Some(first), .. }, .., fallback @ Alt { number: None, .. }] = &rules[rung].alts[..] {
        let Some(Target::Rule(tighter)) = fallback.exprs().next().and_then(|call| call.target()) else { break };
        rungs.push((rung, groups[groups.partition_point(|group| group.alts.end <= *first)].heading));
        rung = tighter;
    }
    rungs.push((rung, Heading::Operands));
    rungs
}
