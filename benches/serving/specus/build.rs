fn main() -> specus_cli::Result<()> {
    specus_cli::generate("../shop.yaml")?;
    specus_cli::Generator::new("../guarded.yaml").name("guarded").edition(2).generate()
}
