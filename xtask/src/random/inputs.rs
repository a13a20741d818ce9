//! Makes inputs for a random grammar, most of them wrong.

use fastrand::Rng;

use super::model::{Comments, Grammar, Word};

const STRAYS: [&str; 22] =
    ["a", "1", "if", ";", ",", ".", ":", "=", "+", "*", "/", "(", ")", "[", "]", "{", "}", "`", "${", "\"", "é", "$"];

pub fn input(grammar: &Grammar, random: &mut Rng) -> String {
    let mut words = grammar.sentence(random);
    let mut pool = [words.clone(), grammar.sentence(random)].concat();
    pool.extend(STRAYS.iter().filter(|_| random.bool()).map(|stray| Word::Text(stray.to_string())));
    pool.push(Word::Newline);
    let mut any_word = |random: &mut Rng| pool[random.usize(..pool.len())].clone();
    match random.u8(..8) {
        0 => {}
        1 | 2 => words = (0..random.usize(1..=12)).map(|_| any_word(random)).collect(),
        _ => (0..random.usize(1..=3)).for_each(|_| damage(&mut words, random, &mut any_word)),
    }
    let mut text = spell(&words, grammar.comments, random);
    if random.u8(..8) == 0 {
        text.truncate(text.floor_char_boundary(random.usize(..=text.len())));
    }
    text
}

/// An input that is valid unless ordered choice or the lexer gets in the way.
pub fn sentence(grammar: &Grammar, random: &mut Rng) -> String {
    spell(&grammar.sentence(random), grammar.comments, random)
}

fn damage(words: &mut Vec<Word>, random: &mut Rng, any_word: &mut impl FnMut(&mut Rng) -> Word) {
    let at = random.usize(..=words.len());
    match (random.u8(..4), words.get_mut(at)) {
        (0, Some(_)) => drop(words.remove(at)),
        (1, Some(word)) => *word = any_word(random),
        // One word may be a whole template, with room for a mistake inside.
        (2, Some(Word::Text(text))) => {
            let inside = text.floor_char_boundary(random.usize(..=text.len()));
            text.insert_str(inside, &any_word(random).into_text().unwrap_or_default());
        }
        _ => words.insert(at, any_word(random)),
    }
}

fn spell(words: &[Word], comments: Comments, random: &mut Rng) -> String {
    let comment = match comments {
        Comments::Default => " # c \"\n",
        Comments::Slashes if random.bool() => " // c `\n",
        Comments::Slashes => " /* c\n( */ ",
        Comments::Nested => " (* c (* ` *) *) ",
    };
    let (mut text, mut level, is_dense) = (String::new(), 0usize, random.u8(..4) == 0);
    for word in words {
        match word {
            Word::Newline => text.push('\n'),
            Word::Indent => level += 1,
            Word::Dedent => level = level.saturating_sub(1),
            Word::Text(word) => {
                let would_join = text.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric);
                if text.is_empty() || text.ends_with('\n') {
                    text += &"  ".repeat(level);
                } else if random.u8(..24) == 0 {
                    text += comment;
                } else if would_join || !is_dense {
                    text.push(' ');
                }
                text += word;
            }
        }
    }
    text
}
