//! `specus mock`, which compiles nothing, answers as the compiled mock of the same document does.

use std::path::Path;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use specus::{TestClient, TestResponse, Value};
use specus_common::Json;
use specus_tests::{DOCUMENTS, Document};

use crate::{cases, oracle};

/// The compiled mock, and the other.
fn both(document: &Document) -> [TestClient; 2] {
    let instant = specus_cli::commands::mock_of(Path::new(document.path), document.edition).unwrap();
    [(document.mock)(), instant].map(TestClient::new)
}

fn outcome(response: &TestResponse) -> (u16, Option<&str>, &str) {
    (response.status().as_u16(), response.header("content-type"), response.text())
}

#[tokio::test]
async fn each_case_has_the_same_echo_or_refusal_and_the_same_answer() {
    for (document, requests) in cases::all() {
        let [compiled, instant] = both(document);
        let mut answered = requests.clone();
        for case in &mut answered {
            let mut headers = case.remove("headers").unwrap_or(Json::object::<&str>([]));
            headers.set("Prefer", "wait=0");
            case.set("headers", headers);
        }
        for case in requests.iter().chain(&answered) {
            let (wanted, got) = (cases::send(&compiled, case).await, cases::send(&instant, case).await);
            assert_eq!(outcome(&got), outcome(&wanted), "{}: {case}", document.name);
        }
    }
}

#[tokio::test]
async fn every_body_of_a_schema_has_the_same_echo_or_refusal() {
    let (strategy, mut runner) = (oracle::values(), TestRunner::deterministic());
    let values = Vec::from_iter((0..150).map(|_| strategy.new_tree(&mut runner).unwrap().current()));
    for document in DOCUMENTS.iter().filter(|document| ["schemas", "web"].contains(&document.name)) {
        let [compiled, instant] = both(document).map(|client| client.with_header("Prefer", "echo"));
        let source: Value = std::fs::read_to_string(document.path).unwrap().parse().unwrap();
        let mut taken = 0;
        for path in source["paths"].as_object().unwrap().keys() {
            for value in &values {
                let (wanted, got) =
                    (compiled.post(path).json(value).await, instant.post(path).json(value).await);
                assert_eq!(outcome(&got), outcome(&wanted), "{path}: {value}");
                taken += usize::from(got.status() == 200);
            }
        }
        assert!(taken > 0, "{} took no value", document.name);
    }
}
