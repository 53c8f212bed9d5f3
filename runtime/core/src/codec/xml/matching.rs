//! Which nodes of a document belong to a place.

use std::collections::VecDeque;

use indexmap::IndexMap;

use super::document::{Element, Name};
use super::layout::Place;

/// What of an element no property has taken yet.
pub(super) struct Unclaimed<'a> {
    pub(super) parent: &'a Element,
    pub(super) attributes: Vec<&'a (Name, String)>,
    /// By name, each with its position.
    pub(super) elements: IndexMap<&'a str, VecDeque<(usize, &'a Element)>>,
}

impl Place {
    /// A document that leaves out a namespace is taken to mean the declared one.
    pub(super) fn admits(&self, name: &Name) -> bool {
        self.namespace
            .as_deref()
            .zip(name.namespace.as_deref())
            .is_none_or(|(declared, sent)| declared == sent)
    }

    /// The names that it has, where `inherited` is its property's.
    pub(super) fn names<'a>(&'a self, inherited: &'a str) -> impl Iterator<Item = &'a str> {
        let variants = self.variants.iter().filter_map(|variant| variant.name.as_deref());
        std::iter::once(self.name.as_deref().unwrap_or(inherited)).chain(variants)
    }

    /// The member of a union that alone has this name, or else the whole.
    pub(super) fn variant_named(&self, name: &str) -> &Self {
        let mut named =
            self.variants.iter().filter(|it| it.name.as_deref().or(it.component.as_deref()) == Some(name));
        named.next().filter(|_| named.next().is_none()).unwrap_or(self)
    }
}

impl<'a> Unclaimed<'a> {
    pub(super) fn new(parent: &'a Element) -> Self {
        let mut elements = IndexMap::<_, VecDeque<_>>::new();
        for (position, element) in parent.elements().enumerate() {
            elements.entry(element.name.local.as_str()).or_default().push_back((position, element));
        }
        Self { parent, attributes: parent.attributes.iter().collect(), elements }
    }

    /// Takes up to `most` elements of each of these names, in their order in the document.
    pub(super) fn take<'n>(
        &mut self,
        names: impl Iterator<Item = &'n str>,
        place: &Place,
        most: usize,
    ) -> Vec<&'a Element> {
        let mut taken = Vec::new();
        for name in names {
            let Some(named) = self.elements.get_mut(name) else { continue };
            let mut room = most;
            named.retain(|entry| {
                let takes = room > 0 && place.admits(&entry.1.name);
                room -= usize::from(takes);
                taken.extend(takes.then_some(*entry));
                !takes
            });
        }
        taken.sort_by_key(|(position, _)| *position);
        taken.into_iter().map(|(_, element)| element).collect()
    }

    pub(super) fn count(&self) -> usize {
        self.attributes.len() + self.elements.values().map(VecDeque::len).sum::<usize>()
    }
}
