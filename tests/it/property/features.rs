//! Adds levels, names, indirect recursion, scannerless rules and `ERROR`s to a random grammar.

use fastrand::Rng;

use super::model::{Expr, Grammar, Mode, Rule, MARKS};

impl Grammar {
    pub fn add_features(&mut self, random: &mut Rng) {
        if random.u8(..3) == 0 {
            let index = random.usize(..self.rules.len().min(2));
            self.rules[index] = self.operator_table(index, random);
        }
        let has_names = random.u8(..3) == 0;
        let has_scannerless_rules = self.mode != Mode::Characters && random.bool();
        for (index, rule) in self.rules.iter_mut().enumerate() {
            rule.is_scannerless = has_scannerless_rules && random.u8(..3) == 0;
            for alt in (0..rule.alts.len()).filter(|_| has_names) {
                let name = [Some("_".into()), Some(format!("n{index}_{}", alt % 2)), None, None];
                rule.names.extend(random.choice(name).flatten().map(|name| (alt, name)));
            }
        }
        // The root is then the start rule's own node, as the actions assume.
        self.rules[0].names.retain(|_, name| name != "_");
        let has_labels = self.to_string().contains('\\');
        self.has_double = self.mode == Mode::Tokens && !self.has_actions && !has_labels && random.bool();
    }

    /// Moves left-recursive alternatives to rules of their own, and some of those once more.
    pub fn name_recursion(&mut self, random: &mut Rng) {
        for index in 0..self.rules.len() {
            for position in 0..self.rules[index].alts.len() {
                let rule = &self.rules[index];
                let is_recursive = matches!(rule.alts[position][..], [Expr::Rule(first), ..] if first == index);
                for _ in 0..if is_recursive && rule.markers.is_empty() { random.usize(1..=2) } else { 0 } {
                    let (new, rule) = (self.rules.len(), &mut self.rules[index]);
                    let alts = vec![std::mem::replace(&mut rule.alts[position], vec![Expr::Rule(new)])];
                    let name = format!("{}m{new}", if random.u8(..4) == 0 { "_" } else { "" });
                    let is_scannerless = rule.is_scannerless;
                    self.rules.push(Rule { name, alts, is_scannerless, ..Rule::default() });
                }
            }
        }
    }

    /// Lets left-recursive alternatives start with a choice of the rule itself or something else.
    pub fn group_recursion(&mut self, random: &mut Rng) {
        for (index, rule) in self.rules.iter_mut().enumerate().filter(|(_, rule)| rule.markers.is_empty()) {
            let last = rule.alts[rule.alts.len() - 1].clone();
            for alt in rule.alts.iter_mut().filter(|alt| matches!(alt[..], [Expr::Rule(first), ..] if first == index)) {
                let other = match last[..] {
                    [Expr::Rule(operand), ..] if random.bool() => Expr::Rule(operand),
                    _ => Expr::Mark(random.choice(MARKS).unwrap()),
                };
                alt[0] = Expr::Group(vec![vec![Expr::Rule(index)], vec![other]]);
            }
        }
    }

    /// Gives some choices an alternative that recovers.
    pub fn add_errors(&mut self, random: &mut Rng) {
        for rule in self.rules.iter_mut().filter(|rule| !rule.is_scannerless) {
            let (before, after) = (random.choice(MARKS).unwrap(), random.choice(MARKS).unwrap());
            match random.u8(..4) {
                0 => rule.alts.push(vec![Expr::Error, Expr::Mark(after)]),
                1 => rule.alts.push(vec![Expr::Mark(before), Expr::Error, Expr::Mark(after)]),
                _ => {}
            }
        }
    }

    /// Labels every other item of each rule, unless it is a choice of rules: an enum's view has no fields.
    pub fn with_more_labels(mut self) -> Grammar {
        let is_choice =
            |rule: &Rule| rule.alts.len() > 1 && rule.alts.iter().all(|alt| matches!(alt[..], [Expr::Rule(_)]));
        for alt in self.rules.iter_mut().filter(|rule| !is_choice(rule)).flat_map(|rule| &mut rule.alts) {
            for (position, item) in alt.iter_mut().enumerate().step_by(2) {
                if !matches!(
                    item,
                    Expr::Labelled(..) | Expr::Cut | Expr::Lookahead(..) | Expr::Forced(_) | Expr::Stack(_)
                ) {
                    *item = Expr::Labelled(3 + position, Box::new(item.clone()));
                }
            }
        }
        self
    }

    fn operator_table(&self, index: usize, random: &mut Rng) -> Rule {
        let mut rule = Rule { alts: Vec::new(), ..self.rules[index].clone() };
        let own = || Expr::Rule(index);
        for position in 0..random.usize(1..=4) {
            if position == 0 || random.bool() {
                rule.markers.insert(position, random.choice(["%left", "%right", "%none"]).unwrap());
            }
            let (mark, other) = (Expr::Mark(random.choice(['+', '-']).unwrap()), Expr::Mark(MARKS[position % 3]));
            rule.alts.push(match random.u8(..8) {
                0 => vec![mark, own()],
                1 => vec![own(), mark],
                2 => vec![own(), mark, own(), other, own()],
                3 => vec![own(), mark, Expr::Optional(Box::new(own()))],
                4 => vec![own(), own()],
                _ => vec![own(), mark, own()],
            });
        }
        rule.alts.push(vec![Expr::Mark('*')]);
        match random.u8(..3) {
            0 => rule.alts.push(vec![Expr::Mark('-'), own(), Expr::Mark('+')]),
            1 if index + 1 < self.rules.len() => rule.alts.push(vec![Expr::Mark('+'), Expr::Rule(index + 1)]),
            _ => {}
        }
        rule
    }

    /// The same grammar, with each rule that has levels as the ladder that one would write by hand.
    pub fn written_out(&self) -> Grammar {
        let mut grammar = self.clone();
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| !rule.markers.is_empty()) {
            let (first_new, levels) = (grammar.rules.len(), rule.markers.len());
            let rule_of = |level: usize| if level == 0 { index } else { first_new + level - 1 };
            let blank = Rule { alts: Vec::new(), names: [].into(), markers: [].into(), ..rule.clone() };
            let mut ladder = vec![blank; levels + 1];
            for (position, alt) in rule.alts.iter().enumerate() {
                let level = rule.markers.range(..=position).count() - 1;
                let marker = *rule.markers.range(..=position).next_back().unwrap().1;
                let on = |side: &str| rule_of(if marker == side { level } else { level + 1 });
                let mut alt = alt.clone();
                if let [_, .., last] = &mut alt[..] {
                    redirect(last, index, on("%right"));
                }
                let rung = &mut ladder[if redirect(&mut alt[0], index, on("%left")) { level } else { levels }];
                rung.names.extend(rule.names.get(&position).map(|name| (rung.alts.len(), name.clone())));
                rung.alts.push(alt);
            }
            for (level, rung) in ladder[..levels].iter_mut().enumerate() {
                rung.names.insert(rung.alts.len(), "_".into());
                rung.alts.push(vec![Expr::Rule(rule_of(level + 1))]);
            }
            grammar.rules[index] = ladder.remove(0);
            grammar.rules.extend(ladder);
        }
        grammar
    }
}

/// Gives whether `expr` called the rule `from`.
fn redirect(expr: &mut Expr, from: usize, to: usize) -> bool {
    match expr {
        Expr::Optional(item) => redirect(item, from, to),
        Expr::Rule(rule) if *rule == from => {
            *rule = to;
            true
        }
        _ => false,
    }
}
