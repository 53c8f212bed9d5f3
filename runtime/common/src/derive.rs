//! The schema that each kind of declaration stands for.
//!
//! The runtime exports by these functions, and the generator predicts the export by them, so that
//! its notes hold exactly the difference.

use crate::applicator::SHARED;
use crate::{Json, Object, pointer};

/// The dialect in which a schema is spelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// OpenAPI 3.0's.
    V3_0,
    /// JSON Schema 2020-12, as in OpenAPI 3.1 and 3.2.
    V3_1,
}

/// A type of the runtime that holds no other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// Any value.
    Any,
    /// No value.
    Never,
    /// Only `null`.
    Null,
    /// A boolean.
    Boolean,
    /// An integer, with the `format` and the bounds that say its Rust type's range.
    Integer(Option<&'static str>, Option<i64>, Option<i64>),
    /// A number, with its `format`.
    Number(Option<&'static str>),
    /// A string, with its `format`.
    String(Option<&'static str>),
}

impl Scalar {
    /// `i32`.
    pub const I32: Self = Self::Integer(Some("int32"), None, None);
    /// `i64`.
    pub const I64: Self = Self::Integer(Some("int64"), None, None);
    /// `i128`.
    pub const I128: Self = Self::Integer(None, None, None);
    /// `u32`.
    pub const U32: Self = Self::Integer(Some("int64"), Some(0), Some(u32::MAX as i64));
    /// `u64`.
    pub const U64: Self = Self::Integer(None, Some(0), None);
    /// `f64`.
    pub const F64: Self = Self::Number(None);
    /// `String`.
    pub const TEXT: Self = Self::String(None);
    /// `Date`.
    pub const DATE: Self = Self::String(Some("date"));
    /// `DateTime`.
    pub const DATE_TIME: Self = Self::String(Some("date-time"));
    /// `Uuid`.
    pub const UUID: Self = Self::String(Some("uuid"));
    /// `Base64`.
    pub const BASE64: Self = Self::String(Some("byte"));
    /// `File`, and raw bodies.
    pub const FILE: Self = Self::String(Some("binary"));

    /// Its schema.
    pub fn schema(self, dialect: Dialect) -> Json {
        let (kind, format) = match self {
            Self::Any => return any(),
            Self::Never => return Json::object([("not", any())]),
            Self::Null if dialect == Dialect::V3_0 => {
                return Json::object([("nullable", true.into()), ("enum", vec![Json::Null].into())]);
            }
            Self::Null => ("null", None),
            Self::Boolean => ("boolean", None),
            Self::Integer(format, ..) => ("integer", format),
            Self::Number(format) => ("number", format),
            Self::String(format) => ("string", format),
        };
        let mut schema = typed(kind);
        if let Some(format) = format {
            schema.set("format", format);
        }
        if let Self::Integer(_, minimum, maximum) = self {
            minimum.into_iter().for_each(|bound| schema.set("minimum", bound));
            maximum.into_iter().for_each(|bound| schema.set("maximum", bound));
        }
        schema
    }
}

/// What a member of a struct holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The property or item of its name or place, which must be there.
    Required,
    /// The same, which may be absent.
    Optional,
    /// The properties whose names match the pattern that is its name.
    Matching,
    /// All other properties or items.
    Rest,
}

/// A member of a struct, with its schema.
#[derive(Debug)]
pub struct Member<'a> {
    /// Its name on the wire.
    pub name: &'a str,
    /// What it holds.
    pub role: Role,
    /// The schema of its Rust type: for the rest, that of the map or list.
    pub schema: Json,
}

fn any() -> Json {
    Object::new().into()
}

fn typed(kind: &str) -> Json {
    Json::object([("type", kind.into())])
}

/// An object of the members that have content.
pub fn object<const N: usize>(members: [(&str, Option<Json>); N]) -> Json {
    let has_content = |value: &Json| match value {
        Json::Array(items) => !items.is_empty(),
        Json::Object(members) => !members.is_empty(),
        Json::String(text) => !text.is_empty(),
        _ => true,
    };
    Json::object(members.into_iter().filter_map(|(key, value)| Some((key, value.filter(has_content)?))))
}

/// A reference to a component schema.
pub fn reference(name: &str) -> Json {
    Json::object([("$ref", pointer::component("schemas", name).into())])
}

/// The schema of a list.
pub fn list(item: Json) -> Json {
    Json::object([("type", "array".into()), ("items", item)])
}

/// The schema of a map.
pub fn map(value: Json) -> Json {
    Json::object([("type", "object".into()), ("additionalProperties", value)])
}

/// The schema of a struct with named fields.
pub fn record<'a>(members: impl IntoIterator<Item = Member<'a>>, closed: bool, dialect: Dialect) -> Json {
    let (mut required, mut properties, mut patterns) = (Vec::new(), Object::new(), Object::new());
    let mut rest: Option<Json> = closed.then_some(false.into());
    for Member { name, role, mut schema } in members {
        if role == Role::Required {
            required.push(Json::from(name));
        }
        match role {
            Role::Required | Role::Optional => drop(properties.insert(name, schema)),
            Role::Matching => {
                patterns.extend(schema.remove("additionalProperties").map(|value| (name, value)))
            }
            Role::Rest => rest = schema.remove("additionalProperties"),
        }
    }
    let mut schema = typed("object");
    if !required.is_empty() {
        schema.set("required", required);
    }
    if !properties.is_empty() {
        schema.set("properties", properties);
    }
    if !patterns.is_empty() {
        schema.set(
            if dialect == Dialect::V3_0 { "x-patternProperties" } else { "patternProperties" },
            patterns,
        );
    }
    if let Some(rest) = rest {
        schema.set("additionalProperties", rest);
    }
    schema
}

/// The schema of a tuple. OpenAPI 3.0 cannot say which item stands where.
pub fn tuple<'a>(members: impl IntoIterator<Item = Member<'a>>, dialect: Dialect) -> Json {
    let (mut prefix, mut least, mut rest) = (Vec::new(), 0, None);
    for Member { role, mut schema, .. } in members {
        match role {
            Role::Rest | Role::Matching => rest = schema.remove("items"),
            Role::Required | Role::Optional => prefix.push(schema),
        }
        least += i64::from(role == Role::Required);
    }
    let mut schema = typed("array");
    if least > 0 {
        schema.set("minItems", least);
    }
    if dialect == Dialect::V3_1 {
        schema.set("prefixItems", prefix);
        schema.set("items", rest.unwrap_or(false.into()));
        return schema;
    }
    if rest.is_none() {
        schema.set("maxItems", prefix.len() as i64);
    }
    schema.set("items", Json::object([("anyOf", prefix.into_iter().chain(rest).collect())]));
    schema
}

/// The schema of an enum of constants.
pub fn enumeration(values: Vec<Json>) -> Json {
    let kind = |value: &Json| match value {
        Json::String(_) => Some("string"),
        Json::Bool(_) => Some("boolean"),
        Json::Number(number) if number.as_integer().is_some() => Some("integer"),
        _ => None,
    };
    let shared = values.first().and_then(kind).filter(|first| values.iter().all(|v| kind(v) == Some(first)));
    let mut schema = shared.map_or_else(any, typed);
    schema.set("enum", values);
    schema
}

/// The schema of a union under `keyword`, given each member's schema and tags.
pub fn union(keyword: &str, members: Vec<(Json, &[String])>, discriminator: Option<&str>) -> Json {
    let mut mapping = Object::new();
    for (schema, tags) in &members {
        if let Some(target) = schema.text("$ref") {
            mapping.extend(tags.iter().map(|tag| (tag.as_str(), target.into())));
        }
    }
    let mut schema = Json::object([(keyword, members.into_iter().map(|(schema, _)| schema).collect())]);
    if let Some(property) = discriminator {
        let mut discriminator = Json::object([("propertyName", property.into())]);
        if !mapping.is_empty() {
            discriminator.set("mapping", mapping);
        }
        schema.set("discriminator", discriminator);
    }
    schema
}

/// The schema that also admits values of other kinds than its own.
pub fn loose(mut schema: Json) -> Json {
    schema.remove("type");
    schema
}

/// The schema that also admits `null`.
pub fn nullable(mut schema: Json, dialect: Dialect) -> Json {
    if let Some(values) = schema.get_mut("enum").and_then(Json::as_array_mut)
        && !values.contains(&Json::Null)
    {
        values.push(Json::Null);
    }
    if dialect == Dialect::V3_0 {
        let mut schema = open_to_siblings(schema, dialect);
        schema.set("nullable", true);
        return schema;
    }
    let (null, is_enum) = (typed("null"), schema.get("enum").is_some());
    match schema.get_mut("type") {
        Some(Json::Array(kinds)) if kinds.contains(&"null".into()) => {}
        Some(Json::Array(kinds)) => kinds.push("null".into()),
        Some(kind) if kind.as_str() == Some("null") => {}
        Some(kind) => *kind = vec![kind.clone(), "null".into()].into(),
        None if is_enum => {}
        None => {
            let keyword = if schema.get("oneOf").is_some() { "oneOf" } else { "anyOf" };
            match schema.get_mut(keyword).and_then(Json::as_array_mut) {
                Some(members) if members.contains(&null) => {}
                Some(members) => members.push(null),
                None => return Json::object([("anyOf", vec![schema, null].into())]),
            }
        }
    }
    schema
}

/// OpenAPI 3.0 ignores what stands beside a `$ref`.
fn open_to_siblings(schema: Json, dialect: Dialect) -> Json {
    match dialect {
        Dialect::V3_0 if schema.get("$ref").is_some() => Json::object([("allOf", vec![schema].into())]),
        _ => schema,
    }
}

/// The schema with the keywords of an attribute added.
pub fn decorate(schema: Json, keywords: &Json, dialect: Dialect) -> Json {
    if keywords.members().next().is_none() {
        return schema;
    }
    let mut schema = open_to_siblings(schema, dialect);
    let old = dialect == Dialect::V3_0;
    for (keyword, value) in keywords.members() {
        match keyword {
            "items" | "additionalProperties" | "propertyNames" => {
                let keyword = if old && keyword == "propertyNames" { "x-propertyNames" } else { keyword };
                if let Some(object) = schema.as_object_mut() {
                    let inner = object.get_or_insert_with(keyword, any);
                    *inner = decorate(std::mem::take(inner), value, dialect);
                }
            }
            "exclusiveMinimum" | "exclusiveMaximum" if old => {
                schema.set(if keyword == "exclusiveMinimum" { "minimum" } else { "maximum" }, value.clone());
                schema.set(keyword, true);
            }
            "const" if old => schema.set("enum", vec![value.clone()]),
            "dependentRequired" if old => schema.set("x-dependentRequired", value.clone()),
            "requiresAny" | "requiresOne" => {
                let sets = value.as_array().unwrap_or_default().iter();
                let members: Json = sets.map(|set| Json::object([("required", set.clone())])).collect();
                schema.set(if keyword == "requiresAny" { "anyOf" } else { "oneOf" }, members);
            }
            // With definitions, its own or shared, a check's references would dangle in a document.
            "check" => {
                let text = value.as_str().filter(|text| !text.contains(&format!("\"$ref\":\"{SHARED}")));
                let check = text.and_then(|text| Json::parse(text).ok());
                if let Some(check) = check.filter(|check| check.get("$defs").is_none()) {
                    let all: Json = schema.list("allOf").iter().cloned().chain([check]).collect();
                    schema.set("allOf", all);
                }
            }
            _ => schema.set(keyword, value.clone()),
        }
    }
    schema
}
