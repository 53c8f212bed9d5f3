//! Generates the API, with the overlay that says how its schemas are stored.

fn main() -> specus_cli::Result<()> {
    specus_cli::build()
}
