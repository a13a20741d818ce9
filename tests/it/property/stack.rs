//! Adds the stack to a random scannerless grammar.

use fastrand::Rng;

use super::model::{Expr, Grammar};

const OPS: [&str; 8] = ["PEEK", "PEEK", "POP", "POP", "POP", "DROP", "PEEK_ALL", "POP_ALL"];

impl Grammar {
    pub fn add_stack(&mut self, random: &mut Rng) {
        for rule in self.rules.iter_mut().filter(|rule| rule.markers.is_empty()) {
            rule.alts.iter_mut().for_each(|alt| add_to(alt, random));
        }
    }
}

fn add_to(alt: &mut Vec<Expr>, random: &mut Rng) {
    for item in alt.iter_mut() {
        let inner = match item {
            Expr::Optional(inner) | Expr::Lookahead(_, inner) | Expr::Repeat { item: inner, .. } => inner,
            other => other,
        };
        match inner {
            Expr::Group(alts) => alts.iter_mut().for_each(|alt| add_to(alt, random)),
            Expr::Mark(_) | Expr::Any | Expr::Pluses if random.bool() => *inner = Expr::Push(Box::new(inner.clone())),
            Expr::Rule(_) if random.u8(..6) == 0 => *inner = Expr::Push(Box::new(inner.clone())),
            _ => {}
        }
    }
    if random.u8(..3) == 0 {
        let op = random.choice(OPS).unwrap();
        let is_optional = op != "DROP" && random.bool();
        let item = if is_optional { Expr::Optional(Box::new(Expr::Stack(op))) } else { Expr::Stack(op) };
        alt.insert(random.usize(1..=alt.len()), item);
    }
}
