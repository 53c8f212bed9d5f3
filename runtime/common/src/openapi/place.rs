//! Tells schemas from other objects of a document, and both from the author's data.

use super::tree::ADDITIONAL_FIELDS;
use super::walk::{Position, descend_mut, walk_at};
use crate::Json;
use crate::applicator::{LIST_OF_SCHEMAS, MAP_OF_SCHEMAS, ONE_SCHEMA};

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
                | "encoding" | "variables",
            ) => Self::Objects,
            (Self::Object, _) if ADDITIONAL_FIELDS.contains(&key) => Self::Objects,
            (Self::Object, _) => Self::Object,
            (Self::Schema, "$defs" | "definitions") => Self::Schemas,
            (Self::Schema, "contentSchema") => Self::Schema,
            (Self::Schema, _) if MAP_OF_SCHEMAS.contains(&key) => Self::Schemas,
            (Self::Schema, _) if ONE_SCHEMA.contains(&key) || LIST_OF_SCHEMAS.contains(&key) => Self::Schema,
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

impl Position for Place {
    fn member(self, key: &str) -> Option<Self> {
        self.below(key)
    }

    fn item(self) -> Self {
        self.item()
    }
}

/// Visits every object whose keys are the standard's, outermost first.
pub fn walk<'a>(node: &'a Json, place: Place, visit: &mut dyn FnMut(&'a Json, Place)) {
    walk_at(node, place, &mut String::new(), &mut |object, place, _| {
        if place.has_keywords() {
            visit(object, place);
        }
    });
}

/// The same, to change them, and innermost first.
pub fn walk_mut(node: &mut Json, place: Place, visit: &mut dyn FnMut(&mut Json, Place)) {
    fn innermost_first(
        node: &mut Json,
        place: Place,
        at: &mut String,
        visit: &mut dyn FnMut(&mut Json, Place),
    ) {
        descend_mut(node, place, at, |child, place, at| innermost_first(child, place, at, visit));
        if place.has_keywords() && node.as_object().is_some() {
            visit(node, place);
        }
    }
    innermost_first(node, place, &mut String::new(), visit);
}
