fn main() -> specus_cli::Result<()> {
    specus_cli::build()
}
