//! `--watch`.

use super::{Served, saying};
use crate::support::{Folder, HEAD};

fn item(word: &str) -> String {
    format!(
        "get: {{responses: {{'200': {{description: It, content: {{text/plain: {{example: {word}}}}}}}}}}}"
    )
}

#[test]
fn an_edit_of_any_file_is_served_and_a_broken_one_leaves_the_last_good_version() {
    let root = format!("{HEAD}paths: {{/word: {{$ref: parts/word.yaml}}}}");
    let folder = Folder::with(&[("api.yaml", &root), ("parts/word.yaml", &item("first"))]);
    let mut served = Served::start(&folder, "api.yaml --watch");
    assert_eq!(served.get("/word").1, "first");

    folder.write("parts/word.yaml", item("the-second"));
    assert_eq!(served.complaint("Reloaded"), "Reloaded api.yaml: 1 operation\n");
    assert_eq!(served.get("/word").1, "the-second");

    folder.write("parts/word.yaml", "get: [");
    let complaint = served.complaint("Failed");
    assert!(complaint.contains("word.yaml:") && complaint.contains("last good version"), "{complaint}");
    assert_eq!(served.get("/word").1, "the-second");

    folder.write("api.yaml", saying("third"));
    served.complaint("Reloaded");
    assert_eq!(served.get("/word").1, "third");
}

#[test]
fn a_missing_file_is_read_once_it_is_there() {
    let folder = Folder::with(&[("api.yaml", &saying("first"))]);
    let mut served = Served::start(&folder, "api.yaml --watch");
    folder.write("api.yaml", format!("{HEAD}paths: {{/word: {{$ref: word.yaml}}}}"));
    served.complaint("Failed");
    folder.write("word.yaml", item("second"));
    served.complaint("Reloaded");
    assert_eq!(served.get("/word").1, "second");
}
