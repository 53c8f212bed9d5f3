//! The decoder, the tree of JSON, dates and key filters. What is JSON is what serde_json takes for it.

#![no_main]

use specus::__private::store::{Direction, Reading, Rules, decode_json, encode_json};
use specus::{Method, Value, serde_json};
use specus_common::Json;
use specus_fuzz::models::Pet;

fn decode<T: specus::Model>(text: &str) -> Result<T, Vec<specus::Fault>> {
    let mut slot: Option<T> = None;
    decode_json(text, &mut slot, Rules::none(), Reading::new(Direction::Any))?;
    Ok(slot.expect("what is valid is there"))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let is_json = serde_json::from_str::<serde_json::Value>(text).is_ok();
    match decode::<Value>(text) {
        // serde_json allows one level less.
        Ok(_) => assert!(is_json && Json::parse(text).is_ok() || text.matches(['[', '{']).count() >= 128),
        Err(faults) => {
            assert!(!is_json || faults.iter().all(|it| !it.detail.starts_with("is not valid JSON")))
        }
    }
    drop(Json::parse(text));
    if let Ok(pet) = decode::<Pet>(text) {
        let written = encode_json(&pet, Direction::Any).expect("what was read can be written");
        assert!(serde_json::from_slice::<&serde_json::value::RawValue>(&written).is_ok());
    }
    let request = specus_fuzz::request(Method::PUT, "/pets").header("Content-Type", "application/json");
    specus_fuzz::send(request.body(text.to_owned()));
});
