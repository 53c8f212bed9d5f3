//! Values of the wrong kind, which most stages take for absent.

use specus_common::Json;

use super::Member;
use super::keywords::misspelt_format;
use crate::lint::spelling::near_miss;
use crate::lint::table::{Object, Shape, V2};
use crate::report::Report;
use crate::text::{nearest, quoted};
use crate::tree::is_collection;

/// What a message calls a value.
fn described(value: &Json) -> String {
    match value {
        Json::Null => "empty".to_owned(),
        Json::Array(_) => "a list".to_owned(),
        Json::Object(_) => "an object".to_owned(),
        scalar => quoted(scalar),
    }
}

fn can_be(object: Object, value: &Json) -> bool {
    value.as_object().is_some() || object == Object::Schema && value.as_bool().is_some()
}

pub(super) fn check(member: &Member<'_, '_>, shape: Shape, report: &mut Report) {
    let Member { site, key, value, .. } = *member;
    let wanted = match (shape, value) {
        (Shape::Any, _) if key == "type" => return type_names(member, report),
        (Shape::Any, _) | (Shape::Flag, Json::Bool(_)) | (Shape::Number, Json::Number(_)) => return,
        (Shape::Values, Json::Array(_)) | (Shape::Named, Json::Object(_)) => return,
        (Shape::Text, Json::String(text)) => return text_value(member, text, report),
        (Shape::Prose, _) if !is_collection(value) => return,
        // The schema's own rules say more of these.
        (Shape::One(Object::Schema), Json::Array(_)) if key == "items" => return,
        (
            Shape::Prose | Shape::Text | Shape::Flag | Shape::Number | Shape::Texts | Shape::Values,
            Json::Object(_),
        ) if site.object == Object::Schema && value.get("type").or(value.get("$ref")).is_some() => return,
        (Shape::One(object), _) if can_be(object, value) => return,
        // An empty path item or section lacks nothing that an empty object would have.
        (Shape::One(Object::PathItem | Object::Components) | Shape::Named, Json::Null) => return,
        (Shape::Word(words), _) => return word(member, words, report),
        (Shape::Texts, Json::Array(items)) => {
            for item in items.iter().filter(|item| item.as_str().is_none()) {
                let message = format!("`{key}` takes strings, but this is {}", described(item));
                report.warn("mistyped-field", item, message);
            }
            return;
        }
        (Shape::List(object), Json::Array(items)) => {
            for item in items.iter().filter(|item| !can_be(object, item)) {
                let message =
                    format!("each of `{key}` is {}, but this is {}", object.noun(), described(item));
                let diagnostic = report.warn("mistyped-field", item, message);
                if let (Object::Requirement, Json::String(name)) = (object, item) {
                    diagnostic.help(format!("write `{name}: []`"));
                }
            }
            return;
        }
        (Shape::Map(object), Json::Object(_)) => return entries(member, object, report),
        (Shape::Prose | Shape::Text, _) => "a string",
        (Shape::Flag, _) => "`true` or `false`",
        (Shape::Number, _) => "a number",
        (Shape::Texts, _) => "a list of strings",
        (Shape::Values | Shape::List(_), _) => "a list",
        (Shape::One(Object::Schema), _) => "a schema",
        (Shape::Named | Shape::One(_) | Shape::Map(_), _) => "an object",
    };
    let help = match (key, shape, value) {
        ("required", Shape::Texts, Json::Bool(false)) => Some("leave it out".to_owned()),
        ("required", Shape::Texts, Json::Bool(_)) if site.field == "properties" => {
            Some(format!("list `{}` in the `required` of the schema that declares it", site.name))
        }
        ("required", Shape::Texts, Json::Bool(_)) if site.field == "schema" => {
            Some("it belongs further up, in the parameter or the request body".to_owned())
        }
        ("discriminator", _, Json::String(name)) => Some(format!("write `propertyName: {name}` under it")),
        (_, Shape::One(Object::Schema), Json::String(text)) if text.contains('#') => {
            Some("a reference is written as `$ref: ...`".to_owned())
        }
        (_, Shape::Flag | Shape::Number, Json::String(text)) if Json::parse(text).is_ok() => {
            Some("take away the quotes".to_owned())
        }
        (_, Shape::List(_), Json::Object(_)) => Some("begin each entry with `- `".to_owned()),
        (_, Shape::One(_) | Shape::Map(_), Json::Null) => Some("indent what belongs under it".to_owned()),
        _ => None,
    };
    report
        .warn("mistyped-field", value, format!("`{key}` takes {wanted}, but this is {}", described(value)))
        .help = help;
}

/// The entries of a map. One that is a field of the map's holder has been indented too far.
fn entries(Member { survey, site, key, value }: &Member<'_, '_>, object: Object, report: &mut Report) {
    for (name, entry) in value.members().filter(|(name, _)| !name.starts_with("x-") && *name != "$ref") {
        let own = site.object.shape(name, survey.version).filter(|_| site.node.get(name).is_none());
        let is_misplaced = own.is_some()
            && match entry {
                // In `properties`, `true` and `false` are schemas, but these keywords are more likely.
                Json::Bool(_) => {
                    *key == "properties" && own != Some(Shape::Any) && own != Some(Shape::Prose)
                        || !can_be(object, entry)
                }
                _ => !can_be(object, entry) && !entry.is_null(),
            };
        if is_misplaced {
            let message = format!("`{name}` is taken for an entry of `{key}`, and so has no effect");
            report.warn("misplaced-field", entry, message).at_key().help("it belongs one level up");
        } else if !(can_be(object, entry) || object == Object::MediaType && entry.is_null()) {
            let message = format!("`{name}` must be {}, but it is {}", object.noun(), described(entry));
            let diagnostic = report.warn("mistyped-field", entry, message);
            if let (Object::Schema, Json::String(text)) = (object, entry) {
                diagnostic.help(format!(
                    "write `{}: {text}` under it",
                    if text.contains('#') { "$ref" } else { "type" }
                ));
            }
        }
    }
}

fn word(Member { survey, site, key, value }: &Member<'_, '_>, words: &[&str], report: &mut Report) {
    if words.iter().any(|word| value.as_str() == Some(word)) {
        return;
    }
    let text = value.as_str().unwrap_or_default();
    let help = match (site.object, text, nearest(text, words.iter().copied())) {
        (Object::Parameter, "body" | "formData", _) if survey.version != V2 => {
            "OpenAPI 3 has `requestBody` for that".to_owned()
        }
        (Object::Scheme, "basic" | "bearer", _) if survey.version != V2 => {
            format!("write `type: http` and `scheme: {text}`")
        }
        (.., Some(meant)) => format!("did you mean `{meant}`?"),
        _ => format!("use one of `{}`", words.join("`, `")),
    };
    let message = format!(
        "`{key}` of {} cannot be {} in {}",
        site.object.noun(),
        described(value),
        survey.version.name()
    );
    report.warn("unknown-value", value, message).help(help);
}

/// The generator forgives capitals and Swagger's `file`, and looks only at the schemas that become types.
fn type_names(Member { survey, value, .. }: &Member<'_, '_>, report: &mut Report) {
    const NAMES: [&str; 7] = ["string", "integer", "number", "boolean", "array", "object", "null"];
    for at in value.as_array().unwrap_or(std::slice::from_ref(value)) {
        let Some(name) = at.as_str().filter(|name| !NAMES.contains(name)) else { continue };
        if name != "file" {
            let longer = NAMES.into_iter().find(|it| name.len() > 2 && it.starts_with(&name.to_lowercase()));
            let meant = nearest(name, NAMES).or(longer).map(|meant| format!("did you mean `{meant}`?"));
            let diagnostic =
                report.warn("unknown-value", at, format!("{} is not a type of JSON Schema", quoted(at)));
            diagnostic.help(meant.unwrap_or_else(|| format!("use one of `{}`", NAMES.join("`, `"))));
        } else if survey.version != V2 {
            report
                .warn("other-version", at, "`file` is a type only in Swagger 2.0")
                .help("use a string with `format: binary`");
        }
    }
}

/// Text that may be anything, but is nearly a word that has a meaning.
fn text_value(Member { site, key, value, .. }: &Member<'_, '_>, text: &str, report: &mut Report) {
    match (site.object, *key) {
        (Object::Scheme, "scheme") => {
            if let Some(meant) =
                near_miss(text, ["basic", "bearer", "digest"]).filter(|it| !it.eq_ignore_ascii_case(text))
            {
                let message = format!("`{text}` is taken for an authentication scheme of its own");
                report.warn("unknown-value", value, message).help(format!("did you mean `{meant}`?"));
            }
        }
        (Object::Parameter | Object::Header | Object::Items, "format") => {
            if let Some(complaint) = misspelt_format(text) {
                report.warn(complaint.rule, value, complaint.message).help = complaint.help;
            }
        }
        _ => {}
    }
}
