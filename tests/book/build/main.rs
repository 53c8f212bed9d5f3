//! Turns the README and each page of the manual into a module of the test program. The crate's README has the
//! rules.

mod document;
mod page;
mod program;

use std::path::{Path, PathBuf};
use std::{env, fs};

use pulldown_cmark::{Event, Parser, Tag};

use crate::page::Page;

const REPOSITORY: &str = "../..";

/// The folder whose chapters build one crate together.
const TUTORIAL: &str = "docs/tutorial";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn read(path: &str) -> Result<String> {
    println!("cargo::rerun-if-changed={REPOSITORY}/{path}");
    Ok(fs::read_to_string(Path::new(REPOSITORY).join(path)).map_err(|error| format!("{path}: {error}"))?)
}

fn pages() -> Result<Vec<Page>> {
    let summary = read("docs/SUMMARY.md")?;
    let chapters = Parser::new(&summary).filter_map(|event| match event {
        Event::Start(Tag::Link { dest_url, .. }) => Some(format!("docs/{dest_url}")),
        _ => None,
    });
    let mut pages: Vec<Page> = Vec::new();
    for file in chapters.chain(["README.md".to_owned()]) {
        let path = if file.starts_with(TUTORIAL) { TUTORIAL } else { &file };
        let begun = pages.pop_if(|page| page.path == path);
        let mut page = begun.unwrap_or(Page { path: path.to_owned(), blocks: Vec::new() });
        page.add(&Path::new(&file).file_stem().unwrap_or_default().to_string_lossy(), &read(&file)?);
        pages.push(page);
    }
    pages.retain(|page| !page.blocks.is_empty());
    Ok(pages)
}

fn main() -> Result<()> {
    let arguments = Vec::from_iter(env::args().skip(1));
    if !arguments.is_empty() {
        return Ok(document::generate_here(&arguments)?);
    }

    let (out, mut modules) = (PathBuf::from(env::var("OUT_DIR")?), String::new());
    for page in pages()? {
        let folder = out.join(&page.path);
        // Settings that a page has lost must not go on counting.
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        let has_api = document::generate(&page, &folder)?;
        // An example need not be used, and its module is not the public one that it seems to be here.
        modules += "#[allow(dead_code, missing_docs, clippy::module_inception)]\n";
        modules += &program::assemble(&page, &folder, has_api)?;
    }
    Ok(fs::write(out.join("pages.rs"), modules)?)
}
