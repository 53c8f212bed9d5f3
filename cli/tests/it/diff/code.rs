//! What breaks generated code.

use serde_json::{Value, json};

use super::{content, document, pet, report, shop, text_of, with};

/// Each change as `rule | place | message`.
fn in_code(old: &Value, new: &Value) -> Vec<String> {
    let line =
        |change: &Value| ["rule", "place", "message"].map(|key| change[key].as_str().unwrap()).join(" | ");
    report(old, new, &[])["code"].as_array().unwrap().iter().map(line).collect()
}

fn named(id: &str) -> Value {
    document(json!({"/pets": {"get": {"operationId": id, "responses": {"204": {"description": "None"}}}}}))
}

#[test]
fn new_operation_id_is_one_renaming_that_fails_only_on_request() {
    let (old, new) = (named("listPets"), named("findPets"));
    assert_eq!(
        in_code(&old, &new),
        ["code-renamed | pets::PetsController::list_pets | is now `pets::PetsController::find_pets`, \
          and `pets::ListPets` is `pets::FindPets`, and `pets::ListPetsResponse` is `pets::FindPetsResponse`"]
    );
    let (text, status) = text_of(&old, &new, &[]);
    assert!(
        text.contains("\nGenerated code\n") && text.ends_with("1 compatible, 1 in generated code\n"),
        "{text}"
    );
    assert_eq!((status, text_of(&old, &new, &["--code", "fail"]).1), (Some(0), Some(1)));
    assert!(!text_of(&old, &new, &["--code", "ignore"]).0.contains("Generated code"));
}

#[test]
fn operation_id_that_gives_the_same_names_breaks_no_code() {
    assert_eq!(in_code(&named("listPets"), &named("list-pets")), [""; 0]);
}

#[test]
fn fields_variants_and_methods_that_a_program_must_name_are_listed() {
    let old = shop(with(
        pet(9),
        "properties",
        json!({"id": {"type": "integer", "format": "int32"}, "kind": {"enum": ["cat", "dog"]}}),
    ));
    let mut new = old.clone();
    let pet = &mut new["components"]["schemas"]["Pet"];
    pet["properties"] =
        json!({"id": {"type": "integer"}, "kind": {"enum": ["cat", "fish"]}, "name": {"type": "string"}});
    new["paths"]["/pets"]["get"] =
        json!({"operationId": "listPets", "responses": {"200": content(&json!({}))}});
    let mut found = in_code(&old, &new);
    found.sort();
    assert_eq!(
        found,
        [
            "code-added | models::Pet::name | the field was added",
            "code-added | models::PetKind::Fish | the variant was added",
            "code-added | pets::PetsController::list_pets | the method was added",
            "code-changed | models::Pet::id | changed from `Option<i32>` to `Option<i64>`",
            "code-removed | models::PetKind::Dog | the variant was removed",
        ]
    );
}

#[test]
fn renamed_schema_is_nothing_to_clients() {
    let old = shop(pet(9));
    let new = serde_json::from_str(&old.to_string().replace("Pet\"", "Animal\"")).unwrap();
    assert!(in_code(&old, &new).contains(&"code-removed | models::Pet | the struct was removed".to_owned()));
    let (text, status) = text_of(&old, &new, &["--fail-on", "any"]);
    assert!(text.contains("\nNo changes for clients, ") && status == Some(0), "{text}");
}

#[test]
fn names_are_those_of_the_edition() {
    let (old, new) = (named("PetsController_findAll"), named("PetsController_list"));
    let renamed = |edition| report(&old, &new, &["--edition", edition])["code"][0]["place"].clone();
    assert_eq!(renamed("1"), "pets::PetsController::pets_controller_find_all");
    assert_eq!(renamed("2"), "pets::PetsController::find_all");
}
