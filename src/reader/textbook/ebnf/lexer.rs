//! Cuts an `.ebnf` file into tokens, and reports the text that is none.

use super::brackets::{self, Certainty, Meaning};
use super::class::{self, code_point};
use super::terminals::PASS;
use super::{Style, Survey};
use crate::diagnostic::Diagnostic;
use crate::grammar::{is_word_part, is_word_start};
use crate::notation::Notation;
use crate::reader::escapes::{escape, unescape};
use crate::reader::textbook::characters::{bare_posix_set, posix_set};
use crate::reader::textbook::scanner::{self, leading_name, Comment, Scanner};
use crate::reader::textbook::token::{Kind, Token};
use crate::source::SourceFile;

/// The other spellings of a sign. One that starts another comes after it.
const SPELLINGS: [(&str, char); 7] =
    [("(/", '['), ("/)", ']'), ("(:", '{'), (":)", '}'), ("...", '…'), ("..", '…'), (".", ';')];

pub(super) struct Lexed<'a> {
    /// The last one is `End`.
    pub(super) tokens: Vec<Token>,
    pub(super) scanner: Scanner<'a>,
    /// What this run found out, except for the names.
    pub(super) seen: Survey,
}

pub(super) fn tokens<'a>(file: &'a SourceFile, style: Style, survey: &Survey) -> Lexed<'a> {
    let mut lexer = Lexer { scanner: Scanner::new(file), style, survey, seen: Survey::default(), tokens: Vec::new() };
    let mut comment = String::new();
    loop {
        // A rule's number stands between its comment and its name.
        comment += &lexer.scanner.skip_to_token(comment_at);
        let start = lexer.scanner.at;
        let Some(first) = lexer.scanner.peek() else { break };
        if lexer.scanner.eat(PASS) {
            lexer.add_pass(start);
        } else if !lexer.skip_annotation(first) {
            let kind = lexer.token(first, std::mem::take(&mut comment));
            lexer.tokens.push(lexer.scanner.token(kind, start));
        }
    }
    let Lexer { scanner, seen, mut tokens, .. } = lexer;
    tokens.push(scanner.token(Kind::End, scanner.at));
    Lexed { tokens, scanner, seen }
}

fn comment_at(text: &str) -> Option<Comment> {
    match text.as_bytes() {
        [b'#', ..] if code_point(text).is_none_or(|(_, length)| text[length..].starts_with(is_word_part)) => {
            Some(Comment::Line(1))
        }
        [b'/', b'/', ..] | [b'-', b'-', b' ' | b'-' | b'\n', ..] => Some(Comment::Line(2)),
        [b'/', b'*', ..] => Some(Comment::Block),
        [b'(', b'*', ..] => Some(Comment::Nested),
        _ => None,
    }
}

/// Whether a literal's escape may be a backslash and text: it starts a word, as in `C:\new`, or another backslash is
/// no escape, as in `\d\n`.
fn has_doubtful_escape(inside: &str) -> bool {
    let (mut has_escape, mut has_backslash) = (false, false);
    let mut rest = inside;
    while let Some((_, after)) = rest.split_once('\\') {
        let length = escape(after).map_or(0, |(_, length)| length);
        rest = &after[length..];
        if length == 1 && after.starts_with(char::is_alphabetic) && rest.starts_with(char::is_alphabetic) {
            return true;
        }
        has_escape |= length > 0;
        has_backslash |= length == 0;
    }
    has_escape && has_backslash
}

struct Lexer<'a, 's> {
    scanner: Scanner<'a>,
    style: Style,
    survey: &'s Survey,
    seen: Survey,
    tokens: Vec<Token>,
}

impl Lexer<'_, '_> {
    /// `@pass` starts a rule, with a defining sign or without.
    fn add_pass(&mut self, start: usize) {
        self.tokens.push(self.scanner.token(Kind::Name(PASS.into(), String::new()), start));
        if scanner::definer(self.scanner.rest().trim_start()).is_none() {
            self.tokens.push(self.scanner.token(Kind::Define(Vec::new()), start));
        }
    }

    /// Takes a rule's number, a constraint, or the `@terminals` that heads the lexical rules.
    fn skip_annotation(&mut self, first: char) -> bool {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if self.scanner.eat("@terminals") {
            self.seen.terminals_heading.get_or_insert(self.scanner.file.span(start..self.scanner.at));
        }
        if first != '[' {
            return self.scanner.at > start;
        }
        let follows_end = self.tokens.last().is_some_and(|last| last.kind == Kind::Sign(';'));
        if let Some(length) = brackets::rule_number(rest, follows_end || self.scanner.starts_line(start), &self.seen) {
            self.seen.has_rule_numbers = true;
            self.scanner.at += length;
        } else if brackets::is_constraint(rest) {
            self.scanner.take_while(|c| c != ']');
            if !self.scanner.eat("]") {
                self.scanner.fault(start..start + 1, "this constraint is never closed", "end it with `]`");
            }
        }
        self.scanner.at > start
    }

    fn token(&mut self, first: char, comment: String) -> Kind {
        let rest = self.scanner.rest();
        if let Some((_, sign)) = SPELLINGS.into_iter().find(|(spelling, _)| self.scanner.eat(spelling)) {
            self.seen.has_full_stops |= sign == ';';
            return Kind::Sign(sign);
        } else if let Some(sign) = scanner::definer(rest) {
            return self.define(sign);
        }
        match first {
            '\'' | '"' | '`' => self.literal(first),
            '#' => self.character(),
            '[' => self.bracket(),
            '<' => self.name_in_angles(comment),
            '?' if self.starts_special_sequence() => self.special_sequence(),
            '0'..='9' => Kind::literal(self.scanner.take_while(|c| c.is_ascii_digit())),
            _ if is_word_start(first) => {
                let name = leading_name(rest);
                self.scanner.at += name.len();
                Kind::Name(name.to_string(), comment)
            }
            _ => self.sign(first),
        }
    }

    /// A file may choose an unusual sign, as long as it keeps to it.
    fn define(&mut self, sign: &'static str) -> Kind {
        let start = self.scanner.at;
        self.scanner.at += sign.len();
        let first = *self.seen.definer.get_or_insert(sign);
        let is_peg = |sign| ["<-", "←", "⟵"].contains(&sign);
        if !["=", "::=", first].contains(&sign) || is_peg(sign) {
            let message =
                format!("a rule is defined with `{}` here, not `{sign}`", if is_peg(first) { "=" } else { first });
            self.scanner.fault(start..self.scanner.at, &message, Notation::Ebnf.shape());
        }
        Kind::Define(Vec::new())
    }

    fn sign(&mut self, c: char) -> Kind {
        let start = self.scanner.at;
        if !"|()?*+]{},;-…/!&~@%$".contains(c) {
            return self.scanner.stray(c);
        }
        self.scanner.at += c.len_utf8();
        self.seen.has_bars |= c == '|';
        self.seen.has_commas |= c == ',';
        self.seen.has_options |= c == '{';
        let stands_apart = self.scanner.rest().starts_with(char::is_whitespace);
        let (message, hint) = match c {
            '|' => return Kind::Or,
            // ISO's spellings for keyboards without a bar.
            '/' | '!' if stands_apart && !self.survey.has_bars => return Kind::Or,
            '/' if stands_apart => {
                self.scanner.fault(start..start + 1, "alternatives are separated by `|` here", Notation::Ebnf.shape());
                return Kind::Or;
            }
            '/' => {
                self.scanner.at = start;
                self.scanner.enclosed('/', true);
                ("regular expressions are not supported in EBNF", "write classes and repeats, as in `[a-z]+`")
            }
            '!' | '&' | '~' => {
                ("lookaheads and negations are not supported in EBNF", "write an exception, as in `a - b`")
            }
            '@' | '%' if self.scanner.rest().starts_with(|c| c == '@' || is_word_start(c)) => {
                self.scanner.take_line();
                ("other directives are not supported in EBNF", "only `@terminals` and `@pass` are read")
            }
            '@' | '%' | '$' => {
                self.scanner.at = start;
                return self.scanner.stray(c);
            }
            _ => return Kind::Sign(c),
        };
        self.scanner.fault(start..start + 1, message, hint)
    }

    /// After an item, a `?` makes it optional, unless prose and another `?` follow.
    fn starts_special_sequence(&self) -> bool {
        let rest = &self.scanner.rest()[1..];
        let follows_item = self.tokens.last().is_some_and(|last| match last.kind {
            Kind::Sign(sign) => ")]}?*+".contains(sign),
            _ => last.kind != Kind::Or && !last.kind.is_define(),
        });
        if !follows_item {
            return rest.contains('?');
        }
        let is_closed =
            rest.find(['?', '\n']).is_some_and(|end| rest[end..].starts_with('?') && rest[..end].ends_with(' '));
        let word = leading_name(rest.trim_start());
        let stands_apart = self.scanner.file.text[..self.scanner.at].ends_with(char::is_whitespace);
        stands_apart
            && is_closed
            && word.starts_with(is_word_start)
            && !self.survey.names.is_empty()
            && !self.survey.names.contains(word)
    }

    fn special_sequence(&mut self) -> Kind {
        let start = self.scanner.at;
        self.scanner.at += 1;
        self.scanner.take_while(|c| c != '?');
        self.scanner.eat("?");
        let hint = r#"spell it out with literals, ranges such as "a" … "z", or classes such as [^#xA]"#;
        self.scanner.fault(start..self.scanner.at, "special sequences, as in `? text ?`, are not supported", hint)
    }

    fn bracket(&mut self) -> Kind {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        let (meaning, certainty) = brackets::judge(rest, self.style, self.survey);
        self.seen.has_classes |= (meaning, certainty) == (Meaning::Class, Certainty::Sure);
        self.seen.has_options |= (meaning, certainty) == (Meaning::Option, Certainty::Sure);
        self.seen.has_likely_options |= meaning == Meaning::Option && !self.survey.names.is_empty();
        self.scanner.at += 1;
        if certainty == Certainty::Doubtful {
            let (message, hint) = match meaning {
                Meaning::Class => (
                    "this is read as a class of characters, not as an option",
                    "for an option, put spaces inside the brackets",
                ),
                Meaning::Option => (
                    "this is read as an option, not as a class of characters",
                    "put spaces inside the brackets, or list the characters with `|`",
                ),
            };
            self.scanner.report(Diagnostic::warning(self.scanner.span_from(start), message).hint(hint));
        }
        let length = if meaning == Meaning::Class { class::length(&rest[1..]) } else { None };
        let Some(length) = length else { return Kind::Sign('[') };
        self.scanner.at += length + 1;
        if let Some(set) = posix_set(rest) {
            self.scanner.report(bare_posix_set(set, self.scanner.span_from(start)));
        }
        match class::read(&rest[1..=length], self.survey.is_w3c()) {
            Ok(class) => {
                if let Some((at, message)) = class.doubt {
                    let span = self.scanner.file.span(start + 1 + at..start + 2 + at);
                    self.scanner.warn_once(span, message, "write #x5C for a backslash, and #xA for a line feed");
                }
                Kind::Class(class.pattern)
            }
            Err((range, message)) => {
                let hint = "a class looks like [a-z#xE9], and an option like [ item ]";
                self.scanner.fault(start + 1 + range.start..start + 1 + range.end, message, hint)
            }
        }
    }

    /// `#x20`.
    fn character(&mut self) -> Kind {
        let start = self.scanner.at;
        let (code, length) = code_point(self.scanner.rest()).unwrap_or((u32::MAX, 1));
        self.scanner.at += length;
        self.seen.has_code_points = true;
        match char::from_u32(code) {
            Some(c) => Kind::literal(c),
            None => {
                let hint = "they end at #x10FFFF, and leave out #xD800 to #xDFFF";
                self.scanner.fault(start..self.scanner.at, "this is not a Unicode character", hint)
            }
        }
    }

    fn name_in_angles(&mut self, comment: String) -> Kind {
        let start = self.scanner.at;
        self.scanner.at += 1;
        let name = self.scanner.take_while(|c| !"<>\n".contains(c)).trim();
        if name.is_empty() || !self.scanner.eat(">") {
            self.scanner.at = start + 1;
            let hint = "write <name>, or \"<\" to match the sign";
            return self.scanner.fault(start..start + 1, "this '<' starts no name", hint);
        }
        Kind::Name(name.to_string(), comment)
    }

    fn literal(&mut self, quote: char) -> Kind {
        let start = self.scanner.at;
        if let Some(c) = self.unescaped_sign(quote) {
            return Kind::literal(c);
        }
        let has_escapes = self.style.has_escapes && quote != '`';
        let Some(inside) = self.scanner.quoted(quote, has_escapes) else { return Kind::Invalid };
        let span = self.scanner.span_from(start);
        if !has_escapes {
            if quote != '`' && unescape(inside).is_ok_and(|text| text != inside) {
                let message =
                    "a backslash is read as itself, since other literals of this file make no sense with escapes";
                self.scanner.warn_once(span, message, "write a character by its number, as in #xA");
            }
            return Kind::literal(inside);
        }
        match unescape(inside) {
            Ok(text) => {
                if text != inside && self.survey.is_w3c() {
                    let message = "a backslash in a literal is read as an escape, though the W3C has none";
                    self.scanner.warn_once(span, message, "write #x5C for a backslash, and #xA for a line feed");
                } else if has_doubtful_escape(inside) {
                    let message = "a backslash in this literal is read as an escape, though ISO's notation has none";
                    let hint = r"write \\ for a backslash; for an escape, end the literal after it";
                    self.scanner.warn_once(span, message, hint);
                }
                Kind::literal(text)
            }
            Err(fault) => self.scanner.bad_inside(start + 1, fault),
        }
    }

    /// The standards have no escapes, so on their own `"\"` is a backslash, and `"""` or Wirth's `""""` a quote.
    fn unescaped_sign(&mut self, quote: char) -> Option<char> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        let quotes = rest.chars().take(5).take_while(|&c| c == quote).count();
        let (c, length) = match quotes {
            1 if rest[1..].strip_prefix('\\')?.starts_with(quote) => ('\\', 3),
            3 | 4 => (quote, quotes),
            _ => return None,
        };
        let after = &rest[length..];
        let ends_rule = after.strip_prefix('.').is_some_and(|after| after.is_empty() || after.starts_with('\n'));
        if !ends_rule && after.starts_with(|c: char| !c.is_whitespace() && !"|,;)]}".contains(c)) {
            return None;
        } else if length == 4 && !self.survey.has_full_stops {
            let message = "this is read as two empty literals, not as a quote";
            let hint = "put a quote in quotes of the other kind";
            self.scanner.warn_once(self.scanner.file.span(start..start + 4), message, hint);
            return None;
        }
        self.scanner.at += length;
        Some(c)
    }
}
