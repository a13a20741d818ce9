//! Decides what a `[` opens: an option, a class, a rule's number or a constraint.

use super::class::{self, code_point};
use super::{Style, Survey};
use crate::grammar::is_word_part;
use crate::reader::textbook::scanner::{definer, is_blank, leading_name};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Option,
    Class,
}

/// How much the text between the brackets says by itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Certainty {
    Sure,
    /// The rest of the file leaves no real doubt.
    Likely,
    /// The user should be told.
    Doubtful,
}

/// The length of the `[12]` or `[4a]` that starts `text`, if a rule's name and sign follow it.
pub(super) fn rule_number(text: &str, starts_line: bool, survey: &Survey) -> Option<usize> {
    let number = text[1..].trim_start_matches(' ').strip_prefix(|c: char| c.is_ascii_digit())?;
    let after = number.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || ". ".contains(c)).strip_prefix(']')?;
    let head = after.trim_start();
    let name = match head.strip_prefix('<') {
        Some(inside) => inside.find(['<', '>', '\n']).filter(|&end| inside[end..].starts_with('>'))? + 2,
        None => leading_name(head).len(),
    };
    definer(head[name..].trim_start()).filter(|_| name > 0)?;
    // Anywhere else it may be a class that ends the rule before.
    let is_beside_name = after.trim_start_matches(is_blank).len() == head.len();
    let is_number = if survey.has_rule_numbers { starts_line || is_beside_name } else { starts_line && is_beside_name };
    (is_number || survey.definer.is_none()).then_some(text.len() - after.len())
}

/// Whether `text` starts with the W3C's `[ wfc: … ]` or `[ vc: … ]`.
pub(super) fn is_constraint(text: &str) -> bool {
    let inside = text[1..].trim_start_matches(is_blank);
    let (word, rest) = inside.split_at(leading_name(inside).len());
    ["wfc", "vc", "nsc"].iter().any(|known| word.eq_ignore_ascii_case(known)) && rest.trim_start().starts_with(':')
}

/// `text` starts with the `[`.
pub(super) fn judge(text: &str, style: Style, survey: &Survey) -> (Meaning, Certainty) {
    let text = &text[1..];
    let holds_bracket = ["[:", "[\\", "[]"].iter().any(|start| text.starts_with(start)) && !text.starts_with("[]]");
    if text.starts_with('[') && !holds_bracket {
        return (Meaning::Option, Certainty::Likely);
    }
    let Some(length) = class::length(text) else { return (Meaning::Option, Certainty::Sure) };
    let (inside, after) = (&text[..length], &text[length + 1..]);
    if inside.starts_with('^') || inside.starts_with("[:") {
        return (Meaning::Class, Certainty::Sure);
    }
    let content = Content::of(inside, survey);
    let is_padded = inside.starts_with(' ') && inside.ends_with(' ');
    if let Some(quote) = content.open_quote {
        return judge_open_quote(&content, quote, inside, after, style);
    } else if content.has_literal && content.has_range && !inside.contains(' ') {
        return (Meaning::Class, Certainty::Likely);
    } else if content.has_literal || content.has_nesting && (content.has_known_name || inside.starts_with([' ', '('])) {
        return (Meaning::Option, Certainty::Sure);
    } else if content.has_known_name && (inside.contains(' ') || !content.has_range && !content.has_escape) {
        return judge_known_name(inside, survey);
    } else if content.has_range || content.has_escape {
        let is_option = is_padded && survey.has_options && !content.has_range && !inside.contains('\\');
        return if is_option { (Meaning::Option, Certainty::Likely) } else { (Meaning::Class, Certainty::Sure) };
    } else if content.has_unknown_name {
        return judge_unknown_name(inside, survey);
    } else if content.has_number {
        return judge_number(inside, survey);
    }
    match inside.trim() {
        "" if inside.is_empty() || !survey.has_classes => (Meaning::Option, Certainty::Likely),
        _ => (Meaning::Class, Certainty::Likely),
    }
}

/// The first `]` stands in a literal, or the class holds a quote: `[ "]" ]`, `['"]`.
fn judge_open_quote(content: &Content, quote: char, inside: &str, after: &str, style: Style) -> (Meaning, Certainty) {
    let is_only_quotes = inside.chars().all(|c| "'\"\\".contains(c));
    let is_class = match after.find([quote, '\n']).filter(|&end| after[end..].starts_with(quote)) {
        None => true,
        Some(0) => false,
        Some(_) if content.has_known_name || inside.starts_with(' ') && inside.len() > 2 => false,
        Some(_) => style.has_quotes_in_classes || content.has_range || is_only_quotes && !after.starts_with([']', '>']),
    };
    (if is_class { Meaning::Class } else { Meaning::Option }, Certainty::Likely)
}

fn judge_known_name(inside: &str, survey: &Survey) -> (Meaning, Certainty) {
    let could_be_class = inside.chars().all(is_word_part) && !repeats_a_character(inside);
    if could_be_class && survey.has_rule_numbers && !survey.has_options {
        (Meaning::Class, Certainty::Doubtful)
    } else if could_be_class && survey.has_classes && !survey.has_options {
        (Meaning::Option, Certainty::Doubtful)
    } else {
        (Meaning::Option, if could_be_class { Certainty::Likely } else { Certainty::Sure })
    }
}

/// `[eE]` is a class, but `[sing]` may be a slip for `[sign]`.
fn judge_unknown_name(inside: &str, survey: &Survey) -> (Meaning, Certainty) {
    let is_word = inside.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_alphabetic));
    let uses_classes = survey.has_classes || survey.is_w3c();
    let is_both_cases = matches!(inside.as_bytes(), [one, other] if one != other && one.eq_ignore_ascii_case(other));
    if inside.contains(' ') || is_word && repeats_a_character(inside) {
        (Meaning::Option, Certainty::Likely)
    } else if is_both_cases || uses_classes && (!is_word || survey.has_rule_numbers || !survey.has_likely_options) {
        (Meaning::Class, Certainty::Likely)
    } else if uses_classes || survey.definer == Some("::=") && !survey.has_options {
        (Meaning::Class, Certainty::Doubtful)
    } else {
        (Meaning::Option, Certainty::Likely)
    }
}

/// A bare number is a literal, so `[01]` could be an option.
fn judge_number(inside: &str, survey: &Survey) -> (Meaning, Certainty) {
    let uses_classes = survey.has_classes || survey.is_w3c();
    if inside.contains([' ', '|', ',', '(', '{']) || inside.ends_with(['*', '+', '?']) || repeats_a_character(inside) {
        (Meaning::Option, Certainty::Likely)
    } else if uses_classes && !survey.has_options {
        (Meaning::Class, Certainty::Likely)
    } else {
        (if inside.len() > 1 { Meaning::Class } else { Meaning::Option }, Certainty::Doubtful)
    }
}

/// A class has no reason to.
fn repeats_a_character(text: &str) -> bool {
    let mut seen = std::collections::HashSet::new();
    !text.chars().all(|c| seen.insert(c))
}

/// What the text before the first `]` holds, if it is read as items.
#[derive(Default)]
struct Content {
    has_literal: bool,
    has_known_name: bool,
    has_unknown_name: bool,
    has_number: bool,
    /// `a-z`.
    has_range: bool,
    /// A backslash or a `#x20`.
    has_escape: bool,
    /// Another bracket or a comment opens.
    has_nesting: bool,
    open_quote: Option<char>,
}

impl Content {
    fn of(inside: &str, survey: &Survey) -> Content {
        let (mut content, mut rest) = (Content::default(), inside);
        while let Some(c) = rest.chars().next() {
            let mut length = c.len_utf8();
            if "'\"`".contains(c) {
                let Some(end) = closing_quote(&rest[1..], c) else {
                    content.open_quote = Some(c);
                    break;
                };
                (content.has_literal, length) = (true, end + 2);
            } else if let Some(end) = name_in_angles(rest) {
                (content.has_literal, length) = (true, end);
            } else if let Some((_, end)) = code_point(rest) {
                (content.has_escape, length) = (true, end);
            } else if c == '\\' {
                content.has_escape = true;
                length += usize::from(rest[1..].starts_with(|c: char| c.is_ascii_graphic()));
            } else if is_word_part(c) {
                length = leading_name(rest).len();
                content.add_word(&rest[..length], survey);
            } else {
                content.has_nesting |= c == '[' || rest.starts_with("(*") || rest.starts_with("/*");
            }
            rest = &rest[length..];
        }
        content
    }

    fn add_word(&mut self, word: &str, survey: &Survey) {
        if survey.names.contains(word)
            || word.contains('-') && word.split('-').all(|part| part.len() > 1 && survey.names.contains(part))
        {
            self.has_known_name = true;
        } else if is_ranges(word) {
            self.has_range = true;
        } else if word.chars().all(|c| c.is_ascii_digit()) {
            self.has_number = true;
        } else {
            self.has_unknown_name = true;
        }
    }
}

/// Whether `word` is like `a-zA-Z0-9_`, and not like `else-part`.
fn is_ranges(word: &str) -> bool {
    let letters: Vec<char> = word.chars().collect();
    let (mut rest, mut ranges, mut loose) = (&letters[..], Vec::new(), 0);
    while let [first, after @ ..] = rest {
        rest = after;
        match after {
            ['-', last, after @ ..] => {
                ranges.push((*first, *last));
                rest = after;
            }
            _ => loose += usize::from(first.is_lowercase()),
        }
    }
    let is_usual = |range: &(char, char)| matches!(range, ('a', 'z' | 'f') | ('A', 'Z' | 'F') | ('0'..='9', '0'..='9'));
    !ranges.is_empty() && (loose == 0 || loose < 4 && ranges.iter().any(is_usual) || word.contains("a-z"))
}

fn closing_quote(text: &str, quote: char) -> Option<usize> {
    let first = text.find(quote)?;
    // `"\""` goes on, and `"\"` does not.
    Some(first + usize::from(text[..first].ends_with('\\') && text[first + 1..].starts_with(quote)))
}

fn name_in_angles(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<').filter(|inside| inside.trim_start().starts_with(is_word_part))?;
    inside.find(['<', '>']).filter(|&end| inside[end..].starts_with('>')).map(|end| end + 2)
}
