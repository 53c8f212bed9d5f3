fn main() -> specus_cli::Result<()> {
    specus_cli::Generator::new("chat.yaml").name("chat").edition(2).generate()?;
    specus_cli::Generator::new("issues.yaml").name("issues").edition(2).generate()
}
