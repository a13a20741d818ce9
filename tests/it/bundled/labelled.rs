//! Random grammars that are rich in labels, names and hidden rules, with sentences of each.

use fastrand::Rng;

const RULES: usize = 12;
const SENTENCES: usize = 24;

/// A rule of levels, which the random ones build on.
const SUM: &str = "sum: %left a=sum b=('+' | '-') c=sum -> add | %right '-' sum -> negate | a=NUMBER -> digits\n";

/// Some notation, and texts that it derives.
#[derive(Clone)]
struct Piece {
    notation: String,
    texts: Vec<String>,
}

struct Maker<'a> {
    random: &'a mut Rng,
    /// A use of each rule so far. A rule uses only earlier ones, so every derivation ends.
    rules: Vec<Piece>,
    /// Those of them that have a view, and so can be a variant of an enum.
    viewed: Vec<Piece>,
    words: usize,
}

/// A grammar and some sentences. A greedy repeat may take too much of one, so that it is rejected.
pub fn random_grammar(random: &mut Rng) -> (String, Vec<String>) {
    let rules = vec![piece("sum", &["1", "1 + - 2 - 3"])];
    let mut maker = Maker { random, viewed: rules.clone(), rules, words: 0 };
    let mut grammar = SUM.to_string();
    for index in 0..RULES {
        let name = format!("{}r{index}", if maker.random.u8(..3) == 0 { "_" } else { "" });
        let body = maker.body();
        grammar += &format!("{name}: {}\n", body.notation);
        let has_view = !name.starts_with('_') || body.notation.contains("->");
        let rule = Piece { notation: name, ..body };
        maker.viewed.extend(has_view.then(|| rule.clone()));
        maker.rules.push(rule);
    }
    let mut entries = Vec::new();
    for rule in maker.rules.clone() {
        let word = maker.word();
        entries.push(maker.sequence(&[word, rule]));
    }
    let start = choice(&entries);
    let sentences = (0..SENTENCES).map(|_| maker.text_of(&start)).collect();
    (format!("{grammar}start: ({})\n", start.notation), sentences)
}

fn piece(notation: &str, texts: &[&str]) -> Piece {
    Piece { notation: notation.to_string(), texts: texts.iter().map(|text| text.to_string()).collect() }
}

fn choice(alternatives: &[Piece]) -> Piece {
    let notations: Vec<&str> = alternatives.iter().map(|it| it.notation.as_str()).collect();
    Piece { notation: notations.join(" | "), texts: alternatives.iter().flat_map(|it| it.texts.clone()).collect() }
}

impl Maker<'_> {
    fn body(&mut self) -> Piece {
        match self.random.u8(..5) {
            // What `--collapse` takes out.
            0 => {
                let rule = self.rule();
                self.perhaps_labelled(rule)
            }
            1 | 2 => {
                let rule = self.random.choice(&self.viewed).unwrap().clone();
                let mut variants = [self.alternative(0), self.alternative(0), rule];
                for variant in &mut variants[..2] {
                    self.words += 1;
                    variant.notation += &format!(" -> named{}", self.words);
                }
                choice(&variants)
            }
            3 => choice(&[self.alternative(0), self.alternative(0)]),
            _ => self.alternative(0),
        }
    }

    /// It starts with a word of its own, so that no alternative hides another.
    fn alternative(&mut self, depth: usize) -> Piece {
        let word = self.word();
        let mut items = vec![self.perhaps_labelled(word)];
        for _ in 0..self.random.usize(1..=3 - depth) {
            let item = self.item(depth);
            items.push(self.perhaps_labelled(item));
        }
        self.sequence(&items)
    }

    fn item(&mut self, depth: usize) -> Piece {
        let atom = self.atom(depth);
        let (one, other) = (self.text_of(&atom), self.text_of(&atom));
        match self.random.u8(..6) {
            0 => piece(&format!("{}?", atom.notation), &["", &one]),
            1 => piece(&format!("{}*", atom.notation), &["", &format!("{one} {other}")]),
            2 => piece(&format!("','.{}+", atom.notation), &[&one, &format!("{one} , {other}")]),
            _ => atom,
        }
    }

    fn atom(&mut self, depth: usize) -> Piece {
        match self.random.u8(..6) {
            0 => piece("NAME", &["x"]),
            1 => self.word(),
            2 if depth < 2 => {
                let group = choice(&[self.alternative(depth + 1), self.alternative(depth + 1)]);
                Piece { notation: format!("({})", group.notation), ..group }
            }
            _ => self.rule(),
        }
    }

    fn perhaps_labelled(&mut self, item: Piece) -> Piece {
        let label = self.random.choice(["", "", "a=", "b=", "c=", "d=", "type="]).unwrap();
        Piece { notation: format!("{label}{}", item.notation), ..item }
    }

    fn sequence(&mut self, items: &[Piece]) -> Piece {
        let notations: Vec<&str> = items.iter().map(|item| item.notation.as_str()).collect();
        let mut texts = vec![String::new(); 3];
        for text in &mut texts {
            for item in items {
                *text += &format!("{} ", self.text_of(item));
            }
        }
        Piece { notation: notations.join(" "), texts }
    }

    fn word(&mut self) -> Piece {
        self.words += 1;
        piece(&format!("'w{}'", self.words), &[&format!("w{}", self.words)])
    }

    fn rule(&mut self) -> Piece {
        self.random.choice(&self.rules).unwrap().clone()
    }

    fn text_of(&mut self, piece: &Piece) -> String {
        self.random.choice(&piece.texts).unwrap().clone()
    }
}
