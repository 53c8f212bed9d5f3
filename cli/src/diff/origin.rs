//! Where a change is written, and which component that is part of.

use foldhash::HashMap;
use specus_common::{Json, pointer};

use super::at::{At, join};
use super::change::Component;
use super::schema::{Met, Node, Step};
use super::side::Sides;
use crate::report::pointers;
use crate::tree::{address, below};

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
            let changed = nodes.iter().filter(|node| !node.differences.is_empty() || !node.links.is_empty());
            let parts = changed.flat_map(|node| &node.parts[side]);
            let outer = places.iter().flat_map(|at| [at.holders[side], at.site]);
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

    /// Of a difference between two schemas that is an edit of a component, however it is reached.
    pub(super) fn of_edit(&self, node: &Node<'a>, position: usize) -> Option<Origin> {
        let difference = &node.differences[position];
        let (schema, side, below) = site(node, position)?;
        let (pointer, component) = self.edited(node, schema, side, &below)?;
        Some((pointer, Some(Component { place: difference.place(&component.place), ..component })))
    }

    /// Of any other. Where a reference now names another schema, what has changed is the one that holds it.
    pub(super) fn of_route(&self, at: &At<'a>, nodes: &[Node<'a>], met: &Met) -> Origin {
        let node = &nodes[met.node];
        let difference = &node.differences[met.difference];
        let mut steps = String::new();
        for (outer, link) in met.route.iter().flat_map(|route| route.iter().rev()) {
            let (outer, step) = (&nodes[*outer], &nodes[*outer].links[*link].step);
            steps.insert_str(0, &step.to_string());
            let name = if let Step::Property(name) = step { Some(*name) } else { None };
            let declares = |part: &&&Json| {
                name.is_none_or(|name| part.get("properties").is_some_and(|it| it.get(name).is_some()))
            };
            let within = name.map(|name| below("/properties", name)).unwrap_or_default();
            let holder = outer.parts[1].iter().find(declares);
            if let Some((pointer, component)) =
                holder.and_then(|holder| self.edited(outer, holder, 1, &within))
            {
                let place =
                    difference.place(format!("{}{steps}", component.place).trim_start_matches(['.', ' ']));
                return (pointer, Some(Component { place, ..component }));
            }
        }
        let (nearest, component) = self.of_place(at);
        let own = site(node, met.difference).filter(|(_, side, _)| *side == 1).or_else(|| outermost(node, 1));
        let own = own.and_then(|(schema, _, below)| Some(format!("{}{below}", self.pointer(1, schema)?)));
        let is_named = |pointer: &String| pointer.starts_with("/components/schemas/");
        let component = component.map(|it| Component { place: join(&it.place, &met.place), ..it });
        (own.filter(|it| !is_named(it)).unwrap_or(nearest), component)
    }

    /// The pointer below one side's schema and the component of that, if the other side has it here too.
    fn edited(
        &self,
        node: &Node<'a>,
        schema: &Json,
        side: usize,
        below: &str,
    ) -> Option<(String, Component)> {
        let (holder, others) = (self.pointer(side, schema)?, &node.parts[1 - side]);
        let component = component(holder)?;
        let is_in_it = |part: &&Json| {
            self.pointer(1 - side, part).is_some_and(|at| self.is_in(at, 1 - side, &component.name))
        };
        (others.is_empty() || others.iter().any(is_in_it)).then(|| (format!("{holder}{below}"), component))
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

/// A schema, the position of its side, and a pointer within it.
type Site<'a> = (&'a Json, usize, String);

fn outermost<'a>(node: &Node<'a>, side: usize) -> Option<Site<'a>> {
    Some((*node.parts[side].first()?, side, String::new()))
}

fn site<'a>(node: &Node<'a>, position: usize) -> Option<Site<'a>> {
    node.differences[position].site.clone().or_else(|| outermost(node, 1)).or_else(|| outermost(node, 0))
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
