//! Links, as someone follows them who reads the files in the repository.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{BrokenLink, Event, Options, Parser, Tag, TagEnd};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// The files with this extension in a folder and below it, less those that are built or hidden.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let (name, path) = entry.map(|entry| (entry.file_name(), entry.path())).unwrap();
        let is_ours = name != "target" && name != "node_modules" && !name.to_string_lossy().starts_with('.');
        if is_ours && path.is_dir() {
            found.extend(files(&path, extension));
        } else if is_ours && path.extension().is_some_and(|it| it == extension) {
            found.push(path);
        }
    }
    found
}

/// Where the links of a page lead. One without a destination, such as rustdoc's [`Router`], leads to its text.
fn links(markdown: &str) -> Vec<String> {
    let undefined = |link: BrokenLink<'_>| Some((link.reference.to_string().into(), "".into()));
    let events = Parser::new_with_broken_link_callback(markdown, Options::ENABLE_TABLES, Some(undefined));
    let destinations = events.filter_map(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(dest_url.to_string()),
        _ => None,
    });
    destinations.filter(|link| !link.starts_with("http://") && !link.starts_with("https://")).collect()
}

/// The anchors that GitHub gives to the headings of a page.
fn anchors(markdown: &str) -> Vec<String> {
    let (mut anchors, mut heading) = (Vec::new(), None::<String>);
    for event in Parser::new(markdown) {
        match (event, &mut heading) {
            (Event::Start(Tag::Heading { .. }), _) => heading = Some(String::new()),
            (Event::Text(text) | Event::Code(text), Some(heading)) => {
                let kept = |character: &char| character.is_alphanumeric() || "-_".contains(*character);
                heading.extend(text.to_lowercase().replace(' ', "-").chars().filter(kept));
            }
            (Event::End(TagEnd::Heading(_)), _) => anchors.extend(heading.take()),
            _ => {}
        }
    }
    anchors
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (path, anchor) = link.split_once('#').map_or((link, None), |(path, anchor)| (path, Some(anchor)));
    let target = if path.is_empty() { page.to_owned() } else { page.with_file_name(path) };
    match anchor {
        None => target.exists(),
        Some(anchor) => {
            fs::read_to_string(target).is_ok_and(|text| anchors(&text).iter().any(|it| it == anchor))
        }
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for page in files(&repository(), "md") {
        let links = links(&fs::read_to_string(&page).unwrap());
        let lost = links.into_iter().filter(|link| !leads_somewhere(&page, link));
        broken.extend(lost.map(|link| format!("{}: {link}", page.display())));
    }
    assert!(broken.is_empty(), "these links are broken:\n{}", broken.join("\n"));
}

#[test]
fn a_missing_file_or_heading_is_noticed() {
    let readme = repository().join("README.md");
    let links =
        links("[a](#licence), [b](#license), [c](docs/nothing.md), [`Router`], <https://example.com>");
    let verdicts = Vec::from_iter(links.iter().map(|link| leads_somewhere(&readme, link)));
    assert_eq!(verdicts, [true, false, false, false]);
}

#[test]
fn every_page_is_in_the_summary() {
    let (docs, summary) = (repository().join("docs"), repository().join("docs/SUMMARY.md"));
    let listed = Vec::from_iter(links(&fs::read_to_string(&summary).unwrap()).iter().map(|it| docs.join(it)));
    let mut unlisted = files(&docs, "md");
    unlisted.retain(|page| !listed.contains(page));
    assert_eq!(unlisted, [summary]);
}

#[test]
fn every_page_that_rustdoc_names_exists() {
    let (root, mut named) = (repository(), Vec::new());
    for source in ["cli/src", "runtime"].into_iter().flat_map(|folder| files(&root.join(folder), "rs")) {
        let text = fs::read_to_string(source).unwrap();
        let pages = text.split('`').filter(|code| code.starts_with("docs/") && code.ends_with(".md"));
        named.extend(pages.map(str::to_owned));
    }
    assert!(!named.is_empty());
    named.retain(|page| !root.join(page).is_file());
    assert_eq!(named, [""; 0]);
}
