//! The `pegen-rs` command.

fn main() -> std::process::ExitCode {
    pegen_rs::cli::main()
}
