//! Headless Chromium on local files, and the pages to give it.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{bail, ensure, Context, Result};
use wait_timeout::ChildExt;

/// Without these, Chromium calls home at every start.
const QUIET_FLAGS: [&str; 7] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];
/// A page that opens a dialog or loops would otherwise hold the task for ever.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Clone, Copy)]
pub enum Scheme {
    Dark = 0,
    Light = 1,
}

/// A file in a browser window.
pub struct View<'a> {
    pub file: &'a Path,
    /// What follows `#` in the address.
    pub fragment: &'a str,
    pub scheme: Scheme,
    pub size: (u32, u32),
}

impl View<'_> {
    /// The document once its scripts and timers have run.
    pub fn document(&self) -> Result<String> {
        self.open(&["--virtual-time-budget=60000".into(), "--dump-dom".into()])
    }

    pub fn screenshot(&self, output: &Path) -> Result<()> {
        let mut flag = OsString::from("--screenshot=");
        flag.push(output);
        self.open(&["--hide-scrollbars".into(), flag]).map(drop)
    }

    fn open(&self, flags: &[OsString]) -> Result<String> {
        let folder = tempfile::tempdir()?;
        let (stdout, stderr) = (folder.path().join("stdout"), folder.path().join("stderr"));
        let mut command = Command::new(path()?);
        command.args(QUIET_FLAGS).args(flags).args(is_root(folder.path())?.then_some("--no-sandbox"));
        command.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
        command.arg(format!("--blink-settings=preferredColorScheme={}", self.scheme as u8));
        command.arg(format!("--window-size={},{}", self.size.0, self.size.1)).arg(self.address());
        command.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
        let mut browser = command.spawn().context("cannot run Chromium")?;
        let Some(status) = browser.wait_timeout(PATIENCE)? else {
            browser.kill()?;
            bail!("Chromium did not finish with {}", self.file.display());
        };
        ensure!(status.success(), "Chromium failed:\n{}", String::from_utf8_lossy(&fs::read(stderr)?));
        Ok(fs::read_to_string(stdout)?)
    }

    fn address(&self) -> String {
        let path = self.file.display().to_string().replace('%', "%25").replace('#', "%23").replace('?', "%3F");
        format!("file://{path}#{}", self.fragment)
    }
}

/// Chromium will not start as root with its sandbox on. A new folder is owned by whoever runs this.
#[cfg(unix)]
fn is_root(new_folder: &Path) -> Result<bool> {
    Ok(std::os::unix::fs::MetadataExt::uid(&new_folder.metadata()?) == 0)
}

#[cfg(not(unix))]
fn is_root(_: &Path) -> Result<bool> {
    Ok(false)
}

pub fn path() -> Result<PathBuf> {
    let name = std::env::var_os("CHROMIUM").unwrap_or("chromium".into());
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let found =
        std::env::split_paths(&folders).chain([".".into()]).map(|folder| folder.join(&name)).find(|it| it.is_file());
    found.context("cannot find Chromium: put `chromium` on PATH, or set CHROMIUM")
}
