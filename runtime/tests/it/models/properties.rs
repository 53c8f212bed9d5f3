//! The decoder and the encoder, against `serde_json`.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use specus::{Value, serde_json};

use super::{echo, post};

fn samples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn values() -> impl Strategy<Value = Value> {
    let text = || prop::collection::vec(any::<char>(), 0..12).prop_map(String::from_iter);
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<u64>().prop_map(Value::from),
        any::<i32>().prop_map(|whole| Value::from(f64::from(whole) + 0.25)),
        text().prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 24, 4, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::vec((text(), inner), 0..4).prop_map(Value::from_iter),
        ]
    })
}

#[tokio::test]
async fn a_value_comes_back_as_it_was_sent() {
    let client = echo::<Value>();
    for value in samples(values(), 500) {
        assert_eq!(post(&client, &format!("{value:#}")).await.value(), value);
    }
}

#[tokio::test]
async fn damaged_text_is_taken_only_if_it_is_json() {
    let client = echo::<Value>();
    let damage = prop::sample::select(vec![
        "", ",", "\"", "\\", "\\u", "\\ud800", "]", "{", "-", ".", "e", "0", "\n", "\0",
    ]);
    for (value, at, damage) in samples((values(), any::<prop::sample::Index>(), damage), 3000) {
        let mut pieces: Vec<String> = value.to_string().chars().map(String::from).collect();
        *at.get_mut(&mut pieces) = damage.to_owned();
        let text = pieces.concat();
        let response = post(&client, &text).await;
        let expected =
            serde_json::from_str::<Value>(&text).is_ok() && !response.text().contains("more than once");
        assert_eq!(response.status(), if expected { 200 } else { 400 }, "{text}");
    }
}
