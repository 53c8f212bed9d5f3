fn main() -> specus_cli::Result<()> {
    let generator = specus_cli::Generator::new("../serving/shop.yaml").overlay("fetching.yaml");
    generator.client(true).server(false).generate()
}
