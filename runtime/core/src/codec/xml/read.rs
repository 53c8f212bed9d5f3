//! Maps a document to a tree of values, by a layout.

use std::borrow::Cow;
use std::collections::VecDeque;

use indexmap::IndexSet;

use super::document::{self, Child, Element, is_blank};
use super::layout::{Layout, NodeType, Place, Property, SCALARS, Shape};
use super::matching::Unclaimed;
use crate::fault::BodyError;
use crate::model::{Budget, Kinds, Node};

type Value = Node<'static>;
type Members = Vec<(Cow<'static, str>, Value)>;

/// A layout at work on one document. Once the budget has run out, every further element is null.
struct Mapping<'a> {
    layout: &'a Layout,
    budget: &'a Budget<'a>,
}

/// The bytes of an item or a property in the tree, with a short name or the room for growth.
const MEMBER: usize = 2 * size_of::<(Cow<'static, str>, Value)>();

impl Layout {
    /// Reads a document.
    pub(in crate::codec) fn read(
        &self,
        text: &str,
        depth: usize,
        budget: &Budget<'_>,
    ) -> Result<Value, BodyError> {
        let before = budget.held();
        let root = document::parse(text, depth, budget)?;
        let parsed = budget.held() - before;
        let place = self.root.variant_named(&root.name.local);
        match &place.name {
            Some(name) if place.node == NodeType::Element && *name != root.name.local => {
                Err(BodyError::invalid(format!("must be the element `{name}`")))
            }
            _ if !place.admits(&root.name) => Err(BodyError::invalid(format!(
                "must be in the namespace {}",
                place.namespace.as_deref().unwrap_or_default()
            ))),
            _ => {
                let value = Mapping { layout: self, budget }.element(&root, place);
                budget.release(parsed);
                budget.overrun().map_or(Ok(value), |overrun| Err(overrun.into()))
            }
        }
    }
}

impl<'a> Mapping<'a> {
    fn shape(&self, place: &Place) -> &'a Shape {
        self.layout.shape(place)
    }

    fn item(&self, list: &'a Shape, index: usize) -> &'a Place {
        self.layout.item(list, index)
    }

    /// Pays for an element's value, and for finding the property of each of its children.
    fn afford(&self, element: &Element, place: &Place, shape: &Shape) -> bool {
        let parts = element.attributes.len() + element.children.len();
        let text =
            |child: &Child| if let Child::Text(text) | Child::Cdata(text) = child { text.len() } else { 0 };
        let text: usize = element.children.iter().map(text).sum();
        let steps = 40 + 2 * place.variants.len() + 50 * parts + shape.properties.len() * (30 + parts);
        let paid = self.budget.spend(steps).and_then(|()| self.budget.descend());
        paid.and_then(|()| self.budget.take(text + parts * MEMBER)).is_ok()
    }

    fn element(&self, element: &Element, place: &Place) -> Value {
        let shape = self.shape(place.variant_named(&element.name.local));
        if !self.afford(element, place, shape) {
            return Node::Null;
        }
        let can_be = |kinds| shape.kinds.has(kinds);
        let has_elements = element.elements().next().is_some();
        let has_text = || !has_elements && !is_blank(&element.text());
        let holds_text = || {
            shape.properties.iter().any(|it| match it.place.node {
                NodeType::None => !self.shape(&it.place).is_list(),
                node => matches!(node, NodeType::Text | NodeType::Cdata),
            })
        };
        let is_property = |child: &Element| {
            shape.properties.iter().any(|it| it.place.names(&it.key).any(|name| name == child.name.local))
        };
        let is_object = can_be(Kinds::OBJECT)
            && match () {
                () if has_elements => {
                    shape.items.is_none() || element.elements().next().is_some_and(is_property)
                }
                () if can_be(SCALARS) => !element.attributes.is_empty() && (holds_text() || !has_text()),
                () => holds_text() || !has_text(),
            };
        match () {
            () if element.is_nil => Node::Null,
            () if is_object => Node::Map(self.object(element, shape)),
            () if can_be(Kinds::ARRAY) && (has_elements || !can_be(SCALARS)) => self.wrapped(element, shape),
            // The decoder says what it should have been.
            () if has_elements => Node::Map(Vec::new()),
            () => scalar(element.text(), shape),
        }
    }

    /// The items of a list that has an element of its own. Whatever is in it is one.
    fn wrapped(&self, wrapper: &Element, list: &'a Shape) -> Value {
        let mut items = Vec::new();
        for child in &wrapper.children {
            let place = self.item(list, items.len());
            match child {
                Child::Element(element) => items.push(self.element(element, place)),
                Child::Text(text) if is_blank(text) => {}
                Child::Text(text) | Child::Cdata(text) => items.push(scalar(text.clone(), self.shape(place))),
            }
        }
        Node::List(items)
    }

    fn object(&self, element: &Element, shape: &'a Shape) -> Members {
        let mut unclaimed = Unclaimed::new(element);
        let mut members = self.properties(&mut unclaimed, shape, &mut vec![shape]);
        self.by_other_names(&mut unclaimed, shape, &mut members);
        // What is left is dropped, but its name may be forbidden. It cannot pass for a declared property.
        let is_free = |name: &str| shape.properties.iter().all(|property| property.key != name);
        let attributes = unclaimed.attributes.into_iter().filter(|(name, _)| is_free(&name.local));
        let elements = unclaimed.elements.into_iter().filter(|(name, it)| !it.is_empty() && is_free(name));
        let Some(rest) = &shape.rest else {
            let names = attributes.map(|(name, _)| name.local.as_str()).chain(elements.map(|(name, _)| name));
            let names: IndexSet<&str> = names.collect();
            members.extend(names.into_iter().map(|name| (name.to_owned().into(), Node::Null)));
            return members;
        };
        members.extend(
            attributes.map(|(name, text)| (name.local.clone().into(), Node::Text(text.clone().into()))),
        );
        members.extend(elements.filter_map(|(name, elements)| {
            let elements = elements.into_iter().map(|(_, element)| element).collect();
            Some((name.to_owned().into(), self.siblings(elements, rest)?))
        }));
        members
    }

    /// `within` are the shapes whose properties stand in this element, which none may do twice.
    fn properties(
        &self,
        unclaimed: &mut Unclaimed<'_>,
        shape: &Shape,
        within: &mut Vec<&'a Shape>,
    ) -> Members {
        let read = |property: &Property| {
            Some((property.key.clone().into(), self.property(unclaimed, property, within)?))
        };
        shape.properties.iter().filter_map(read).collect()
    }

    fn property(
        &self,
        unclaimed: &mut Unclaimed<'_>,
        property: &Property,
        within: &mut Vec<&'a Shape>,
    ) -> Option<Value> {
        let Property { key, place, required } = property;
        let shape = self.shape(place);
        match place.node {
            NodeType::Attribute => {
                let wanted = place.name.as_ref().unwrap_or(key);
                let found = unclaimed
                    .attributes
                    .iter()
                    .position(|(name, _)| name.local == *wanted && place.admits(name));
                match found.map(|position| &unclaimed.attributes.remove(position).1) {
                    Some(text) if shape.is_list() => {
                        let mut items = Vec::new();
                        for item in text.split_ascii_whitespace() {
                            self.budget.take(item.len().max(16)).ok()?;
                            self.budget.push(&mut items, Node::Text(item.to_owned().into())).ok()?;
                        }
                        Some(Node::List(items))
                    }
                    Some(text) => Some(scalar(text.clone(), shape)),
                    // An attribute has no other way to be null.
                    None => (shape.kinds.has(Kinds::NULL) && shape.kinds != Kinds::ALL).then_some(Node::Null),
                }
            }
            NodeType::Text | NodeType::Cdata => Some(unclaimed.parent.text())
                .filter(|text| *required || !text.is_empty())
                .map(|text| scalar(text, shape)),
            NodeType::None if shape.is_list() => {
                let mut items = Vec::new();
                for (item, most) in shape
                    .first_items
                    .iter()
                    .map(|it| (it, 1))
                    .chain(shape.items.iter().map(|it| (it, usize::MAX)))
                {
                    items
                        .extend(unclaimed.take(item.names(key), item, most).into_iter().map(|it| (it, item)));
                }
                match items[..] {
                    [] if !required => None,
                    [(only, item)] if only.is_nil && self.nil_is_list(shape, item) => Some(Node::Null),
                    _ => Some(Node::List(
                        items.into_iter().map(|(element, item)| self.element(element, item)).collect(),
                    )),
                }
            }
            NodeType::None
                if shape.kinds.has(Kinds::OBJECT) && !within.iter().any(|it| std::ptr::eq(*it, shape)) =>
            {
                within.push(shape);
                self.budget
                    .spend(
                        unclaimed.elements.len() + shape.properties.len() * (30 + unclaimed.attributes.len()),
                    )
                    .ok()?;
                let before = unclaimed.count();
                let members = self.properties(unclaimed, shape, within);
                let has_text =
                    members.iter().any(|(_, it)| matches!(it, Node::Text(text) if !text.is_empty()));
                (*required || has_text || unclaimed.count() < before).then_some(Node::Map(members))
            }
            NodeType::None | NodeType::Element => {
                self.siblings(unclaimed.take(place.names(key), place, usize::MAX), place)
            }
        }
    }

    /// Whether a lone nil stands for an unwrapped list, and not for its item.
    fn nil_is_list(&self, list: &Shape, item: &Place) -> bool {
        list.kinds.has(Kinds::NULL) && !self.shape(item).kinds.has(Kinds::NULL)
    }

    /// Tools differ on whether an element is named after its property, its component or its list. What
    /// is left under any of these names goes to a property that has found nothing.
    fn by_other_names(&self, unclaimed: &mut Unclaimed<'_>, shape: &Shape, members: &mut Members) {
        for Property { key, place, .. } in &shape.properties {
            let item = match (place.node, self.shape(place)) {
                _ if unclaimed.elements.values().all(VecDeque::is_empty) => return,
                (NodeType::None, list) if list.is_list() => self.item(list, usize::MAX),
                (NodeType::Element, _) => place,
                _ => continue,
            };
            let held = members.iter().position(|(name, _)| name == key);
            if held.is_some_and(|at| {
                place.node == NodeType::Element
                    || members.get(at).is_some_and(|(_, it)| *it != Node::List(Vec::new()))
            }) {
                continue;
            }
            let components = item.variants.iter().chain([item]).filter_map(|it| it.component.as_deref());
            let own = item.component.is_some().then_some(key.as_str());
            let names = place
                .name
                .as_deref()
                .into_iter()
                .chain(own)
                .chain(components.filter(|_| shape.rest.is_none()));
            if let Some(value) = self.siblings(unclaimed.take(names, item, usize::MAX), place) {
                members.retain(|(name, _)| name != key);
                members.push((key.clone().into(), value));
            }
        }
    }

    /// The value of the elements that one property has taken.
    fn siblings(&self, elements: Vec<&Element>, place: &Place) -> Option<Value> {
        let shape = self.shape(place);
        let is_unwrapped = place.node == NodeType::None && shape.is_list();
        let item = |index| if is_unwrapped { self.item(shape, index) } else { place };
        match elements[..] {
            [] => None,
            [only] if !is_unwrapped => Some(self.element(only, place)),
            _ => Some(Node::List(
                elements.iter().enumerate().map(|(index, it)| self.element(it, item(index))).collect(),
            )),
        }
    }
}

fn scalar(text: String, shape: &Shape) -> Value {
    let is_constant = || shape.constants.iter().any(|constant| constant.as_str() == Some(&text));
    if shape.keeps_space && (shape.constants.is_empty() || is_constant()) {
        return Node::Text(text.into());
    }
    // XML Schema spells a boolean as a digit, too.
    let is_boolean = shape.kinds.has(Kinds::BOOLEAN) && !shape.kinds.has(Kinds::NUMBER | Kinds::STRING);
    Node::Text(match text.trim_ascii() {
        "1" if is_boolean => "true".into(),
        "0" if is_boolean => "false".into(),
        trimmed => trimmed.to_owned().into(),
    })
}
