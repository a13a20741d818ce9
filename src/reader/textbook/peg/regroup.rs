//! Rewrites the forms that span several tokens into ones that the parser knows.

use super::dropped::{Dropped, Part};
use crate::diagnostic::Diagnostic;
use crate::grammar::Name;
use crate::notation::Notation;
use crate::reader::textbook::scanner::Scanner;
use crate::reader::textbook::token::{Kind, Token};

pub(super) fn regroup(tokens: Vec<Token>, scanner: &mut Scanner<'_>, dropped: &mut Dropped) -> Vec<Token> {
    let mut done: Vec<Token> = Vec::new();
    let mut rest = &tokens[..];
    while let [token, after @ ..] = rest {
        let words = dictionary(rest);
        rest = after;
        if words.len() > 1 {
            rest = &rest[2 * (words.len() - 1)..];
            push_longest_first(words, &mut done);
        } else if token.kind.is_define() {
            // Between the name and the sign, some tools take a name for error messages.
            if matches!(&done[..], [.., name, alias] if name.kind.name().is_some() && alias.kind.is_literal()) {
                dropped.add(Part::Label, done.remove(done.len() - 1).span);
            }
            let parameters = take_parameters(&mut done);
            done.push(Token { kind: Kind::Define(parameters), span: token.span });
        } else if token.kind == Kind::Sign('|') {
            let error = Diagnostic::error(token.span, "alternatives are separated by `/` here");
            scanner.report(error.hint(Notation::Peg.shape()));
            done.push(Token { kind: Kind::Or, span: token.span });
        } else {
            done.push(token.clone());
        }
    }
    warn_of_choice_in_capture(&done, scanner);
    warn_of_range(&done, scanner);
    done
}

/// The literals of cpp-peglib's `'a' | 'b' | 'c'`, if `tokens` start so.
fn dictionary(tokens: &[Token]) -> Vec<Token> {
    let mut words = Vec::new();
    for pair in tokens.chunks(2).take_while(|pair| pair[0].kind.is_literal()) {
        words.push(pair[0].clone());
        if pair.get(1).is_none_or(|next| next.kind != Kind::Sign('|')) {
            break;
        }
    }
    words
}

/// A dictionary matches its longest word.
fn push_longest_first(mut words: Vec<Token>, done: &mut Vec<Token>) {
    let (first, last) = (words[0].span, words[words.len() - 1].span);
    words.sort_by_key(|word| match &word.kind {
        Kind::Literal { text, .. } => std::cmp::Reverse(text.len()),
        _ => std::cmp::Reverse(0),
    });
    for (index, word) in words.into_iter().enumerate() {
        let (kind, span) = if index == 0 { (Kind::Sign('('), first) } else { (Kind::Or, word.span) };
        done.extend([Token { kind, span }, word]);
    }
    done.push(Token { kind: Kind::Sign(')'), span: last });
}

/// Takes the `(a, b)` of a macro's head from the end of `done`.
fn take_parameters(done: &mut Vec<Token>) -> Vec<Name> {
    let mut parameters = Vec::new();
    let (mut rest, mut closer) = (&done[..], ')');
    while let [before @ .., Token { kind: Kind::Name(text, _), span }, sign] = rest {
        if sign.kind != Kind::Sign(closer) {
            break;
        }
        parameters.push(Name { text: text.clone(), span: *span });
        if before.last().is_some_and(|opener| opener.kind == Kind::Sign('(')) {
            done.truncate(before.len() - 1);
            parameters.reverse();
            return parameters;
        }
        (rest, closer) = (before, ',');
    }
    Vec::new()
}

/// pest and ANTLR write a range as `'a'..'z'`.
fn warn_of_range(tokens: &[Token], scanner: &mut Scanner<'_>) {
    for four in tokens.windows(4) {
        let has_dots = four[1..3].iter().all(|token| token.kind == Kind::Sign('.'));
        let ends = four[0].kind.character().zip(four[3].kind.character());
        let is_range = ends.is_some_and(|(low, high)| low < high && high.is_alphanumeric());
        if has_dots && four[1].span.end == four[2].span.start && is_range {
            let message = "`..` is read as any two characters, not as a range";
            scanner.warn_once(four[1].span.to(four[2].span), message, "write a class such as [a-z], or else `. .`");
        }
    }
}

/// peg/leg, whose actions say `yytext`, reads `a < b / c >` as `a b / c`. The other tools group.
fn warn_of_choice_in_capture(tokens: &[Token], scanner: &mut Scanner<'_>) {
    if !scanner.file.text.contains("yytext") {
        return;
    }
    let mut is_capture = Vec::new();
    for token in tokens {
        match token.kind {
            Kind::Capture(_) | Kind::Sign('(') => is_capture.push(token.kind != Kind::Sign('(')),
            Kind::Sign(')' | '>') => drop(is_capture.pop()),
            Kind::Or if is_capture.last() == Some(&true) => {
                let message = "this choice is read as ending with its capture, though `< >` do not group in peg/leg";
                scanner.warn_once(token.span, message, "put round brackets around the choice that you mean");
            }
            _ => {}
        }
    }
}
