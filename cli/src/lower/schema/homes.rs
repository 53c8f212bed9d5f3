//! Where the model of an inline schema lives, in an edition whose names are stable.
//!
//! Each place that needs one gets a model of its own, in the module of its component or its operation. Its
//! name then depends on nothing else in the document. `passes::merge_twins` makes equal ones one type again.

use specus_common::Json;

use super::{NameHint, Schemas, View};
use crate::api::TypeId;
use crate::tree::address;

/// What the module of an inline model is named after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lower) enum Home {
    Component(TypeId),
    /// The index of a controller, and that of an operation within it.
    Operation(usize, usize),
}

impl<'a> Schemas<'a> {
    /// Has the models that are made from now on live there.
    pub fn enter(&mut self, home: Home) {
        self.home = Some(home).filter(|_| self.reader.edition.has_stable_names());
    }

    /// Notes the `$defs` of a component, and theirs.
    pub(super) fn find_definitions(&mut self, component: TypeId, node: &'a Json, outer: &str) {
        for (name, definition) in node.members_of("$defs").chain(node.members_of("definitions")) {
            let words = format!("{outer} {name}");
            self.find_definitions(component, definition, &words);
            self.definition_homes.insert(address(definition), (component, words));
        }
    }

    /// A definition lives with its component and has its own name, whoever refers to it.
    pub(super) fn home_of_definition(&self, view: &View<'a>) -> Option<(Home, NameHint)> {
        let (component, words) = self.definition_homes.get(&address(view.origin?))?;
        Some((Home::Component(*component), NameHint::new(words.trim(), "value")))
    }
}
