//! Finds where a body has its item or its list, which may be within an object that wraps it.

use specus_common::Json;

use crate::mock::contract::Contract;

/// A schema within a body, and the names of the properties that lead to it.
pub(super) struct Spot<'a> {
    pub(super) keys: Vec<&'a str>,
    pub(super) schema: &'a Json,
}

/// The schemas that can apply with one: those that it includes, and the members of its unions.
fn outline<'a>(contract: &'a Contract, schema: &'a Json) -> Vec<&'a Json> {
    let mut parts = contract.conjuncts(schema);
    let members = parts.iter().flat_map(|part| part.list("oneOf").iter().chain(part.list("anyOf")));
    parts.extend(Vec::from_iter(members.flat_map(|member| contract.conjuncts(member))));
    parts
}

pub(super) fn properties<'a>(contract: &'a Contract, schema: &'a Json) -> Vec<(&'a str, &'a Json)> {
    outline(contract, schema).into_iter().flat_map(|part| part.members_of("properties")).collect()
}

/// The first value that a schema has for a keyword.
pub(super) fn keyword<'a>(contract: &'a Contract, schema: &'a Json, keyword: &str) -> Option<&'a Json> {
    outline(contract, schema).into_iter().find_map(|part| part.get(keyword))
}

/// A name without its case and its separators, so that `pet_id` is `petId`.
pub(super) fn folded(name: &str) -> String {
    name.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The property that a path's variable stands for: `{petId}` is `petId` or `id`.
pub(super) fn id_among<'a>(properties: &[(&'a str, &'a Json)], variable: &str) -> Option<&'a str> {
    let (variable, names) = (folded(variable), || properties.iter().map(|(name, _)| *name));
    let ends_it = |name: &&str| folded(name).len() > 1 && variable.ends_with(&folded(name));
    let usual = |usual: &str| names().find(|name| folded(name) == usual);
    let longer = || names().find(|name| folded(name).ends_with(&variable));
    (names().filter(ends_it).max_by_key(|name| name.len()))
        .or_else(|| usual("id"))
        .or_else(|| ["uuid", "slug", "key"].into_iter().find_map(usual))
        .or_else(longer)
}

/// The item: the body itself, unless that has no id and one of its properties has.
pub(super) fn item_in<'a>(contract: &'a Contract, schema: &'a Json, variable: &str) -> Spot<'a> {
    let own = properties(contract, schema);
    let has_id = |all: &[(&str, &Json)]| id_among(all, variable).is_some();
    let is_item = |(name, inner): &&(&str, &Json)| {
        let inner = properties(contract, inner);
        has_id(&inner) || !inner.is_empty() && ["data", "item", "result"].contains(name)
    };
    match own.iter().filter(is_item).min_by_key(|(name, _)| !folded(variable).starts_with(&folded(name))) {
        Some((name, inner)) if !has_id(&own) => Spot { keys: vec![name], schema: inner },
        _ => Spot { keys: Vec::new(), schema },
    }
}

/// The list, with the schema of its items: the body itself, or the likeliest of those within two steps.
pub(super) fn list_in<'a>(
    contract: &'a Contract,
    schema: &'a Json,
    collection: &str,
    variable: &str,
) -> Option<Spot<'a>> {
    let mut spots = vec![Spot { keys: Vec::new(), schema }];
    for depth in 0..2 {
        let inner = spots.iter().filter(|spot| spot.keys.len() == depth).flat_map(|spot| {
            let inner = properties(contract, spot.schema).into_iter();
            inner.map(|(name, schema)| Spot { keys: [&spot.keys[..], &[name]].concat(), schema })
        });
        spots.extend(Vec::from_iter(inner));
    }
    let lists = spots
        .into_iter()
        .filter_map(|spot| Some(Spot { schema: keyword(contract, spot.schema, "items")?, keys: spot.keys }));
    lists.min_by_key(|list| {
        let name = list.keys.last().map(|name| folded(name)).unwrap_or_default();
        let is_usual = ["data", "items", "results", "value", "content", "records"].contains(&name.as_str());
        let has_id = id_among(&properties(contract, list.schema), variable).is_some();
        (!list.keys.is_empty(), !(is_usual || name == folded(collection)), !has_id, list.keys.len())
    })
}

/// Puts a value at the end of some keys. What is in the way becomes an object.
pub(super) fn put(wrapper: &mut Json, keys: &[&str], value: Json) {
    let Some((key, rest)) = keys.split_first() else { return *wrapper = value };
    if wrapper.as_object().is_none() {
        *wrapper = Json::object::<&str>([]);
    }
    if let Some(object) = wrapper.as_object_mut() {
        put(object.get_or_insert_with(key, Json::default), rest, value);
    }
}

/// Has a list's wrapper say that it holds all of `count` items, so that a client that pages comes to an end.
pub(super) fn tell_of_one_page(wrapper: &mut Json, count: usize) {
    let Some(object) = wrapper.as_object_mut() else { return };
    for (name, value) in object.iter_mut() {
        let name = folded(name);
        let is_count = name.ends_with("count") || name.starts_with("total") || name.ends_with("total");
        let leads_on = ["next", "prev", "more", "cursor", "continuation"].iter().any(|it| name.contains(it));
        match value {
            Json::Number(_) if is_count && name.contains("page") => *value = 1.into(),
            Json::Number(_) if is_count => *value = i64::try_from(count).unwrap_or(i64::MAX).into(),
            Json::Bool(_) if leads_on => *value = false.into(),
            _ if leads_on => *value = Json::Null,
            _ => tell_of_one_page(value, count),
        }
    }
}
