//! Runs the command lines of the docs without a shell. It knows quotes, `|` and `#`, and refuses the rest.

use std::process::Command;

use crate::support::{run, Sandbox};

/// Gives the last command's standard output, and then every command's standard error.
pub fn run_line(sandbox: &Sandbox, line: &str) -> Result<String, String> {
    let (mut piped, mut errors) = (String::new(), String::new());
    for words in pipeline(line)? {
        piped = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["echo", ref texts @ ..] => texts.join(" ") + "\n",
            ["printf", text] => text.replace("\\n", "\n").replace("\\t", "\t"),
            ["cat", file] => std::fs::read_to_string(sandbox.path(file)).map_err(|fault| format!("{file}: {fault}"))?,
            [program, ref arguments @ ..] => {
                let output = run(command(sandbox, program)?.args(arguments), &piped);
                output.code.ok_or(format!("`{line}` crashed: {}", output.stderr))?;
                errors += &output.stderr;
                output.stdout
            }
            [] => return Err(format!("`{line}` lacks a command")),
        };
    }
    Ok(piped + &errors)
}

fn command(sandbox: &Sandbox, program: &str) -> Result<Command, String> {
    let built = sandbox.path(&format!("{program}{}", std::env::consts::EXE_SUFFIX));
    match program {
        "pegen-rs" => Ok(sandbox.pegen_command()),
        "rustc" => Ok(sandbox.command("rustc")),
        "cargo" => Ok(sandbox.cargo()),
        _ if program.starts_with("./") && built.is_file() => Ok(sandbox.command(built)),
        _ => Err(format!("there is no program `{program}` for the docs to run")),
    }
}

/// The words of each command.
fn pipeline(line: &str) -> Result<Vec<Vec<String>>, String> {
    let (mut commands, mut words) = (Vec::new(), Vec::new());
    let mut word: Option<String> = None;
    let mut quote = None;
    for c in line.chars() {
        match (quote, c) {
            (Some(open), _) if c == open => quote = None,
            (None, '\'' | '"') => (quote, word) = (Some(c), word.or(Some(String::new()))),
            (None, ' ') => words.extend(word.take()),
            (None, '#') if word.is_none() => break,
            (None, '|') if word.is_none() => commands.push(std::mem::take(&mut words)),
            (None, '|' | '&' | ';' | '<' | '>' | '(' | ')' | '*' | '?' | '\\') | (None | Some('"'), '$' | '`') => {
                return Err(format!("`{line}` needs a shell for its `{c}`; put it in an `sh` block"));
            }
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    commands.push(words);
    quote.map_or(Ok(commands), |quote| Err(format!("`{line}` does not close its {quote}")))
}
