//! A walk over a document that tells schemas from other objects, and both from the author's data.

use crate::{Json, Object, pointer};
use percent_encoding::percent_decode_str;

use super::tree::{ADDITIONAL, ADDITIONAL_EXTENSION, METHODS};

/// What stands at a place in a document.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// An object of the standard, other than a schema.
    Object,
    /// Such objects, under names that the author chose.
    Objects,
    /// A Schema Object.
    Schema,
    /// Schemas, under names that the author chose.
    Schemas,
}

impl Place {
    /// What stands under a key; nothing for data, such as an example.
    pub fn below(self, key: &str) -> Option<Self> {
        Some(match (self, key) {
            (Self::Objects, _) => Self::Object,
            (Self::Schemas, _) => Self::Schema,
            (Self::Object, "schema" | "itemSchema") => Self::Schema,
            (Self::Object, "schemas") => Self::Schemas,
            (Self::Object, "example" | "value" | "dataValue" | "security" | "scopes") => return None,
            (
                Self::Object,
                "paths" | "webhooks" | "responses" | "parameters" | "requestBodies" | "headers" | "links"
                | "examples" | "callbacks" | "securitySchemes" | "pathItems" | "mediaTypes" | "content"
                | "encoding" | "variables" | ADDITIONAL | ADDITIONAL_EXTENSION,
            ) => Self::Objects,
            (Self::Object, _) => Self::Object,
            (
                Self::Schema,
                "properties" | "patternProperties" | "dependentSchemas" | "$defs" | "definitions",
            ) => Self::Schemas,
            (
                Self::Schema,
                "items"
                | "prefixItems"
                | "contains"
                | "additionalProperties"
                | "propertyNames"
                | "allOf"
                | "anyOf"
                | "oneOf"
                | "not"
                | "if"
                | "then"
                | "else"
                | "unevaluatedItems"
                | "unevaluatedProperties"
                | "contentSchema",
            ) => Self::Schema,
            // Extensions often hold references.
            (Self::Schema, _) if key.starts_with("x-") => Self::Object,
            (Self::Schema, _) => return None,
        })
    }

    /// What stands in an array at this place.
    pub fn item(self) -> Self {
        if self == Self::Objects { Self::Object } else { self }
    }

    fn has_keywords(self) -> bool {
        matches!(self, Self::Object | Self::Schema)
    }
}

/// Visits every object whose keys are the standard's, outermost first.
pub fn walk<'a>(node: &'a Json, place: Place, visit: &mut dyn FnMut(&'a Json, Place)) {
    match node {
        Json::Array(items) => items.iter().for_each(|item| walk(item, place.item(), visit)),
        Json::Object(object) => {
            if place.has_keywords() {
                visit(node, place);
            }
            for (key, member) in object.iter() {
                if let Some(below) = place.below(key) {
                    walk(member, below, visit);
                }
            }
        }
        _ => {}
    }
}

/// The same, to change them, and innermost first.
pub fn walk_mut(node: &mut Json, place: Place, visit: &mut dyn FnMut(&mut Json, Place)) {
    match node {
        Json::Array(items) => items.iter_mut().for_each(|item| walk_mut(item, place.item(), visit)),
        Json::Object(object) => {
            for (key, member) in object.iter_mut() {
                if let Some(below) = place.below(key) {
                    walk_mut(member, below, visit);
                }
            }
            if place.has_keywords() {
                visit(node, place);
            }
        }
        _ => {}
    }
}

/// The members of an object, to change; none for another kind of value.
pub fn members_mut(node: Option<&mut Json>) -> impl Iterator<Item = (&str, &mut Json)> {
    node.and_then(Json::as_object_mut).into_iter().flat_map(Object::iter_mut)
}

/// Whether a key of a path item holds one operation.
pub fn is_method(key: &str) -> bool {
    METHODS.contains(&key) || key == "query"
}

/// The operations of a path item, by their keys.
pub fn operations(item: &Json) -> impl Iterator<Item = (&str, &Json)> {
    let fields = item.members().filter(|(key, _)| is_method(key));
    fields.chain(item.members_of(ADDITIONAL)).chain(item.members_of(ADDITIONAL_EXTENSION))
}

/// The operations of a path item, to change.
pub fn operations_mut(item: &mut Json) -> Vec<&mut Json> {
    let mut found = Vec::new();
    for (key, member) in members_mut(Some(item)) {
        if is_method(key) {
            found.push(member);
        } else if key == ADDITIONAL || key == ADDITIONAL_EXTENSION {
            found.extend(members_mut(Some(member)).map(|(_, operation)| operation));
        }
    }
    found
}

/// The JSON pointer of a reference within the document.
pub fn local_pointer(reference: &str) -> Option<String> {
    let fragment = reference.strip_prefix('#').filter(|fragment| fragment.starts_with('/'))?;
    Some(percent_decode_str(fragment).decode_utf8_lossy().into_owned())
}

/// The reference to a JSON pointer within the document.
pub fn local_reference(pointer: &str) -> String {
    const FRAGMENT: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'~')
        .remove(b'-')
        .remove(b'_')
        .remove(b'.')
        .remove(b'$');
    format!("#{}", percent_encoding::utf8_percent_encode(pointer, FRAGMENT))
}

/// A component's section and name.
pub type Component = (String, String);

/// The component that a reference names or leads into.
pub fn component_of(reference: &str) -> Option<Component> {
    let pointer = local_pointer(reference)?;
    let mut steps = pointer::steps(pointer.strip_prefix("/components")?);
    Some((steps.next()?.into_owned(), steps.next()?.into_owned()))
}

/// The schema that a value of a discriminator's mapping names.
pub fn mapped_component(value: &str) -> Option<Component> {
    if value.contains(['#', '/']) { component_of(value) } else { Some(("schemas".into(), value.into())) }
}

/// The components that a part of a document names.
pub fn components_named(node: &Json, place: Place) -> Vec<Component> {
    let mut found = Vec::new();
    walk(node, place, &mut |object, _| {
        found.extend(object.text("$ref").and_then(component_of));
        if let Some(discriminator) = object.get("discriminator") {
            let mapped = discriminator.members_of("mapping").map(|(_, value)| value);
            let mapped = mapped.chain(discriminator.get("defaultMapping"));
            found.extend(mapped.filter_map(Json::as_str).filter_map(mapped_component));
        }
        let schemes = object.list("security").iter().flat_map(Json::members);
        found.extend(schemes.map(|(name, _)| ("securitySchemes".to_owned(), name.to_owned())));
    });
    found
}

/// What stands in one entry of a section of `components`.
pub fn place_of_section(section: &str) -> Place {
    if section == "schemas" { Place::Schema } else { Place::Object }
}
