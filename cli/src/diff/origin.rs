//! Where a change is written, and which component that is part of.

use foldhash::HashMap;
use specus_common::{Json, pointer};

use super::at::{At, join};
use super::change::Component;
use super::schema::Node;
use super::side::Sides;
use crate::report::pointers;
use crate::tree::address;

pub(super) struct Origins<'a> {
    sides: Sides<'a>,
    /// Of the old and the new document's objects that changes are at, by their addresses.
    pointers: [HashMap<usize, Option<String>>; 2],
}

/// A pointer into the new document, and the component that both documents have there.
pub(super) type Origin = (String, Option<Component>);

impl<'a> Origins<'a> {
    pub(super) fn new(sides: Sides<'a>, places: &[&At<'a>], nodes: &[Node<'a>]) -> Self {
        let find = |side: usize| {
            let parts =
                nodes.iter().filter(|node| !node.differences.is_empty()).flat_map(|node| &node.parts[side]);
            let outer = places
                .iter()
                .flat_map(|at| [at.holders[side], if side == 0 { at.holders[0] } else { at.site }]);
            pointers(sides.both()[side].root(), parts.copied().chain(outer).map(address))
        };
        Self { sides, pointers: [0, 1].map(find) }
    }

    fn pointer(&self, side: usize, node: &Json) -> Option<&str> {
        self.pointers[side].get(&address(node))?.as_deref()
    }

    /// Of a change outside of schemas.
    pub(super) fn of_place(&self, at: &At<'a>) -> Origin {
        let [old, new] = [0, 1].map(|side| self.pointer(side, at.holders[side]));
        let component = match new {
            Some("") if at.operation.is_some() && at.within == "security" => {
                Some(Component { name: String::new(), place: at.within.clone() })
            }
            _ => new.and_then(component).filter(|it| old.is_some_and(|old| self.is_in(old, 0, &it.name))),
        };
        let component = component.map(|it| match it.name.is_empty() {
            true => it,
            false => Component { place: join(&it.place, &at.within), ..it },
        });
        (self.pointer(1, at.site).unwrap_or_default().to_owned(), component)
    }

    /// Of a difference between two schemas.
    pub(super) fn of_difference(&self, at: &At<'a>, node: &Node<'a>, position: usize) -> Origin {
        let difference = &node.differences[position];
        let outermost = |side: usize| Some((*node.parts[side].first()?, side, String::new()));
        let site = difference.site.clone().or_else(|| outermost(1)).or_else(|| outermost(0));
        let located = site.and_then(|(schema, side, below)| Some((self.pointer(side, schema)?, side, below)));
        let nearest = || {
            let mut new = node.parts[1].first().into_iter().chain([&at.site]);
            new.find_map(|it| self.pointer(1, it)).unwrap_or_default().to_owned()
        };
        let Some((holder, side, below)) = located else { return (nearest(), None) };
        // Where a reference now names another schema, neither of the two has changed.
        let others = &node.parts[1 - side];
        let has_changed = |it: &Component| {
            let is_in_it = |part: &&Json| {
                self.pointer(1 - side, part).is_some_and(|at| self.is_in(at, 1 - side, &it.name))
            };
            others.is_empty() || others.iter().any(is_in_it)
        };
        let component = component(holder).filter(has_changed);
        let pointer = if side == 1 || component.is_some() { format!("{holder}{below}") } else { nearest() };
        (pointer, component.map(|it| Component { place: difference.place(&it.place), ..it }))
    }

    /// Whether a pointer of one side leads into a component of this name, or into one that was renamed to or
    /// from it.
    fn is_in(&self, pointer: &str, side: usize, name: &str) -> bool {
        let has = |side: usize, name: &str| {
            let (section, name) = name.split_once('/').unwrap_or_default();
            self.sides.both()[side]
                .root()
                .get("components")
                .and_then(|it| it.get(section)?.get(name))
                .is_some()
        };
        component(pointer).is_some_and(|it| it.name == name || !has(side, name) && !has(1 - side, &it.name))
    }
}

/// The component that a pointer leads into, and the place there in words.
fn component(pointer: &str) -> Option<Component> {
    let mut steps = pointer::steps(pointer.strip_prefix("/components")?);
    let (section, name) = (steps.next()?, steps.next()?);
    let (mut outer, mut inner, mut in_schema) = (String::new(), String::new(), section == "schemas");
    while let Some(step) = steps.next() {
        let mut named = || steps.next().unwrap_or_default();
        match (in_schema, &*step) {
            (false, "schema" | "itemSchema") => in_schema = true,
            (false, "content") => outer = join(&outer, &named()),
            (false, "headers") => outer = join(&outer, &format!("header {}", named().to_lowercase())),
            (false, step) => outer = join(&outer, step),
            (true, "properties" | "$defs" | "definitions") => inner += &format!(".{}", named()),
            (true, "patternProperties") => inner += &format!("./{}/", named()),
            (true, "additionalProperties" | "unevaluatedProperties") => inner += ".*",
            (true, "prefixItems") => inner += &format!("[{}]", named()),
            (true, "items" | "unevaluatedItems") => inner += "[]",
            (true, _) => {}
        }
    }
    Some(Component { name: format!("{section}/{name}"), place: join(&outer, inner.trim_start_matches('.')) })
}
