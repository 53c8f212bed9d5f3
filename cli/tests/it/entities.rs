//! `x-table` makes an entity of a schema. `examples/notebook` compiles and runs what is generated.

use crate::support::{Folder, HEAD};

const PROPERTIES: &str = "{id: {type: integer}, type: {type: string}, ownerId: {$ref: '#/components/schemas/Key'}, \
                          madeAt: {type: string, format: date-time}}";

fn folder(pet: &str) -> Folder {
    let schemas = format!(
        "components:
  schemas:
    Key: {{type: string, format: uuid}}
    pet-owner: {{type: object, properties: {{key: {{$ref: '#/components/schemas/Key'}}}}, x-table: {{key: key}}}}
    Pet: {pet}
"
    );
    Folder::with(&[("api.yaml", &format!("{HEAD}{schemas}"))])
}

fn pet(table: &str) -> String {
    format!("{{type: object, required: [ownerId], properties: {PROPERTIES}, x-table: {table}}}")
}

#[test]
fn each_option_becomes_an_attribute() {
    let folder = folder(&pet(
        r#"{name: 'my "pets"', unique: [[type, ownerId]], indexes: [madeAt], defaultNow: [madeAt],
            references: {ownerId: {schema: pet-owner, onDelete: cascade}}, columns: {type: kind}}"#,
    ));
    folder.run("gen api.yaml --out api.rs --strict").succeeds();
    let code = folder.read("api.rs").split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(code.matches("Model, specus_store::Managed)]").count(), 2, "{code}");
    for part in [
        r#"#[managed(table = "my \"pets\"", unique(r#type, owner_id))] pub struct Pet"#,
        "#[managed(primary_key)] pub id:",
        "#[managed(primary_key)] pub key:",
        r#"#[managed(column = "kind")] pub r#type:"#,
        "#[managed(references = PetOwner, on_delete = cascade)] pub owner_id:",
        "#[managed(indexed, default = now)] pub made_at:",
    ] {
        assert!(code.contains(part), "{part} is not in {code}");
    }
}

#[test]
fn wrong_option_is_an_error_with_its_place() {
    for (table, message) in [
        ("pets", "`x-table` takes an object"),
        ("{indexs: [type]}", "`x-table` has no option `indexs`"),
        ("{name: ''}", "a string of 1 to 63 bytes"),
        ("{key: type}", "the primary key `type` must be an integer or a UUID"),
        ("{key: 1}", "this must be the name of a property"),
        ("{unique: [ownerid]}", "this schema has no property `ownerid`"),
        ("{unique: type}", "this takes a list of properties"),
        ("{indexes: [[type, type]]}", "each once"),
        ("{indexes: [[]]}", "one or more properties"),
        ("{defaultNow: [type]}", "only a `date-time`"),
        ("{references: [ownerId]}", "an object whose keys are properties"),
        ("{references: {ownerId: Key}}", "no schema `Key` has an `x-table`"),
        ("{references: {ownerId: {onDelete: cascade}}}", "takes the name of a schema"),
        ("{references: {type: Pet}}", "`type` holds a key"),
        ("{references: {ownerId: Pet}}", "`ownerId` is not of the type of `Pet`'s key"),
        ("{references: {ownerId: {schema: pet-owner, onDelete: setNull}}}", "cannot be set to null"),
        ("{references: {ownerId: {schema: pet-owner, onDelete: drop}}}", "`onDelete` takes"),
        ("{references: {ownerId: {schema: pet-owner, on: x}}}", "a reference has no option `on`"),
        ("{columns: {type: ID}}", "is that of another property too"),
    ] {
        folder(&pet(table)).run("check api.yaml").fails_with(message).says("api.yaml:");
    }
}

#[test]
fn schema_that_cannot_be_a_table_is_an_error() {
    for (schema, message) in [
        ("{type: string, x-table: {}}", "only an object with properties"),
        ("{type: object, properties: {a: {}}, x-table: {}}", "no property `id`"),
        ("{type: object, properties: {id: {}}, additionalProperties: {}, x-table: {}}", "undeclared ones"),
        (
            "{type: object, properties: {a: {type: object, properties: {id: {}}, x-table: {}}}}",
            "an inline schema",
        ),
    ] {
        folder(schema).run("check api.yaml").fails_with(message);
    }
}

#[test]
fn mistake_in_an_overlay_is_shown_in_the_overlay() {
    let folder = folder(&format!("{{type: object, properties: {PROPERTIES}}}"));
    let action = "- target: $.components.schemas.Pet\n  update: {x-table: {unique: [typo]}}";
    folder.write(
        "tables.yaml",
        format!("overlay: 1.0.0\ninfo: {{title: Tables, version: '1'}}\nactions:\n{action}\n"),
    );
    let run = folder.run("check api.yaml --overlay tables.yaml");
    run.fails_with("no property `typo`").says("tables.yaml:5:").says("did you mean `type`?");
}
