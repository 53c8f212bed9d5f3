//! The `specus` command.

fn main() -> std::process::ExitCode {
    specus_cli::commands::main()
}
