use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use specus::{FileController, Router, TestClient};

const MODIFIED: &str = "Sun, 09 Sep 2001 01:46:40 GMT";

/// A folder `public` to serve, beside a secret.
fn site(name: &str) -> (TestClient, PathBuf) {
    let root = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("files").join(name);
    let _ = fs::remove_dir_all(&root);
    for (path, text) in [
        ("secret.txt", "secret"),
        ("public-not/secret.txt", "secret"),
        ("public/index.html", "home"),
        ("public/docs/index.html", "docs"),
        ("public/assets/a b.css", "style"),
        ("public/digits", "0123456789"),
    ] {
        let path = root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        let file = fs::File::options().write(true).open(path).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_millis(1_000_000_000_500)).unwrap();
    }
    let files = FileController::new(root.join("public"))
        .cache_control_if(|path| path.starts_with("assets/"), "max-age=60")
        .cache_control("no-cache");
    let mut router = Router::new();
    router.route("/site/[*]").link(files);
    (TestClient::new(router), root)
}

#[tokio::test]
async fn a_file_has_the_type_of_its_extension_and_a_folder_is_its_index() {
    let (client, _) = site("types");
    for (path, text, media_type) in [
        ("/site/assets/a%20b.css", "style", "text/css; charset=utf-8"),
        ("/site/digits", "0123456789", "application/octet-stream"),
        ("/site", "home", "text/html; charset=utf-8"),
        ("/site/docs/", "docs", "text/html; charset=utf-8"),
    ] {
        let response = client.get(path).await;
        assert_eq!((response.text(), response.header("content-type")), (text, Some(media_type)));
        assert_eq!(response.header("content-length"), Some(text.len().to_string().as_str()));
    }
}

#[tokio::test]
async fn what_is_missing_or_outside_the_folder_by_any_spelling_is_not_found() {
    let (client, root) = site("outside");
    let absolute = root.join("secret.txt").display().to_string();
    let absolute = percent_encoding::utf8_percent_encode(&absolute, percent_encoding::NON_ALPHANUMERIC);
    for path in [
        "absent",
        "assets",
        "digits/below",
        "../secret.txt",
        "%2E%2E/secret.txt",
        "..%2Fsecret.txt",
        "..%5Csecret.txt",
        "docs/../../secret.txt",
        "digits%00",
        &absolute.to_string(),
        &"n".repeat(5000),
    ] {
        assert_eq!(client.get(format!("/site/{path}")).await.status(), 404, "{path}");
    }
}

#[cfg(unix)]
#[tokio::test]
async fn links_are_followed_only_within_the_folder() {
    let (client, root) = site("links");
    for (link, target, path, status) in [
        ("inner", "digits", "inner", 200),
        ("outer", "../secret.txt", "outer", 404),
        ("sibling", "../public-not", "sibling/secret.txt", 404),
        ("loop", "loop", "loop", 404),
    ] {
        std::os::unix::fs::symlink(target, root.join("public").join(link)).unwrap();
        assert_eq!(client.get(format!("/site/{path}")).await.status(), status, "{path}");
    }
}

#[tokio::test]
async fn an_unchanged_file_is_not_sent_again() {
    let (client, _) = site("modified");
    assert_eq!(client.get("/site/digits").await.header("last-modified"), Some(MODIFIED));
    for (since, status) in [(MODIFIED, 304), ("Sun, 09 Sep 2001 01:46:39 GMT", 200), ("never", 200)] {
        assert_eq!(client.get("/site/digits").header("If-Modified-Since", since).await.status(), status);
    }
}

#[tokio::test]
async fn a_range_gives_that_part_of_the_file() {
    let (client, _) = site("ranges");
    for (range, status, place, text) in [
        ("bytes=2-4", 206, Some("bytes 2-4/10"), "234"),
        ("bytes=8-", 206, Some("bytes 8-9/10"), "89"),
        ("bytes=-1", 206, Some("bytes 9-9/10"), "9"),
        ("bytes=7-99999999999999999999999", 206, Some("bytes 7-9/10"), "789"),
        ("bytes=4-2", 200, None, "0123456789"),
        ("bytes=0-1,4-5", 200, None, "0123456789"),
    ] {
        let response = client.get("/site/digits").header("Range", range).await;
        let found = (response.status().as_u16(), response.header("content-range"), response.text());
        assert_eq!(found, (status, place, text), "{range}");
    }
    let beyond = client.get("/site/digits").header("Range", "bytes=10-").await;
    assert_eq!((beyond.status().as_u16(), beyond.header("content-range")), (416, Some("bytes */10")));
}

#[tokio::test]
async fn a_range_of_a_file_that_has_changed_gives_the_whole() {
    let (client, _) = site("if-range");
    for (known, status) in [(MODIFIED, 206), ("Sat, 08 Sep 2001 00:00:00 GMT", 200)] {
        let request = client.get("/site/digits").header("Range", "bytes=2-4").header("If-Range", known);
        assert_eq!(request.await.status(), status);
    }
}

#[tokio::test]
async fn the_first_cache_policy_that_fits_holds() {
    let (client, _) = site("cache");
    assert_eq!(client.get("/site/assets/a%20b.css").await.header("cache-control"), Some("max-age=60"));
    assert_eq!(client.get("/site/digits").await.header("cache-control"), Some("no-cache"));
}

#[tokio::test]
async fn files_are_only_read() {
    let (client, _) = site("methods");
    assert_eq!(client.head("/site/digits").await.header("content-length"), Some("10"));
    let response = client.delete("/site/digits").await;
    assert_eq!((response.status().as_u16(), response.header("allow")), (405, Some("GET, HEAD")));
}

#[test]
fn a_route_without_a_remaining_path_is_a_startup_error() {
    let mut router = Router::new();
    router.route("/site").link(FileController::new("public"));
    assert!(router.check().unwrap_err().to_string().contains("ends in `*`"));
}
