//! The meaning of a grammar, with no memo, no analysis and no care for speed.

use std::collections::{BTreeSet, HashMap};

use super::model::{Expr, Grammar, Mode};

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Tree(String),
    /// The offset, and what was expected there.
    Error(usize, Vec<String>),
}

/// `None` if the answer takes too long, or the notation leaves it open.
pub fn judge(grammar: &Grammar, input: &str) -> Option<Verdict> {
    let mut matcher = Matcher {
        grammar: &grammar.written_out(),
        // Nothing is skipped around a scannerless entry rule.
        is_in_text: grammar.rules[0].is_scannerless,
        follows_call: false,
        input,
        seeds: HashMap::new(),
        farthest: (0, BTreeSet::new()),
        stack: Vec::new(),
        is_quiet: false,
        alias: None,
        fuel: 3_000,
    };
    let matched = match matcher.call(0, 0) {
        Ok(matched) => matched,
        Err(Stop::Forced(at, mark)) => return Some(Verdict::Error(at, vec![format!("'{mark}'")])),
        Err(Stop::NoAnswer) => return None,
    };
    if let Some((end, parts)) = matched {
        if matcher.skip(end) == input.len() {
            let (start, is_one) = (&grammar.rules[0], grammar.collapse || !grammar.rules[0].names.is_empty());
            let root = if start.name.starts_with('_') { node(&start.name, is_one, parts) } else { parts };
            return Some(Verdict::Tree(root.concat()));
        }
        matcher.fail(end, Some("end of input".into()));
    }
    let at = matcher.skip(matcher.farthest.0);
    Some(Verdict::Error(at, matcher.farthest.1.into_iter().collect()))
}

enum Stop {
    Forced(usize, char),
    NoAnswer,
}

/// The end of a match, and the S-expressions of its nodes and tokens.
type Found = (usize, Vec<String>);
type Match = Option<Found>;
/// The places of its texts.
type Stack = Vec<(usize, usize)>;
type Labels = HashMap<usize, (usize, usize)>;

struct Matcher<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    /// Whether the rule that is being matched is scannerless.
    is_in_text: bool,
    /// Whether a literal here skips first, since it follows the call of an ordinary rule.
    follows_call: bool,
    /// The rules that are being matched, by rule and place, with their match so far, the stack after that, and
    /// whether they have used it.
    seeds: HashMap<(usize, usize), (Match, Stack, bool)>,
    stack: Stack,
    farthest: (usize, BTreeSet<String>),
    is_quiet: bool,
    /// The outermost alias of the rules that start at this place.
    alias: Option<(usize, String)>,
    fuel: u32,
}

fn node(name: &str, collapses: bool, parts: Vec<String>) -> Vec<String> {
    if collapses && parts.len() == 1 && parts[0].starts_with('(') {
        return parts;
    }
    vec![format!("({})", [vec![name.to_string()], parts].concat().join(" "))]
}

impl Matcher<'_> {
    fn call(&mut self, index: usize, pos: usize) -> Result<Match, Stop> {
        let is_scannerless = self.grammar.rules[index].is_scannerless;
        let start = if is_scannerless { self.skip(pos) } else { pos };
        // With a lexer, it is open which rule of a cycle grows if the cycle leads through a scannerless one.
        let is_growing =
            |&(open, at): &(usize, usize)| open == index && self.after_spaces(at) == self.after_spaces(pos);
        if self.grammar.mode == Mode::Tokens && self.is_in_text != is_scannerless && self.seeds.keys().any(is_growing) {
            return Err(Stop::NoAnswer);
        }
        let outer = (self.is_in_text, self.follows_call);
        (self.is_in_text, self.follows_call) = (is_scannerless, false);
        let matched = self.rule(index, start);
        (self.is_in_text, self.follows_call) = outer;
        Ok(matched?.map(|(end, parts)| (if end == start { pos } else { end }, parts)))
    }

    fn rule(&mut self, index: usize, pos: usize) -> Result<Match, Stop> {
        let (key, stack_before) = ((index, pos), self.stack.clone());
        if let Some((seed, stack, is_used)) = self.seeds.get_mut(&key) {
            (*is_used, self.stack) = (true, stack.clone());
            return Ok(seed.clone());
        }
        let rule = &self.grammar.rules[index];
        let outer_alias = self.alias.clone();
        self.alias = self.alias.take().filter(|alias| alias.0 == pos).or(rule.alias.clone().map(|alias| (pos, alias)));
        let (mut best, mut stack_after): (Match, Stack) = (None, self.stack.clone());
        loop {
            self.seeds.insert(key, (best.clone(), stack_after.clone(), false));
            self.stack = stack_before.clone();
            let Some((alt, (end, parts))) = self.choice(&rule.alts, pos, &Labels::new())? else { break };
            if best.as_ref().is_some_and(|best| end <= best.0) {
                break;
            }
            let collapses = self.grammar.collapse && !rule.names.contains_key(&alt);
            best = Some((end, rule.node(alt).map_or(parts.clone(), |name| node(name, collapses, parts))));
            stack_after = self.stack.clone();
            // Another round would give the same, and double the time at each level of rules.
            if !self.seeds[&key].2 {
                break;
            }
        }
        self.seeds.remove(&key);
        self.stack = stack_after;
        self.alias = outer_alias;
        Ok(best)
    }

    /// The index of the alternative that matches, and its match.
    fn choice(&mut self, alts: &[Vec<Expr>], start: usize, outer: &Labels) -> Result<Option<(usize, Found)>, Stop> {
        let stack = self.stack.clone();
        'alts: for (index, alt) in alts.iter().enumerate() {
            let (mut pos, mut parts, mut is_cut, mut labels) = (start, Vec::new(), false, outer.clone());
            for (position, item) in alt.iter().enumerate() {
                is_cut |= matches!(item, Expr::Cut);
                let inherited = self.follows_call;
                self.follows_call = if position == 0 { inherited } else { self.ends_in_call(&alt[position - 1]) };
                let begin =
                    if self.is_in_text && self.follows_call && is_literal(item) { self.after_spaces(pos) } else { pos };
                let matched = self.expr(item, pos, &labels)?;
                self.follows_call = inherited;
                let Some((end, more)) = matched else {
                    self.stack = stack.clone();
                    if is_cut {
                        break 'alts;
                    }
                    continue 'alts;
                };
                if let Expr::Labelled(label, _) = item {
                    labels.insert(*label, (begin, end));
                }
                pos = end;
                parts.extend(more);
            }
            return Ok(Some((index, (pos, parts))));
        }
        Ok(None)
    }

    fn expr(&mut self, expr: &Expr, pos: usize, labels: &Labels) -> Result<Match, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::NoAnswer)?;
        let pos = if self.is_in_text && self.follows_call && is_literal(expr) { self.after_spaces(pos) } else { pos };
        let rest = &self.input[self.skip(pos)..];
        let nothing = Some((pos, Vec::new()));
        let is_double = self.grammar.has_double && !self.is_in_text && rest.starts_with("++");
        Ok(match expr {
            Expr::Mark(mark) => {
                self.terminal(pos, (rest.starts_with(*mark) && !is_double).then_some(1), format!("'{mark}'"))
            }
            Expr::Any => self.terminal(pos, (!rest.is_empty()).then_some(1 + usize::from(is_double)), "ANY".into()),
            Expr::Error => None,
            Expr::Pluses => self.terminal(pos, Some(rest.len() - rest.trim_start_matches('+').len()), String::new()),
            Expr::End => self.terminal(pos, rest.is_empty().then_some(0), "end of input".into()),
            Expr::Empty | Expr::Cut => nothing,
            Expr::Rule(rule) => self.call(*rule, pos)?,
            Expr::Group(alts) => self.choice(alts, pos, labels)?.map(|chosen| chosen.1),
            Expr::Optional(item) => self.expr(item, pos, labels)?.or(nothing),
            Expr::Repeat { item, separator, at_least_one } => {
                self.repeat(item, separator.as_deref(), *at_least_one, pos, labels)?
            }
            Expr::Push(item) => self.expr(item, pos, labels)?.inspect(|&(end, _)| self.stack.push((pos, end))),
            Expr::Stack(op) => self.stack_op(op, pos),
            Expr::Lookahead(true, item) => self.look(item, pos, labels)?.and(nothing),
            Expr::Lookahead(false, item) => {
                let was_quiet = std::mem::replace(&mut self.is_quiet, true);
                let matched = self.look(item, pos, labels)?;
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
            Expr::Same(label) => {
                let (start, end) = labels[label];
                self.same(&self.input[self.skip(start).min(end)..end], pos)
            }
        })
    }

    fn look(&mut self, item: &Expr, pos: usize, labels: &Labels) -> Result<Match, Stop> {
        let stack = self.stack.clone();
        let matched = self.expr(item, pos, labels);
        self.stack = stack;
        matched
    }

    fn stack_op(&mut self, op: &str, start: usize) -> Match {
        let below = if op.ends_with("_ALL") { Some(0) } else { self.stack.len().checked_sub(1) };
        let Some(below) = below else { return self.fail(start, None) };
        let mut pos = start;
        for (from, to) in self.stack.clone().into_iter().skip(below).rev().filter(|_| op != "DROP") {
            pos = self.same(&self.input[from..to], pos)?.0;
        }
        if !op.starts_with("PEEK") {
            self.stack.truncate(below);
        }
        Some((pos, Vec::from_iter((pos > start).then(|| format!("{:?}", &self.input[start..pos])))))
    }

    fn repeat(
        &mut self,
        item: &Expr,
        separator: Option<&Expr>,
        at_least_one: bool,
        start: usize,
        labels: &Labels,
    ) -> Result<Match, Stop> {
        let before = self.stack.clone();
        let first = self.expr(item, start, labels)?;
        let Some((mut pos, mut parts)) = first else { return Ok((!at_least_one).then(|| (start, Vec::new()))) };
        let mut after = self.stack.clone();
        while pos > start || separator.is_some() {
            let follows_call = self.ends_in_call(item);
            let inherited = std::mem::replace(&mut self.follows_call, follows_call);
            let separated = self.expr(separator.unwrap_or(&Expr::Empty), pos, labels)?;
            self.follows_call = inherited;
            let Some((middle, gap)) = separated else { break };
            let Some((end, more)) = self.expr(item, middle, labels)?.filter(|matched| matched.0 > pos) else { break };
            (pos, after) = (end, self.stack.clone());
            parts.extend(gap.into_iter().filter(|_| !self.grammar.has_actions).chain(more));
        }
        self.stack = if pos > start || at_least_one { after } else { before };
        Ok(Some((pos, if pos > start || at_least_one { parts } else { Vec::new() })))
    }

    /// With a lexer the tokens must be the same; without one, the text.
    fn same(&mut self, text: &str, start: usize) -> Match {
        let pieces: Vec<&str> = match self.grammar.mode {
            Mode::Tokens if !self.is_in_text => text.matches(|c| c != ' ').collect(),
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

    fn ends_in_call(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Rule(rule) => !self.grammar.rules[*rule].is_scannerless,
            Expr::Group(alts) => alts.iter().any(|alt| alt.last().is_some_and(|last| self.ends_in_call(last))),
            Expr::Optional(item) | Expr::Labelled(_, item) | Expr::Repeat { item, .. } => self.ends_in_call(item),
            _ => false,
        }
    }

    fn skip(&self, pos: usize) -> usize {
        if self.is_in_text {
            pos
        } else {
            self.after_spaces(pos)
        }
    }

    fn after_spaces(&self, pos: usize) -> usize {
        self.input.len() - self.input[pos..].trim_start().len()
    }
}

fn is_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Labelled(_, item) => is_literal(item),
        _ => matches!(expr, Expr::Mark(_) | Expr::Forced(_)),
    }
}
