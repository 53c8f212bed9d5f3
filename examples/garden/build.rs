//! Generates the API by the settings in `Cargo.toml`.

fn main() -> specus_cli::Result<()> {
    specus_cli::build()
}
