//! Embeds shared definitions in the operations that use them, marked so that the export can put them back.
//!
//! A parameter, body, response or header under `components` has no declaration of its own: each operation
//! that refers to it declares it again. So that an edit to the code shows in the export, the definition is
//! exported from the operation, with the pointer of its `$ref` target. The marks are in released code.

use foldhash::{HashMap, HashSet};
use specus_common::{Json, pointer};

use super::routes::Route;
use crate::tree::address;

/// The pointer of the place that an object came from.
const HOME: &str = "$home";
/// What stood in the operation, if not a plain reference to that place.
const AS: &str = "$as";
/// The operation states this itself, although it would inherit the same.
pub(super) const OWN: &str = "$own";

pub(super) struct SharedDefinitions<'a> {
    /// The section and name of each component that an operation can embed, by address.
    components: HashMap<usize, (&'static str, &'a str)>,
    /// Whether the operation under way is exported from its declaration.
    is_exported: bool,
    /// The pointers of the operations and the definitions that declarations give.
    pub embedded: HashSet<String>,
}

impl<'a> SharedDefinitions<'a> {
    pub fn new(root: &'a Json) -> Self {
        let mut components = HashMap::default();
        for section in ["parameters", "requestBodies", "responses", "headers"] {
            let members = root.get("components").into_iter().flat_map(|all| all.members_of(section));
            components.extend(members.map(|(name, node)| (address(node), (section, name))));
        }
        Self { components, is_exported: false, embedded: HashSet::default() }
    }

    pub fn enter(&mut self, route: &Route<'a>) {
        self.is_exported = route.pointers.is_some();
        self.embedded.extend(route.pointers.as_ref().map(|(_, operation)| operation.clone()));
    }

    /// The name of an object, if it is a component.
    pub fn name(&self, node: &Json) -> Option<&'a str> {
        self.components.get(&address(node)).map(|(_, name)| *name)
    }

    /// What the exported operation has in the place of `unresolved`, which is or refers to `node`. `exported`
    /// is the copy of `node`, if the operation is to embed one.
    pub fn embed(&mut self, unresolved: &Json, node: &Json, exported: Option<Json>) -> Json {
        let Some(exported) = exported else { return unresolved.clone() };
        if std::ptr::eq(unresolved, node) {
            return exported;
        }
        let component = self
            .components
            .get(&address(node))
            .filter(|_| self.is_exported && exported.as_object().is_some());
        let Some((section, name)) = component else { return unresolved.clone() };
        let reference = pointer::component(section, name);
        let mut exported = self.mark(exported, reference.trim_start_matches('#').to_owned());
        if *unresolved != Json::object([("$ref", reference.into())]) {
            exported.set(AS, unresolved.clone());
        }
        exported
    }

    /// Marks an object as the definition at the pointer `target`.
    pub fn mark(&mut self, mut exported: Json, target: String) -> Json {
        exported.set(HOME, target.as_str());
        self.embedded.insert(target);
        exported
    }
}
