//! The names of edition 2.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};
use specus_cli::Generator;

use crate::support::{Folder, HEAD, yaml};

/// Schemas that many places repeat, with a title that they share.
const INLINE: [&str; 5] = [
    "{type: string, enum: [open, shut]}",
    "{title: Note, type: object, properties: {state: {type: string, enum: [open, shut]}}}",
    "{type: array, items: {title: Note, type: object, properties: {text: {type: string}}}}",
    "{oneOf: [{type: integer}, {type: object, required: [a], properties: {a: {enum: [1, 2]}}}]}",
    "{$ref: '#/components/schemas/Base/$defs/Kind'}",
];

/// Names of components, of which some are what a place within another would be called if both were joined.
const COMPONENTS: [&str; 8] =
    ["Pet", "PetState", "PetStateState", "Note", "ListBody", "Kind", "Toy", "Models"];

/// An operation and a component, which nothing else refers to.
#[derive(Debug, Clone)]
struct Part {
    number: usize,
    schemas: [usize; 3],
}

fn document(parts: &[Part]) -> Value {
    let mut document = yaml(&format!(
        "{HEAD}components:
  parameters: {{sort: {{name: sort, in: query, schema: {{enum: [up, down]}}}}}}
  responses:
    Fault: {{description: F, content: {{application/json: {{schema: {}}}, text/csv: {{}}}}}}
  schemas:
    Base: {{type: object, properties: {{mode: {}}}, $defs: {{Kind: {{enum: [a, b]}}}}}}",
        INLINE[1], INLINE[0]
    ));
    // Keys keep their order only as text, whichever features serde_json has.
    let (mut paths, mut schemas) = (Vec::new(), Vec::new());
    for Part { number, schemas: chosen } in parts {
        let [parameter, body, property] = chosen.map(|index| yaml(INLINE[index]));
        let (tag, name) = (["pets", "toys"][number % 2], COMPONENTS[*number]);
        let content = |schema: Value| json!({"application/json": {"schema": schema}});
        let operation = json!({
            "operationId": format!("{tag}_{}", ["list", "get", "add", "drop"][number / 2]),
            "tags": [tag],
            "parameters": [{"name": "state", "in": "query", "schema": parameter}, {"$ref": "#/components/parameters/sort"}],
            "requestBody": {"content": content(body)},
            "responses": {
                "200": {"description": "D", "content": content(json!({"$ref": format!("#/components/schemas/{name}")}))},
                "404": {"$ref": "#/components/responses/Fault"},
            },
        });
        paths.push(json!([format!("/{number}"), {"post": operation}]));
        let own = json!({"type": "object", "properties": {"state": property}});
        schemas.push(json!([name, {"allOf": [{"$ref": "#/components/schemas/Base"}, own]}]));
    }
    schemas.push(json!(["Base", document["components"]["schemas"]["Base"]]));
    (document["paths"], document["components"]["schemas"]) =
        (json!({"pairs": paths}), json!({"pairs": schemas}));
    document
}

/// JSON text in which each `{"pairs": [[key, value]]}` is an object with those members, in their order.
fn text(value: &Value) -> String {
    let members: Vec<(&str, &Value)> = match (value.get("pairs"), value) {
        (Some(Value::Array(pairs)), _) => {
            pairs.iter().map(|pair| (pair[0].as_str().unwrap(), &pair[1])).collect()
        }
        (_, Value::Object(members)) => members.iter().map(|(key, member)| (key.as_str(), member)).collect(),
        _ => return value.to_string(),
    };
    let members: Vec<String> =
        members.into_iter().map(|(key, member)| format!("{key:?}: {}", text(member))).collect();
    format!("{{{}}}", members.join(", "))
}

fn code(document: &str, edition: u32) -> (String, Vec<String>) {
    let folder = Folder::with(&[("api.yaml", document)]);
    let generator = Generator::new(folder.path("api.yaml")).edition(edition).out(folder.path("api.rs"));
    let warnings = generator.run().unwrap().warnings;
    (folder.read("api.rs"), warnings)
}

/// The path of every public type and method.
fn names(document: &str, edition: u32) -> BTreeSet<String> {
    fn last(tree: &syn::UseTree) -> Option<&syn::Ident> {
        match tree {
            syn::UseTree::Path(path) => last(&path.tree),
            syn::UseTree::Name(name) => Some(&name.ident),
            syn::UseTree::Rename(rename) => Some(&rename.rename),
            _ => None,
        }
    }
    fn walk(items: &[syn::Item], at: &str, all: &mut BTreeSet<String>) {
        for item in items {
            let name = match item {
                syn::Item::Struct(item) => Some(&item.ident),
                syn::Item::Enum(item) => Some(&item.ident),
                syn::Item::Type(item) => Some(&item.ident),
                syn::Item::Use(item) if matches!(item.vis, syn::Visibility::Public(_)) => last(&item.tree),
                syn::Item::Mod(item) => {
                    walk(&item.content.as_ref().unwrap().1, &format!("{at}{}::", item.ident), all);
                    None
                }
                syn::Item::Trait(item) => {
                    let methods = item
                        .items
                        .iter()
                        .filter_map(|it| if let syn::TraitItem::Fn(it) = it { Some(it) } else { None });
                    all.extend(methods.map(|method| format!("{at}{}()", method.sig.ident)));
                    Some(&item.ident)
                }
                _ => None,
            };
            all.extend(name.map(|name| format!("{at}{name}")));
        }
    }
    let mut all = BTreeSet::new();
    walk(&syn::parse_file(&code(document, edition).0).unwrap().items, "", &mut all);
    all
}

/// Whether the names of some parts all stay, when further parts are added and all are shuffled.
fn names_stay(edition: u32) -> bool {
    let parts =
        prop::collection::vec(prop::array::uniform3(0..INLINE.len()), COMPONENTS.len()).prop_map(|all| {
            all.into_iter()
                .enumerate()
                .map(|(number, schemas)| Part { number, schemas })
                .collect::<Vec<Part>>()
        });
    let pairs = parts
        .prop_shuffle()
        .prop_flat_map(|all| (prop::sample::subsequence(all.clone(), 1..5), Just(all).prop_shuffle()));
    let config = Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(2),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&pairs, |(some, all)| {
        let [before, after] = [some, all].map(|parts| names(&text(&document(&parts)), edition));
        let lost: Vec<&String> = before.difference(&after).collect();
        prop_assert!(lost.is_empty(), "{lost:?}");
        Ok(())
    });
    outcome.inspect_err(|lost| eprintln!("edition {edition}: {lost}")).is_ok()
}

#[test]
fn no_name_changes_when_something_unrelated_is_added_removed_or_moved() {
    assert!(names_stay(2));
    // The same documents do rename types in the first edition.
    assert!(!names_stay(1));
}

fn operations(all: &[(&str, &str, &str)]) -> String {
    let path = |(path, tag, id): &(&str, &str, &str)| {
        let responses = "{'204': {description: D}}";
        format!("  '{path}': {{get: {{operationId: '{id}', tags: ['{tag}'], responses: {responses}}}}}\n")
    };
    format!("{HEAD}paths:\n{}", all.iter().map(path).collect::<String>())
}

#[test]
fn a_method_drops_what_repeats_its_controller_or_its_route() {
    let all = [
        (("/a", "issues", "issues/list-for-repo"), "issues::list_for_repo()"),
        (("/items/{item_id}", "items", "read_item_items__item_id__get"), "items::read_item()"),
        (("/b", "Cats", "CatsController_findAll"), "cats::find_all()"),
        (("/c", "animals", "DogsController_findAll"), "animals::dogs_find_all()"),
        (("/d", "buckets", "storage.buckets.list"), "buckets::list()"),
        (("/e", "VirtualMachines", "VirtualMachines_Start"), "virtual_machines::start()"),
        (("/f", "pet-controller", "getPet"), "pet::get_pet()"),
        (("/g", "search", "searchUsers"), "search::search_users()"),
    ];
    let names = names(&operations(&all.map(|(operation, _)| operation)), 2);
    for (_, expected) in all {
        assert!(names.contains(expected), "no {expected} in {names:#?}");
    }
}

#[test]
fn a_later_operation_renames_no_earlier_one() {
    let document =
        operations(&[("/a", "pets", "pets_list"), ("/b", "pets", "Pets.List"), ("/c", "pets", "list")]);
    let (code, warnings) = code(&document, 2);
    let methods = code.lines().filter_map(|line| line.trim().strip_prefix("async fn ")?.split('(').next());
    assert_eq!(Vec::from_iter(methods), ["list", "pets_list", "list_get_c"]);
    assert!(warnings[0].contains("an earlier operation is named `list` too"), "{warnings:?}");
}
