//! Our verdicts are those of the `jsonschema` crate.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use specus::serde_json::{self, json};
use specus::{TestClient, Value};
use specus_tests::DOCUMENTS;

/// Values from few enough parts that each schema meets some that it allows.
pub(crate) fn values() -> impl Strategy<Value = Value> {
    let leaves = json!([
        null, true, false, -2, 0, 1, 2, 2.0, 4, 5, 1.5, 0.25, 11, "", "a", "b", "ab", "abc", "é😀", "1"
    ]);
    let leaf = prop::sample::select(leaves.as_array().unwrap().clone());
    leaf.prop_recursive(3, 8, 3, |inner| {
        let key = prop::sample::select(vec!["a", "b", "c", "ab"]).prop_map(str::to_owned);
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            2 => prop::collection::vec((key, inner), 0..4).prop_map(Value::from_iter),
        ]
    })
}

#[tokio::test]
async fn verdicts_agree_and_what_was_bound_is_valid_too() {
    let document = DOCUMENTS.iter().find(|document| document.name == "schemas").unwrap();
    let source: Value = serde_json::from_str(&std::fs::read_to_string(document.path).unwrap()).unwrap();
    let client = TestClient::new((document.mock)()).with_header("Prefer", "echo");
    let (strategy, mut runner) = (values(), TestRunner::deterministic());
    let values: Vec<Value> = (0..20_000).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect();

    for name in source["components"]["schemas"].as_object().unwrap().keys() {
        let schema =
            json!({"$ref": format!("#/components/schemas/{name}"), "components": source["components"]});
        let oracle = jsonschema::draft202012::new(&schema).unwrap();
        let (valid, invalid): (Vec<&Value>, Vec<&Value>) =
            values.iter().partition(|value| oracle.is_valid(value));
        assert!(!valid.is_empty() && !invalid.is_empty(), "{name} meets values of only one verdict");
        for value in invalid.into_iter().take(600) {
            assert_eq!(
                client.post(format!("/{name}")).json(value).await.status(),
                400,
                "{name} took {value}"
            );
        }
        for value in valid.into_iter().take(300) {
            let response = client.post(format!("/{name}")).json(value).await;
            assert_eq!(response.status(), 200, "{name} refused {value}: {}", response.text());
            // These two can be decided by a property that is not declared, and is therefore dropped.
            let bound = &response.value()["body"];
            assert!(
                oracle.is_valid(bound) || ["EitherKey", "ExactlyOneLoose"].contains(&&**name),
                "{name} bound {value} as {bound}"
            );
        }
    }
}
