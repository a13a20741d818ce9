//! What one `.g4` file says: its heading, its options and its rules.

use super::cursor::{of_antlr_3, Cursor, Token};
use super::elements::{unnamed_among_named, Elements};
use super::{commands, is_token_name, Read};
use crate::diagnostic::Diagnostic;
use crate::grammar::lexing::{Lexing, DEFAULT_MODE};
use crate::grammar::{Alt, Name, Rule};
use crate::limits;
use crate::source::{SourceFile, Span};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Sort {
    Lexer,
    Parser,
    #[default]
    Combined,
}

#[derive(Default)]
pub(super) struct File {
    pub(super) sort: Sort,
    pub(super) name: Name,
    /// `tokenVocab`.
    pub(super) vocabulary: Option<Name>,
    pub(super) any_case: bool,
    pub(super) imports: Vec<Name>,
    /// What `tokens { }` lists.
    pub(super) declared: Vec<Name>,
    pub(super) rules: Vec<Rule>,
    /// The first piece of code in a target language.
    pub(super) host_code: Option<Span>,
}

/// A faulty rule is reported and skipped. An imported file has the `inherited_case` of the one that imports it.
pub(super) fn read(source: &SourceFile, inherited_case: Option<bool>, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut reader =
        Reader { cursor: Cursor::new(source), file: File::default(), mode: DEFAULT_MODE.into(), inherited_case };
    reader.file.any_case = inherited_case == Some(true);
    if let Err(fault) = reader.heading() {
        diagnostics.push(fault);
        return reader.file;
    }
    let mut faults = 0;
    while reader.cursor.peek() != Token::End && faults <= limits::DIAGNOSTICS {
        if let Err(fault) = reader.definition() {
            faults += 1;
            diagnostics.push(fault);
            reader.cursor.skip_rule();
        }
    }
    File { host_code: reader.cursor.host_code, ..reader.file }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    file: File,
    mode: String,
    inherited_case: Option<bool>,
}

impl Reader<'_> {
    /// `('lexer' | 'parser')? 'grammar' NAME ';'`
    fn heading(&mut self) -> Read<()> {
        let cursor = &mut self.cursor;
        if cursor.text() == "tree" {
            return Err(of_antlr_3(cursor.span(), "a tree grammar"));
        } else if cursor.eat("lexer") {
            self.file.sort = Sort::Lexer;
        } else if cursor.eat("parser") {
            self.file.sort = Sort::Parser;
        }
        cursor.expect("grammar").map_err(|error| error.hint("a .g4 file starts like `grammar Name;`"))?;
        self.file.name = cursor.name("the grammar's name")?;
        cursor.expect(";")
    }

    fn definition(&mut self) -> Read<()> {
        let cursor = &mut self.cursor;
        match (cursor.text(), cursor.next_text()) {
            ("options", "{") => options(cursor)?.into_iter().for_each(|(name, value)| self.set_option(&name, value)),
            ("tokens", "{") => self.file.declared.extend(names_in_braces(cursor)?),
            ("channels", "{") => drop(names_in_braces(cursor)?),
            ("@", _) => named_action(cursor)?,
            (_, ":") => self.rule()?,
            ("import", _) => self.imports()?,
            ("mode", _) => {
                cursor.bump();
                self.mode = cursor.name("the mode's name")?.text;
                cursor.expect(";")?;
            }
            _ => self.rule()?,
        }
        Ok(())
    }

    /// The others only shape ANTLR's own output.
    fn set_option(&mut self, name: &Name, value: Name) {
        match &name.text[..] {
            "tokenVocab" => self.file.vocabulary = Some(value),
            "caseInsensitive" => self.file.any_case = self.inherited_case.unwrap_or(value.text == "true"),
            "superClass" => drop(self.cursor.host_code.get_or_insert(name.span.to(value.span))),
            _ => {}
        }
    }

    /// `'import' ','.(NAME ('=' NAME)?)+ ';'`
    fn imports(&mut self) -> Read<()> {
        let cursor = &mut self.cursor;
        cursor.bump();
        loop {
            let name = cursor.name("the name of a grammar")?;
            self.file.imports.push(if cursor.eat("=") { cursor.name("the name of a grammar")? } else { name });
            if !cursor.eat(",") {
                return cursor.expect(";");
            }
        }
    }

    /// `'fragment'? NAME signature prequel ':' alternatives ('->' commands)? ';' handlers`
    fn rule(&mut self) -> Read<()> {
        let (comment, is_fragment) = (self.cursor.comment_above(), self.cursor.eat("fragment"));
        let name = self.cursor.name("the name of a rule")?;
        let is_token_rule = is_token_name(&name.text);
        let lexing = Lexing { is_fragment, ..Lexing::in_mode((!is_fragment).then_some(&self.mode)) };
        let lexing = is_token_rule.then(|| Box::new(lexing));
        let mut rule = Rule { name, comment, is_token_rule, lexing, has_unseen_use: true, ..Rule::default() };
        let read = self.body(&mut rule);
        // Even a faulty rule is defined, so that its uses draw no further errors.
        self.file.rules.push(rule);
        read
    }

    fn body(&mut self, rule: &mut Rule) -> Read<()> {
        let cursor = &mut self.cursor;
        signature(cursor)?;
        let own_case = rule_prequel(cursor)?;
        cursor.expect(":")?;
        let any_case = own_case.unwrap_or(self.file.any_case);
        let alts = Elements { cursor, is_in_lexer: rule.is_token_rule, any_case }.alternatives(0)?;
        let arrow = cursor.span();
        if cursor.eat("->") {
            let lexing = rule.lexing.as_mut().ok_or_else(|| of_antlr_3(arrow, "a rewrite of the tree"))?;
            commands::read(cursor, lexing)?;
            if alts.len() > 1 || cursor.text() == "|" {
                let error = Diagnostic::error(arrow, "a rule with commands can have only one alternative");
                return Err(error.hint("put the alternatives in brackets, or give each a rule"));
            }
        }
        if cursor.text() != ";" {
            return Err(cursor.unexpected("an item, '|' or ';'"));
        }
        unnamed_among_named(&alts).map_or(Ok(()), Err)?;
        cursor.bump();
        let starts_with_itself = |alt: &Alt| alt.items[0].expr.name() == Some(&rule.name.text);
        rule.has_precedence_by_order = !rule.is_token_rule && alts.iter().any(starts_with_itself);
        let has_levels = rule.has_precedence_by_order;
        rule.alts = alts.into_iter().map(|alt| Alt { marker: alt.marker.filter(|_| has_levels), ..alt }).collect();
        while matches!((cursor.text(), cursor.next_text()), ("catch", "[") | ("finally", "{")) {
            cursor.bump();
            cursor.drop_code("[")?;
            cursor.drop_code("{")?;
        }
        Ok(())
    }
}

/// `arguments? ('returns' arguments)? ('throws' ','.NAME+)? ('locals' arguments)?`
fn signature(cursor: &mut Cursor<'_>) -> Read<()> {
    cursor.drop_code("[")?;
    loop {
        if cursor.eat("returns") || cursor.eat("locals") {
            cursor.drop_code("[")?;
        } else if cursor.eat("throws") || cursor.eat(",") {
            option_value(cursor)?;
        } else {
            return Ok(());
        }
    }
}

/// `(options | named_action)*`. Gives `caseInsensitive`.
pub(super) fn rule_prequel(cursor: &mut Cursor<'_>) -> Read<Option<bool>> {
    let mut any_case = None;
    loop {
        match (cursor.text(), cursor.next_text()) {
            ("@", _) => named_action(cursor)?,
            ("options", "{") => {
                let option = options(cursor)?.into_iter().find(|(name, _)| name.text == "caseInsensitive");
                any_case = option.map(|(_, value)| value.text == "true").or(any_case);
            }
            _ => return Ok(any_case),
        }
    }
}

/// `'options' '{' (NAME '=' value ';')* '}'`
fn options(cursor: &mut Cursor<'_>) -> Read<Vec<(Name, Name)>> {
    let mut options = Vec::new();
    cursor.bump();
    cursor.bump();
    while !cursor.eat("}") {
        let name = cursor.name("an option or '}'")?;
        cursor.expect("=")?;
        options.push((name, option_value(cursor)?));
        cursor.expect(";")?;
    }
    Ok(options)
}

/// `'.'.NAME+ | STRING | NUMBER | action`
pub(super) fn option_value(cursor: &mut Cursor<'_>) -> Read<Name> {
    let (first, text) = (cursor.span(), cursor.text());
    if cursor.drop_code("{")? {
        return Ok(Name { text: String::new(), span: first });
    } else if matches!(cursor.peek(), Token::String | Token::Number) {
        return Ok(Name { text: text.trim_matches('\'').to_string(), span: cursor.bump() });
    }
    let mut last = cursor.name("a value")?;
    while cursor.eat(".") {
        last = cursor.name("a name")?;
    }
    Ok(last)
}

/// `NAME '{' ','.NAME* ','? '}'`
fn names_in_braces(cursor: &mut Cursor<'_>) -> Read<Vec<Name>> {
    let mut names = Vec::new();
    cursor.bump();
    cursor.bump();
    while !cursor.eat("}") {
        names.push(cursor.name("a name or '}'")?);
        if matches!(cursor.text(), "=" | ";") {
            return Err(of_antlr_3(cursor.span(), "this form of `tokens`").hint("list names, with commas between them"));
        }
        cursor.eat(",");
    }
    Ok(names)
}

/// `'@' NAME ('::' NAME)? action`
fn named_action(cursor: &mut Cursor<'_>) -> Read<()> {
    cursor.bump();
    cursor.name("the name of an action")?;
    if cursor.eat("::") {
        cursor.name("the name of an action")?;
    }
    cursor.drop_code("{")?.then_some(()).ok_or_else(|| cursor.unexpected("'{'"))
}
