//! A random grammar: its text, and its sentences.

use std::fmt;

use fastrand::Rng;

#[derive(Clone)]
pub enum Item {
    Literal(&'static str),
    /// Anything else that stands for text, as it is written and with texts that it matches.
    Terminal(&'static str, &'static [&'static str]),
    Newline,
    Indent,
    Dedent,
    Rule(String),
    Group(Vec<Vec<Item>>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Item>, char),
    /// Separated by commas.
    List(Box<Item>),
    /// With `!`, `&`, `&&` or a label before it.
    Prefixed(&'static str, Box<Item>),
    /// What adds nothing to a sentence, such as a cut or a level's marker.
    Sign(&'static str),
}

pub struct Rule {
    pub name: String,
    pub is_scannerless: bool,
    /// The last one leads to the end of a sentence soonest.
    pub alternatives: Vec<Vec<Item>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comments {
    /// `#`, as without `@skip`.
    Default,
    /// `//` and `/* */`, as patterns.
    Slashes,
    /// `(* *)`, as a rule.
    Nested,
}

pub struct Grammar {
    /// The first is the entry.
    pub rules: Vec<Rule>,
    pub comments: Comments,
    pub has_layout: bool,
    pub has_lexer: bool,
    /// Each action notes its rule's name and span, so that it can be compared with the tree.
    pub has_actions: bool,
    pub collapses: bool,
    pub recovers: bool,
    pub is_context_free: bool,
}

/// A part of a sentence.
#[derive(Clone, PartialEq)]
pub enum Word {
    Text(String),
    Newline,
    Indent,
    Dedent,
}

impl Grammar {
    /// The words of something that would be a sentence if choice were not ordered.
    pub fn sentence(&self, random: &mut Rng) -> Vec<Word> {
        let (mut words, mut fuel) = (Vec::new(), random.usize(4..24));
        self.derive(&Item::Rule(self.rules[0].name.clone()), random, &mut fuel, &mut words);
        words
    }

    fn derive(&self, item: &Item, random: &mut Rng, fuel: &mut usize, words: &mut Vec<Word>) {
        match item {
            Item::Literal(text) => words.push(Word::Text(text.to_string())),
            Item::Terminal(_, texts) => words.extend(random.choice(*texts).map(|text| Word::Text(text.to_string()))),
            Item::Newline => words.push(Word::Newline),
            Item::Indent => words.push(Word::Indent),
            Item::Dedent => words.push(Word::Dedent),
            Item::Rule(name) => {
                let Some(rule) = self.rules.iter().find(|rule| rule.name == *name) else { return };
                let start = words.len();
                self.derive_choice(&rule.alternatives, random, fuel, words);
                if rule.is_scannerless {
                    let text = words.drain(start..).filter_map(Word::into_text).collect();
                    words.push(Word::Text(text));
                }
            }
            Item::Group(alternatives) => self.derive_choice(alternatives, random, fuel, words),
            Item::Repeat(inner, sign) => {
                let (least, most) = (usize::from(*sign == '+'), if *sign == '?' { 1 } else { 3 });
                for _ in 0..if *fuel == 0 { least } else { random.usize(least..=most) } {
                    self.derive(inner, random, fuel, words);
                }
            }
            Item::List(inner) => {
                for index in 0..random.usize(..=(*fuel).min(2)) {
                    words.extend((index > 0).then(|| Word::Text(",".into())));
                    self.derive(inner, random, fuel, words);
                }
            }
            Item::Prefixed("!" | "&", _) | Item::Sign(_) => {}
            Item::Prefixed(_, inner) => self.derive(inner, random, fuel, words),
        }
    }

    fn derive_choice(&self, alternatives: &[Vec<Item>], random: &mut Rng, fuel: &mut usize, words: &mut Vec<Word>) {
        let index = if *fuel == 0 { alternatives.len() - 1 } else { random.usize(..alternatives.len()) };
        *fuel = fuel.saturating_sub(1);
        for item in &alternatives[index] {
            self.derive(item, random, fuel, words);
        }
    }

    fn write_directives(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let switches = [
            (!self.has_lexer, "@scannerless"),
            (self.collapses, "@collapse"),
            (self.recovers, "@recover"),
            (self.is_context_free, "@context_free"),
            (self.has_actions, "@state \"Vec<(&'static str, std::ops::Range<usize>)>\""),
        ];
        for (_, directive) in switches.iter().filter(|switch| switch.0) {
            writeln!(f, "{directive}")?;
        }
        let blanks = if self.has_layout { "/ +/" } else { r"/[ \n]+/" };
        match self.comments {
            Comments::Default if self.has_lexer => Ok(()),
            Comments::Default => writeln!(f, r"@skip {blanks} /#[^\n]*/"),
            Comments::Slashes => writeln!(f, r"@skip {blanks} /\/\/[^\n]*/ /\/\*(?s:.)*?\*\//"),
            Comments::Nested => writeln!(f, "@skip {blanks} COMMENT"),
        }
    }
}

impl Word {
    pub fn into_text(self) -> Option<String> {
        match self {
            Word::Text(text) => Some(text),
            _ => None,
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_directives(f)?;
        for Rule { name, is_scannerless, alternatives } in &self.rules {
            let is_typed = self.has_actions && !name.starts_with(char::is_uppercase);
            let (ty, flag) = (if is_typed { "[()]" } else { "" }, if *is_scannerless { " (scannerless)" } else { "" });
            writeln!(f, "{name}{ty}{flag}:")?;
            for alternative in alternatives {
                write!(f, "    | {}", sequence(alternative))?;
                if is_typed {
                    write!(f, " {{ state.push(({name:?}, span)) }}")?;
                }
                writeln!(f)?;
            }
        }
        if self.comments == Comments::Nested {
            writeln!(f, "COMMENT (scannerless): '(*' (COMMENT | !'*)' ANY)* '*)'")?;
        }
        if !self.has_lexer {
            writeln!(f, "NAME: /[a-z]+/\nNUMBER: /[0-9]+(\\.[0-9]+)?/\nSTRING: /\"[^\"\\n]*\"/")?;
        }
        Ok(())
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Item::Literal(text) => write!(f, "'{text}'"),
            Item::Terminal(spelling, _) | Item::Sign(spelling) => f.write_str(spelling),
            Item::Newline => f.write_str("NEWLINE"),
            Item::Indent => f.write_str("INDENT"),
            Item::Dedent => f.write_str("DEDENT"),
            Item::Rule(name) => f.write_str(name),
            Item::Group(alternatives) => {
                let spelled: Vec<String> = alternatives.iter().map(|items| sequence(items)).collect();
                write!(f, "({})", spelled.join(" | "))
            }
            Item::Repeat(inner, sign) => write!(f, "{inner}{sign}"),
            Item::List(inner) => write!(f, "','.{inner}*"),
            Item::Prefixed(prefix, inner) => write!(f, "{prefix}{inner}"),
        }
    }
}

fn sequence(items: &[Item]) -> String {
    items.iter().map(Item::to_string).collect::<Vec<_>>().join(" ")
}
