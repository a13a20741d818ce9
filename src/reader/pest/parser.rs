//! Makes definitions of the text of a `.pest` file.

use std::collections::HashMap;

use super::cursor::Cursor;
use super::syntax::{Definition, Form, Modifier, Term};
use super::Read;
use crate::diagnostic::Diagnostic;
use crate::grammar::Name;
use crate::limits;
use crate::reader::plain;
use crate::source::{SourceFile, Span};

/// A faulty rule is reported, and stays defined.
pub(super) fn parse(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Definition> {
    let (mut cursor, mut definitions) = (Cursor::new(file), Vec::new());
    let mut places: HashMap<String, Span> = HashMap::new();
    while !cursor.rest().is_empty() && diagnostics.len() <= limits::DIAGNOSTICS {
        let comment = cursor.comment_above();
        let Some(name) = cursor.name() else {
            diagnostics.push(cursor.unexpected("the name of a rule"));
            skip_to_definition(&mut cursor);
            continue;
        };
        let mut definition = Definition { name, modifier: Modifier::None, body: None, comment };
        if let Err(fault) = body(&mut cursor, &mut definition) {
            diagnostics.push(fault);
            skip_to_definition(&mut cursor);
        }
        let Name { text, span } = &definition.name;
        match *places.entry(text.clone()).or_insert(*span) {
            first if first == *span => definitions.push(definition),
            first => {
                let error = Diagnostic::error(*span, format!("`{text}` is defined twice")).hint("join them with `|`");
                diagnostics.push(error.note(first, "the first definition is here"));
            }
        }
    }
    definitions
}

fn skip_to_definition(cursor: &mut Cursor<'_>) {
    while let Some(c) = cursor.rest().chars().next().filter(|_| !starts_definition(cursor.clone())) {
        if cursor.rest().starts_with("/*") {
            cursor.advance(cursor.rest().len());
        } else if cursor.name().is_none() {
            cursor.advance(c.len_utf8());
        }
    }
}

fn starts_definition(mut cursor: Cursor<'_>) -> bool {
    cursor.name().is_some() && cursor.eat("=") && {
        modifier(&mut cursor);
        cursor.eat("{")
    }
}

fn modifier(cursor: &mut Cursor<'_>) -> Modifier {
    let signs =
        [("_", Modifier::Silent), ("@", Modifier::Atomic), ("$", Modifier::Compound), ("!", Modifier::NonAtomic)];
    signs.into_iter().find(|(sign, _)| cursor.eat(sign)).map_or(Modifier::None, |(_, modifier)| modifier)
}

/// `'=' modifier '{' choice '}'`
fn body(cursor: &mut Cursor<'_>, definition: &mut Definition) -> Read<()> {
    cursor.expect("=", "'=' after the rule's name")?;
    definition.modifier = modifier(cursor);
    cursor.expect("{", "'{'")?;
    let (body, _) = choice(cursor, 0)?;
    cursor.expect("}", "'~', '|' or '}'")?;
    definition.body = Some(body);
    Ok(())
}

/// A term, and how many brackets and operators are nested in it.
type Nested = (Term, usize);

/// `'|'? '|'.sequence+`
fn choice(cursor: &mut Cursor<'_>, depth: usize) -> Read<Nested> {
    cursor.eat("|");
    let (start, mut terms, mut height) = (cursor.at, Vec::new(), 0);
    while terms.is_empty() || cursor.eat("|") {
        let (term, own) = sequence(cursor, depth)?;
        terms.push(term);
        height = height.max(own);
    }
    Ok((joined(terms, Form::Choice, cursor.span_from(start)), height))
}

/// `'~'.term+`
fn sequence(cursor: &mut Cursor<'_>, depth: usize) -> Read<Nested> {
    let (start, mut terms, mut height) = (cursor.at, Vec::new(), 0);
    while terms.is_empty() || cursor.eat("~") {
        let (term, own) = term(cursor, depth)?;
        match term.form {
            Form::Sequence(inner) => terms.extend(inner),
            _ => terms.push(term),
        }
        height = height.max(own);
    }
    turn_list_around(&mut terms);
    Ok((joined(terms, Form::Sequence, cursor.span_from(start)), height))
}

fn joined(mut terms: Vec<Term>, form: fn(Vec<Term>) -> Form, span: Span) -> Term {
    match terms.len() {
        1 => terms.remove(0),
        _ => Term { form: form(terms), span },
    }
}

/// pest reads `(a ~ b)* ~ a`, at the end of a sequence, as `a ~ (b ~ a)*`. The two differ on a last `b`.
fn turn_list_around(terms: &mut [Term]) {
    let [.., repeat, last] = terms else { return };
    let Form::Repeat(round, 0, None) = &mut repeat.form else { return };
    if let Form::Sequence(inside) = &mut round.form {
        if inside[0] == *last {
            inside.rotate_left(1);
            std::mem::swap(repeat, last);
        }
    }
}

/// `('#' NAME '=')? ('&' | '!')* atom suffix*`
fn term(cursor: &mut Cursor<'_>, depth: usize) -> Read<Nested> {
    let (start, mut tag, mut prefixes) = (cursor.at, None, Vec::new());
    if cursor.eat("#") {
        tag = Some(cursor.name().ok_or_else(|| cursor.unexpected("the name of a tag"))?);
        cursor.expect("=", "'=' after the tag")?;
    }
    while cursor.rest().starts_with(['&', '!']) {
        prefixes.push((cursor.at, cursor.rest().starts_with('&')));
        cursor.advance(1);
    }
    let atom_start = cursor.at;
    let (mut term, mut height) = atom(cursor, depth)?;
    let mut nest = |form: Form, span: Span| {
        height += 1;
        (depth + height <= limits::NESTING).then_some(Term { form, span }).ok_or_else(|| plain::too_deep(span))
    };
    while cursor.rest().starts_with(['?', '*', '+', '{']) {
        term = nest(suffixed(cursor, Box::new(term))?, cursor.span_from(atom_start))?;
    }
    for (at, is_positive) in prefixes.into_iter().rev() {
        term = nest(Form::Lookahead(Box::new(term), is_positive), cursor.span_from(at))?;
    }
    if let Some(tag) = tag {
        term = nest(Form::Tagged(Box::new(term), tag.text), cursor.span_from(start))?;
    }
    Ok((term, height))
}

/// `'?' | '*' | '+' | '{' NUMBER? (',' NUMBER?)? '}'`
fn suffixed(cursor: &mut Cursor<'_>, term: Box<Term>) -> Read<Form> {
    let (start, sign) = (cursor.at, cursor.rest().as_bytes()[0]);
    cursor.advance(1);
    match sign {
        b'?' => return Ok(Form::Optional(term)),
        b'*' => return Ok(Form::Repeat(term, 0, None)),
        b'+' => return Ok(Form::OneOrMore(term)),
        _ => {}
    }
    let least = cursor.number();
    let most = if cursor.eat(",") { cursor.number() } else { least };
    if least.or(most).is_none() {
        return Err(cursor.unexpected("a count"));
    }
    cursor.expect("}", "'}' after the count")?;
    let (least, span) = (least.unwrap_or(0), cursor.span_from(start));
    match most {
        Some(0) => Err(Diagnostic::error(span, "a count cannot be 0").hint("remove the item")),
        Some(most) if most < least => {
            Err(Diagnostic::error(span, "this count runs backwards").hint("put the smaller number first"))
        }
        _ => Ok(Form::Repeat(term, least, most)),
    }
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Read<Nested> {
    let start = cursor.at;
    let (form, height) = match cursor.rest().chars().next() {
        Some('(') => return in_brackets(cursor, depth),
        Some('"' | '^') => {
            let any_case = cursor.eat("^");
            (Form::Text(cursor.quoted('"')?, any_case), 0)
        }
        Some('\'') => (range(cursor)?, 0),
        _ => {
            let name = (!starts_definition(cursor.clone())).then(|| cursor.name()).flatten();
            let name = name.ok_or_else(|| cursor.unexpected("an item"))?;
            refuse_if_unsupported(&name, cursor)?;
            if name.text == "PUSH" {
                let (term, height) = in_brackets(cursor, depth)?;
                (Form::Push(Box::new(term)), height)
            } else {
                (Form::Name(name.text), 0)
            }
        }
    };
    Ok((Term { form, span: cursor.span_from(start) }, height))
}

fn refuse_if_unsupported(name: &Name, cursor: &Cursor<'_>) -> Read<()> {
    let (what, hint) = match (&name.text[..], cursor.rest().chars().next()) {
        ("PEEK", Some('[')) => ("a slice of the stack", "`PEEK` matches the top text, and `PEEK_ALL` all from the top"),
        ("PUSH_LITERAL", Some('(')) => ("`PUSH_LITERAL`", "the stack holds only text that `PUSH` has matched"),
        _ => return Ok(()),
    };
    Err(Diagnostic::error(name.span, format!("{what} is not supported")).hint(hint))
}

fn in_brackets(cursor: &mut Cursor<'_>, depth: usize) -> Read<Nested> {
    let start = cursor.at;
    cursor.expect("(", "'('")?;
    let opener = cursor.span_from(start);
    if depth == limits::NESTING {
        return Err(plain::too_deep(opener));
    }
    let (term, height) = choice(cursor, depth + 1)?;
    cursor.expect(")", "'~', '|' or ')'").map_err(|error| error.note(opener, "the bracket opens here"))?;
    Ok((term, height + 1))
}

/// `CHARACTER '..' CHARACTER`
fn range(cursor: &mut Cursor<'_>) -> Read<Form> {
    let start = cursor.at;
    let low = cursor.quoted('\'')?;
    let high = if cursor.eat("..") { cursor.quoted('\'')? } else { String::new() };
    match (low.parse(), high.parse()) {
        (Ok(low), Ok(high)) => Ok(Form::Range(low, high)),
        _ => Err(Diagnostic::error(cursor.span_from(start), "single quotes hold one character, at an end of a range")
            .hint("a range looks like 'a'..'z', and text like \"abc\"")),
    }
}
