//! Cuts a `.peg` file into tokens, and drops what is meant for another tool.

use super::dropped::{Dropped, Part};
use super::quoted::{Escapes, Inside};
use super::{host, Style};
use crate::grammar::{is_word_part, is_word_start, Argument, ArgumentKind};
use crate::notation::Notation;
use crate::reader::escapes::EscapeFault;
use crate::reader::textbook::characters::{bare_posix_set, named_set, posix_set};
use crate::reader::textbook::scanner::{self, is_blank, Comment, Scanner};
use crate::reader::textbook::token::{defined_names, Kind, Token};
use crate::source::SourceFile;

const ARROWS: [&str; 3] = ["<-", "←", "⟵"];

/// The last token is `End`.
pub(super) fn tokens(file: &SourceFile, style: Style) -> (Vec<Token>, Scanner<'_>, Dropped) {
    let mut lexer = Lexer::run(file, style, false);
    if defined_names(&lexer.tokens).any(|name| name == "i") {
        lexer = Lexer::run(file, style, true);
    }
    (lexer.tokens, lexer.scanner, lexer.dropped)
}

struct Lexer<'a> {
    scanner: Scanner<'a>,
    style: Style,
    tokens: Vec<Token>,
    dropped: Dropped,
    /// The sign of the first rule. With `=`, the file is leg's.
    definer: Option<&'static str>,
    escapes: Escapes,
    /// If so, `'x'i` is Ford's: a literal and that rule.
    has_rule_i: bool,
}

impl<'a> Lexer<'a> {
    fn run(file: &'a SourceFile, style: Style, has_rule_i: bool) -> Self {
        let (scanner, dropped) = (Scanner::new(file), Dropped::default());
        let is_peglib = |line: &str| ["%whitespace", "%word"].iter().any(|name| line.trim_start().starts_with(name));
        let escapes = if file.text.lines().any(is_peglib) { Escapes::Peglib } else { Escapes::Common };
        let mut lexer = Lexer { scanner, style, tokens: Vec::new(), dropped, definer: None, escapes, has_rule_i };
        loop {
            let (comment, start) = (lexer.skip_to_token(), lexer.scanner.at);
            let Some(first) = lexer.scanner.peek() else { break };
            match lexer.token(first, comment) {
                Ok(kind) => lexer.tokens.push(lexer.scanner.token(kind, start)),
                Err(part) => lexer.dropped.add(part, lexer.scanner.span_from(start)),
            }
        }
        lexer.tokens.push(lexer.scanner.token(Kind::End, lexer.scanner.at));
        lexer
    }

    fn skip_to_token(&mut self) -> String {
        let is_foreign =
            !self.dropped.is_empty() || self.escapes == Escapes::Peglib || self.is_leg() || self.definer.is_none();
        let has_slash_comments = self.style.has_slash_comments || is_foreign;
        self.scanner.skip_to_token(|rest| match rest.as_bytes() {
            [b'#', ..] => Some(Comment::Line(1)),
            [b'/', b'/', ..] if has_slash_comments => Some(Comment::Line(2)),
            [b'/', b'*', ..] => Some(Comment::Block),
            _ => None,
        })
    }

    /// The error says what was dropped in place of a token.
    fn token(&mut self, first: char, comment: String) -> Result<Kind, Part> {
        let rest = self.scanner.rest();
        // To leg, `<-` is a capture that starts with the rule `-`.
        if let Some(sign) = scanner::definer(rest).filter(|sign| !self.is_leg() || !["<-", "->"].contains(sign)) {
            return Ok(self.define(sign));
        }
        match first {
            '\'' | '"' | '`' => Ok(self.literal(first)),
            '[' => Ok(self.class()),
            '{' => self.count().ok_or_else(|| self.action()),
            '%' => self.percent(comment),
            '$' => self.dollar(),
            _ if is_word_start(first) || first == '-' => self.word(comment),
            _ => self.sign(first),
        }
    }

    fn define(&mut self, sign: &'static str) -> Kind {
        let start = self.scanner.at;
        self.scanner.at += sign.len();
        let first = *self.definer.get_or_insert(sign);
        if !(ARROWS.contains(&sign) || sign == "=" && first == "=") {
            let message =
                format!("a rule is defined with `{}` here, not `{sign}`", if self.is_leg() { "=" } else { "<-" });
            self.scanner.fault(start..self.scanner.at, &message, Notation::Peg.shape());
        }
        Kind::Define(Vec::new())
    }

    fn word(&mut self, comment: String) -> Result<Kind, Part> {
        let start = self.scanner.at;
        let name = self.name();
        if self.definer.is_none() && host::go_declaration(&mut self.scanner, name) {
            self.escapes = Escapes::Pointlander;
            return Err(Part::HostCode);
        }
        let next = self.scanner.rest().trim_start_matches(is_blank);
        if scanner::definer(next) == Some(":") && self.takes_label(start, &next[1..]) {
            host::skip_past(&mut self.scanner, ":");
            return Err(Part::Label);
        }
        Ok(Kind::Name(name.to_string(), comment))
    }

    /// Whether the `name:` at `start` is a label for what comes `after` it.
    fn takes_label(&self, start: usize, after: &str) -> bool {
        if !self.scanner.file.text[..start].ends_with('\n') {
            return self.definer.is_some();
        }
        let is_defined_well = self.is_leg() || self.definer.is_some_and(|sign| ARROWS.contains(&sign));
        self.style.has_labels_at_margin && is_defined_well && after.trim_start().starts_with(is_word_start)
    }

    /// leg takes a hyphen for a letter.
    fn name(&mut self) -> &'a str {
        if self.is_leg() || self.scanner.peek() == Some('-') {
            return self.scanner.take_while(|c| is_word_part(c) || c == '-');
        }
        let name = scanner::leading_name(self.scanner.rest());
        self.scanner.at += name.len();
        name
    }

    fn sign(&mut self, c: char) -> Result<Kind, Part> {
        let start = self.scanner.at;
        if !"/|()?*+&!.,;↑<>~@^⇑".contains(c) {
            return Ok(self.scanner.stray(c));
        }
        self.scanner.at += c.len_utf8();
        let (sign, next) = (start..self.scanner.at, self.scanner.rest().trim_start());
        match c {
            '&' | '!' | '~' | '@' if next.starts_with('{') => {
                self.scanner.take_while(char::is_whitespace);
                self.action();
                // pointlander/peg's `!{ }` runs its code, and tests nothing.
                Err(if c == '&' || c == '!' && !self.is_go() { Part::Predicate } else { Part::Action })
            }
            '/' => {
                if self.scanner.peek() == Some('/') {
                    let message = "`//` is read as an empty alternative, not as a comment";
                    self.scanner.warn_once(self.scanner.span_from(start), message, "start a comment with `#`");
                }
                Ok(Kind::Or)
            }
            '|' if self.is_leg() => Ok(Kind::Or),
            '<' | '>' if self.style.has_loose_captures || self.is_leg() => Err(Part::Capture),
            '<' => Ok(self.capture(None, start)),
            '~' => Err(Part::Ignore),
            '^' | '⇑' if self.follows_item() && next.starts_with(is_word_start) => {
                self.scanner.take_while(char::is_whitespace);
                let label = self.name();
                self.dropped.uses.insert(label.to_string());
                Err(Part::Recovery)
            }
            '^' => Ok(self.scanner.fault(sign, "the anchor `^` is not supported", "leave it out of the entry rule")),
            '@' => {
                let message = "marker variables and other forms that start with `@` are not supported";
                Ok(self.scanner.fault(sign, message, "match earlier text again with a capture and `$1`"))
            }
            _ => Ok(Kind::Sign(c)),
        }
    }

    fn follows_item(&self) -> bool {
        self.tokens
            .last()
            .is_some_and(|last| !matches!(last.kind, Kind::Define(_) | Kind::Or | Kind::Sign('(' | '!' | '&')))
    }

    fn follows_atom(&self) -> bool {
        self.tokens.last().is_some_and(|last| match last.kind {
            Kind::Sign(sign) => ").>".contains(sign),
            Kind::Name(..) | Kind::Literal { .. } | Kind::Class(_) | Kind::Backreference(_) => true,
            _ => false,
        })
    }

    fn capture(&mut self, name: Option<String>, start: usize) -> Kind {
        // To cpp-peglib it bounds a token, in which no white space is skipped.
        if self.escapes != Escapes::Peglib {
            self.dropped.add(Part::Capture, self.scanner.span_from(start));
        }
        Kind::Capture(name)
    }

    /// cpp-peglib's `$name< >`, `$name` and `$( )`, and PackCC's `$1`.
    fn dollar(&mut self) -> Result<Kind, Part> {
        let start = self.scanner.at;
        self.scanner.at += 1;
        let name = self.scanner.take_while(is_word_part);
        if self.scanner.eat("<") {
            Ok(self.capture(Some(name.to_string()), start))
        } else if !name.is_empty() {
            Ok(Kind::Backreference(name.to_string()))
        } else if self.scanner.rest().trim_start_matches(is_blank).starts_with(['(', '[']) {
            Err(Part::Capture)
        } else {
            let hint = "write `!.` for the end of the input";
            Ok(self.scanner.fault(start..start + 1, "the anchor `$` is not supported", hint))
        }
    }

    /// `{3}`, `{3,}`, `{,5}` or `{3,5}`, with any white space inside.
    fn count(&mut self) -> Option<Kind> {
        let rest = &self.scanner.rest()[1..];
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c.is_whitespace());
        let inside = &rest[..rest.len() - after.len()];
        if !after.starts_with('}') || !inside.contains(|c: char| c.is_ascii_digit()) || inside.matches(',').count() > 1
        {
            return None;
        }
        // `a { 2 }` is cpp-peglib's count, unless the file is another tool's or there is nothing to count.
        let stands_apart = inside.starts_with(char::is_whitespace)
            && self.scanner.file.text[..self.scanner.at].ends_with(char::is_whitespace);
        let is_two_numbers = inside.split(',').any(|number| number.trim().contains(char::is_whitespace));
        if is_two_numbers || stands_apart && (self.is_leg() || self.is_go() || !self.follows_atom()) {
            return None;
        }
        self.scanner.at += inside.len() + 2;
        let number = |text: &str| (!text.trim().is_empty()).then(|| text.trim().parse().unwrap_or(usize::MAX));
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        Some(Kind::Count(number(least).unwrap_or(0), number(most)))
    }

    fn action(&mut self) -> Part {
        let inside = host::block(&mut self.scanner);
        // A suffix belongs to the action, and must not fall to the item before it.
        if self.scanner.rest().trim_start().starts_with(['?', '*', '+']) {
            self.scanner.take_while(char::is_whitespace);
            self.scanner.at += 1;
        }
        match self.definer {
            None => Part::HostCode,
            Some(_) if host::is_precedence(inside) => Part::Precedence,
            Some(_) => Part::Action,
        }
    }

    fn percent(&mut self, comment: String) -> Result<Kind, Part> {
        let start = self.scanner.at;
        if self.scanner.eat("%%") {
            self.scanner.at = self.scanner.file.text.len();
            return Err(Part::HostCode);
        } else if self.scanner.eat("%{") {
            if !host::skip_past(&mut self.scanner, "%}") {
                self.scanner.fault(start..start + 2, "this '%{' is never closed", "end it with '%}'");
            }
            return Err(Part::HostCode);
        } else if !self.scanner.rest()[1..].starts_with(is_word_start) {
            return Ok(self.scanner.stray('%'));
        }
        self.scanner.at += 1;
        let name = self.name();
        let is_rule = scanner::definer(self.scanner.rest().trim_start()).is_some();
        let part = if name == "recover" { Part::Recovery } else { Part::Directive };
        if name == "import" && self.scanner.rest().trim_start().starts_with(['"', '\'']) {
            self.import();
            return self.definer.map(|_| Kind::Sign(';')).ok_or(Part::Nothing);
        } else if !(is_rule && super::is_spacing_rule(&format!("%{name}"))) {
            self.dropped.add(part, self.scanner.span_from(start));
        }
        if is_rule {
            return Ok(Kind::Name(format!("%{name}"), comment));
        } else if part == Part::Recovery && self.scanner.peek() == Some('(') {
            return Ok(self.recovery());
        }
        host::directive_arguments(&mut self.scanner);
        // What follows must not join the rule before the directive.
        if self.definer.is_some() {
            self.tokens.push(self.scanner.token(Kind::Sign(';'), start));
        }
        Err(part)
    }

    fn import(&mut self) {
        self.scanner.take_while(char::is_whitespace);
        let start = self.scanner.at;
        if let Some(Kind::Literal { text, .. }) = self.scanner.peek().map(|quote| self.literal(quote)) {
            self.dropped.imports.push(Argument {
                kind: ArgumentKind::String,
                text,
                span: self.scanner.span_from(start),
            });
        }
    }

    /// `%recover(rule)` reports an error, so no correct input takes that way.
    fn recovery(&mut self) -> Kind {
        let start = self.scanner.at;
        let rule = self.scanner.enclosed(')', false).map(str::trim).filter(|rule| rule.chars().all(is_word_part));
        let Some(rule) = rule else {
            let message = "`%recover` is supported only with a rule's name";
            return self.scanner.fault(start..start + 1, message, "remove it");
        };
        self.dropped.uses.insert(rule.to_string());
        Kind::Class(None)
    }

    fn literal(&mut self, quote: char) -> Kind {
        let start = self.scanner.at + 1;
        let Some(written) = self.scanner.quoted(quote, quote != '`') else { return Kind::Invalid };
        let text = if quote == '`' {
            Ok(written.to_string())
        } else {
            self.inside(written, start, false).and_then(|inside| inside.text())
        };
        let any_case = self.eat_case_mark() || self.is_go() && quote == '"';
        text.map_or_else(|fault| self.scanner.bad_inside(start, fault), |text| Kind::Literal { text, any_case })
    }

    fn class(&mut self) -> Kind {
        let opener = self.scanner.at;
        if let Some(set) = posix_set(self.scanner.rest()) {
            self.scanner.report(bare_posix_set(set, self.scanner.file.span(opener..opener + set.len())));
        }
        self.scanner.at += 1;
        while let Some(c) = self.scanner.peek().filter(|c| !"]\n".contains(*c)) {
            let rest = self.scanner.rest();
            self.scanner.at += match named_set(rest) {
                // `[[:alpha:]` alone is Ford's class of those letters and signs.
                Some((_, length)) if c == '[' && closes_class(&rest[length..]) => length,
                _ if rest.starts_with("\\]") || rest.starts_with("\\\\") || rest.starts_with("\\[") => 2,
                _ => c.len_utf8(),
            };
        }
        let (mut start, end) = (opener + 1, self.scanner.at);
        if !self.scanner.eat("]") {
            let hint = r"end it with ], and write \] for one inside it";
            return self.scanner.fault(opener..start, "this class is never closed", hint);
        }
        // pointlander/peg's `[[a-z]]` takes any case.
        let is_double = self.scanner.file.text[start..end].starts_with('[') && end > start + 1 && self.scanner.eat("]");
        start += usize::from(is_double);
        let (written, any_case) = (&self.scanner.file.text[start..end], is_double || self.eat_case_mark());
        if !self.is_go() && is_double && written.len() > 2 && written.starts_with(':') && written.ends_with(':') {
            let message = "no set has this name, so it is read as a class of these letters, in any case";
            let hint = "the names are POSIX's, such as `alpha`, `digit`, `space` and `xdigit`, and `ascii` and `word`";
            self.scanner.warn_once(self.scanner.span_from(opener), message, hint);
        }
        let is_negated = self.is_negated(written, opener);
        match self.inside(written, start, true).and_then(|inside| inside.class(is_negated)) {
            Ok(pattern) => {
                Kind::Class(pattern.map(|pattern| if any_case { format!("(?i:{pattern})") } else { pattern }))
            }
            Err(fault) => self.scanner.bad_inside(start, fault),
        }
    }

    /// `[^]` is any character to peg/leg and PackCC, and a `^` to Ford and pointlander/peg.
    fn is_negated(&mut self, class: &str, opener: usize) -> bool {
        if class != "^" {
            return class.starts_with('^');
        } else if self.is_go() {
            return false;
        }
        let message = "`[^]` is read as any character, not as a `^`";
        self.scanner.warn_once(self.scanner.span_from(opener), message, "write `.` for the one, or '^' for the other");
        true
    }

    fn inside(&mut self, written: &str, start: usize, is_class: bool) -> Result<Inside, EscapeFault> {
        let inside = Inside::read(written, is_class, self.escapes)?;
        let file = self.scanner.file;
        let escape_at = |at: usize| file.span(start + at..start + at + 2);
        if let Some(at) = inside.lone_byte.filter(|_| !self.is_go()) {
            let message = "a byte escape that spells no UTF-8 is read as the character with that number, not as a byte";
            let hint = r"write \u{e9} for one character, and [\u{80}-\u{10ffff}] for any beyond ASCII";
            self.scanner.warn_once(escape_at(at), message, hint);
        }
        if let Some(at) = inside.long_escape {
            let message = r"`\u` is read with four digits, and the next digit as a character of its own";
            self.scanner.warn_once(escape_at(at), message, r"put the digits in braces, as in \u{1F600}");
        }
        Ok(inside)
    }

    /// The `i` right after a literal or a class.
    fn eat_case_mark(&mut self) -> bool {
        let start = self.scanner.at;
        let Some(after) = self.scanner.rest().strip_prefix('i') else { return false };
        if after.starts_with(is_word_part) || scanner::definer(after.trim_start()).is_some() {
            return false;
        } else if self.has_rule_i {
            let message = "this `i` is read as the rule of that name, not as \"any letter case\"";
            let hint = "put a space before it, or rename the rule";
            self.scanner.warn_once(self.scanner.file.span(start..start + 1), message, hint);
            return false;
        }
        self.scanner.eat("i")
    }

    /// Whether the file has pointlander/peg's header.
    fn is_go(&self) -> bool {
        self.escapes == Escapes::Pointlander
    }

    fn is_leg(&self) -> bool {
        self.definer == Some("=")
    }
}

/// Whether a `]` comes before anything that could start another item.
fn closes_class(text: &str) -> bool {
    text.trim_start_matches(|c: char| !"[] \n'\"".contains(c)).starts_with([']', '['])
}
