//! Answers that vary: by a seed, or by the example that a request has.

use std::collections::HashSet;

use serde_json::{Value, json};
use specus::TestClient;

use super::shelter::shelter;
use super::{as_json, mock};

fn answering(schema: Value) -> TestClient {
    mock("3.1.0", json!({"200": as_json(json!({"schema": schema, "example": {}}))}), json!({}))
}

#[tokio::test]
async fn seed_repeats_an_answer_and_is_told_when_it_is_drawn() {
    let client = TestClient::new(shelter().router());
    let ask = async |prefer: &str| client.get("/pets/1").header("Prefer", prefer).await;
    let first = ask("dynamic=true").await;
    assert_eq!(ask(first.header("Preference-Applied").unwrap()).await.text(), first.text());
    let mut answers = HashSet::new();
    for seed in 0..20 {
        answers.insert(ask(&format!("dynamic=true, seed={seed}")).await.text().to_owned());
    }
    assert_eq!(answers.len(), 20);
    assert!(answers.iter().all(|answer| !answer.contains("chip")));
    assert_eq!(ask("dynamic=false, seed=3").await.value()["name"], "Rex");
    for wrong in ["dynamic=often", "seed=x", "seed=-1"] {
        assert_eq!(ask(wrong).await.value()["errors"][0]["name"], "Prefer");
    }
}

#[tokio::test]
async fn values_suit_their_names_and_formats() {
    let text = json!({"type": "string"});
    let expected = [
        ("contactEmail", text.clone(), r#"^"[a-z]+\.[a-z]+@example\.(com|net|org)"$"#),
        ("first_name", text.clone(), r#"^"[A-Z][a-z]+"$"#),
        ("owner", json!({"required": ["name"], "properties": {"name": text}}), r#""[A-Z]\w+ [A-Z]\w+""#),
        ("photoUrls", json!({"items": text}), r#"^\["https://example\.\w+/[a-z-]+\.png""#),
        ("country", json!({"type": "string", "maxLength": 2}), r#"^"[A-Z]{2}"$"#),
        ("price", json!({"type": "number"}), r"^\d{1,3}(\.\d\d?)?$"),
        ("year", json!({"type": "integer"}), r"^(19|20)\d\d$"),
        ("seen", json!({"type": "string", "format": "date"}), r#"^"202\d-\d\d-\d\d"$"#),
        // The schema comes before the name.
        ("email", json!({"type": "string", "pattern": "^[0-9]{4}$"}), r#"^"\d{4}"$"#),
    ];
    let names = Vec::from_iter(expected.iter().map(|(name, ..)| *name));
    let properties = Value::from_iter(expected.iter().map(|(name, schema, _)| (*name, schema.clone())));
    let client = answering(json!({"required": names, "properties": properties}));
    let patterns = expected.map(|(name, _, pattern)| (name, regex::Regex::new(pattern).unwrap()));
    for seed in 0..10 {
        let value = client.get("/pet").header("Prefer", format!("seed={seed}")).await.value();
        for (name, pattern) in &patterns {
            assert!(pattern.is_match(&value[name].to_string()), "{name} in {value}");
        }
    }
}

#[tokio::test]
async fn request_chooses_the_example_of_its_own_examples_name() {
    let client = TestClient::new(shelter().router());
    // The second round is answered from what the first has kept.
    for _ in 0..2 {
        for (request, status, body) in [
            (client.get("/pets/2"), 200, json!({"id": 2, "name": "Tom"})),
            (client.get("/pets/404"), 404, json!({"error": "lost"})),
            (client.get("/pets/3"), 200, json!({"id": 1, "name": "Rex"})),
            (client.get("/pets/5"), 200, json!({"id": 1, "name": "Rex"})),
            (client.get("/pets/2").header("Prefer", "example=dog"), 200, json!({"id": 1, "name": "Rex"})),
            (client.get("/pets/404").header("Prefer", "code=200"), 200, json!({"id": 1, "name": "Rex"})),
            (client.post("/pets").json(&json!({"name": "Tom"})), 201, json!({"id": 2, "name": "Tom"})),
            (client.post("/pets").json(&json!({"name": "Taken"})), 409, json!({"error": "taken"})),
            (client.post("/pets").json(&json!({"name": "Max"})), 201, json!({"id": 1, "name": "Rex"})),
        ] {
            let response = request.await;
            assert_eq!((response.status().as_u16(), response.value()), (status, body));
        }
    }
}
