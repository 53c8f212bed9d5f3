//! Keys that the standard does not define where they stand, and where they may have been meant to.

use specus_common::Json;
use specus_common::openapi::{METHODS, is_method};

use super::{ALLOW, Member, keywords};
use crate::lint::survey::is_status;
use crate::lint::table::{Object, SIMPLE, Shape, V2};
use crate::report::Report;
use crate::text::nearest;

/// The extensions that shape the code. A near miss of one is lost as quietly as any other extension.
const EXTENSIONS: [&str; 4] = ["x-controller", "x-rust-name", "x-rust-type", ALLOW];

/// Fields of one major version, with what the other has in their place.
#[rustfmt::skip]
const COUNTERPARTS: &[(Object, &[&str], &str)] = &[
    (Object::Root, &["host", "basePath", "schemes"], "write the whole URL in `servers`"),
    (Object::Root, &["definitions"], "move them to `components`, under `schemas`"),
    (Object::Root, &["securityDefinitions"], "move them to `components`, under `securitySchemes`"),
    (Object::Root, &["consumes", "produces"], "list the media types under each body's `content`"),
    (Object::Root, &["servers"], "use `host`, `basePath` and `schemes`"),
    (Object::Root, &["components"], "use `definitions`, `parameters`, `responses` and `securityDefinitions`"),
    (Object::Operation, &["consumes", "produces"], "list the media types under each body's `content`"),
    (Object::Operation, &["requestBody"], "use a parameter with `in: body`"),
    (Object::Parameter, &["collectionFormat"], "use `style` and `explode`"),
    (Object::Parameter, &["style", "explode"], "use `collectionFormat`"),
    (Object::Response, &["schema", "examples"], "put it under `content`, and there under a media type"),
    (Object::Response, &["content"], "put `schema` in the response, and the media type in `produces`"),
    (Object::Scheme, &["flow", "authorizationUrl", "tokenUrl", "scopes"], "describe each flow under `flows`"),
];

/// What is said of a key.
pub(super) struct Complaint {
    pub rule: &'static str,
    pub message: String,
    pub help: Option<String>,
}

pub(super) fn check(member: &Member<'_, '_>, report: &mut Report) {
    let Member { survey, site, key, value } = *member;
    let is_defined = match site.object {
        Object::Paths | Object::Callback | Object::Responses | Object::Requirement => {
            survey.shape(site, key).is_some()
        }
        object => object.shape(key, survey.version).is_some() && !is_of_other_location(member),
    };
    let complaint = match () {
        () if key.starts_with("x-") => extension(key),
        () if site.object == Object::Schema => (!is_defined)
            .then(|| lost_security(member))
            .flatten()
            .or_else(|| keywords::check(member, is_defined)),
        // A reference that is still here is broken, which has been said.
        () if is_defined || key == "$ref" => None,
        () => lost_security(member).or_else(|| lost_operation(member)).or_else(|| unknown(member)),
    };
    if let Some(Complaint { rule, message, help }) = complaint {
        report.warn(rule, value, message).at_key().help = help;
    }
}

/// In Swagger 2.0, a body has a `schema` in the place of the keywords that other parameters have.
fn is_of_other_location(Member { survey, site, key, .. }: &Member<'_, '_>) -> bool {
    survey.version == V2
        && site.object == Object::Parameter
        && match site.node.text("in") {
            Some("body") => SIMPLE.iter().any(|(name, ..)| name == key),
            Some("query" | "header" | "path" | "formData") => *key == "schema",
            _ => false,
        }
}

fn extension(key: &str) -> Option<Complaint> {
    let is_near = |known: &&str| known.len().abs_diff(key.len()) < 2 && strsim::osa_distance(known, key) == 1;
    let meant = EXTENSIONS.into_iter().find(is_near)?;
    let message = format!("`{key}` is no extension that Specus reads, so it is ignored");
    Some(Complaint { rule: "unknown-field", message, help: Some(format!("did you mean `{meant}`?")) })
}

fn lost_security(member: &Member<'_, '_>) -> Option<Complaint> {
    let Member { site, key, value, .. } = *member;
    let is_near = key.to_lowercase().starts_with("secur") || nearest(key, ["security"]).is_some();
    let can_have_it = matches!(site.object, Object::Root | Object::Operation);
    // Schemes are defined in a map of objects, under a name that begins alike.
    let defines_schemes = value.members().any(|(_, scheme)| scheme.get("type").is_some());
    let is_requirement = match value {
        Json::Array(all) => can_have_it || all.iter().all(|it| it.as_object().is_some()),
        _ => can_have_it && key.len() < 12 || value.members().any(|(_, scopes)| scopes.as_array().is_some()),
    };
    if !is_near || defines_schemes || !is_requirement || site.node.get("security").is_some() && can_have_it {
        return None;
    }
    let help = match site.object {
        _ if can_have_it => "did you mean `security`?".to_owned(),
        Object::PathItem => "put `security` in each of its operations".to_owned(),
        _ if key == "security" => belongs_above(member).unwrap_or("it belongs in an operation".to_owned()),
        _ => "did you mean `security`, in an operation or at the top of the document?".to_owned(),
    };
    let message = format!("`{key}` is no field of {}, so it protects nothing", site.object.noun());
    Some(Complaint { rule: "ignored-security", message, help: Some(help) })
}

fn lost_operation(member: &Member<'_, '_>) -> Option<Complaint> {
    let Member { survey, site, key, value } = *member;
    let is_operation = |node: &Json| node.get("responses").or(node.get("operationId")).is_some();
    let holds_operations = |item: &Json| item.members().any(|(key, it)| is_method(key) && is_operation(it));
    let help = match site.object {
        _ if key.starts_with('/') && holds_operations(value) => {
            "a path belongs directly under `paths`".to_owned()
        }
        // The generator serves the methods of later versions.
        Object::PathItem if survey.shape(site, key).is_some() || value.as_object().is_none() => return None,
        Object::PathItem => {
            let shortened = METHODS.into_iter().find(|it| key.len() > 2 && it.starts_with(key));
            let meant = nearest(key, METHODS.into_iter().chain(["query"])).or(shortened)?;
            format!("did you mean `{meant}`?")
        }
        _ if is_method(key) && is_operation(value) => {
            belongs_above(member).unwrap_or("it belongs one level down, under a path".to_owned())
        }
        _ => return None,
    };
    let message = format!("`{key}` is no field of {}, so nothing serves it", site.object.noun());
    Some(Complaint { rule: "ignored-operation", message, help: Some(help) })
}

fn unknown(member: &Member<'_, '_>) -> Option<Complaint> {
    let Member { survey, site, key, value } = *member;
    let (object, version) = (site.object, survey.version);
    let noun = match (object, site.node.text("in")) {
        (Object::Parameter, Some("body")) if version == V2 => "a body parameter",
        _ => object.noun(),
    };
    let complaint = |rule, help: Option<String>| {
        let what =
            if object == Object::Responses { "no status".to_owned() } else { format!("no field of {noun}") };
        Some(Complaint { rule, message: format!("`{key}` is {what}, so it is ignored"), help })
    };
    let counterpart = COUNTERPARTS.iter().find(|(of, keys, _)| *of == object && keys.contains(&key));
    if let Some(help) = belongs_below(member).filter(|_| counterpart.is_none()) {
        return complaint("misplaced-field", Some(help));
    }
    if is_of_other_location(member) {
        let message = "only a body has a `schema` in Swagger 2.0".to_owned();
        let help = Some("write its keywords in the parameter itself".to_owned());
        return Some(Complaint { rule: "other-version", message, help });
    }
    if let Some((_, versions, _)) = object.fields().find(|(name, ..)| *name == key) {
        let message =
            format!("`{key}` is a field of {noun} in {}, but not in {}", versions.name(), version.name());
        return Some(Complaint {
            rule: "other-version",
            message,
            help: counterpart.map(|it| it.2.to_owned()),
        });
    }
    if let Some(help) = belongs_above(member) {
        return complaint("misplaced-field", Some(help));
    }
    let others: &[&str] = if object == Object::Responses { &["default"] } else { &["$ref"] };
    let help = match nearest(key, object.names(version).chain(others.iter().copied())) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if object == Object::PathItem && value.get("responses").is_some() => {
            "another method goes under `additionalOperations`, of OpenAPI 3.2".to_owned()
        }
        None if object == Object::Responses => "a key here is like `200`, `4XX` or `default`".to_owned(),
        None => "a field of your own begins with `x-`".to_owned(),
    };
    complaint("unknown-field", Some(help))
}

/// Where a key is a field of something that its object holds.
fn belongs_below(Member { survey, site, key, value }: &Member<'_, '_>) -> Option<String> {
    let version = survey.version;
    let has = |object: Object| object.shape(key, version).is_some();
    let under = |field: &str| {
        site.object.shape(field, version).map(|_| format!("it belongs one level down, under `{field}`"))
    };
    let is_media_type = key.contains('/') && !key.starts_with('/') && value.as_object().is_some();
    match site.object {
        // In Swagger 2.0, only a body has a schema.
        Object::Parameter if version == V2 && site.node.text("in") != Some("body") => None,
        // These are more often meant for what holds the media type.
        Object::MediaType if ["description", "required"].contains(key) && value.as_array().is_none() => None,
        Object::Parameter | Object::Header | Object::MediaType if has(Object::Schema) => under("schema"),
        Object::Response if version == V2 && has(Object::Schema) && *key != "example" => under("schema"),
        Object::RequestBody | Object::Response if is_media_type => under("content"),
        Object::RequestBody | Object::Response if has(Object::MediaType) && version != V2 => {
            Some("it belongs under `content`, and there under a media type".to_owned())
        }
        Object::Root if key.starts_with('/') => under("paths"),
        Object::Operation if is_status(key) => under("responses"),
        Object::Responses if has(Object::Response) && !has(Object::Operation) => {
            Some("it belongs one level down, under a status".to_owned())
        }
        Object::PathItem if has(Object::Operation) && !["summary", "description"].contains(key) => {
            Some("it belongs one level down, in an operation".to_owned())
        }
        Object::Root | Object::Operation | Object::Scheme => {
            site.object.fields().find_map(|(field, _, shape)| {
                let is_main = |it: &Object| {
                    matches!(it, Object::Info | Object::Components | Object::RequestBody | Object::Flows)
                };
                matches!(shape, Shape::One(inner) if is_main(inner) && has(*inner))
                    .then(|| under(field))
                    .flatten()
            })
        }
        _ => None,
    }
}

/// Where a key is a field of something that holds its object, and that lacks it.
pub(super) fn belongs_above(Member { survey, site, key, .. }: &Member<'_, '_>) -> Option<String> {
    let fits = |object: Object| match object {
        Object::Responses => is_status(key),
        Object::Paths => key.starts_with('/'),
        _ => object.shape(key, survey.version).is_some(),
    };
    let mut above = survey.ancestors(site).take(3).enumerate();
    let (level, holder) = above.find(|(_, it)| fits(it.object) && it.node.get(key).is_none())?;
    let is_next = level == 0 && (site.name == site.field || site.name.is_empty());
    let noun = holder.object.noun();
    let noun = noun
        .strip_prefix("an ")
        .or(noun.strip_prefix("a "))
        .map_or(noun.to_owned(), |it| format!("the {it}"));
    Some(format!("it belongs {}, in {noun}", if is_next { "one level up" } else { "further up" }))
}
