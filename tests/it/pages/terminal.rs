//! Help, completions and colour.

use super::{with_grammar, SUMS};
use crate::support::{run, Sandbox};

/// Help, a usage error, a log and a parse error.
const COLOURFUL: [&str; 4] = ["--help", "trace --no-such-option", "trace g.gram good.txt", "parse g.gram bad.txt"];

fn sandbox() -> Sandbox {
    let sandbox = with_grammar(SUMS);
    sandbox.write("good.txt", "1").write("bad.txt", "+");
    sandbox
}

#[test]
fn the_help_of_every_command_has_an_example_of_it() {
    let sandbox = Sandbox::new();
    assert!(sandbox.pegen(&["--help"]).success().contains("Examples:\n  pegen-rs "));
    for command in ["lint", "parse", "trace", "diagram", "completions"] {
        let help = sandbox.pegen(&[command, "--help"]).success();
        assert!(help.split_once("Example").unwrap().1.contains(&format!("pegen-rs {command} ")), "{help}");
    }
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Sandbox::new().pegen(&["completions", shell]).success();
        assert!(["trace", "diagram", "max-steps", "skip-actions"].iter().all(|word| script.contains(word)), "{shell}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_an_option() {
    let sandbox = Sandbox::new();
    sandbox.write("script", sandbox.pegen(&["completions", "bash"]).success());
    let ask = "source ./script; COMP_WORDS=(pegen-rs trace --ht); COMP_CWORD=2; \
               $(complete -p pegen-rs | grep -o '_pegen[^ ]*') pegen-rs --ht trace; echo \"${COMPREPLY[@]}\"";
    assert_eq!(run(sandbox.command("bash").args(["-c", ask]), "").success(), "--html\n");
}

#[test]
fn a_pipe_gets_no_colour() {
    let sandbox = sandbox();
    for arguments in COLOURFUL {
        let output = run(sandbox.pegen_command().args(arguments.split(' ')).env("CLICOLOR_FORCE", "1"), "");
        let text = output.stdout + &output.stderr;
        assert!(!text.is_empty() && !text.contains('\u{1b}'), "{text}");
    }
}

/// util-linux's `script` gives the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_it_is_unwanted() {
    let colour_code = regex::Regex::new("\u{1b}\\[[0-9;]*m").unwrap();
    let sandbox = sandbox();
    for arguments in COLOURFUL {
        let shown = |no_color: &str, terminal: &str| {
            let mut script = sandbox.command("script");
            script.args(["--quiet", "--command", &format!("\"$PEGEN\" {arguments}"), "/dev/null"]);
            script.envs([("PEGEN", env!("CARGO_BIN_EXE_pegen-rs")), ("NO_COLOR", no_color), ("TERM", terminal)]);
            run(script.env("SHELL", "/bin/sh"), "").stdout
        };
        let coloured = shown("", "xterm");
        assert!(coloured.contains('\u{1b}'), "{coloured}");
        let plain = colour_code.replace_all(&coloured, "");
        assert_eq!(shown("1", "xterm"), plain);
        assert_eq!(shown("", "dumb"), plain);
    }
}
