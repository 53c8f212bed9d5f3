//! The schema of each kind of model, and of the types that hold models.

use crate::applicator::SHARED;
use crate::declaration::{Member, Model, ModelKind, Role};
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
    /// `i8`.
    pub const I8: Self = Self::Integer(Some("int32"), Some(-128), Some(127));
    /// `i16`.
    pub const I16: Self = Self::Integer(Some("int32"), Some(-32_768), Some(32_767));
    /// `i32`.
    pub const I32: Self = Self::Integer(Some("int32"), None, None);
    /// `i64`.
    pub const I64: Self = Self::Integer(Some("int64"), None, None);
    /// `i128`.
    pub const I128: Self = Self::Integer(None, None, None);
    /// `u8`.
    pub const U8: Self = Self::Integer(Some("int32"), Some(0), Some(255));
    /// `u16`.
    pub const U16: Self = Self::Integer(Some("int32"), Some(0), Some(65_535));
    /// `u32`.
    pub const U32: Self = Self::Integer(Some("int64"), Some(0), Some(u32::MAX as i64));
    /// `u64`.
    pub const U64: Self = Self::Integer(None, Some(0), None);
    /// `f64`.
    pub const F64: Self = Self::Number(None);
    /// `Decimal`.
    pub const DECIMAL: Self = Self::Number(Some("decimal"));
    /// `String`.
    pub const TEXT: Self = Self::String(None);
    /// `Date`.
    pub const DATE: Self = Self::String(Some("date"));
    /// `DateTime`.
    pub const DATE_TIME: Self = Self::String(Some("date-time"));
    /// `TimeOfDay`.
    pub const TIME: Self = Self::String(Some("time"));
    /// `IsoDuration`.
    pub const DURATION: Self = Self::String(Some("duration"));
    /// `Ipv4Addr`.
    pub const IPV4: Self = Self::String(Some("ipv4"));
    /// `Ipv6Addr`.
    pub const IPV6: Self = Self::String(Some("ipv6"));
    /// `Base64Url`.
    pub const BASE64_URL: Self = Self::String(Some("base64url"));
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

fn any() -> Json {
    Object::new().into()
}

fn typed(kind: &str) -> Json {
    Json::object([("type", kind.into())])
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

/// The schema of a model. `schema_of` gives that of the Rust type of the member at a position: for a
/// field that takes the rest, that of its map or list.
pub fn model(declared: &Model, dialect: Dialect, mut schema_of: impl FnMut(usize) -> Json) -> Json {
    let mut members = declared.members.iter().enumerate().map(|(index, member)| {
        let schema = match &member.value {
            Some(constant) => enumeration(vec![constant.clone()]),
            None => schema_of(index),
        };
        (member, decorate(schema, &member.keywords, dialect))
    });
    let discriminator = declared.discriminator.as_deref();
    let schema = match declared.kind {
        ModelKind::Record => record(members, declared.closed, dialect),
        ModelKind::Tuple => tuple(members, dialect),
        ModelKind::Newtype => members.next().map(|(_, schema)| schema).unwrap_or_default(),
        ModelKind::Enumeration => {
            enumeration(declared.members.iter().filter_map(|member| member.value.clone()).collect())
        }
        ModelKind::OneOf => union("oneOf", members.collect(), discriminator),
        ModelKind::AnyOf | ModelKind::Overlap => union("anyOf", members.collect(), discriminator),
    };
    let schema = if declared.nullable { nullable(schema, dialect) } else { schema };
    decorate(schema, &declared.keywords, dialect)
}

/// The schema of a struct with named fields.
fn record<'a>(members: impl Iterator<Item = (&'a Member, Json)>, closed: bool, dialect: Dialect) -> Json {
    let (mut required, mut properties, mut patterns) = (Vec::new(), Object::new(), Object::new());
    let mut rest: Option<Json> = closed.then_some(false.into());
    for (member, mut schema) in members {
        let (name, role) = (member.name.as_deref().unwrap_or_default(), member.role);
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
fn tuple<'a>(members: impl Iterator<Item = (&'a Member, Json)>, dialect: Dialect) -> Json {
    let (mut prefix, mut least, mut rest) = (Vec::new(), 0, None);
    for (&Member { role, .. }, mut schema) in members {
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
fn enumeration(values: Vec<Json>) -> Json {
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

/// The schema of a union under `keyword`.
fn union(keyword: &str, members: Vec<(&Member, Json)>, discriminator: Option<&str>) -> Json {
    let mut mapping = Object::new();
    for (member, schema) in &members {
        if let Some(target) = schema.text("$ref") {
            mapping.extend(member.tags.iter().map(|tag| (tag.as_str(), target.into())));
        }
    }
    let mut schema = Json::object([(keyword, members.into_iter().map(|(_, schema)| schema).collect())]);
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
            "assertFormat" => schema.set("format", value.clone()),
            // These change what the others have made, and so come last.
            "quoted" | "maybeQuoted" | "orEmpty" => {}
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
    match () {
        () if keywords.flag("quoted") => as_string(schema),
        () if keywords.flag("maybeQuoted") => either(schema.clone(), as_string(schema)),
        () if keywords.flag("orEmpty") => {
            either(schema, Json::object([("type", "string".into()), ("maxLength", 0.into())]))
        }
        () => schema,
    }
}

/// The schema of a number as that of the string which spells it.
fn as_string(mut schema: Json) -> Json {
    let mut is_integer = false;
    let names = match schema.get_mut("type") {
        Some(Json::Array(names)) => names.as_mut_slice(),
        other => other.map(std::slice::from_mut).unwrap_or_default(),
    };
    for name in names.iter_mut().filter(|name| matches!(name.as_str(), Some("integer" | "number"))) {
        is_integer |= std::mem::replace(name, "string".into()).as_str() == Some("integer");
    }
    if schema.get("pattern").is_none() {
        let numeral =
            if is_integer { "^[+-]?[0-9]+$" } else { r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?$" };
        schema.set("pattern", numeral);
    }
    schema
}

/// The schema that admits the values of both. What is said of the place stays outside.
fn either(mut first: Json, mut second: Json) -> Json {
    const OUTSIDE: [&str; 7] =
        ["description", "title", "default", "deprecated", "readOnly", "writeOnly", "xml"];
    let outside = OUTSIDE.map(|keyword| {
        second.remove(keyword);
        first.remove(keyword).map(|value| (keyword, value))
    });
    Json::object(outside.into_iter().flatten().chain([("anyOf", vec![first, second].into())]))
}
