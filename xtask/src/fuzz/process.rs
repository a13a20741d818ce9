//! Runs a process that may crash or hang.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::Result;
use wait_timeout::ChildExt;

const PATIENCE: Duration = Duration::from_secs(20);

pub struct Ended {
    pub is_success: bool,
    pub stdout: String,
    pub stderr: String,
}

/// The inner error describes a run that did not end with status 0, 1 or 2.
pub fn run(program: &Path, arguments: &[&str], folder: &Path) -> Result<Result<Ended, String>> {
    let (stdout, stderr) = (folder.join("stdout"), folder.join("stderr"));
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder).env("RUST_BACKTRACE", "0").stdin(Stdio::null());
    let mut child = command.stdout(File::create(&stdout)?).stderr(File::create(&stderr)?).spawn()?;
    let Some(status) = child.wait_timeout(PATIENCE)? else {
        child.kill()?;
        child.wait()?;
        return Ok(Err(format!("{arguments:?} hangs")));
    };
    let (stdout, stderr) = (fs::read_to_string(stdout)?, fs::read_to_string(stderr)?);
    Ok(match status.code() {
        Some(0..=2) => Ok(Ended { is_success: status.success(), stdout, stderr }),
        _ => Err(format!(
            "{arguments:?} ends with {status}: {}",
            stderr.lines().rev().take(3).collect::<Vec<_>>().join(" ")
        )),
    })
}
