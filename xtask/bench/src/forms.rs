//! Varied text, made from forms and a fixed seed.

use fastrand::Rng;

/// Each `<name>` stands for one of that name's forms. The first form of each is the one that ends soonest.
pub type Forms = [(&'static str, &'static [&'static str])];

const DEPTH: u32 = 5;

/// Fills in `unit` again and again, until there are at least `size` bytes.
pub fn text(forms: &Forms, unit: &str, size: usize) -> String {
    let (mut random, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < size {
        expand(forms, unit, DEPTH, &mut random, &mut text);
    }
    text
}

fn expand(forms: &Forms, form: &str, depth: u32, random: &mut Rng, out: &mut String) {
    let mut rest = form;
    while let Some((before, after)) = rest.split_once('<') {
        out.push_str(before);
        let (word, after_word) = after.split_once('>').unwrap_or_default();
        match forms.iter().find(|(name, _)| *name == word) {
            Some((_, choices)) => {
                let chosen = if depth == 0 { 0 } else { random.usize(..choices.len()) };
                expand(forms, choices[chosen], depth.saturating_sub(1), random, out);
                rest = after_word;
            }
            None => {
                out.push('<');
                rest = after;
            }
        }
    }
    out.push_str(rest);
}
