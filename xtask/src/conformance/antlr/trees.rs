//! Compares two trees in S-expression form.

use std::collections::HashMap;

const CHARACTERS_SHOWN: usize = 70;

#[derive(PartialEq)]
enum Piece<'a> {
    Open(&'a str),
    Token(String),
    Close,
}

/// Where the trees first differ. A label in ours stands for its rule.
pub fn difference(ours: &str, theirs: &str, rules_by_label: &HashMap<String, String>) -> Option<String> {
    let (mut ours, mut theirs) = (ours, theirs);
    let (mut open_rules, mut tokens) = (Vec::new(), 0);
    while !ours.is_empty() || !theirs.is_empty() {
        let mut own = first_piece(ours);
        if let Some((Piece::Open(name), _)) = &mut own {
            *name = rules_by_label.get(*name).map_or(*name, String::as_str);
        }
        match (own, first_piece(theirs)) {
            (Some((own, our_rest)), Some((other, their_rest))) if own == other => {
                match own {
                    Piece::Open(rule) => open_rules.push(rule),
                    Piece::Token(_) => tokens += 1,
                    Piece::Close => drop(open_rules.pop()),
                }
                (ours, theirs) = (our_rest.trim_start(), their_rest.trim_start());
            }
            _ => {
                let start = |text: &str| String::from_iter(text.chars().take(CHARACTERS_SHOWN));
                let (rule, ours, theirs) = (open_rules.last().unwrap_or(&"the root"), start(ours), start(theirs));
                return Some(format!("after {tokens} tokens, in {rule}, we have `{ours}` and ANTLR `{theirs}`"));
            }
        }
    }
    None
}

/// Gives the rest of the text too. Tokens are decoded, since JSON has several ways to escape a character.
fn first_piece(text: &str) -> Option<(Piece<'_>, &str)> {
    if let Some(rest) = text.strip_prefix(')') {
        return Some((Piece::Close, rest));
    }
    if let Some(rest) = text.strip_prefix('(') {
        let (name, rest) = rest.split_at(rest.find([' ', ')'])?);
        return Some((Piece::Open(name), rest));
    }
    let mut strings = serde_json::Deserializer::from_str(text).into_iter();
    let token = strings.next()?.ok()?;
    Some((Piece::Token(token), &text[strings.byte_offset()..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_and_escapes_make_no_difference() {
        let labels = HashMap::from([("Sum".into(), "e".into())]);
        assert_eq!(difference(r#"(Sum (e) "\f" ") (")"#, r#"(e (e) "\u000c" ") (")"#, &labels), None);
    }

    #[test]
    fn shape_names_and_tokens_do() {
        for ours in [r#"(a (b "x" "y"))"#, r#"(a (c "x") "y")"#, r#"(a (b "x") "z")"#, r#"(a (b "x") "y""#, ""] {
            assert!(difference(ours, r#"(a (b "x") "y")"#, &HashMap::new()).is_some(), "{ours}");
        }
    }
}
