//! However a document is damaged, the generator ends with code or with an error that has a place.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another run.

use std::sync::mpsc;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use specus_cli::{Generator, GroupBy};

use crate::support::{Folder, fixtures, yaml};

/// A run takes milliseconds, so only a hang can reach this.
const HANG: Duration = Duration::from_secs(120);

const KEYS: &str = "$ref $id $anchor $dynamicRef $dynamicAnchor $defs allOf oneOf anyOf not if items prefixItems \
    properties additionalProperties patternProperties required type format enum const default nullable readOnly \
    discriminator mapping minimum multipleOf pattern title description schema content name in style get parameters \
    responses security tags operationId callbacks x-controller x-rust-name self 200 default */* /{a}/{a} /{ ";

const VALUES: &str = r##"[null, true, false, 0, -1, 0.5, 1e308, 18446744073709551615, "", " ", "#", "self", "_",
    "Self", "crate", "1st", "名前", "a\"#b\\", "*/ \n ``` \r", "{", "(?<", "object", "array", "string", "integer",
    "null", "binary", "path", "body", "deepObject", "3.0.3", "3.2.0", [], {}, [[]], [{}], [null], ["a", "A", 1],
    ["object", "array", "null"], {"": {}}, {"propertyName": "kind"}, {"type": "object"}]"##;

const BYTES: &[u8] = b" \t\n:-,\"'\\#&*!|>?%[]{}<a0\xc2\xa0\x85\xff";

/// One change to a tree. Each `Index` picks a node, a key or a value.
#[derive(Debug, Clone)]
enum Mutation {
    Remove(Index),
    Replace(Index, Material),
    Insert(Index, Index, Material),
    Rename(Index, Index),
}

#[derive(Debug, Clone)]
enum Material {
    Odd(Index),
    Copy(Index),
    Reference(Index),
    /// A list of references, as `allOf` holds.
    References(Vec<Index>),
}

fn mutation() -> impl Strategy<Value = Mutation> {
    let index = any::<Index>;
    let material = prop_oneof![
        4 => index().prop_map(Material::Odd),
        1 => index().prop_map(Material::Copy),
        1 => index().prop_map(Material::Reference),
        1 => vec(index(), 1..3).prop_map(Material::References),
    ];
    prop_oneof![
        index().prop_map(Mutation::Remove),
        (index(), material.clone()).prop_map(|(at, material)| Mutation::Replace(at, material)),
        (index(), index(), material).prop_map(|(at, key, material)| Mutation::Insert(at, key, material)),
        (index(), index()).prop_map(|(at, key)| Mutation::Rename(at, key)),
    ]
}

/// The pointer of every node.
fn pointers(node: &Value, at: String, all: &mut Vec<String>) {
    for (key, member) in node.as_object().into_iter().flatten() {
        pointers(member, format!("{at}/{}", key.replace('~', "~0").replace('/', "~1")), all);
    }
    for (index, item) in node.as_array().into_iter().flatten().enumerate() {
        pointers(item, format!("{at}/{index}"), all);
    }
    all.push(at);
}

fn mutate(root: &mut Value, mutation: &Mutation) -> Option<()> {
    let mut all = Vec::new();
    pointers(root, String::new(), &mut all);
    let objects: Vec<_> = all.iter().filter(|at| root.pointer(at).is_some_and(Value::is_object)).collect();
    let object = |index: &Index| (!objects.is_empty()).then(|| index.get(&objects).as_str());
    let reference = |index| Some(json!({"$ref": format!("#{}", object(index)?)}));
    let key = |index: &Index| index.get(&KEYS.split(' ').collect::<Vec<_>>()).to_string();
    let make = |material| match material {
        &Material::Odd(index) => {
            Some(index.get(&serde_json::from_str::<Vec<Value>>(VALUES).unwrap()).clone())
        }
        Material::Copy(index) => root.pointer(index.get::<String>(&all)).cloned(),
        Material::Reference(index) => reference(index),
        Material::References(indexes) => indexes.iter().map(reference).collect(),
    };
    match mutation {
        Mutation::Replace(at, material) => {
            let value = make(material)?;
            *root.pointer_mut(at.get::<String>(&all))? = value;
        }
        Mutation::Insert(at, name, material) => {
            let value = make(material)?;
            root.pointer_mut(object(at)?)?[key(name)] = value;
        }
        Mutation::Remove(at) | Mutation::Rename(at, _) => {
            let (parent, step) = at.get(&all).rsplit_once('/')?;
            let parent = root.pointer_mut(parent)?.as_object_mut()?;
            let value = parent.remove(&step.replace("~1", "/").replace("~0", "~"))?;
            if let Mutation::Rename(_, name) = mutation {
                parent.insert(key(name), value);
            }
        }
    }
    Some(())
}

fn document() -> impl Strategy<Value = String> {
    select(&["bakery-3.1.yaml", "library-2.0.yaml"][..])
        .prop_map(|name| std::fs::read_to_string(fixtures("documents").join(name)).unwrap())
}

/// Generates from `entry`, whose references may also lead to the same text as `other.yaml`.
fn generate(entry: &[u8], options: u8) -> Result<(), TestCaseError> {
    let folder = Folder::with(&[]);
    folder.write("api.yaml", entry);
    folder.write("other.yaml", entry);
    let out = folder.path(if options & 1 == 0 { "api.rs" } else { "api" });
    let mut generator = Generator::new(folder.path("api.yaml")).out(&out).mock(options & 2 == 0);
    if options & 12 == 0 {
        generator = generator.group_by(GroupBy::Resource);
    }
    if options & 48 == 0 {
        generator = generator.only(if entry.windows(9).any(|word| word == b"listBooks") {
            "listBooks"
        } else {
            "orders"
        });
    }
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(generator.run()).is_ok());
    match receiver.recv_timeout(HANG).map_err(|_| TestCaseError::fail("the generator panicked or hung"))? {
        Ok(_) => prop_assert!(out.exists()),
        Err(error) => {
            let error = error.to_string();
            prop_assert!(error.contains(".yaml:") || error.contains("no tag or operation"), "{error}");
            prop_assert!(!out.exists());
        }
    }
    Ok(())
}

fn config() -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_mutated_tree_gives_code_or_a_placed_error(
        text in document(),
        mutations in vec(mutation(), 1..8),
        in_two_files in proptest::bool::weighted(0.25),
        options: u8,
    ) {
        let mut root = yaml(&text);
        for mutation in &mutations {
            mutate(&mut root, mutation);
        }
        let text = root.to_string();
        let text = if in_two_files { text.replace(r##""$ref":"#"##, r#""$ref":"other.yaml#"#) } else { text };
        generate(text.as_bytes(), options).map_err(|fault| TestCaseError::fail(format!("{fault}\n{text}")))?;
    }

    #[test]
    fn mutated_bytes_give_code_or_a_placed_error(
        text in document(),
        as_json: bool,
        splices in vec((any::<Index>(), 0..12_usize, vec(select(BYTES), 0..4)), 1..4),
        options: u8,
    ) {
        let mut bytes = if as_json { yaml(&text).to_string() } else { text }.into_bytes();
        for (at, length, new) in splices {
            let start = at.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), new);
        }
        generate(&bytes, options)?;
    }
}
