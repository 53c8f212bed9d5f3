//! A schema in one spelling, whichever version wrote it and however it was composed.

use foldhash::HashSet;
use specus_common::{Json, Number};

use crate::diff::side::Side;

/// Kinds of JSON value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub(super) const NONE: Self = Self(0);
    pub(super) const NULL: Self = Self(1);
    const BOOLEAN: Self = Self(2);
    pub(super) const INTEGER: Self = Self(4);
    pub(super) const NUMBER: Self = Self(4 | 8);
    pub(super) const STRING: Self = Self(16);
    pub(super) const ARRAY: Self = Self(32);
    pub(super) const OBJECT: Self = Self(64);
    pub(super) const NOT_NULL: Self = Self(126);
    const ANY: Self = Self(127);
    const NAMES: [(&str, Self); 7] = [
        ("object", Self::OBJECT),
        ("array", Self::ARRAY),
        ("string", Self::STRING),
        ("number", Self::NUMBER),
        ("integer", Self::INTEGER),
        ("boolean", Self::BOOLEAN),
        ("null", Self::NULL),
    ];

    pub(super) fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn covers(self, other: Self) -> bool {
        self.and(other) == other
    }

    fn named(keyword: &Json) -> Self {
        let names = keyword.as_array().unwrap_or(std::slice::from_ref(keyword));
        let kind =
            |name: &Json| Self::NAMES.iter().find(|(known, _)| name.as_str().unwrap_or("null") == *known);
        names.iter().map(|name| kind(name).map_or(Self::ANY, |(_, kind)| *kind)).fold(Self::NONE, Self::or)
    }

    pub(super) fn of(value: &Json) -> Self {
        match value {
            Json::Null => Self::NULL,
            Json::Bool(_) => Self::BOOLEAN,
            Json::Number(number) if number.as_integer().is_some() => Self::INTEGER,
            Json::Number(_) => Self::NUMBER,
            Json::String(_) => Self::STRING,
            Json::Array(_) => Self::ARRAY,
            Json::Object(_) => Self::OBJECT,
        }
    }

    pub(super) fn describe(self) -> String {
        let is_named =
            |kind: Self| self.covers(kind) && !(kind == Self::INTEGER && self.covers(Self::NUMBER));
        let names: Vec<&str> =
            Self::NAMES.iter().filter(|(_, kind)| is_named(*kind)).map(|(name, _)| *name).collect();
        match self {
            Self::ANY => "any value".to_owned(),
            Self::NONE => "no value".to_owned(),
            _ => names.join(" or "),
        }
    }
}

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
        let mut view = Self { parts: Vec::new(), kinds: Kinds::ANY, values: None, unions: Vec::new() };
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
            values.retain(|value| kinds.covers(Kinds::of(value)));
        }
        view
    }

    fn restrict(&mut self, kinds: Kinds, passes_null: bool) {
        self.kinds = self.kinds.and(if passes_null { kinds.or(Kinds::NULL) } else { kinds });
    }

    fn list(&mut self, mut values: Vec<&'a Json>, passes_null: bool) {
        self.restrict(values.iter().map(|value| Kinds::of(value)).fold(Kinds::NONE, Kinds::or), passes_null);
        values.retain(|value| !value.is_null());
        if let Some(known) = &self.values {
            // Equal objects can be spelled with their keys in another order.
            let spellings: HashSet<String> = known.iter().map(|value| spell(value)).collect();
            let is_compound = |value: &Json| Kinds::of(value).meets(Kinds::ARRAY.or(Kinds::OBJECT));
            values.retain(|value| {
                spellings.contains(&spell(value)) || is_compound(value) && known.contains(value)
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
                self.restrict(
                    resolved.iter().map(|it| own_kinds(side, it)).fold(Kinds::NONE, Kinds::or),
                    passes_null,
                );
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

/// As JSON, with `1.0` as `1`.
pub(super) fn spell(value: &Json) -> String {
    value
        .as_number()
        .and_then(Number::as_integer)
        .map_or_else(|| value.to_string(), |whole| whole.to_string())
}

fn allows_null(side: Side<'_>, schema: &Json) -> bool {
    if side.is_3_0() {
        schema.flag("nullable")
    } else {
        schema.get("type").is_some_and(|it| Kinds::named(it).meets(Kinds::NULL))
    }
}

fn listed(schema: &Json) -> Option<&[Json]> {
    schema.get("const").map(std::slice::from_ref).or(schema.get("enum").and_then(Json::as_array))
}

fn own_kinds(side: Side<'_>, schema: &Json) -> Kinds {
    match schema.get("type") {
        Some(keyword) => Kinds::named(keyword),
        None if *schema == Json::Bool(false) => Kinds::NONE,
        None if side.is_3_0() && schema.get("properties").is_some() => Kinds::OBJECT,
        None if side.is_3_0() && schema.get("items").is_some() => Kinds::ARRAY,
        None => Kinds::ANY,
    }
}
