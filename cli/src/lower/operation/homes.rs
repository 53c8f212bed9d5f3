//! Marks what an operation carries but the document keeps elsewhere, so that the export can put it back.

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

pub(super) struct Homes<'a> {
    /// The section and name of each component that an operation can carry, by address.
    components: HashMap<usize, (&'static str, &'a str)>,
    /// Whether the operation under way is exported from its declaration.
    carries: bool,
    pub taken: HashSet<String>,
}

impl<'a> Homes<'a> {
    pub fn new(root: &'a Json) -> Self {
        let mut components = HashMap::default();
        for section in ["parameters", "requestBodies", "responses", "headers"] {
            let members = root.get("components").into_iter().flat_map(|all| all.members_of(section));
            components.extend(members.map(|(name, node)| (address(node), (section, name))));
        }
        Self { components, carries: false, taken: HashSet::default() }
    }

    pub fn enter(&mut self, route: &Route<'a>) {
        self.carries = route.home.is_some();
        self.taken.extend(route.home.as_ref().map(|(_, operation)| operation.clone()));
    }

    /// The name of an object, if it is a component.
    pub fn name(&self, node: &Json) -> Option<&'a str> {
        self.components.get(&address(node)).map(|(_, name)| *name)
    }

    /// How the export spells `written`, which is or refers to `node`. `spelling` is that of `node`, if
    /// the operation is to carry it.
    pub fn spell(&mut self, written: &Json, node: &Json, spelling: Option<Json>) -> Json {
        let Some(spelling) = spelling else { return written.clone() };
        if std::ptr::eq(written, node) {
            return spelling;
        }
        let home =
            self.components.get(&address(node)).filter(|_| self.carries && spelling.as_object().is_some());
        let Some((section, name)) = home else { return written.clone() };
        let reference = pointer::component(section, name);
        let mut spelling = self.settle(spelling, reference.trim_start_matches('#').to_owned());
        if *written != Json::object([("$ref", reference.into())]) {
            spelling.set(AS, written.clone());
        }
        spelling
    }

    /// Marks an object as living at `home`.
    pub fn settle(&mut self, mut spelling: Json, home: String) -> Json {
        spelling.set(HOME, home.as_str());
        self.taken.insert(home);
        spelling
    }
}
