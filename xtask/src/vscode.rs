//! Packages both extensions as their users do, and tries them in code-server. The checks are in `xtask/vscode/`.

use std::fs;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{ensure, Context, Result};
use serde_json::json;

use crate::project::{self, debug_binary, root, scratch};
use crate::{chromium, conda, npm};

const CODE_SERVER: &str = "code-server=4.114.0";
const TOOLS: [&str; 2] = ["@vscode/vsce@3.9.2", "playwright-core@1.66.1"];
const PATIENCE: Duration = Duration::from_secs(60);
const FAULTY_GRAMMAR: &str = "# A comment.\nstart: 'go' nothing\n";

/// Package both extensions, install them into code-server, and use them in headless Chromium
#[derive(clap::Args)]
pub struct Arguments {
    /// Also make the manual's picture of the editor
    #[arg(long)]
    picture: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (binary, tools) = (debug_binary()?, npm::install("vscode", &TOOLS)?);
    let (fixtures, folder) = (root().join("xtask/vscode"), tempfile::tempdir()?);
    let editor = Editor { prefix: code_server()?, home: folder.path() };
    let grammar = fixtures.join("shapes.gram").display().to_string();
    for (name, options) in [("gram", &[][..]), ("shapes", &["--grammar", &grammar, "--extension", "shapes"])] {
        let extension = folder.path().join(name);
        project::read(Command::new(&binary).args(["vscode", "-o"]).arg(&extension).args(options))?;
        project::read(editor.command().arg("--install-extension").arg(package(&extension, &tools)?))?;
    }
    let workspace = folder.path().join("garden");
    fs::create_dir(&workspace)?;
    fs::copy(fixtures.join("garden.shapes"), workspace.join("garden.shapes"))?;
    fs::write(workspace.join("faulty.gram"), FAULTY_GRAMMAR)?;
    editor.write_settings(&binary)?;
    let server = editor.serve(&workspace)?;
    let mut driver = Command::new("node");
    driver.arg(fixtures.join("drive.js")).env("NODE_PATH", tools.join("node_modules")).current_dir(&tools);
    driver.arg(format!("http://127.0.0.1:{}", server.port)).args([chromium::path()?, binary]);
    driver.args(arguments.picture.then(|| root().join("docs/images/editor.png")));
    project::run(&mut driver).with_context(|| format!("{} shows the last state", tools.join("failure.png").display()))
}

/// The folder that it is installed in, with its own Node.js.
fn code_server() -> Result<PathBuf> {
    let prefix = scratch("conda")?.join("code-server");
    if !prefix.join("bin/code-server").exists() {
        conda::install(CODE_SERVER, &prefix)?;
    }
    Ok(prefix)
}

fn package(extension: &Path, tools: &Path) -> Result<PathBuf> {
    project::read(Command::new("npm").args(["install", "--no-audit", "--no-fund"]).current_dir(extension))?;
    let (mut vsce, package) = (Command::new(tools.join("node_modules/.bin/vsce")), extension.join("extension.vsix"));
    vsce.args(["package", "--allow-missing-repository", "--skip-license", "-o"]).arg(&package);
    // It advises a bundler each time.
    let packed = vsce.current_dir(extension).stdin(Stdio::null()).output()?;
    ensure!(packed.status.success(), "vsce failed: {}", String::from_utf8_lossy(&packed.stderr));
    Ok(package)
}

struct Editor<'a> {
    prefix: PathBuf,
    home: &'a Path,
}

struct Server {
    process: Child,
    port: u16,
}

impl Editor<'_> {
    /// No `pegen-rs` is on its path, so that an extension must say so. Its own script would keep extensions for good.
    fn command(&self) -> Command {
        let mut command = Command::new(self.prefix.join("bin/node"));
        command.arg(self.prefix.join("share/code-server/out/node/entry.js"));
        command.env("PATH", "/usr/bin:/bin").env("EXTENSIONS_GALLERY", "{}");
        command.envs(["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"].map(|name| (name, self.home)));
        command.arg("--user-data-dir").arg(self.home.join("data")).stdin(Stdio::null());
        command
    }

    fn write_settings(&self, binary: &Path) -> Result<()> {
        let settings = json!({
            "pegen-rs.command": binary,
            "workbench.editor.useModal": "off",
            "workbench.colorTheme": "Default Light Modern",
            "workbench.startupEditor": "none",
            "workbench.secondarySideBar.defaultVisibility": "hidden",
            "chat.disableAIFeatures": true,
            "editor.minimap.enabled": false,
            "editor.wordBasedSuggestions": "off",
            "extensions.autoCheckUpdates": false,
            "telemetry.telemetryLevel": "off",
        });
        let folder = self.home.join("data/User");
        fs::create_dir_all(&folder)?;
        Ok(fs::write(folder.join("settings.json"), settings.to_string())?)
    }

    fn serve(&self, workspace: &Path) -> Result<Server> {
        let address = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?;
        let mut command = self.command();
        command.args(["--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"]);
        command.arg(format!("--bind-addr={address}")).arg(workspace).stdout(Stdio::null()).stderr(Stdio::null());
        let (server, start) = (Server { process: command.spawn()?, port: address.port() }, Instant::now());
        while TcpStream::connect(address).is_err() {
            ensure!(start.elapsed() < PATIENCE, "code-server does not listen");
            std::thread::sleep(Duration::from_millis(200));
        }
        Ok(server)
    }
}

impl Drop for Server {
    /// On SIGKILL its own processes would stay.
    fn drop(&mut self) {
        let asked = Command::new("sh").arg("-c").arg(format!("kill {}", self.process.id())).status();
        let _ = asked.and_then(|_| self.process.wait());
    }
}
