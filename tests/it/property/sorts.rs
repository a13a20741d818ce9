//! Takes turns among the generators of grammars.

use fastrand::Rng;

use super::model::{Grammar, Mode};

/// Also gives the source of randomness, for inputs.
pub fn any_grammar(seed: u64, with_actions: bool) -> (Grammar, Rng) {
    let mut random = Rng::with_seed(seed);
    let mut grammar = match seed % 16 {
        4 => Grammar::random_with_names(&mut random),
        8 => Grammar::random_with_operands(&mut random),
        _ => Grammar::random(&mut random),
    };
    grammar.has_actions = with_actions && !grammar.rules[0].name.starts_with('_');
    if seed % 2 == 1 {
        grammar.add_features(&mut random);
    }
    if seed % 5 == 1 {
        grammar.name_recursion(&mut Rng::with_seed(seed));
    } else if seed % 7 == 2 {
        grammar.group_recursion(&mut Rng::with_seed(seed));
    }
    if grammar.mode == Mode::Characters && seed % 4 >= 2 {
        grammar.add_stack(&mut Rng::with_seed(seed));
    }
    (grammar, random)
}
