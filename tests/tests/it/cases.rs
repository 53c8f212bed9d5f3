//! Sends each case's requests to its mock server.

use std::path::Path;

use specus::{TestClient, TestResponse};
use specus_common::Json;
use specus_tests::{DOCUMENTS, Document};

/// The documents that have requests, each with those.
pub(crate) fn all() -> impl Iterator<Item = (&'static Document, Vec<Json>)> {
    let cases = DOCUMENTS
        .iter()
        .filter(|document| !["schemas", "large", "web", "awkward", "unedited"].contains(&document.name));
    cases.map(|document| {
        let requests =
            std::fs::read_to_string(Path::new(document.path).with_file_name("requests.json")).unwrap();
        let requests = Json::parse(&requests).unwrap().list("requests").to_vec();
        assert!(!requests.is_empty(), "{} has no requests", document.name);
        (document, requests)
    })
}

/// Sends a request, and asks for what it was bound to.
pub(crate) async fn send(client: &TestClient, case: &Json) -> TestResponse {
    let mut request =
        client.request(case.text("method").unwrap(), case.text("target").unwrap()).header("Prefer", "echo");
    let has_type = case.members_of("headers").any(|(name, _)| name.eq_ignore_ascii_case("content-type"));
    if let Some(json) = case.get("json") {
        request = request.body(json.to_string());
        if !has_type {
            request = request.header("Content-Type", "application/json");
        }
    } else if let Some(text) = case.text("text") {
        request = request.body(text.to_owned());
    }
    for (name, value) in case.members_of("headers") {
        request = request.header(name, value.as_str().unwrap());
    }
    request.await
}

/// What is wrong with the answer to a request.
async fn judge(client: &TestClient, case: &Json) -> Option<String> {
    let response = send(client, case).await;
    let mut answer = Json::parse(response.text()).unwrap_or_default();
    let (operation, faults) =
        (answer.remove("operation"), answer.get("errors").map(Json::to_string).unwrap_or_default());
    let holds = Json::from(i64::from(response.status().as_u16()))
        == case.get("status").cloned().unwrap_or(200.into())
        && case.list("mentions").iter().all(|word| faults.contains(word.as_str().unwrap()))
        && case.get("operation").is_none_or(|wanted| Some(wanted) == operation.as_ref())
        && case.get("bound").is_none_or(|bound| *bound == answer);
    (!holds).then(|| format!("{case}\n  got {} {}", response.status(), response.text()))
}

#[tokio::test]
async fn every_request_gets_its_right_answer() {
    let mut faults = Vec::new();
    for (document, requests) in all() {
        let client = TestClient::new((document.mock)());
        for case in &requests {
            faults.extend(judge(&client, case).await.map(|fault| format!("{}: {fault}", document.name)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
