//! A folder to work in, and ways to run things there.

mod batch;
mod drip;
mod parallel;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use batch::Batch;
pub use drip::Drip;
pub use parallel::in_parallel;

/// Makes a parser panic if its fast plan rejects a valid input, which would otherwise only be slow.
pub const NO_SECOND_CHANCE: &str = "--without=second-chance";

/// Whether to compile also the parsers that only repeat the features of others, as `.ci/run` does.
pub fn compiles_all() -> bool {
    std::env::var_os("COMPILE_ALL").is_some_and(|value| !value.is_empty() && value != "0")
}

pub fn project_file(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[derive(Debug, PartialEq)]
pub struct Output {
    /// `None` if a signal ended the process.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// The standard error of a run that must end with `code`.
    #[track_caller]
    pub fn failure(self, code: i32) -> String {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}

pub fn run(command: &mut Command, stdin: impl AsRef<[u8]>) -> Output {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut pipe, bytes) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
    // The child may exit without reading.
    let writer = std::thread::spawn(move || drop(pipe.write_all(&bytes)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// A temporary folder, which is the working directory of what runs in it.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    pub fn pegen_command(&self) -> Command {
        self.command(env!("CARGO_BIN_EXE_pegen-rs"))
    }

    pub fn cargo(&self) -> Command {
        let mut command = self.command(env!("CARGO"));
        // The target folder outlives the sandbox, so that pegen-rs and its dependencies are built once.
        command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("docs"));
        // A newer compiler's warnings are no part of what a page promises.
        command.env("RUSTFLAGS", "--cap-lints=allow");
        command.envs([
            ("CARGO_NET_OFFLINE", "true"),
            ("CARGO_PROFILE_DEV_DEBUG", "false"),
            ("CARGO_TERM_COLOR", "never"),
        ]);
        command
    }

    pub fn pegen(&self, arguments: &[&str]) -> Output {
        run(self.pegen_command().args(arguments), "")
    }

    /// Compiles `file` without optimizations, with warnings as errors, to the program `program`.
    pub fn rustc(&self, file: &str, edition: &str) -> Output {
        run(&mut self.rustc_command(file, edition), "")
    }

    /// Like `rustc`, for a large program that must compile. It cannot unwind, which saves a fifth of the work.
    #[track_caller]
    pub fn compile_quickly(&self, file: &str) {
        run(self.rustc_command(file, "2021").args(["-Cpanic=abort", "-Ccodegen-units=1"]), "").success();
    }

    fn rustc_command(&self, file: &str, edition: &str) -> Command {
        let program = format!("program{}", std::env::consts::EXE_SUFFIX);
        let mut command = self.command("rustc");
        command.args(["--edition", edition, "-D", "warnings", "-F", "unsafe_code", file, "-o", &program]);
        command
    }

    /// Runs what `rustc` compiled last.
    pub fn program(&self) -> Command {
        self.command(self.path("program"))
    }
}
