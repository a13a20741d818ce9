//! Finds where names end. ISO's may hold spaces, and `a-b` may be one name or an exception.

use std::collections::HashSet;

use super::Survey;
use crate::reader::textbook::scanner::Scanner;
use crate::reader::textbook::token::{Kind, Token};
use crate::source::{SourceFile, Span};

/// The most words of a name that is looked for among other names.
const WORDS: usize = 12;

pub(super) fn words_of_spaced_names(tokens: &[Token], file: &SourceFile) -> Vec<String> {
    let spaced = heads(tokens, file).into_iter().filter(|head| head.len() > 1);
    spaced.flat_map(|head| &tokens[head]).map(|word| file.slice(word.span).to_string()).collect()
}

pub(super) fn join_and_split(tokens: &[Token], survey: &Survey, scanner: &mut Scanner<'_>) -> Vec<Token> {
    let file = scanner.file;
    let heads = heads(tokens, file);
    let defined = heads.iter().map(|head| spelling(&tokens[head.clone()], file)).collect();
    let has_spaces = heads.iter().any(|head| head.len() > 1);
    let mut names = Names { defined, has_spaces, has_commas: survey.has_commas, scanner, done: Vec::new() };
    let mut start = 0;
    for head in heads {
        names.body(&tokens[start..head.start]);
        names.push_joined(&tokens[head.clone()]);
        start = head.end;
    }
    names.body(&tokens[start..]);
    names.done
}

/// The tokens of each rule's name. It has several only where the rule before it has clearly ended.
fn heads(tokens: &[Token], file: &SourceFile) -> Vec<std::ops::Range<usize>> {
    let mut heads = Vec::new();
    for end in (1..tokens.len()).filter(|&end| tokens[end].kind.is_define()) {
        let start = end - tokens[..end].iter().rev().take_while(|token| is_word(token, file)).count();
        let follows_end = start == 0 || tokens[start - 1].kind == Kind::Sign(';');
        if follows_end && tokens[start].kind.name().is_some() && start < end {
            heads.push(start..end);
        } else if tokens[end - 1].kind.name().is_some() {
            heads.push(end - 1..end);
        }
    }
    heads
}

/// A name without angles, or a number, as in `level 2 item`.
fn is_word(token: &Token, file: &SourceFile) -> bool {
    file.slice(token.span).starts_with(|c: char| c.is_alphanumeric() || c == '_')
}

fn spelling(words: &[Token], file: &SourceFile) -> String {
    let words: Vec<&str> = words.iter().map(|word| word.kind.name().unwrap_or(file.slice(word.span))).collect();
    words.join(" ")
}

struct Names<'a, 's> {
    defined: HashSet<String>,
    has_spaces: bool,
    has_commas: bool,
    scanner: &'s mut Scanner<'a>,
    done: Vec<Token>,
}

impl Names<'_, '_> {
    fn body(&mut self, tokens: &[Token]) {
        let file = self.scanner.file;
        for run in tokens.chunk_by(|one, next| is_word(one, file) && is_word(next, file)) {
            if self.has_spaces && run.len() > 1 {
                self.words(run);
            } else {
                run.iter().for_each(|token| self.push_split(token));
            }
        }
    }

    /// Takes the longest defined name each time.
    fn words(&mut self, run: &[Token]) {
        let (mut rest, before) = (run, self.done.len());
        while let [first, ..] = rest {
            let lengths = (1..=rest.len().min(WORDS)).chain((rest.len() == run.len()).then_some(run.len()));
            let length = lengths.rev().find(|&length| self.is_defined(&rest[..length]));
            if length.is_none() && self.has_commas && first.kind.name().is_some() && run[0].kind.name().is_some() {
                // One undefined name is the likelier mistake.
                self.done.truncate(before);
                return self.push_joined(run);
            }
            let (name, after) = rest.split_at(length.unwrap_or(1));
            if name.len() > 1 && !self.has_commas && name.chunks(1).all(|word| self.is_defined(word)) {
                let message = "these words are read as one name, though each is a rule too";
                self.scanner.warn_once(first.span, message, "put commas between the items of a sequence");
            }
            self.push_joined(name);
            rest = after;
        }
    }

    fn is_defined(&self, words: &[Token]) -> bool {
        words[0].kind.name().is_some() && self.defined.contains(&spelling(words, self.scanner.file))
    }

    fn push_joined(&mut self, words: &[Token]) {
        let kind = match &words[0].kind {
            Kind::Name(_, comment) => Kind::Name(spelling(words, self.scanner.file), comment.clone()),
            other => other.clone(),
        };
        self.done.push(Token { kind, span: words[0].span.to(words[words.len() - 1].span) });
    }

    /// An undefined `a-b` is an exception if `a` and `b` are rules, and an undefined `ε` is the empty text.
    fn push_split(&mut self, token: &Token) {
        let undefined =
            token.kind.name().filter(|name| is_word(token, self.scanner.file) && !self.defined.contains(*name));
        if undefined == Some("ε") {
            return self.done.push(Token { kind: Kind::literal(""), span: token.span });
        }
        let halves = undefined.and_then(|name| name.split_once('-'));
        let Some((left, right)) =
            halves.filter(|(left, right)| self.defined.contains(*left) && self.defined.contains(*right))
        else {
            return self.done.push(token.clone());
        };
        let message = "this is read as an exception, since no rule has the whole name";
        self.scanner.warn_once(token.span, message, "put spaces around the `-`");
        let (Span { start, end }, dash) = (token.span, token.span.start + left.len());
        let name = |text: &str| Kind::Name(text.to_string(), String::new());
        for (kind, start, end) in
            [(name(left), start, dash), (Kind::Sign('-'), dash, dash + 1), (name(right), dash + 1, end)]
        {
            self.done.push(Token { kind, span: Span { start, end } });
        }
    }
}
