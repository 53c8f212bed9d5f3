//! The `specus` command, for the tests that replay the manual's terminal sessions.

fn main() -> std::process::ExitCode {
    specus_cli::commands::main()
}
