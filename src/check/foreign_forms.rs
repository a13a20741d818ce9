//! Warns of the forms of other tools that a `.gram` file takes for something else.
//!
//! This looks at the rules as written, so its warnings also explain the errors that such a form leads to.

use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{is_word_part, Alt, Atom, Expr, ExprKind, Item, Rule};
use crate::lexer::builtin;
use crate::notation::{Notation, HASH_COMMENTS};
use crate::reader::code::quoted_length;
use crate::reader::{bare_posix_set, posix_set};
use crate::source::{SourceFile, Sources, Span};

pub(super) fn find(rules: &[Rule], comments: &[Span], settings: &Settings, sources: &Sources) -> Vec<Diagnostic> {
    let defined = rules.iter().flat_map(|rule| rule.parameters.iter().chain([&rule.name])).chain(&settings.externs);
    let mut names: HashSet<&str> = defined.map(|name| name.text.as_str()).collect();
    names.extend(builtin::names().map(|name| name as &str));
    let mut warnings = Vec::new();
    for rule in rules {
        let file = sources.file(rule.name.span);
        if Notation::of(file) != Notation::Gram {
            continue;
        }
        warnings.extend(lexer_command(rule));
        warnings.extend(rule.parts().filter_map(foreign_atom));
        for alt in rule.all_alts() {
            warnings.extend(slashes_as_choice(alt, file, &names));
            warnings.extend(tilde_as_other_sign(alt, file));
        }
    }
    warnings.extend(comments.iter().filter_map(|&span| item_in_comment(span, sources.file(span), &names)));
    warnings
}

/// `a / b / c` holds the pattern `/ b /`.
fn slashes_as_choice(alt: &Alt, file: &SourceFile, names: &HashSet<&str>) -> Option<Diagnostic> {
    for (index, pair) in alt.items.windows(2).enumerate() {
        let Item { label: None, expr: Expr { kind: ExprKind::Atom(Atom::Pattern(inside), _), span, .. }, .. } =
            &pair[0]
        else {
            continue;
        };
        let (before, after) = file.around(*span);
        let is_spaced = inside.starts_with(' ') && inside.ends_with(' ');
        let touches = index > 0 && !(before.ends_with(char::is_whitespace) && after.starts_with(char::is_whitespace));
        let is_class = index > 0 && is_spaced && inside.starts_with(" [") && has_range(inside);
        if is_class || (is_spaced || touches) && looks_like_items(inside, names) {
            let message = format!("`/{inside}/` is read as a pattern, and not as an alternative between two others");
            let hint = r"alternatives are separated by `|`; in a pattern that is meant, write `[ ]` for a blank";
            return Some(Diagnostic::warning(*span, message).hint(hint));
        }
    }
    None
}

/// Whether `text` has a literal or a name, and no word that is none of the `names`, labels and actions aside.
fn looks_like_items(text: &str, names: &HashSet<&str>) -> bool {
    let (mut rest, mut has_item) = (text, false);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        rest = match first {
            '\'' | '"' => {
                let Some(length) = quoted_length(rest, false) else { return false };
                has_item = true;
                rest[length..].strip_prefix('i').unwrap_or(&rest[length..])
            }
            '{' => after.rsplit_once('}').map_or("", |(_, after)| after),
            '-' if after.starts_with('>') => "",
            '\\' | '^' => return false,
            _ if is_word_part(first) => {
                let (word, after) = split_word(rest);
                if !names.contains(word) && !after.starts_with('=') {
                    return false;
                }
                has_item |= names.contains(word);
                after
            }
            _ => after,
        };
    }
    has_item
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_word_part(c)).unwrap_or(text.len()))
}

/// pest's `a ~ b ~ c` and ANTLR's `~'"'`.
fn tilde_as_other_sign(alt: &Alt, file: &SourceFile) -> Option<Diagnostic> {
    let mut cuts = alt.exprs().filter(|expr| matches!(expr.kind, ExprKind::Cut)).map(|cut| cut.span);
    let first = cuts.next()?;
    let (before, after) = file.around(first);
    let is_prefix = match first.start == alt.span.start {
        true => after.starts_with(|c: char| is_word_part(c) || "'\"([/".contains(c)),
        false => before.ends_with(' ') && after.starts_with(['\'', '"', '(', '[']),
    };
    if is_prefix {
        let warning = Diagnostic::warning(first, "this `~` is read as a cut, and not as \"anything but\"");
        return Some(warning.hint("write `(!item ANY)` for anything but an item; after a cut, put a space"));
    }
    let warning = Diagnostic::warning(cuts.next()?, "`~` is a cut, and a second one in an alternative does nothing");
    Some(warning.hint("items follow one another with no sign between them; remove each `~` that is not meant as a cut"))
}

/// ANTLR's `WS: /\s+/ -> skip`.
fn lexer_command(rule: &Rule) -> Option<Diagnostic> {
    let name = rule.alts.last()?.name.as_ref().filter(|name| name.text == "skip" && rule.may_be_token)?;
    let warning = Diagnostic::warning(name.span, "`-> skip` is read as the name of a node, and skips nothing");
    Some(warning.hint(format!("remove it, and write `@skip {}`", rule.name.text)))
}

fn foreign_atom(expr: &Expr) -> Option<Diagnostic> {
    let warning = |message: &str| Diagnostic::warning(expr.span, message);
    match &expr.kind {
        ExprKind::Atom(Atom::Pattern(pattern), _) if pattern.is_empty() => {
            Some(warning("`//` is read as an empty pattern, and not as a comment").hint(HASH_COMMENTS))
        }
        ExprKind::Atom(Atom::Pattern(pattern), _) if pattern.starts_with('*') => {
            Some(warning("`/*` is read as the start of a pattern, and not of a comment").hint(HASH_COMMENTS))
        }
        ExprKind::Atom(Atom::Pattern(pattern), _) => posix_set(pattern).map(|set| bare_posix_set(set, expr.span)),
        ExprKind::Atom(Atom::Literal(literal), _) if looks_like_pattern(&literal.text) => {
            let hint = format!("a pattern stands between slashes: `/{}/`", literal.text);
            Some(warning("this is read as a literal, which matches only this very text").hint(hint))
        }
        _ => None,
    }
}

fn looks_like_pattern(text: &str) -> bool {
    has_range(text) || [r"\d+", r"\w+", r"\s+", r"\d*", r"\w*", r"\s*"].iter().any(|repeat| text.contains(repeat))
}

fn has_range(text: &str) -> bool {
    text.contains('[') && text.contains(']') && ["a-z", "A-Z", "0-9"].iter().any(|range| text.contains(range))
}

/// pest's `#tag = item` and the W3C's `#x20`, among the items of a rule.
fn item_in_comment(span: Span, file: &SourceFile, names: &HashSet<&str>) -> Option<Diagnostic> {
    let (before, _) = file.around(span);
    let line = before.rsplit('\n').next()?;
    let (word, after) = split_word(&file.slice(span)[1..]);
    if line.is_empty() || word.is_empty() {
        return None;
    }
    let follows_code = !line.trim().is_empty();
    let digits = word.strip_prefix('x').filter(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()));
    let code = digits.filter(|digits| digits.chars().all(|c| c.is_ascii_digit() || ('A'..='F').contains(&c)));
    if let Some(code) = code.filter(|code| follows_code && (code.len() > 1 || "9AD".contains(code))) {
        let warning = Diagnostic::warning(span, format!("`#{word}` is read as a comment, and not as a character"));
        return Some(warning.hint(format!("write '\\u{{{code}}}'; in a comment, put a space after the `#`")));
    }
    // On a line of its own, `#name=item` is more likely an item that has been switched off.
    let tagged = if follows_code { after.trim_start().strip_prefix('=')? } else { after.strip_prefix(" = ")? };
    let tagged = tagged.trim_start();
    (tagged.starts_with(['\'', '"', '(', '[', '/']) || names.contains(split_word(tagged).0)).then(|| {
        Diagnostic::warning(span, format!("`#{word}` and the rest of the line are read as a comment, and not as a tag"))
            .hint(format!("a label looks like `{word}=item`; in a comment, put a space after the `#`"))
    })
}
