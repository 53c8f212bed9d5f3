//! The keys of a schema. Unknown ones are legal there, so only what looks like a slip is reported.

use specus_common::Json;

use super::Member;
use super::keys::{Complaint, belongs_above};
use crate::lint::spelling::near_miss;
use crate::lint::survey::Site;
use crate::lint::table::{FROM_3_1, Object, Shape, TO_3_0, V2, V3_0, V3_2};
use crate::report::Report;
use crate::text::quoted;

/// What other schema languages call a constraint, with its keywords for a number, a string and an array.
#[rustfmt::skip]
const SYNONYMS: &[(&[&str], [&str; 3])] = &[
    (&["min", "minvalue", "minimumvalue", "minlen", "minimumlength", "minsize", "minimumitems", "mincount"],
        ["minimum", "minLength", "minItems"]),
    (&["max", "maxvalue", "maximumvalue", "maxlen", "maximumlength", "maxsize", "maximumitems", "maxcount", "length"],
        ["maximum", "maxLength", "maxItems"]),
    (&["regex", "regexp"], ["pattern"; 3]),
    (&["unique"], ["", "", "uniqueItems"]),
    (&["allowedvalues", "choices"], ["enum"; 3]),
    (&["defaultvalue"], ["default"; 3]),
    (&["property", "props"], ["properties"; 3]),
    (&["constant"], ["const"; 3]),
];

/// The formats that are enforced in some edition.
const ENFORCED: [&str; 16] = [
    "int32",
    "int64",
    "uint32",
    "uint64",
    "date",
    "date-time",
    "uuid",
    "byte",
    "binary",
    "email",
    "uri",
    "hostname",
    "ipv4",
    "ipv6",
    "duration",
    "base64url",
];
/// Formats that are close to one of those, and have a meaning of their own.
const OTHER_FORMATS: [&str; 8] = ["url", "iri", "guid", "uid", "bytes", "ip", "uuid4", "uris"];

/// The keywords that change no verdict, and so lose nothing beside a `$ref`.
const IDLE: [&str; 12] = [
    "$comment",
    "$id",
    "$ref",
    "$schema",
    "deprecated",
    "description",
    "example",
    "examples",
    "externalDocs",
    "title",
    "type",
    "xml",
];

fn looks_like_schema(value: &Json) -> bool {
    let has_type = value.get("type").is_some_and(|it| it.as_object().is_none());
    has_type
        || value.text("$ref").is_some()
        || ["allOf", "anyOf", "oneOf", "enum"].iter().any(|keyword| !value.list(keyword).is_empty())
        || value.members_of("properties").any(|(_, it)| it.as_object().is_some())
}

pub(super) fn check(member: &Member<'_, '_>, is_defined: bool) -> Option<Complaint> {
    if is_defined { stray_property(member).or_else(|| known(member)) } else { unknown(member) }
}

fn unknown(member: &Member<'_, '_>) -> Option<Complaint> {
    let Member { survey, site, key, value } = *member;
    let complaint = |rule, help| {
        Some(Complaint {
            rule,
            message: format!("`{key}` is no keyword, so it is ignored"),
            help: Some(help),
        })
    };
    let kind = ["string", "array"]
        .iter()
        .position(|name| site.node.text("type") == Some(name))
        .map_or(0, |it| it + 1);
    let plain = key.replace(['_', '-'], "").to_lowercase();
    let synonym =
        SYNONYMS.iter().find(|(words, _)| words.contains(&plain.as_str())).map(|(_, names)| names[kind]);
    // These were keywords of earlier drafts, or say the same as their neighbours with a `$`.
    let is_harmless = ["id", "comment", "comments", "schema"].contains(&key);
    let meant = synonym.or_else(|| near_miss(key, Object::Schema.names(survey.version)));
    let meant = meant.filter(|it| !is_harmless && !it.is_empty() && site.node.get(it).is_none());
    let takes_schemas = |name: &&str| {
        matches!(Object::Schema.shape(name, survey.version), Some(Shape::One(Object::Schema) | Shape::Map(_)))
    };
    // A property that has slipped out of `properties` may well be called `item` or `types`.
    let stray = stray_property(member);
    if let Some(meant) =
        meant.filter(|it| stray.is_none() || takes_schemas(it) && site.node.get("properties").is_none())
    {
        return complaint("misspelt-keyword", format!("did you mean `{meant}`?"));
    }
    if key == "schema" && looks_like_schema(value) && site.node.get("properties").is_none() {
        return complaint(
            "misplaced-field",
            "this is a schema already: move its keywords one level up".to_owned(),
        );
    }
    let is_outermost = survey.ancestors(site).next().is_some_and(|it| it.object != Object::Schema);
    let above =
        || belongs_above(member).filter(|_| is_outermost && !["name", "summary", "tags"].contains(&key));
    let of_discriminator =
        ["mapping", "propertyName"].contains(&key) && site.node.get("discriminator").is_some();
    match () {
        () if of_discriminator => {
            complaint("misplaced-field", "it belongs one level down, under `discriminator`".to_owned())
        }
        () => stray.or_else(|| complaint("misplaced-field", above()?)),
    }
}

/// A schema under a key that takes none, beside `properties` or in their place.
fn stray_property(Member { survey, site, key, value }: &Member<'_, '_>) -> Option<Complaint> {
    let shape = Object::Schema.shape(key, survey.version);
    let takes_objects = match shape {
        None
        | Some(Shape::Prose | Shape::Text | Shape::Flag | Shape::Number | Shape::Texts | Shape::Values) => {
            false
        }
        Some(_) => *key != "type",
    };
    let is_of_objects =
        || site.node.get("properties").is_some() || site.node.text("type").is_none_or(|it| it == "object");
    if takes_objects || value.as_object().is_none() || !looks_like_schema(value) || !is_of_objects() {
        return None;
    }
    let is_property =
        site.field == "properties" && site.node.get("properties").or(site.node.get("type")).is_none();
    let help = match site.node.get("properties") {
        None if is_property => "declare it under `properties`, here or one level up",
        _ => "a property belongs one level down, under `properties`",
    };
    let message =
        format!("`{key}` is written like a property, but not under `properties`, so it is not declared");
    Some(Complaint { rule: "misplaced-field", message, help: Some(help.to_owned()) })
}

/// A keyword that does not do what it seems to.
fn known(Member { survey, site, key, value }: &Member<'_, '_>) -> Option<Complaint> {
    let (version, lacks) = (survey.version, |other: &str| site.node.get(other).is_none());
    let complaint = |rule, message: String, help: &str| {
        Some(Complaint { rule, message, help: Some(help.to_owned()).filter(|it| !it.is_empty()) })
    };
    let needs =
        |other: &str| complaint("ignored-keyword", format!("`{key}` has no effect without `{other}`"), "");
    match (*key, value) {
        ("then" | "else", _) if lacks("if") => needs("if"),
        ("if", _) if lacks("then") && lacks("else") => needs("then"),
        ("minContains" | "maxContains", _) if lacks("contains") => needs("contains"),
        ("exclusiveMinimum", Json::Bool(true)) if lacks("minimum") => needs("minimum"),
        ("exclusiveMaximum", Json::Bool(true)) if lacks("maximum") => needs("maximum"),
        ("exclusiveMinimum" | "exclusiveMaximum", Json::Bool(_)) if version.is_in(FROM_3_1) => complaint(
            "other-version",
            format!("`{key}` takes the bound itself in {}, not a flag", version.name()),
            "",
        ),
        ("exclusiveMinimum" | "exclusiveMaximum", Json::Number(_)) if version.is_in(TO_3_0) => complaint(
            "other-version",
            format!("`{key}` takes a flag in {}, not the bound", version.name()),
            "",
        ),
        ("type", _) if version == V3_0 && (value.as_array().is_some() || value.as_str() == Some("null")) => {
            let message = format!("`type` cannot be {} in OpenAPI 3.0", quoted(value));
            complaint(
                "other-version",
                message,
                "use `nullable: true` for null, and `oneOf` for several types",
            )
        }
        ("dependencies", Json::Object(all)) if !all.is_empty() => {
            let message = "`dependencies` is a keyword of earlier drafts, and is not checked".to_owned();
            complaint("ignored-keyword", message, "use `dependentRequired` or `dependentSchemas`")
        }
        ("additionalItems", _) if !site.node.list("prefixItems").is_empty() && lacks("items") => {
            let message = "`additionalItems` is a keyword of earlier drafts, and is not checked".to_owned();
            complaint("ignored-keyword", message, "after `prefixItems`, use `items`")
        }
        ("format", Json::String(format)) => misspelt_format(format),
        _ => None,
    }
}

pub(super) fn misspelt_format(format: &str) -> Option<Complaint> {
    let is_width = format.trim_start_matches('u').strip_prefix("int").is_some_and(|bits| {
        bits.is_empty() || bits.parse::<u32>().is_ok_and(|bits| bits.is_power_of_two() || bits == 53)
    });
    if is_width || ENFORCED.contains(&format) || OTHER_FORMATS.contains(&format) {
        return None;
    }
    let meant = near_miss(format, ENFORCED)?;
    let message = format!("`{format}` is no format that is known, so it is not checked");
    Some(Complaint { rule: "misspelt-keyword", message, help: Some(format!("did you mean `{meant}`?")) })
}

/// What stands beside a `$ref` that stands for its whole object.
pub(super) fn beside_reference(site: &Site<'_>, target: Option<&Json>, report: &mut Report) {
    for (key, value) in site.node.members().filter(|(key, _)| !IDLE.contains(key) && *key != "summary") {
        let is_said_there =
            target.and_then(|target| target.get(key)).map_or(*value == Json::Bool(false), |it| it == value);
        if is_said_there || [V2, V3_2].iter().all(|version| site.object.shape(key, *version).is_none()) {
            continue;
        }
        let help = match site.object {
            Object::Schema => "put the reference in an `allOf`, which the keyword may stand beside",
            _ => "write it in the object that is referred to, or in a copy of that",
        };
        report
            .warn("ignored-keyword", value, format!("`{key}` is ignored beside `$ref`"))
            .at_key()
            .help(help);
    }
}
