//! Generates the code of a page's document, with the settings that the page shows.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use specus_cli::Generator;

use crate::page::Page;
use crate::{Result, read};

/// What a page that shows only schemas leaves out.
const HEAD: &str = "openapi: 3.1.0\ninfo: {title: Example, version: '1'}\ncomponents:\n  schemas:\n";

/// Writes `api.rs` into the folder, if the page has a document and code that could use it.
pub fn generate(page: &Page, folder: &Path) -> Result<bool> {
    let has_code = page.blocks_in("rust").next().is_some();
    let Some(document) = document_of(page)?.filter(|_| has_code) else { return Ok(false) };
    for block in page.blocks_in("yaml").chain(page.blocks_in("toml")) {
        if let Some(file) = block.file().filter(|file| !file.contains('/')) {
            fs::write(folder.join(file), page.relocated(&block.text))?;
        }
    }
    fs::write(folder.join("openapi.yaml"), page.relocated(&document))?;

    // The generator finds a manifest through the environment, which only a new process can be given safely.
    let mut child = Command::new(env::current_exe()?);
    child.current_dir(folder).env("CARGO_MANIFEST_DIR", folder).env("OUT_DIR", folder);
    match child.arg("generate").args(page.arguments_of_new()).status()?.success() {
        true => Ok(true),
        false => Err(format!("the document of {} has a fault", page.path).into()),
    }
}

/// The job of that process.
pub fn generate_here(flags: &[String]) -> specus_cli::Result<()> {
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    let generator = Generator::new("openapi.yaml").edition(2).strict(true);
    generator.client(has("--client")).mock(has("--mock")).server(!has("--no-server")).run().map(drop)
}

fn document_of(page: &Page) -> Result<Option<String>> {
    if let Some(block) = page.blocks_in("yaml").find(|block| block.file() == Some("openapi.yaml")) {
        return Ok(Some(block.text.clone()));
    }
    let schemas = page.blocks_in("yaml").filter(|block| block.role == "schemas");
    let lines = Vec::from_iter(schemas.flat_map(|block| block.text.lines()));
    if !lines.is_empty() {
        return Ok(Some(format!("{HEAD}    {}\n", lines.join("\n    "))));
    }
    page.arguments_of_new().into_iter().find(|word| word.starts_with("specs/")).map(read).transpose()
}
