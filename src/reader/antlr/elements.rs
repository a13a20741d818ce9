//! The alternatives of a rule: a function per production.

use super::characters::{self, Set};
use super::cursor::{Cursor, Token};
use super::{file, is_token_name, Read};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Item, Name, Side};
use crate::limits;
use crate::reader::plain;
use crate::source::Span;

pub(super) struct Elements<'c, 'a> {
    pub(super) cursor: &'c mut Cursor<'a>,
    pub(super) is_in_lexer: bool,
    pub(super) any_case: bool,
}

impl Elements<'_, '_> {
    /// `'|'.alternative+`, inside so many brackets.
    pub(super) fn alternatives(&mut self, depth: usize) -> Read<Vec<Alt>> {
        let mut alts = vec![self.alternative(depth)?];
        while self.cursor.eat("|") {
            alts.push(self.alternative(depth)?);
        }
        Ok(alts)
    }

    /// `options? (action '?'? options? | item)* ('#' NAME)?`
    fn alternative(&mut self, depth: usize) -> Read<Alt> {
        let marker = self.options()?.map(|span| (Side::Right, span)).filter(|_| depth == 0 && !self.is_in_lexer);
        let (first, mut items) = (self.cursor.span(), Vec::new());
        loop {
            if self.cursor.drop_code("{")? {
                self.cursor.eat("?");
                self.options()?;
            } else if matches!(self.cursor.peek(), Token::Name | Token::String)
                || ["(", "~", ".", "["].contains(&self.cursor.text())
            {
                items.push(self.item(depth)?);
            } else {
                break;
            }
        }
        let span = self.cursor.span_from(first);
        let has_name = depth == 0 && !self.is_in_lexer && self.cursor.eat("#");
        let name = has_name.then(|| self.cursor.name("a name for the alternative")).transpose()?;
        let alt =
            if items.is_empty() { plain::alternative(Vec::new(), span) } else { Alt { items, span, ..Alt::default() } };
        Ok(Alt { marker, name, ..alt })
    }

    /// `'<' ','.(NAME ('=' value)?)+ '>'`. Gives the place of `assoc=right`; no other bears on what is matched.
    fn options(&mut self) -> Read<Option<Span>> {
        let (first, mut is_right) = (self.cursor.span(), false);
        if !self.cursor.eat("<") {
            return Ok(None);
        }
        while !self.cursor.eat(">") {
            let name = self.cursor.name("an option or '>'")?;
            if self.cursor.eat("=") {
                is_right |= file::option_value(self.cursor)?.text == "right" && name.text == "assoc";
            }
            self.cursor.eat(",");
        }
        Ok(is_right.then(|| self.cursor.span_from(first)))
    }

    /// `(NAME ('=' | '+='))? atom (('?' | '*' | '+') '?'?)?`
    fn item(&mut self, depth: usize) -> Read<Item> {
        let mut label = None;
        if self.cursor.peek() == Token::Name && matches!(self.cursor.next_text(), "=" | "+=") {
            label = Some(self.cursor.name("a label")?).filter(|_| !self.is_in_lexer);
            self.cursor.bump();
        }
        let first = self.cursor.span();
        let mut expr = self.atom(depth)?;
        // The label of `(ID | '*')` is that of either, where ours would leave the literal out.
        if let (Some(_), ExprKind::Group(alts)) = (&label, &mut expr.kind) {
            if alts.iter().all(|alt| alt.items.len() == 1 && alt.items[0].label.is_none()) {
                alts.iter_mut().for_each(|alt| alt.items[0].label.clone_from(&label));
                label = None;
            }
        }
        if let sign @ ("?" | "*" | "+") = self.cursor.text() {
            self.cursor.bump();
            let (is_lazy, span) = (self.cursor.eat("?"), self.cursor.span_from(first));
            let repeat = if sign == "?" {
                plain::optional(expr, span)
            } else {
                Expr::repeat(expr, usize::from(sign == "+"), None, span)
            };
            expr = Expr { is_lazy, ..repeat };
        }
        Ok(Item { label, ty: None, expr })
    }

    /// `block | '~' set | ('.' | NAME arguments? | STRING | range | SET) options?`
    fn atom(&mut self, depth: usize) -> Read<Expr> {
        let (first, text) = (self.cursor.span(), self.cursor.text());
        let expr = match self.cursor.peek() {
            _ if text == "(" => return self.block(depth),
            _ if text == "~" => return self.negation(),
            _ if text == "." => Expr::atom(Atom::Any, self.cursor.bump()),
            Token::Name if text == "EOF" => Expr::atom(Atom::End, self.cursor.bump()),
            Token::Name => {
                self.cursor.bump();
                if !self.is_in_lexer && !is_token_name(text) {
                    self.cursor.drop_code("[")?;
                }
                plain::reference(text, first)
            }
            Token::String if self.cursor.next_text() != ".." => {
                characters::literal(&characters::code_points(text, first)?, self.any_case, self.cursor.bump())
            }
            _ if text != "[" && self.cursor.peek() != Token::String => return Err(self.cursor.unexpected("an item")),
            _ if !self.is_in_lexer => {
                let error = Diagnostic::error(first, "a set or a range of characters can stand only in a lexer rule");
                return Err(error.hint("give it a rule whose name starts with a capital letter"));
            }
            _ => {
                let mut set = Set::default();
                self.add_to_set(&mut set)?;
                set.into_expr(false, self.cursor.span_from(first))
            }
        };
        self.options()?;
        Ok(expr)
    }

    /// `'(' (options? ('@' NAME action)* ':')? alternatives ')'`
    fn block(&mut self, depth: usize) -> Read<Expr> {
        let first = self.cursor.bump();
        if depth == limits::NESTING {
            return Err(plain::too_deep(first));
        }
        file::rule_prequel(self.cursor)?;
        self.cursor.eat(":");
        let alts = self.alternatives(depth + 1)?;
        self.cursor.expect(")").map_err(|error| error.note(first, "the bracket opens here"))?;
        Ok(Expr::new(ExprKind::Group(alts), self.cursor.span_from(first)))
    }

    /// `'~' (member | '(' '|'.member+ ')')`: any other character or, in a parser rule, any other token.
    fn negation(&mut self) -> Read<Expr> {
        let first = self.cursor.bump();
        let (has_brackets, mut set, mut tokens) = (self.cursor.eat("("), Set::default(), Vec::new());
        loop {
            let (text, span) = (self.cursor.text(), self.cursor.span());
            match self.cursor.peek() {
                _ if self.is_in_lexer => self.add_to_set(&mut set)?,
                Token::Name if !is_token_name(text) => return Err(no_set_member(span, "a parser rule")),
                Token::Name | Token::String => tokens.push(Alt::of([self.atom(0)?], span)),
                _ => return Err(self.cursor.unexpected("a token")),
            }
            if !has_brackets || !self.cursor.eat("|") {
                break;
            }
        }
        if has_brackets {
            self.cursor.expect(")")?;
        }
        let span = self.cursor.span_from(first);
        if self.is_in_lexer {
            return Ok(set.into_expr(true, span));
        }
        let excluded = Box::new(Expr::new(ExprKind::Group(tokens), span));
        let items =
            [Expr::new(ExprKind::Lookahead { item: excluded, positive: false }, span), Expr::atom(Atom::Any, span)];
        Ok(Expr::new(ExprKind::Group(vec![Alt::of(items, span)]), span))
    }

    /// `SET | character ('..' character)?`
    fn add_to_set(&mut self, set: &mut Set) -> Read<()> {
        if self.cursor.text() == "[" {
            let (inside, span) = self.cursor.character_set()?;
            return set.add_members(inside, span, self.any_case);
        }
        let (span, first) = (self.cursor.span(), self.character()?);
        let last = if self.cursor.eat("..") { self.character()? } else { first };
        set.add_range((first, last), self.cursor.span_from(span), self.any_case)
    }

    fn character(&mut self) -> Read<u32> {
        let (text, span) = (self.cursor.text(), self.cursor.span());
        match self.cursor.peek() {
            Token::String => self.cursor.bump(),
            Token::Name => return Err(no_set_member(span, "a rule")),
            _ => return Err(self.cursor.unexpected("a character in quotes, or a set")),
        };
        match characters::code_points(text, span)?[..] {
            [only] => Ok(only),
            _ => Err(no_set_member(span, "a string that is not one character")),
        }
    }
}

fn no_set_member(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} cannot stand in a range or after `~`")).hint("write out its members")
}

/// ANTLR wants a name on every alternative of a rule, or on none.
pub(super) fn unnamed_among_named(alts: &[Alt]) -> Option<Diagnostic> {
    let named: &Name = alts.iter().find_map(|alt| alt.name.as_ref())?;
    let error = Diagnostic::error(alts.iter().find(|alt| alt.name.is_none())?.span, "this alternative has no name");
    Some(error.hint("end all of a rule's alternatives with `# Name`, or none").note(named.span, "this one has"))
}
