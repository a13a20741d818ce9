//! The commands after the `->` of a lexer rule.

use super::cursor::{Cursor, Token};
use super::Read;
use crate::diagnostic::Diagnostic;
use crate::grammar::lexing::{Lexing, ModeCommand, Outcome, DEFAULT_MODE};
use crate::grammar::Name;

/// `','.(NAME ('(' (NAME | NUMBER) ')')?)+`. Of `skip`, `more` and `type`, the last one counts.
pub(super) fn read(cursor: &mut Cursor<'_>, lexing: &mut Lexing) -> Read<()> {
    let mut channel = None;
    loop {
        let command = cursor.name("a command, such as `skip`")?;
        // ANTLR takes a capital letter too.
        match &command.text.to_lowercase()[..] {
            "skip" => lexing.outcome = Outcome::Skipped,
            "more" => lexing.outcome = Outcome::More,
            "type" => lexing.outcome = Outcome::OtherToken(named(argument(cursor)?, "token")?),
            "channel" => {
                channel = Some(argument(cursor)?).filter(|it| !["0", "DEFAULT_TOKEN_CHANNEL"].contains(&&it.text[..]))
            }
            "mode" => lexing.mode_commands.push(ModeCommand::Set(mode(cursor)?)),
            "pushmode" => lexing.mode_commands.push(ModeCommand::Push(mode(cursor)?)),
            "popmode" => lexing.mode_commands.push(ModeCommand::Pop),
            _ => {
                let other = &command.text;
                let hint = "the commands are skip, channel, type, more, mode, pushMode and popMode";
                return Err(
                    Diagnostic::error(command.span, format!("the command `{other}` is not supported")).hint(hint)
                );
            }
        }
        if !cursor.eat(",") {
            break;
        }
    }
    match (channel, &lexing.outcome) {
        (None, _) | (_, Outcome::Skipped) => {}
        (Some(channel), Outcome::More) => {
            let error = Diagnostic::error(channel.span, "`channel` together with `more` is not supported");
            return Err(error.hint("give the channel to the rule that ends the token"));
        }
        (Some(_), _) => lexing.outcome = Outcome::Comment,
    }
    Ok(())
}

fn argument(cursor: &mut Cursor<'_>) -> Read<Name> {
    cursor.expect("(")?;
    let argument = match cursor.peek() {
        Token::Number => Name { text: cursor.text().to_string(), span: cursor.bump() },
        _ => cursor.name("a name")?,
    };
    cursor.expect(")")?;
    Ok(argument)
}

fn mode(cursor: &mut Cursor<'_>) -> Read<Name> {
    let mode = argument(cursor)?;
    named(if mode.text == "0" { Name { text: DEFAULT_MODE.into(), ..mode } } else { mode }, "mode")
}

fn named(argument: Name, what: &str) -> Read<Name> {
    if argument.text.starts_with(|c: char| c.is_ascii_digit()) {
        let error = Diagnostic::error(argument.span, format!("a {what} by its number is not supported"));
        return Err(error.hint(format!("write the {what}'s name")));
    }
    Ok(argument)
}
