//! The recursive-descent parser for the `.gram` notation: a function per production.
//!
//! `grammars/meta.gram` describes the same notation, and a test holds the two together.

use super::code::quote_length;
use super::cursor::Cursor;
use super::escapes::unescape;
use super::plain::too_deep;
use super::token::Token;
use super::{counts, foreign_syntax, rule_named};
use crate::diagnostic::Diagnostic;
use crate::grammar::syntax::SyntaxKind;
use crate::grammar::{
    Alt, Argument, ArgumentKind, Atom, Code, Directive, Expr, ExprKind, Grammar, Item, Literal, Name, Rule, Side,
};
use crate::limits;
use crate::source::{SourceFile, Span};

type Read<T> = Result<T, Diagnostic>;

/// Bounds the look ahead at each `name [`, which keeps reading linear.
const LONGEST_LABEL_TYPE: usize = 1000;

/// `directive* rule+ ENDMARKER`. A faulty rule is reported and skipped.
pub(super) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let mut grammar = Grammar::default();
    let mut cursor = Cursor::new(file);
    let mut faults = 0;
    while cursor.peek() != Token::EndMarker && faults <= limits::DIAGNOSTICS {
        let start = cursor.checkpoint();
        let read = match cursor.peek() {
            Token::At => directive(&mut cursor, &mut grammar),
            _ => rule(&mut cursor, &mut grammar),
        };
        if let Err(fault) = read {
            faults += 1;
            diagnostics.push(match foreign_syntax::hint(&cursor, &start) {
                Some(hint) => fault.hint(hint),
                None => fault,
            });
            cursor.skip_rule(&start);
        }
        cursor.begin_rule();
    }
    cursor.leave_unread(file.text.len());
    Grammar { tokens: cursor.taken, ..grammar }
}

/// `'@' NAME (NAME ('.' NAME)? | STRING | PATTERN)*`
fn directive(cursor: &mut Cursor<'_>, grammar: &mut Grammar) -> Read<()> {
    let at = cursor.bump_as(SyntaxKind::At);
    let name = name(cursor, SyntaxKind::DirectiveName, "the name of a directive")?;
    let mut arguments = Vec::new();
    while !cursor.at_end_of_rule() {
        let (text, span) = (cursor.text(), cursor.span());
        let (kind, text) = match cursor.peek() {
            Token::Name => (ArgumentKind::Name, text.to_string()),
            Token::Pattern => (ArgumentKind::Pattern, text[1..text.len() - 1].to_string()),
            Token::String if quote_length(text) == 3 => (ArgumentKind::String, text[3..text.len() - 3].to_string()),
            Token::String => (ArgumentKind::String, string_value(cursor)?),
            _ => return Err(cursor.unexpected("a name, a string or a pattern")),
        };
        match kind {
            ArgumentKind::Name => cursor.bump_as(SyntaxKind::DirectiveArgument),
            _ => cursor.bump(),
        };
        arguments.push(with_field(cursor, Argument { kind, text, span })?);
    }
    grammar.directives.push(Directive { name: Name { span: at.to(name.span), ..name }, arguments });
    Ok(())
}

/// Adds a `.field` that touches a name.
fn with_field(cursor: &mut Cursor<'_>, node: Argument) -> Read<Argument> {
    if node.kind != ArgumentKind::Name || !cursor.is_adjacent() || !cursor.eat(Token::Dot) {
        return Ok(node);
    }
    if !cursor.is_adjacent() {
        return Err(Diagnostic::error(cursor.span_from(node.span), "the name of a field must follow the '.' directly"));
    }
    let field = name(cursor, SyntaxKind::DirectiveField, "the name of a field")?;
    let (text, span) = (format!("{}.{}", node.text, field.text), node.span.to(field.span));
    Ok(Argument { kind: ArgumentKind::Field, text, span })
}

/// `NAME parameters? type? flags? ':' alternatives`
fn rule(cursor: &mut Cursor<'_>, grammar: &mut Grammar) -> Read<()> {
    let comment = cursor.comment_above();
    let name = name(cursor, SyntaxKind::RuleName, "the name of a rule")?;
    let mut rule = Rule { comment, ..rule_named(&name.text, name.span) };
    let read = rule_after_name(cursor, &mut rule);
    // Even a faulty rule is defined, so that its uses draw no further errors.
    grammar.rules.push(rule);
    read
}

fn rule_after_name(cursor: &mut Cursor<'_>, rule: &mut Rule) -> Read<()> {
    if cursor.peek() == Token::OpenAngle {
        rule.parameters = in_angles(cursor, |cursor| name(cursor, SyntaxKind::Parameter, "the name of a parameter"))?;
    }
    if cursor.peek() == Token::OpenBracket {
        rule.ty = Some(code(cursor, SyntaxKind::Type)?);
    }
    while cursor.peek() == Token::OpenParen {
        in_brackets(cursor, Token::CloseParen, |cursor| flags(cursor, rule))?;
    }
    cursor.expect(Token::Colon, "':' after the rule's name")?;
    cursor.is_in_typed_rule = rule.ty.is_some();
    add_alternatives(cursor, &mut rule.good_part)?;
    if !cursor.at_end_of_rule() {
        let error = cursor.unexpected("an item, '|' or the end of the rule");
        let follows_count = rule.good_part.last().is_some_and(Alt::has_count_as_action);
        return Err(if follows_count { error.hint(counts::HOW_TO_COUNT) } else { error });
    }
    rule.alts = std::mem::take(&mut rule.good_part);
    Ok(())
}

/// `','.("memo" | "scannerless" | "token" | "as" STRING)+`, where the commas may be left out.
fn flags(cursor: &mut Cursor<'_>, rule: &mut Rule) -> Read<()> {
    loop {
        let flag = name(cursor, SyntaxKind::Flag, "`memo`, `scannerless`, `token` or `as`")?;
        match flag.text.as_str() {
            "memo" => rule.memo = true,
            "scannerless" => rule.is_scannerless = true,
            "token" => rule.is_token_rule = true,
            "as" if cursor.peek() == Token::String => {
                rule.alias = Some(string_value(cursor)?);
                cursor.bump();
            }
            "as" => return Err(cursor.unexpected("a string")),
            other => {
                let error = Diagnostic::error(flag.span, format!("unknown flag `{other}`"));
                return Err(error.hint("the flags are `memo`, `scannerless`, `token` and `as \"text\"`"));
            }
        }
        if !cursor.eat(Token::Comma) && cursor.peek() != Token::Name {
            return Ok(());
        }
    }
}

fn alternatives(cursor: &mut Cursor<'_>) -> Read<Vec<Alt>> {
    let mut alts = Vec::new();
    add_alternatives(cursor, &mut alts)?;
    Ok(alts)
}

/// `'|'? '|'.alternative+`. After a fault, `alts` has what came before it.
fn add_alternatives(cursor: &mut Cursor<'_>, alts: &mut Vec<Alt>) -> Read<()> {
    cursor.eat(Token::Bar);
    loop {
        let mut alt = Alt::default();
        let read = alternative(cursor, &mut alt);
        if !alt.items.is_empty() {
            alts.push(alt);
        }
        read?;
        if !cursor.eat(Token::Bar) {
            return Ok(());
        }
    }
}

/// `marker? item+ ('->' NAME)? action?`
fn alternative(cursor: &mut Cursor<'_>, alt: &mut Alt) -> Read<()> {
    if cursor.peek() == Token::Percent {
        alt.marker = Some(marker(cursor)?);
    }
    let first = cursor.span();
    while alt.items.is_empty() || cursor.peek().starts_item() {
        alt.items.push(item(cursor)?);
        alt.span = cursor.span_from(first);
    }
    if cursor.eat(Token::Arrow) {
        alt.name = Some(name(cursor, SyntaxKind::AltName, "a name for the alternative, or `_`")?);
    }
    if cursor.peek() == Token::OpenBrace {
        alt.action = Some(code(cursor, SyntaxKind::Action)?);
    }
    match cursor.peek() {
        Token::Percent => Err(Diagnostic::error(cursor.span(), "a level's marker must start its alternative")
            .hint("write it like `| %left expr '+' expr`")),
        Token::Arrow => Err(Diagnostic::error(cursor.span(), "an alternative has one name, before its action")
            .hint("write it like `a b -> name { action }`")),
        _ => Ok(()),
    }
}

/// `'%' ("left" | "right" | "none")`
fn marker(cursor: &mut Cursor<'_>) -> Read<(Side, Span)> {
    let percent = cursor.bump();
    let word = name(cursor, SyntaxKind::Marker, "`left`, `right` or `none`")?;
    let span = percent.to(word.span);
    match Side::ALL.into_iter().find(|side| side.word() == word.text) {
        Some(side) => Ok((side, span)),
        None => Err(Diagnostic::error(span, format!("unknown marker `%{}`", word.text))
            .hint("the markers are `%left`, `%right` and `%none`")),
    }
}

/// `(NAME type? '=')? prefixed`
fn item(cursor: &mut Cursor<'_>) -> Read<Item> {
    if let (Token::Name, text) = (cursor.peek(), cursor.text()) {
        let start = cursor.checkpoint();
        let label = Name { text: text.to_string(), span: cursor.bump_as(SyntaxKind::Label) };
        // Only the `=` tells `x[T]=a` from `x [T]`.
        let has_bracket = cursor.peek() == Token::OpenBracket;
        let ty = if has_bracket { cursor.code(SyntaxKind::Type, LONGEST_LABEL_TYPE) } else { None };
        if cursor.eat(Token::Equals) {
            return Ok(Item { label: Some(label), ty, expr: prefixed(cursor)? });
        }
        cursor.rewind(start);
    }
    Ok(Item { label: None, ty: None, expr: prefixed(cursor)? })
}

/// `'~' | '&' '&' suffixed | ('&' | '!') (action | suffixed) | suffixed`
fn prefixed(cursor: &mut Cursor<'_>) -> Read<Expr> {
    let (sign, first) = (cursor.peek(), cursor.span());
    if !matches!(sign, Token::Tilde | Token::And | Token::Not) {
        return suffixed(cursor);
    }
    cursor.bump();
    let positive = sign == Token::And;
    let kind = match cursor.peek() {
        _ if sign == Token::Tilde => ExprKind::Cut,
        Token::OpenBrace => ExprKind::Predicate { code: code(cursor, SyntaxKind::Predicate)?, positive },
        _ if positive && cursor.eat(Token::And) => ExprKind::Forced(Box::new(suffixed(cursor)?)),
        _ => ExprKind::Lookahead { item: Box::new(suffixed(cursor)?), positive },
    };
    Ok(Expr::new(kind, cursor.span_from(first)))
}

/// `atom '.' atom ('+' | '*') | atom ('?' | '*' | '+' | count)?`
fn suffixed(cursor: &mut Cursor<'_>) -> Read<Expr> {
    let first = cursor.span();
    let mut item = Box::new(atom(cursor)?);
    let mut separator = None;
    if cursor.eat(Token::Dot) {
        separator = Some(std::mem::replace(&mut item, Box::new(atom(cursor)?)));
    }
    let kind = match cursor.peek() {
        Token::Star => ExprKind::Repeat { item, separator, min: 0, max: None, times: None },
        Token::Plus => ExprKind::Repeat { item, separator, min: 1, max: None, times: None },
        _ if separator.is_some() => {
            return Err(cursor.unexpected("'+' or '*'").hint("a separated list looks like `','.item+`"));
        }
        Token::Question => ExprKind::Optional(item),
        _ => return counts::counted(cursor, *item, first),
    };
    cursor.bump();
    let is_lazy = cursor.is_adjacent() && cursor.eat(Token::Question);
    Ok(Expr { is_lazy, ..Expr::new(kind, cursor.span_from(first)) })
}

/// `'(' alternatives ')' | '[' alternatives ']' | NAME arguments? | STRING | PATTERN | '$' | '\' NAME`
fn atom(cursor: &mut Cursor<'_>) -> Read<Expr> {
    let (first, text) = (cursor.span(), cursor.text());
    let atom = match cursor.peek() {
        Token::OpenParen => return group(cursor, Token::CloseParen),
        Token::OpenBracket => {
            let group = group(cursor, Token::CloseBracket)?;
            return Ok(Expr::new(ExprKind::Optional(Box::new(group)), cursor.span_from(first)));
        }
        Token::Backslash => {
            cursor.bump();
            let label = name(cursor, SyntaxKind::Backreference, "a label after '\\'")?;
            return Ok(Expr::new(ExprKind::Backreference(label.text), cursor.span_from(first)));
        }
        Token::Name => {
            cursor.bump();
            let has_arguments = cursor.peek() == Token::OpenAngle;
            Atom::Name(text.to_string(), if has_arguments { in_angles(cursor, argument)? } else { Vec::new() })
        }
        Token::String => Atom::Literal(literal(cursor)?),
        Token::Pattern => {
            cursor.bump();
            Atom::Pattern(text[1..text.len() - 1].to_string())
        }
        Token::Dollar => {
            cursor.bump();
            Atom::End
        }
        Token::Invalid => return Err(cursor.unexpected("an item")),
        _ => {
            let hint = "an item is a name, a 'literal', a /pattern/ or a (group); '' matches nothing";
            return Err(cursor.unexpected("an item").hint(hint));
        }
    };
    Ok(Expr::atom(atom, cursor.span_from(first)))
}

fn group(cursor: &mut Cursor<'_>, closer: Token) -> Read<Expr> {
    let first = cursor.span();
    let alts = in_brackets(cursor, closer, alternatives)?;
    Ok(Expr::new(ExprKind::Group(alts), cursor.span_from(first)))
}

/// `alternatives`. Anything but one bare item is a group.
fn argument(cursor: &mut Cursor<'_>) -> Read<Expr> {
    let first = cursor.span();
    let mut alts = alternatives(cursor)?;
    match &mut alts[..] {
        [Alt { marker: None, items, name: None, action: None, .. }] if items.len() == 1 && items[0].label.is_none() => {
            Ok(items.remove(0).expr)
        }
        _ => Ok(Expr::new(ExprKind::Group(alts), cursor.span_from(first))),
    }
}

fn literal(cursor: &mut Cursor<'_>) -> Read<Literal> {
    let (text, is_soft) = (string_value(cursor)?, cursor.text().starts_with('"'));
    cursor.bump();
    let any_case = cursor.is_any_case();
    if any_case {
        cursor.bump_as(SyntaxKind::AnyCase);
    }
    Ok(Literal { text, is_soft, any_case })
}

fn string_value(cursor: &Cursor<'_>) -> Read<String> {
    let (text, quotes) = (cursor.text(), quote_length(cursor.text()));
    unescape(&text[quotes..text.len() - quotes]).map_err(|(range, fault)| {
        let base = cursor.span().start + quotes;
        Diagnostic::error(Span { start: base + range.start, end: base + range.end }, fault)
            .hint("escapes look like \\n, \\x41 or \\u{1F600}; write \\\\ for a backslash")
    })
}

fn name(cursor: &mut Cursor<'_>, kind: SyntaxKind, wanted: &str) -> Read<Name> {
    if cursor.peek() != Token::Name {
        return Err(cursor.unexpected(wanted));
    }
    Ok(Name { text: cursor.text().to_string(), span: cursor.bump_as(kind) })
}

fn code(cursor: &mut Cursor<'_>, kind: SyntaxKind) -> Read<Code> {
    let what = match kind {
        SyntaxKind::Type => "type",
        SyntaxKind::Predicate => "predicate",
        _ => "action",
    };
    let span = cursor.span();
    let code = cursor.code(kind, usize::MAX).ok_or_else(|| cursor.unclosed_code(what))?;
    if code.text.trim().is_empty() && kind != SyntaxKind::Action {
        let error = Diagnostic::error(span, format!("this {what} is empty"));
        return Err(error.hint("write Rust code between the brackets"));
    }
    Ok(code)
}

/// `'<' ','.element+ '>'`
fn in_angles<T>(cursor: &mut Cursor<'_>, element: fn(&mut Cursor<'_>) -> Read<T>) -> Read<Vec<T>> {
    in_brackets(cursor, Token::CloseAngle, |cursor| {
        let mut elements = vec![element(cursor)?];
        while cursor.eat(Token::Comma) {
            elements.push(element(cursor)?);
        }
        Ok(elements)
    })
}

fn in_brackets<T>(cursor: &mut Cursor<'_>, closer: Token, inside: impl FnOnce(&mut Cursor<'_>) -> Read<T>) -> Read<T> {
    let (opener, span) = (cursor.text(), cursor.span());
    if cursor.open_brackets == limits::NESTING {
        return Err(too_deep(span));
    }
    cursor.open_brackets += 1;
    cursor.bump();
    let value = inside(cursor)?;
    let closing = match closer {
        Token::CloseParen => "')'",
        Token::CloseBracket => "']'",
        _ => "'>'",
    };
    // A colon means that the next rule has begun.
    if matches!(cursor.peek(), Token::Colon | Token::EndMarker) || (cursor.starts_line() && cursor.peek() == Token::At)
    {
        let error = Diagnostic::error(span, format!("this '{opener}' is never closed"));
        return Err(error.hint(format!("add {closing} before the rule ends")));
    }
    cursor.expect(closer, closing).map_err(|error| error.note(span, "the bracket opens here"))?;
    cursor.open_brackets -= 1;
    Ok(value)
}

#[cfg(test)]
#[path = "meta_tests/mod.rs"]
mod meta_tests;
