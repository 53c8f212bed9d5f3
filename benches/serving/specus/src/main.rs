//! The shop alone.

fn main() -> std::process::ExitCode {
    shop::run(specus::Router::new())
}
