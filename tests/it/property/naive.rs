//! The meaning of a grammar, with no memo, no analysis and no care for speed.

use std::collections::{BTreeSet, HashMap};

use super::model::{Expr, Grammar, Mode};

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Tree(String),
    /// The offset, and what was expected there.
    Error(usize, Vec<String>),
}

/// `None` if the answer takes too long.
pub fn judge(grammar: &Grammar, input: &str) -> Option<Verdict> {
    let mut matcher = Matcher {
        grammar,
        input,
        seeds: HashMap::new(),
        farthest: (0, BTreeSet::new()),
        is_quiet: false,
        alias: None,
        fuel: 3_000,
    };
    let matched = match matcher.rule(0, 0) {
        Ok(matched) => matched,
        Err(Stop::Forced(at, mark)) => return Some(Verdict::Error(at, vec![format!("'{mark}'")])),
        Err(Stop::OutOfFuel) => return None,
    };
    if let Some((end, parts)) = matched {
        if matcher.skip(end) == input.len() {
            let root = if grammar.rules[0].name.starts_with('_') { matcher.node(0, parts) } else { parts };
            return Some(Verdict::Tree(root.concat()));
        }
        matcher.fail(end, Some("end of input".into()));
    }
    let at = matcher.skip(matcher.farthest.0);
    Some(Verdict::Error(at, matcher.farthest.1.into_iter().collect()))
}

enum Stop {
    Forced(usize, char),
    OutOfFuel,
}

/// The end of a match, and the S-expressions of its nodes and tokens.
type Match = Option<(usize, Vec<String>)>;
type Labels = HashMap<usize, (usize, usize)>;

struct Matcher<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    /// The rules that are being matched, by rule and place, with their match so far.
    seeds: HashMap<(usize, usize), Match>,
    farthest: (usize, BTreeSet<String>),
    is_quiet: bool,
    /// The outermost alias of the rules that start at this place.
    alias: Option<(usize, String)>,
    fuel: u32,
}

impl Matcher<'_> {
    fn rule(&mut self, index: usize, pos: usize) -> Result<Match, Stop> {
        if let Some(seed) = self.seeds.get(&(index, pos)) {
            return Ok(seed.clone());
        }
        let rule = &self.grammar.rules[index];
        let outer_alias = self.alias.clone();
        self.alias = self.alias.take().filter(|alias| alias.0 == pos).or(rule.alias.clone().map(|alias| (pos, alias)));
        let mut best: Match = None;
        loop {
            self.seeds.insert((index, pos), best.clone());
            let Some((end, parts)) = self.choice(&rule.alts, pos, &Labels::new())? else { break };
            if best.as_ref().is_some_and(|best| end <= best.0) {
                break;
            }
            best = Some((end, if rule.name.starts_with('_') { parts } else { self.node(index, parts) }));
        }
        self.seeds.remove(&(index, pos));
        self.alias = outer_alias;
        Ok(best)
    }

    fn node(&self, rule: usize, parts: Vec<String>) -> Vec<String> {
        if self.grammar.collapse && parts.len() == 1 && parts[0].starts_with('(') {
            return parts;
        }
        vec![format!("({})", [vec![self.grammar.rules[rule].name.clone()], parts].concat().join(" "))]
    }

    fn choice(&mut self, alts: &[Vec<Expr>], start: usize, outer_labels: &Labels) -> Result<Match, Stop> {
        'alts: for alt in alts {
            let (mut pos, mut parts, mut is_cut, mut labels) = (start, Vec::new(), false, outer_labels.clone());
            for item in alt {
                is_cut |= matches!(item, Expr::Cut);
                let Some((end, more)) = self.expr(item, pos, &labels)? else {
                    if is_cut {
                        break 'alts;
                    }
                    continue 'alts;
                };
                if let Expr::Labelled(label, _) = item {
                    labels.insert(*label, (pos, end));
                }
                pos = end;
                parts.extend(more);
            }
            return Ok(Some((pos, parts)));
        }
        Ok(None)
    }

    fn expr(&mut self, expr: &Expr, pos: usize, labels: &Labels) -> Result<Match, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::OutOfFuel)?;
        let rest = &self.input[self.skip(pos)..];
        let nothing = Some((pos, Vec::new()));
        Ok(match expr {
            Expr::Mark(mark) => self.terminal(pos, rest.starts_with(*mark).then_some(1), format!("'{mark}'")),
            Expr::Any => self.terminal(pos, (!rest.is_empty()).then_some(1), "ANY".into()),
            Expr::Pluses => self.terminal(pos, Some(rest.len() - rest.trim_start_matches('+').len()), String::new()),
            Expr::End => self.terminal(pos, rest.is_empty().then_some(0), "end of input".into()),
            Expr::Empty | Expr::Cut => nothing,
            Expr::Rule(rule) => self.rule(*rule, pos)?,
            Expr::Group(alts) => self.choice(alts, pos, labels)?,
            Expr::Optional(item) => self.expr(item, pos, labels)?.or(nothing),
            Expr::Repeat { item, separator, at_least_one } => {
                self.repeat(item, separator.as_deref(), *at_least_one, pos, labels)?
            }
            Expr::Lookahead(true, item) => self.expr(item, pos, labels)?.and(nothing),
            Expr::Lookahead(false, item) => {
                let was_quiet = std::mem::replace(&mut self.is_quiet, true);
                let matched = self.expr(item, pos, labels)?;
                self.is_quiet = was_quiet;
                if matched.is_some() {
                    self.fail(pos, None)
                } else {
                    nothing
                }
            }
            Expr::Forced(mark) => {
                Some(self.expr(&Expr::Mark(*mark), pos, labels)?.ok_or(Stop::Forced(self.skip(pos), *mark))?)
            }
            Expr::Labelled(_, item) => self.expr(item, pos, labels)?,
            Expr::Same(label) => self.same(self.input[labels[label].0..labels[label].1].trim(), pos),
        })
    }

    fn repeat(
        &mut self,
        item: &Expr,
        separator: Option<&Expr>,
        at_least_one: bool,
        start: usize,
        labels: &Labels,
    ) -> Result<Match, Stop> {
        let first = self.expr(item, start, labels)?;
        let Some((mut pos, mut parts)) = first else { return Ok((!at_least_one).then(|| (start, Vec::new()))) };
        while pos > start || separator.is_some() {
            let Some((middle, gap)) = self.expr(separator.unwrap_or(&Expr::Empty), pos, labels)? else { break };
            let Some((end, more)) = self.expr(item, middle, labels)?.filter(|matched| matched.0 > pos) else { break };
            pos = end;
            parts.extend(gap.into_iter().filter(|_| !self.grammar.has_actions).chain(more));
        }
        Ok(Some((pos, if pos > start || at_least_one { parts } else { Vec::new() })))
    }

    /// With a lexer the tokens must be the same; without one, the text.
    fn same(&mut self, text: &str, start: usize) -> Match {
        let pieces: Vec<&str> = match self.grammar.mode {
            Mode::Tokens => text.matches(|c| c != ' ').collect(),
            _ => vec![text],
        };
        let (mut pos, mut parts) = (start, Vec::new());
        for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
            if !self.input[self.skip(pos)..].starts_with(piece) {
                return self.fail(start, Some(format!("'{text}'")));
            }
            pos = self.skip(pos) + piece.len();
            parts.push(format!("{piece:?}"));
        }
        Some((pos, parts))
    }

    fn terminal(&mut self, pos: usize, length: Option<usize>, name: String) -> Match {
        let start = self.skip(pos);
        match length {
            None => self.fail(pos, Some(name)),
            Some(0) => Some((pos, Vec::new())),
            Some(length) => Some((start + length, vec![format!("{:?}", &self.input[start..start + length])])),
        }
    }

    fn fail(&mut self, pos: usize, expected: Option<String>) -> Match {
        let alias = self.alias.clone().filter(|alias| alias.0 == pos).map(|alias| alias.1);
        if !self.is_quiet && pos > self.farthest.0 {
            self.farthest = (pos, BTreeSet::new());
        }
        if !self.is_quiet && pos == self.farthest.0 {
            self.farthest.1.extend(alias.or(expected));
        }
        None
    }

    fn skip(&self, pos: usize) -> usize {
        self.input.len() - self.input[pos..].trim_start().len()
    }
}
