//! The components that the parts of a document name.

use super::place::{Place, walk};
use super::reference::local_pointer;
use crate::{Json, pointer};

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
