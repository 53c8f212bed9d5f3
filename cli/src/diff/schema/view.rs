//! A schema in one form, whichever version wrote it and however it was composed.
//!
//! `lower` has a view too, and both follow `$ref` with the same resolver and count in the same kinds. They
//! differ in what they keep: that one lists the nodes which decide a Rust type, and mends sloppy schemas as
//! the generated code will. This one takes a schema at its word, and folds the ways to write one set of
//! values.

use foldhash::HashSet;
use specus_common::{Json, Kinds, Number};

use super::types::{allows_null, enumerated, own_kinds};
use crate::diff::side::Side;
use crate::tree::{address, canonical, is_collection};

/// The keywords by which a schema has a say in what the members of its unions mean.
const SURROUNDING: [&str; 6] = [
    "properties",
    "required",
    "patternProperties",
    "additionalProperties",
    "unevaluatedProperties",
    "unevaluatedItems",
];

/// The schemas that all apply to one value.
#[derive(Clone)]
pub(in crate::diff) struct Subject<'a> {
    pub(in crate::diff) schemas: Vec<&'a Json>,
    /// The unions whose chosen member is among the schemas.
    pub(super) decided: Vec<&'a Json>,
    /// Of a union's member: the schemas that hold the union. They are compared elsewhere.
    pub(super) around: Vec<&'a Json>,
    /// The kinds of value that are of interest.
    pub(super) kinds: Kinds,
}

pub(super) type Identity = (Vec<usize>, Kinds);

impl<'a> Subject<'a> {
    pub(super) fn new(side: Side<'a>, schemas: impl IntoIterator<Item = &'a Json>) -> Self {
        let schemas = distinct(schemas.into_iter().map(|schema| side.skip_references(schema)));
        Self { schemas, decided: Vec::new(), around: Vec::new(), kinds: Kinds::ALL }
    }

    /// The same, for values of these kinds alone.
    pub(super) fn among(self, kinds: Kinds) -> Self {
        Self { kinds: self.kinds & kinds, ..self }
    }

    pub(super) fn identity(&self) -> Identity {
        let own = self.schemas.iter().chain(&self.decided).map(|node| address(node));
        let around = self.around.iter().flat_map(|node| [0, address(node)]);
        (own.chain(around).collect(), self.kinds)
    }
}

fn distinct<'a>(nodes: impl Iterator<Item = &'a Json>) -> Vec<&'a Json> {
    let mut nodes: Vec<&Json> = nodes.collect();
    if nodes.len() > 1 {
        let mut seen: HashSet<*const Json> = HashSet::default();
        nodes.retain(|node| seen.insert(*node));
    }
    nodes
}

pub(super) struct Union<'a> {
    pub(super) keyword: &'static str,
    pub(super) list: &'a Json,
    pub(super) members: Vec<&'a Json>,
}

pub(super) struct View<'a> {
    pub(super) side: Side<'a>,
    /// The schemas with all that `$ref` and `allOf` add, outermost first.
    pub(super) parts: Vec<&'a Json>,
    pub(super) around: Vec<&'a Json>,
    /// Of null, this is the last word. The other kinds may still be refused by a union's members.
    pub(super) kinds: Kinds,
    /// All the values allowed, other than null, where they are listed.
    pub(super) values: Option<Vec<&'a Json>>,
    /// Those that are more than another spelling of a type, an enum or "may be null".
    pub(super) unions: Vec<Union<'a>>,
}

impl<'a> View<'a> {
    pub(super) fn new(side: Side<'a>, subject: &Subject<'a>) -> Self {
        let (parts, around, unions) = (Vec::new(), subject.around.clone(), Vec::new());
        let mut view = Self { side, parts, around, kinds: subject.kinds, values: None, unions };
        let mut pending: Vec<&Json> = subject.schemas.iter().rev().copied().collect();
        let mut seen: HashSet<*const Json> = HashSet::default();
        while let Some(schema) = pending.pop() {
            let schema = side.skip_references(schema);
            if !seen.insert(schema) {
                continue;
            }
            side.spend(breadth(schema));
            view.parts.push(schema);
            view.kinds = view.kinds & own_kinds(side, schema);
            if let Some(value) = schema.get("const") {
                view.list(vec![value]);
            }
            if let Some(values) = enumerated(side, schema) {
                view.list(values.iter().collect());
            }
            for keyword in ["oneOf", "anyOf"] {
                let is_open = |list: &&Json| !subject.decided.iter().any(|it| std::ptr::eq(*it, *list));
                if let Some(list) =
                    schema.get(keyword).filter(is_open).filter(|_| !schema.list(keyword).is_empty())
                {
                    pending.extend(view.add_union(keyword, list));
                }
            }
            pending.extend(schema.list("allOf").iter().rev().chain(side.targets(schema)));
        }
        if let Some(values) = &mut view.values {
            values.retain(|value| view.kinds.contains(Kinds::exactly(value)));
            view.kinds = view.kinds & values.iter().map(|value| Kinds::exactly(value)).collect();
        }
        let has_null =
            subject.kinds.has(Kinds::NULL) && subject.schemas.iter().all(|it| allows_null(side, it));
        view.kinds = view.kinds.without(Kinds::NULL) | if has_null { Kinds::NULL } else { Kinds::NONE };
        view
    }

    pub(super) fn of(side: Side<'a>, schemas: &[&'a Json]) -> Self {
        Self::new(side, &Subject::new(side, schemas.iter().copied()))
    }

    fn list(&mut self, mut values: Vec<&'a Json>) {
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
    fn add_union(&mut self, keyword: &'static str, list: &'a Json) -> Option<&'a Json> {
        let side = self.side;
        let kinds_of = |member: &'a Json| own_kinds(side, side.skip_references(member));
        let mut members = flattened(side, keyword, list);
        members.retain(|member| kinds_of(member) != Kinds::NULL);
        if let [only] = members[..] {
            return Some(only);
        }
        let resolved: Vec<&Json> = members.iter().map(|member| side.skip_references(member)).collect();
        let says_only =
            |allowed: &[&str]| resolved.iter().all(|it| it.members().all(|(key, _)| allowed.contains(&key)));
        let own_values = |member: &&'a Json| {
            let values = match member.get("const") {
                Some(value) => Some(std::slice::from_ref(value)).filter(|_| member.get("enum").is_none())?,
                None => enumerated(side, member)?,
            };
            let kinds = kinds_of(member);
            Some(values.iter().filter(move |value| kinds.contains(Kinds::exactly(value))))
        };
        let values: Option<Vec<_>> = resolved.iter().map(own_values).collect();
        let values: Option<Vec<&Json>> = values.map(|values| values.into_iter().flatten().collect());
        // A `oneOf` refuses what two of its members allow.
        let are_distinct = |values: &Vec<&Json>| {
            let texts = HashSet::from_iter(values.iter().map(|value| canonical(value)));
            keyword == "anyOf" || texts.len() == values.len()
        };
        let kinds = resolved.iter().try_fold(Kinds::NONE, |all, member| {
            let own = kinds_of(member).without(Kinds::NULL);
            (keyword == "anyOf" || !all.has(own)).then_some(all | own)
        });
        match (values.filter(|_| says_only(&["const", "enum", "type"])).filter(are_distinct), kinds) {
            (Some(values), _) => self.list(values),
            (None, Some(kinds)) if says_only(&["type"]) => self.kinds = self.kinds & kinds,
            _ => self.unions.push(Union { keyword, list, members }),
        }
        None
    }

    /// A member of one of its unions, for values of these kinds.
    pub(super) fn member(&self, schema: &'a Json, kinds: Kinds) -> Subject<'a> {
        let has_a_say = |part: &&Json| SURROUNDING.iter().any(|keyword| part.get(keyword).is_some());
        let around = distinct(self.around.iter().chain(&self.parts).copied().filter(has_a_say));
        Subject { around, ..Subject::new(self.side, [schema]).among(kinds.without(Kinds::NULL)) }
    }

    /// Every value that a part has for a keyword.
    pub(super) fn all<'v>(&'v self, keyword: &'v str) -> impl Iterator<Item = &'a Json> + 'v {
        self.parts.iter().filter_map(move |part| part.get(keyword))
    }

    pub(super) fn numbers<'v>(&'v self, keyword: &'v str) -> impl Iterator<Item = Number> + 'v {
        self.all(keyword).filter_map(number)
    }

    pub(super) fn has(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.all(keyword).next().is_some())
    }

    pub(super) fn flag(&self, keyword: &str) -> bool {
        self.parts.iter().any(|part| part.flag(keyword))
    }
}

/// The members of a union. An `anyOf` that is nothing but a member of another adds its own to those.
fn flattened<'a>(side: Side<'a>, keyword: &str, list: &'a Json) -> Vec<&'a Json> {
    let mut pending: Vec<&Json> = list.as_array().unwrap_or_default().iter().rev().collect();
    let (mut members, mut seen) = (Vec::new(), HashSet::default());
    while let Some(member) = pending.pop() {
        let resolved = side.skip_references(member);
        let inner = resolved.list("anyOf");
        if keyword != "anyOf" || inner.is_empty() || resolved.members().nth(1).is_some() {
            members.push(member);
        } else if seen.insert(address(resolved)) && side.spend(inner.len()) {
            pending.extend(inner.iter().rev());
        }
    }
    members
}

/// A bound, which the generator also takes in quotes.
pub(super) fn number(value: &Json) -> Option<Number> {
    value.as_number().or_else(|| Json::parse(value.as_str()?).ok()?.as_number())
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
