//! Both language servers under a real client.

use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{ensure, Context, Result};
use wait_timeout::ChildExt;

use crate::project::{debug_binary, root};

const PATIENCE: Duration = Duration::from_secs(180);

/// Drive the language servers from headless Neovim, with the set-up that the manual gives
#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Result<()> {
    let (binary, folder) = (debug_binary()?, tempfile::tempdir()?);
    let page = std::fs::read_to_string(root().join("docs/editors.md"))?;
    let set_up = page.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next());
    std::fs::write(folder.path().join("init.lua"), set_up.context("docs/editors.md has no Lua")?)?;
    std::fs::write(folder.path().join("check.lua"), include_str!("../scripts/neovim.lua"))?;

    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let path = binary.parent().map(Into::into).into_iter().chain(std::env::split_paths(&inherited));
    let mut neovim = Command::new(std::env::var_os("NVIM_BINARY").unwrap_or("nvim".into()));
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile check.lua"]);
    neovim.current_dir(&folder).env("PATH", std::env::join_paths(path)?).stdin(Stdio::null());
    neovim.envs(
        ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"].map(|name| (name, folder.path())),
    );
    let mut child = neovim.spawn().context("cannot run Neovim: install it, or name it in NVIM_BINARY")?;
    let status = child.wait_timeout(PATIENCE)?;
    if status.is_none() {
        child.kill()?;
    }
    ensure!(status.is_some_and(|status| status.success()), "the check in Neovim failed");
    Ok(())
}
