//! Markdown, GitHub's annotations and SARIF.

use serde_json::{Value, json};

use super::{document, pet, shop, text_of};
use crate::support::{Folder, HEAD};

/// What is printed where a schema in a file of its own is tightened.
fn printed(format: &str) -> String {
    let api = |pet: &str| {
        let body = format!("{{content: {{application/json: {{schema: {{$ref: {pet}}}}}}}}}");
        format!(
            "{HEAD}paths:\n  /pets:\n    post: {{requestBody: {body}}}\n    put: {{requestBody: {body}}}\n"
        )
    };
    let pet = |longest: u32| {
        format!("type: object\nproperties:\n  name:\n    type: string\n    maxLength: {longest}\n")
    };
    let files = [
        ("old.yaml", api("v1/Pet.yaml")),
        ("new.yaml", api("v2/Pet.yaml")),
        ("v1/Pet.yaml", pet(9)),
        ("v2/Pet.yaml", pet(3)),
    ];
    let run = Folder::with(&files.each_ref().map(|(name, text)| (*name, &**text)))
        .run(&format!("diff old.yaml new.yaml --format {format}"));
    assert_eq!(run.status, 1, "{run:?}");
    run.stdout
}

#[test]
fn annotation_is_at_the_edited_line_of_the_new_document() {
    assert_eq!(
        printed("github"),
        "::error file=v2/Pet.yaml,line=5,col=16,title=bound-changed::schemas/Pet > name: `maxLength` changed from 9 to 3\
         %0Areaches 2 operations: POST /pets, PUT /pets%0Athe old document allows this, and the new one refuses it:\
         %0APOST /pets%0AContent-Type: application/json%0A{\"name\":\"string\"}\n"
    );
}

#[test]
fn sarif_has_one_result_for_the_edit() {
    let log: Value = serde_json::from_str(&printed("sarif")).unwrap();
    let [result] = &log["runs"][0]["results"].as_array().unwrap()[..] else { panic!("{log}") };
    assert_eq!((&result["ruleId"], &result["level"]), (&json!("bound-changed"), &json!("error")));
    let at = &result["locations"][0]["physicalLocation"];
    assert_eq!(
        (&at["artifactLocation"]["uri"], &at["region"]["startLine"]),
        (&json!("v2/Pet.yaml"), &json!(5))
    );
}

#[test]
fn markdown_lists_breaks_and_folds_the_rest() {
    let expected = r#"## API changes

1 breaking, 0 unclassified, 1 compatible

### Breaking (1)

- `schemas/Pet` `name`: `maxLength` changed from 9 to 3 (`bound-changed`)
  - reaches 2 operations: `PUT /pet`, `POST /pets`
  - the old document allows this, and the new one refuses it:
    ```http
    PUT /pet
    Content-Type: application/json
    {"name":"string"}
    ```

<details><summary>Compatible (1)</summary>

- `schemas/Pet` `name`: `maxLength` changed from 9 to 3 (`bound-changed`)
  - reaches 3 operations: `GET /pet`, `PUT /pet`, `POST /pets`

</details>
"#;
    assert_eq!(text_of(&shop(pet(9)), &shop(pet(3)), &["--format", "markdown"]).0, expected);
}

#[test]
fn text_of_a_document_stays_text() {
    let listing = |values: Value| {
        let parameter = json!({"name": "q", "in": "query", "content": {"application/json": {"schema": {"enum": values}}}});
        document(json!({"/a`\n::error::<b>```": {"get": {"parameters": [parameter]}}}))
    };
    let (old, new) = (listing(json!(["a", "<img> @team"])), listing(json!(["a"])));
    let printed = |format| text_of(&old, &new, &["--format", format, "--code", "ignore"]).0;
    assert_eq!(printed("github").lines().count(), 1);
    let markdown = printed("markdown");
    assert!(
        markdown.contains("- `GET /a'\\n::error::<b>'''`") && markdown.contains("\\<img\\> @<!---->team"),
        "{markdown}"
    );
    assert!(markdown.contains("    ````http\n"), "{markdown}");
}
