//! A schema in one form, whichever version wrote it and however it was composed.
//!
//! `lower` has a view too, and both follow `$ref` with the same resolver and count in the same kinds. They
//! differ in what they keep: that one lists the nodes which decide a Rust type, and mends sloppy schemas as
//! the generated code will. This one takes a schema at its word, and folds the ways to write one set of
//! values.

use foldhash::HashSet;
use specus_common::{Json, Kinds, Number};

use crate::diff::side::Side;
use crate::tree::{canonical, is_collection};

/// The schemas that all apply to one value.
#[derive(Clone, Default)]
pub(super) struct Subject<'a> {
    pub(super) schemas: Vec<&'a Json>,
    /// The unions whose chosen member is among the schemas.
    pub(super) decided: Vec<&'a Json>,
}

impl<'a> Subject<'a> {
    pub(super) fn new(side: Side<'a>, schemas: impl IntoIterator<Item = &'a Json>) -> Self {
        let mut schemas: Vec<&Json> =
            schemas.into_iter().map(|schema| side.skip_references(schema)).collect();
        if schemas.len() > 1 {
            let mut seen: HashSet<*const Json> = HashSet::default();
            schemas.retain(|schema| seen.insert(*schema));
        }
        Self { schemas, decided: Vec::new() }
    }

    pub(super) fn addresses(&self) -> Vec<*const Json> {
        self.schemas.iter().chain(&self.decided).map(|node| std::ptr::from_ref(*node)).collect()
    }
}

fn holds(list: &[&Json], node: &Json) -> bool {
    list.iter().any(|known| std::ptr::eq(*known, node))
}

pub(super) struct Union<'a> {
    pub(super) keyword: &'static str,
    pub(super) list: &'a Json,
    pub(super) members: Vec<&'a Json>,
}

pub(super) struct View<'a> {
    /// The schemas with all that `$ref` and `allOf` add, outermost first.
    pub(super) parts: Vec<&'a Json>,
    pub(super) kinds: Kinds,
    /// All the values allowed, other than null, where they are listed.
    pub(super) values: Option<Vec<&'a Json>>,
    /// Those that are more than another spelling of a type, an enum or "may be null".
    pub(super) unions: Vec<Union<'a>>,
}

impl<'a> View<'a> {
    pub(super) fn new(side: Side<'a>, subject: &Subject<'a>) -> Self {
        let mut view = Self { parts: Vec::new(), kinds: Kinds::ALL, values: None, unions: Vec::new() };
        // With each schema: whether something around it lets null pass anyway.
        let mut pending: Vec<(&Json, bool)> =
            subject.schemas.iter().rev().map(|schema| (*schema, false)).collect();
        let mut seen: HashSet<*const Json> = HashSet::default();
        while let Some((schema, passes_null)) = pending.pop() {
            let schema = side.skip_references(schema);
            if !seen.insert(schema) {
                continue;
            }
            side.spend(breadth(schema));
            view.parts.push(schema);
            let passes_null = passes_null || side.is_3_0() && schema.flag("nullable");
            view.restrict(own_kinds(side, schema), passes_null);
            if let Some(values) = listed(schema) {
                view.list(values.iter().collect(), passes_null);
            }
            for keyword in ["oneOf", "anyOf"] {
                if let Some(list) = schema.get(keyword).filter(|list| !holds(&subject.decided, list)) {
                    pending.extend(view.add_union(side, keyword, list, passes_null));
                }
            }
            let more = schema.list("allOf").iter().rev().chain(side.target(schema));
            pending.extend(more.map(|schema| (schema, passes_null)));
        }
        let kinds = view.kinds;
        if let Some(values) = &mut view.values {
            values.retain(|value| kinds.contains(Kinds::exactly(value)));
        }
        view
    }

    fn restrict(&mut self, kinds: Kinds, passes_null: bool) {
        self.kinds = self.kinds & if passes_null { kinds | Kinds::NULL } else { kinds };
    }

    fn list(&mut self, mut values: Vec<&'a Json>, passes_null: bool) {
        self.restrict(values.iter().map(|value| Kinds::exactly(value)).collect(), passes_null);
        values.retain(|value| !value.is_null());
        if let Some(known) = &self.values {
            // Equal objects can be spelled with their keys in another order.
            let texts: HashSet<String> = known.iter().map(|value| canonical(value)).collect();

            values.retain(|value| {
                texts.contains(&canonical(value)) || is_collection(value) && known.contains(value)
            });
        }
        self.values = Some(values);
    }

    /// Returns the member, if there is only one to choose.
    fn add_union(
        &mut self,
        side: Side<'a>,
        keyword: &'static str,
        list: &'a Json,
        passes_null: bool,
    ) -> Option<(&'a Json, bool)> {
        let all = list.as_array().unwrap_or_default().iter();
        let (nulls, members): (Vec<&Json>, Vec<&Json>) =
            all.partition(|member| own_kinds(side, side.skip_references(member)) == Kinds::NULL);
        let passes_null = passes_null || !nulls.is_empty();
        if let [only] = members[..] {
            return Some((only, passes_null));
        }
        let resolved: Vec<&Json> = members.iter().map(|member| side.skip_references(member)).collect();
        let says_only =
            |allowed: &[&str]| resolved.iter().all(|it| it.members().all(|(key, _)| allowed.contains(&key)));
        let values: Option<Vec<&[Json]>> = resolved.iter().map(|member| listed(member)).collect();
        match values.filter(|_| says_only(&["const", "enum", "type"])) {
            Some(values) => self.list(values.into_iter().flatten().collect(), passes_null),
            None if says_only(&["type"]) => {
                self.restrict(resolved.iter().map(|it| own_kinds(side, it)).collect(), passes_null);
            }
            None => {
                self.restrict(
                    Kinds::NOT_NULL,
                    passes_null || resolved.iter().any(|it| allows_null(side, it)),
                );
                self.unions.push(Union { keyword, list, members });
            }
        }
        None
    }

    /// Every value that a part has for a keyword.
    pub(super) fn all<'v>(&'v self, keyword: &'v str) -> impl Iterator<Item = &'a Json> + 'v {
        self.parts.iter().filter_map(move |part| part.get(keyword))
    }

    pub(super) fn numbers<'v>(&'v self, keyword: &'v str) -> impl Iterator<Item = Number> + 'v {
        self.all(keyword).filter_map(Json::as_number)
    }

    pub(super) fn flag(&self, keyword: &str) -> bool {
        self.parts.iter().any(|part| part.flag(keyword))
    }
}

/// The steps that it takes to look at a schema, short of the schemas within it.
fn breadth(schema: &Json) -> usize {
    let length = |value: &Json| value.as_array().map_or_else(|| value.members().count(), <[Json]>::len);
    1 + ["enum", "oneOf", "anyOf", "properties", "required"]
        .iter()
        .filter_map(|it| schema.get(it))
        .map(length)
        .sum::<usize>()
}

fn allows_null(side: Side<'_>, schema: &Json) -> bool {
    if side.is_3_0() {
        schema.flag("nullable")
    } else {
        schema.get("type").is_some_and(|it| named(it).has(Kinds::NULL))
    }
}

fn listed(schema: &Json) -> Option<&[Json]> {
    schema.get("const").map(std::slice::from_ref).or(schema.get("enum").and_then(Json::as_array))
}

fn own_kinds(side: Side<'_>, schema: &Json) -> Kinds {
    match schema.get("type") {
        Some(keyword) => named(keyword),
        None if *schema == Json::Bool(false) => Kinds::NONE,
        None if side.is_3_0() && schema.get("properties").is_some() => Kinds::OBJECT,
        None if side.is_3_0() && schema.get("items").is_some() => Kinds::ARRAY,
        None => Kinds::ALL,
    }
}

/// The kinds that a `type` names. A name that is unknown rules nothing out.
fn named(keyword: &Json) -> Kinds {
    let names = keyword.as_array().unwrap_or(std::slice::from_ref(keyword));
    names.iter().map(|name| Kinds::from_name(name.as_str().unwrap_or("null")).unwrap_or(Kinds::ALL)).collect()
}

/// The kinds in words, objects and arrays first.
pub(super) fn in_words(kinds: Kinds) -> String {
    let parts = [Kinds::OBJECT, Kinds::ARRAY, Kinds::ALL.without(Kinds::OBJECT | Kinds::ARRAY)];
    let names = parts.into_iter().flat_map(|part| (kinds & part).each()).map(|(_, name)| name);
    match kinds {
        Kinds::ALL => "any value".to_owned(),
        Kinds::NONE => "no value".to_owned(),
        _ => Vec::from_iter(names).join(" or "),
    }
}
