//! Nobody edits or regenerates what the release wrote.

use std::fs;
use std::path::PathBuf;

use sha2::{Digest, Sha256};

use crate::files;

#[test]
fn documents_and_modules_are_as_they_were_released() {
    let line = |file: &PathBuf| {
        let digest = Sha256::digest(fs::read(file).unwrap());
        let digest = String::from_iter(digest.iter().map(|byte| format!("{byte:02x}")));
        let name = file.strip_prefix("released").unwrap().to_str().unwrap();
        format!("{digest}  {}", name.replace('\\', "/"))
    };
    let found =
        Vec::from_iter(["released/documents", "released/generated"].map(files).concat().iter().map(line));
    let listed = Vec::from_iter(include_str!("SHA256SUMS").lines());
    for line in &found {
        assert!(listed.contains(&line.as_str()), "restore this file, as README.md explains: {line}");
    }
    assert_eq!(found.len(), listed.len(), "a file of SHA256SUMS is gone");
}
