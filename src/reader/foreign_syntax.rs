//! Knows the forms of other tools that are faults in a `.gram` file, and says how to write each here.

use super::cursor::{Checkpoint, Cursor};
use super::token::{is_name, Token};
use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::notation::HASH_COMMENTS;

/// The tokens of a rule up to its fault, each with its text.
type Taken<'a> = [(SyntaxToken, &'a str)];

/// A hint for the fault at which `cursor` has stopped, in the rule that began at `start`.
pub(super) fn hint<'a>(cursor: &Cursor<'a>, start: &Checkpoint<'a>) -> Option<String> {
    let taken = cursor.taken_since(start);
    // At the end of a rule, the next token is no part of the fault.
    let rest = if cursor.at_end_of_rule() { "" } else { cursor.rest_of_line() };
    let has_comment = taken.iter().any(|(token, text)| token.kind == SyntaxKind::Pattern && opens_comment(text));
    if has_comment || opens_comment(rest) || rest.starts_with('*') && last_text(&taken) == "(" {
        return Some(HASH_COMMENTS.into());
    } else if taken.first().is_some_and(|(token, _)| token.kind == SyntaxKind::At) {
        return None;
    } else if !taken.iter().any(|(_, text)| *text == ":") {
        return in_head(&taken, rest).map(String::from);
    } else if rest.starts_with(':') && taken.last().is_some_and(|(name, _)| cursor.is_at_margin(name.span)) {
        // An open bracket has led into the next rule.
        return None;
    } else if cursor.peek() == Token::Invalid && taken.iter().any(|(_, text)| text.starts_with("/ '")) {
        return Some(BARS.into());
    }
    class(&taken, cursor).or_else(|| range(&taken, rest)).or_else(|| in_body(&taken, rest).map(String::from))
}

fn opens_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with("/*")
}

fn last_text<'a>(taken: &Taken<'a>) -> &'a str {
    taken.last().map_or("", |last| last.1)
}

fn in_head(taken: &Taken<'_>, rest: &str) -> Option<&'static str> {
    let first = taken.first().map_or("", |first| first.1);
    Some(match (first, rest.as_bytes()) {
        ("", [b'%', ..]) => {
            "a directive starts with `@`; tokens need no declaration, and `%left` starts an alternative"
        }
        ("", [b';', ..]) => NO_SEMICOLON,
        ("", [b'/', b' ', ..]) => BARS,
        ("", [b'<', ..]) => "a rule looks like `name: item`; for `<name> ::= item`, end the file's name in .ebnf",
        (_, [b'-', ..]) if last_text(taken) == "<" => PEG_ARROW,
        _ if rest.starts_with('←') => PEG_ARROW,
        (_, [b'=', ..] | [b'-', b'>', ..]) => "a rule is defined with `:`, as in `name: first 'then' | other`",
        ("grammar" | "lexer" | "parser", [b'a'..=b'z' | b'A'..=b'Z', ..]) => "a grammar has no heading; remove this",
        ("fragment" | "rule" | "pub", [b'a'..=b'z' | b'A'..=b'Z', ..]) => "a rule starts with its name: `name: item`",
        _ => return None,
    })
}

const BARS: &str = "alternatives are separated by `|`";
const NO_SEMICOLON: &str = "a rule ends with its last line, and needs no `;`";
const PEG_ARROW: &str = "a rule is defined with `:`; for `Name <- item`, end the file's name in .peg";
const SEPARATED_LIST: &str = "a list with a separator looks like `','.item*` or `','.item+`";

fn in_body(taken: &Taken<'_>, rest: &str) -> Option<&'static str> {
    let last = last_text(taken);
    let wants_item = [":", "|", "(", "[", "=", "!", "&", "~"].contains(&last);
    let follows_repeat = ["*", "+"].contains(&last);
    Some(match rest.as_bytes() {
        [b':', b'=', ..] | [b'=', ..] if last == ":" => {
            "a rule is defined with `:` alone; for `name ::= item`, end the file's name in .ebnf"
        }
        [b'?', b':', ..] if last == "(" => "a group looks like `(a b)`, and adds nothing to the tree",
        [b'?', b'=' | b'!', ..] if last == "(" => "a lookahead looks like `&item` or `!item`",
        [b'?', ..] if follows_repeat => "a lazy repeat looks like `item*?`, and needs `@context_free`",
        [b'*' | b'+', b' ' | b'\'' | b'"', ..] if follows_repeat && rest.starts_with(last) => SEPARATED_LIST,
        [b'%', b' ' | b'%', ..] if !wants_item => SEPARATED_LIST,
        [b'=', ..] if last == "+" => "a label looks like `name=item`, and in a repeat it names every match",
        [b':', next, ..] if is_name(last) && *next != b' ' => "a label looks like `name=item`",
        [b')', ..] if last == "(" => "a rule is called by its name alone, and '' matches the empty text",
        [b';', ..] if !wants_item => NO_SEMICOLON,
        [b'^', b'"' | b'\'', ..] => "a literal in any letter case looks like `'text'i`",
        [b'^', ..] => "a parse always starts at the start of the input; to match a `^`, put it in quotes",
        [b'@', ..] if rest[1..].starts_with(|c: char| !c.is_whitespace()) && taken.len() > 1 => {
            "a directive starts its line; to pick an item, label it, as in `name=item`"
        }
        [b'{', ..] if wants_item && !["&", "!"].contains(&last) => {
            "braces hold an action, after the items; a repeat looks like `(a b)*`"
        }
        [b'-', b' ', ..] if !wants_item => "to leave something out, put a lookahead first: `!b a`",
        [b'.', ..] if wants_item => ANY_DOT,
        _ if last == "." && !rest.starts_with(['.', '\'', '"']) => ANY_DOT,
        [b',', ..] if !wants_item => "items follow one another without commas; to match a comma, put it in quotes",
        _ if rest.starts_with("%prec") => "an alternative takes the level that it stands in; move it there",
        _ if last == "empty" && taken.last()?.0.kind == SyntaxKind::Marker => "'' matches the empty text",
        _ => return None,
    })
}

const ANY_DOT: &str = "`ANY` is any token or character; a `.` stands only in a list, as in `','.item+`";

/// For `'a'..'z'`, `'a'..='z'` and `'a'-'z'`.
fn range(taken: &Taken<'_>, rest: &str) -> Option<String> {
    let (low, rest) = match taken {
        [.., (_, low), (_, ".")] => (low, rest.strip_prefix('.')?.trim_start_matches(['=', '.'])),
        [.., (_, low)] => (low, rest.strip_prefix(['-', '…'])?),
        [] => return None,
    };
    let (low, high) = (quoted_character(low)?, quoted_character(rest.trim_start())?);
    Some(format!("a range of characters is a pattern: `/[{low}-{high}]/`"))
}

/// The inside of the literal that starts `text`, as it would stand in a class, if that is one character or escape.
fn quoted_character(text: &str) -> Option<String> {
    let quote = text.chars().next().filter(|c| "'\"".contains(*c))?;
    let (inside, _) = text[1..].split_once(quote)?;
    match inside.chars().count() {
        1 => Some(regex_syntax::escape(inside)),
        _ => inside.starts_with('\\').then(|| inside.to_string()),
    }
}

/// For a fault inside what looks like `[a-z]`, `[^"]` or `[+-]`.
fn class(taken: &Taken<'_>, cursor: &Cursor<'_>) -> Option<String> {
    let (opener, _) = taken.iter().rfind(|(_, text)| ["[", "]"].contains(text)).filter(|(_, text)| *text == "[")?;
    let outer = taken.iter().find(|(token, text)| *text == "[" && token.span.end == opener.span.start);
    let line = cursor.line_from(outer.map_or(opener.span, |(token, _)| token.span));
    let class = &line[..class_length(line)?];
    if !looks_like_class(&class[1..class.len() - 1]) {
        return None;
    }
    let suffix = line[class.len()..].get(..1).filter(|sign| "*+".contains(sign)).unwrap_or("");
    Some(format!("`[ ]` makes its items optional; a class of characters is a pattern: `/{class}{suffix}/`"))
}

/// Whether what stands between `[` and `]` is more like characters than like items with a slip in them.
fn looks_like_class(inside: &str) -> bool {
    let has_literal = ['\'', '"'].into_iter().any(|quote| inside.matches(quote).count() > 1);
    let is_range = |three: &[u8]| matches!(three, [low, b'-', high] if low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric() && low < high);
    let has_word = inside.split(|c: char| !c.is_alphabetic()).any(|letters| letters.len() > 2);
    let is_only_signs = !inside.contains(char::is_alphabetic);
    let is_tight = !has_word && !inside.contains([' ', '\'', '"']);
    let has_mark = inside.starts_with('^') || inside.starts_with("[:") || inside.as_bytes().windows(3).any(is_range);
    !inside.is_empty() && !has_literal && (has_mark || is_only_signs || is_tight || !has_word && inside.contains('\\'))
}

/// The length of the class that opens `line`, as a pattern would read it.
fn class_length(line: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        let rest = line.get(at..)?;
        at += match rest.chars().next()? {
            ']' => return Some(at + 1),
            '\\' => 1 + rest[1..].chars().next()?.len_utf8(),
            c => super::posix_set(rest).map_or(c.len_utf8(), str::len),
        };
    }
}
