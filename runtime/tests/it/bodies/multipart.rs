//! Multipart bodies.

use std::sync::{Arc, Mutex};
use std::task::Poll;

use proptest::prelude::*;
use specus::serde_json::json;
use specus::{Bytes, File, Model, Request, Response, Result, Router, TestClient, Value};

use super::limits::limited;
use super::requests::Pet;
use super::{answer, chunked, for_all, outcome, scripted, send, send_stream};

const TYPE: &str = "multipart/form-data; boundary=\"b\"";

#[derive(Model)]
struct Upload {
    note: Option<String>,
    sizes: Option<Vec<i32>>,
    pet: Option<Pet>,
    files: Option<Vec<File>>,
    #[model(max_length = 4)]
    icon: Option<File>,
}

#[derive(Clone, Default)]
struct Uploads(Arc<Mutex<Vec<File>>>);

#[specus::resource(accepts = "multipart/form-data")]
impl Uploads {
    #[post]
    async fn upload(
        &self,
        #[body(encoding = {
            "icon": {"contentType": "image/*, text/csv", "headers": {"X-Side": {"required": true, "schema": {"type": "integer"}}}}
        })]
        upload: Upload,
    ) -> Result<Value> {
        let mut files = Vec::new();
        for file in upload.files.into_iter().flatten().chain(upload.icon) {
            files.push(json!([
                file.name(),
                file.content_type(),
                String::from_utf8_lossy(&file.bytes().await?)
            ]));
            self.0.lock().unwrap().push(file);
        }
        Ok(json!({"note": upload.note, "sizes": upload.sizes, "pet": upload.pet, "files": files}))
    }
}

fn router(uploads: &Uploads) -> Router {
    let mut router = Router::new();
    router.route("/").link(uploads.clone());
    router
}

fn uploads() -> Router {
    router(&Uploads::default())
}

/// A body of parts, each given as the rest of its head after the name, and its content.
fn body(parts: &[(&str, &str, &str)]) -> String {
    let part = |(name, head, content): &(&str, &str, &str)| {
        format!("--b\r\nContent-Disposition: form-data; name=\"{name}\"{head}\r\n\r\n{content}\r\n")
    };
    parts.iter().map(part).chain(["--b--\r\n".to_owned()]).collect()
}

#[tokio::test]
async fn parts_become_typed_properties_however_they_are_chunked() {
    let parts = body(&[
        ("note", "", "50% a+b\r\n--\r\n-b"),
        ("sizes", "", "1"),
        ("pet", "\r\nContent-Type: application/json", r#"{"name":"Rex"}"#),
        ("files", "; filename=\"a;b.txt\"\r\nContent-Type: text/plain", "one"),
        ("sizes", "", "2"),
        ("unknown", "; filename=\"c\"", "dropped"),
        ("files", "; filename=x; filename*=UTF-8''Zo%C3%AB", ""),
    ]);
    let files = json!([["a;b.txt", "text/plain", "one"], ["Zoë", null, ""]]);
    let expected =
        json!({"note": "50% a+b\r\n--\r\n-b", "sizes": [1, 2], "pet": {"name": "Rex"}, "files": files});
    for size in [1, 2, 3, 5, 7, 64, 4096] {
        let sent = chunked(format!("preamble\r\n{parts}epilogue"), size);
        assert_eq!(send_stream(&uploads(), TYPE, sent).await, expected, "{size}");
    }
}

#[tokio::test]
async fn file_name_loses_its_folders() {
    for (sent, kept) in
        [("../../etc/passwd", json!("passwd")), (r"C:\a\b.txt", json!("b.txt")), ("a/..", json!(null))]
    {
        let parts = body(&[("files", &format!("; filename=\"{sent}\""), "x")]);
        assert_eq!(send(&uploads(), TYPE, parts).await["files"][0][0], kept);
    }
}

#[tokio::test]
async fn file_input_with_nothing_chosen_is_absent() {
    let parts = body(&[("icon", "; filename=\"\"\r\nContent-Type: application/octet-stream", "")]);
    assert_eq!(send(&uploads(), TYPE, parts).await["files"], json!([]));
}

#[tokio::test]
async fn every_part_is_checked_before_the_operation_runs() {
    let seen = Uploads::default();
    let icon =
        |head: &str, content| body(&[("icon", &format!("; filename=i\r\nContent-Type: {head}"), content)]);
    let cases = [
        (body(&[("files", "; filename=a", "x"), ("sizes", "", "x")]), "400 /sizes/0: must be an integer"),
        (body(&[("note", "", "a"), ("note", "", "b")]), "400 /note: is given more than once"),
        (icon("text/html\r\nX-Side: 1", "x"), "400 /icon: must have the content type image/*, text/csv"),
        (icon("image/png", "x"), "400 /icon: has a header X-Side that is required"),
        (icon("image/png\r\nX-Side: left", "x"), "400 /icon: has a header X-Side that must be an integer"),
        (icon("image/png\r\nX-Side: 1", "12345"), "400 /icon: must have at most 4 bytes"),
    ];
    for (parts, expected) in cases {
        assert_eq!(send(&router(&seen), TYPE, parts).await, expected);
    }
    assert!(seen.0.lock().unwrap().is_empty());
}

#[tokio::test]
async fn malformed_framing_is_refused() {
    let whole = body(&[("note", "", "a")]);
    let cases = [
        ("multipart/form-data", whole.as_str(), "400 : has no boundary in its content type"),
        (
            "multipart/form-data; boundary=c",
            &whole,
            "400 : does not have the boundary that its content type names",
        ),
        (TYPE, whole.trim_end_matches(['-', '\r', '\n']), "400 : ends before its last boundary"),
        (TYPE, "--b\r\nno colon\r\n\r\n\r\n--b--", "400 : has a part whose head is malformed"),
    ];
    for (content_type, sent, expected) in cases {
        assert_eq!(send(&uploads(), content_type, sent).await, expected);
    }
}

#[tokio::test]
async fn large_file_waits_on_disk_and_goes_with_its_last_holder() {
    let content = format!("multipart test of process {}", std::process::id()).repeat(4000);
    let spooled = || {
        let entries = std::fs::read_dir(std::env::temp_dir()).unwrap().flatten();
        let ours = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("specus-upload-"));
        let sized = ours.filter(|entry| entry.metadata().is_ok_and(|it| it.len() == content.len() as u64));
        sized
            .filter(|entry| std::fs::read(entry.path()).is_ok_and(|bytes| bytes == content.as_bytes()))
            .count()
    };
    let seen = Uploads::default();
    let parts = body(&[("files", "; filename=a", &content), ("sizes", "", "1")]);
    assert_eq!(send_stream(&router(&seen), TYPE, chunked(&parts, 1000)).await["files"][0][2], content);
    assert_eq!(spooled(), 1);
    seen.0.lock().unwrap().clear();
    assert_eq!(spooled(), 0);
    assert_eq!(
        send(&uploads(), TYPE, parts.replace("\r\n1\r\n", "\r\nx\r\n")).await,
        "400 /sizes/0: must be an integer"
    );
    assert_eq!(spooled(), 0);
}

#[tokio::test]
async fn files_and_other_parts_have_limits_of_their_own() {
    let router = limited(uploads(), |it| (it.buffered_body, it.streamed_body, it.parts) = (200, 1000, 2));
    let file = "x".repeat(1000);
    assert_eq!(send(&router, TYPE, body(&[("files", "; filename=a", &file)])).await["files"][0][2], file);
    assert_eq!(send(&router, TYPE, body(&[("files", "", &file), ("files", "", "x")])).await, "413");
    assert_eq!(send(&router, TYPE, body(&[("note", "", &"x".repeat(201))])).await, "413");
    assert_eq!(send(&router, TYPE, body(&[("sizes", "", "1"); 3])).await, "400 : has more than 2 parts");
}

#[tokio::test]
async fn endless_head_or_preamble_is_refused() {
    let endless = |start| {
        scripted(
            [start]
                .into_iter()
                .chain(std::iter::repeat("aaaaaaaa"))
                .map(|it| Poll::Ready(Ok(Bytes::from(it)))),
        )
    };
    assert_eq!(
        send_stream(&uploads(), TYPE, endless("--b\r\nA: ")).await,
        "400 : has a part whose head is over 16384 bytes"
    );
    let router = limited(uploads(), |it| (it.buffered_body, it.streamed_body) = (100, 100));
    assert_eq!(send_stream(&router, TYPE, endless("a")).await, "413");
}

#[tokio::test]
async fn body_that_middleware_has_read_is_still_split() {
    let mut router = uploads();
    router.before().link_fn(async |mut request: Request| {
        request.body_mut().read().await?;
        Ok(request)
    });
    assert_eq!(
        send(&router, TYPE, body(&[("files", "; filename=a", "x")])).await["files"],
        json!([["a", null, "x"]])
    );
}

#[tokio::test]
async fn parts_without_names_are_taken_in_order() {
    let sent = "--b\r\n\r\n1\r\n--b \r\nContent-Type: application/json\r\n\r\n2\r\n--b--";
    let list = echo!(#[body(content = "multipart/mixed")] Vec<i32>);
    assert_eq!(send(&list, "multipart/mixed; boundary=b", sent).await, json!([1, 2]));
    let object = echo!(
        #[body(content = "multipart/related")]
        Pet
    );
    assert_eq!(send(&object, "multipart/related; boundary=b", sent).await, json!({"name": "1", "age": 2}));
}

#[tokio::test]
async fn encoding_gives_a_part_its_style_or_content_type() {
    let router = echo!(
        #[body(content = "multipart/form-data", encoding = {"sizes": {"explode": false}, "pet": {"style": "deepObject"}, "note": {"contentType": "application/json"}})]
        Upload
    );
    let parts = body(&[("sizes", "", "1,2"), ("pet[name]", "", "%41"), ("note", "", "\"a\"")]);
    assert_eq!(
        send(&router, TYPE, parts).await,
        json!({"note": "a", "sizes": [1, 2], "pet": {"name": "%41"}})
    );
}

#[tokio::test]
async fn response_is_written_as_parts() {
    let response = answer(Router::new(), || {
        let (pet, file) = (Pet { name: "Rex".to_owned(), age: None }, File::new("x").with_name("a\"\r\nb"));
        let upload =
            Upload { note: None, sizes: Some(vec![1]), pet: Some(pet), files: None, icon: Some(file) };
        Response::ok(upload).with_content_type("multipart/form-data")
    });
    let response = response.await;
    let boundary =
        response.header("Content-Type").unwrap().strip_prefix("multipart/form-data; boundary=").unwrap();
    let expected = body(&[
        ("sizes", "", "1"),
        ("pet", "\r\nContent-Type: application/json", r#"{"name":"Rex"}"#),
        ("icon", "; filename=\"a%22%0D%0Ab\"\r\nContent-Type: application/octet-stream", "x"),
    ]);
    assert_eq!(response.text().replace(boundary, "b"), expected);
}

#[test]
fn what_is_written_is_read_back() {
    let client = TestClient::new(uploads()).with_header("Content-Type", "multipart/form-data");
    for_all(("(?s).{0,20}", "[-\r\nab]{0,40}", "[a-zë\"; =]{1,9}"), async |(note, content, name)| {
        let files = Some(vec![File::new(content.clone()).with_name(&name).with_content_type("a/b")]);
        let upload = Upload { note: Some(note.clone()), sizes: None, pet: None, files, icon: None };
        let read = outcome(client.post("/").payload(upload).await);
        // A byte-order mark is no part of the text.
        let note = note.strip_prefix('\u{feff}').unwrap_or(&note);
        assert_eq!((&read["note"], &read["files"]), (&json!(note), &json!([[name, "a/b", content]])));
    });
}

#[test]
fn no_body_is_a_server_error() {
    let pieces = [
        "--b",
        "--",
        "\r\n",
        "\r\n\r\n",
        "Content-Disposition: form-data; name=",
        "files",
        "pet[",
        "]",
        "\"",
        "; filename=",
        "é",
    ];
    let router = uploads();
    for_all(
        (prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..30), 1..9_usize),
        async |(pieces, size)| {
            let read =
                send_stream(&router, TYPE, chunked(format!("--b\r\n{}\r\n--b--", pieces.concat()), size))
                    .await;
            assert!(read.as_str().is_none_or(|refusal| refusal.starts_with("400")), "{read}");
        },
    );
}
