//! `oneOf`, `anyOf`, lists of types, and discriminators.

use foldhash::HashMap;
use specus_common::declaration::Role;
use specus_common::{Json, Kinds, Object};

use super::outline::{Outline, have_optional_tag};
use super::type_kind::TypeKind;
use super::view::Choice;
use super::{NameHint, Schemas, View, keywords};
use crate::api::{Field, Shape, Ty, TypeId, Union, Variant};
use crate::lower::names::{Case, Scope};
use crate::tree::address;

/// How deeply unions within a union are searched for tags.
const TAG_DEPTH: usize = 4;

pub(super) struct Member<'a> {
    pub node: &'a Json,
    pub view: View<'a>,
    pub tags: Vec<String>,
}

impl<'a> Schemas<'a> {
    pub(super) fn union(
        &mut self,
        id: TypeId,
        view: &View<'a>,
        choice: Choice<'a>,
        own: &mut Object,
    ) -> Shape {
        let holders = std::iter::once(choice.holder).chain(view.nodes.iter().copied());
        let discriminator =
            holders.filter_map(|it| it.get("discriminator")).find(|it| it.text("propertyName").is_some());
        let rest = self.after_checks(view, TypeKind::Union(choice));
        let alternatives = self.reader.alternatives(&rest, choice);
        let mut members: Vec<Member<'a>> =
            alternatives.into_iter().map(|(node, view)| Member { node, view, tags: Vec::new() }).collect();
        let discriminator = discriminator.or_else(|| self.discriminator_of_parent(&members));
        if let Some(discriminator) = discriminator {
            self.tag(&mut members, discriminator);
        }
        let outlines: Vec<Outline<'a>> = members.iter().map(|member| self.outline(&member.view)).collect();
        let words = self.variant_words(&members, &outlines);
        let variants = self.variants(id, members, &words);

        let takes_null = |variant: &Variant| matches!(variant.value.ty, Ty::Loose(_));
        if !view.null && variants.iter().any(takes_null) {
            own.insert("type", keywords::not_null());
        }
        let any_of = choice.keyword == "anyOf";
        let overlaps = any_of && discriminator.is_none() && self.can_overlap(&outlines, choice.list);
        let closest = overlaps && view.edition.reads_idioms() && have_optional_tag(&outlines);
        if overlaps && !closest {
            let names = Scope::new(Case::Snake, &[]).claim_all(&words, "value");
            let field = |(variant, name): (Variant, String)| Field {
                name,
                ..Field::new("", Role::Optional, variant.value, variant.doc)
            };
            return Shape::Overlap(variants.into_iter().zip(names).map(field).collect());
        }
        let discriminator = discriminator.and_then(|it| it.text("propertyName")).map(str::to_owned);
        Shape::Union(Union { variants, any_of, closest, discriminator })
    }

    /// The discriminator of a schema that every member extends. springdoc leaves it off the `oneOf` itself.
    fn discriminator_of_parent(&self, members: &[Member<'a>]) -> Option<&'a Json> {
        let (first, others) = members.split_first().filter(|_| self.reader.edition.reads_idioms())?;
        let is_shared = |parent: &&Json| {
            others.iter().all(|it| it.view.nodes.iter().any(|node| std::ptr::eq(*node, *parent)))
        };
        let has_discriminator =
            |node: &&Json| node.get("discriminator").is_some_and(|it| it.text("propertyName").is_some());
        // An inline member has no name for the discriminator to pick it by.
        let are_named = members.iter().all(|member| self.name_of(member.node).is_some());
        first
            .view
            .nodes
            .iter()
            .copied()
            .filter(has_discriminator)
            .find(is_shared)
            .filter(|_| are_named)?
            .get("discriminator")
    }

    /// The enum of the components that extend this one.
    pub(super) fn hierarchy(&mut self, id: TypeId, view: &View<'a>) -> Shape {
        let parent = self.sources[id].node.unwrap_or(view.place());
        let discriminator = self.inherited_discriminator(parent).unwrap_or(parent);
        let subtypes = self.subtypes.get(&address(parent)).into_iter().flatten();
        let member =
            |node: &&'a Json| Member { node, view: self.reader.narrow(view, node), tags: Vec::new() };
        let mut members: Vec<Member<'a>> = subtypes.map(member).collect();
        members.retain(|member| member.view.kinds != Kinds::NONE && member.view.key() != view.key());
        self.tag(&mut members, discriminator);
        let name = |member: &Member<'a>| {
            self.name_of(member.node)
                .or(member.tags.first().map(String::as_str))
                .unwrap_or("object")
                .to_owned()
        };
        let words: Vec<String> = members.iter().map(name).collect();
        let mut variants = self.variants(id, members, &words);

        // Without an origin, the parent's own fields make a model apart from its component.
        let (base, hint) = (View { origin: None, ..view.clone() }, NameHint::member(id, "base"));
        let value = self.unnamed(&base, &hint);
        let name =
            Scope::new(Case::Pascal, &variants.iter().map(|it| it.name.as_str()).collect::<Vec<&str>>())
                .claim("Base", &["value"]);
        variants.push(Variant { name, value, doc: None, tags: Vec::new(), fallback: true });
        let discriminator = discriminator.text("propertyName").map(str::to_owned);
        Shape::Union(Union { variants, any_of: false, closest: false, discriminator })
    }

    pub(super) fn by_kind(&mut self, id: TypeId, view: &View<'a>) -> Shape {
        let rest = View { origin: None, ..self.after_checks(view, TypeKind::ByKind) };
        let variant = |(kinds, words): (Kinds, &str)| {
            let value = self.unnamed(&rest.only(kinds), &NameHint::member(id, words));
            Variant { name: Case::Pascal.of(words), value, doc: None, tags: Vec::new(), fallback: false }
        };
        Shape::Union(Union {
            variants: view.kinds.each().map(variant).collect(),
            any_of: false,
            closest: false,
            discriminator: None,
        })
    }

    fn variants(&mut self, id: TypeId, members: Vec<Member<'a>>, words: &[String]) -> Vec<Variant> {
        let names = Scope::new(Case::Pascal, &[]).claim_all(words, "value");
        let variant = |(Member { view, tags, .. }, name): (Member<'a>, String)| {
            let value = self.place(&view, &NameHint::member(id, &name));
            Variant { name, value, doc: self.doc(&view), tags, fallback: false }
        };
        members.into_iter().zip(names).map(variant).collect()
    }

    /// The name of the component that a member is, refers to, or only wraps.
    pub(super) fn name_of(&self, node: &'a Json) -> Option<&'a str> {
        let step = |node: &&'a Json| match (self.reader.target(node), node.list("allOf")) {
            (Some(target), _) | (None, [target]) => Some(target),
            _ => None,
        };
        std::iter::successors(Some(node), step)
            .take(8)
            .find_map(|node| self.names.get(&address(node)).copied())
    }

    fn tag(&mut self, members: &mut [Member<'a>], discriminator: &'a Json) {
        let mut mapping: HashMap<usize, Vec<&str>> = HashMap::default();
        for (tag, value) in discriminator.members_of("mapping") {
            match self.reader.document.mapping_target(value) {
                Some(target) => mapping.entry(address(self.reader.resolve(target))).or_default().push(tag),
                None => drop(self.report.warn(
                    "unknown-mapping",
                    value,
                    format!("`{tag}` maps to no schema, and so picks no member"),
                )),
            }
        }
        let property = discriminator.text("propertyName").unwrap_or_default();
        for member in members.iter_mut().filter(|member| member.view.kinds.has(Kinds::OBJECT)) {
            let mut tags = indexmap::IndexSet::new();
            self.tags(member.node, &member.view, (property, &mapping), TAG_DEPTH, &mut tags);
            member.tags = tags.into_iter().collect();
        }
    }

    /// A member's keys in the mapping, else its own constants, else its members' tags, else its name.
    fn tags(
        &mut self,
        node: &'a Json,
        view: &View<'a>,
        (property, mapping): (&str, &HashMap<usize, Vec<&str>>),
        depth: usize,
        tags: &mut indexmap::IndexSet<String>,
    ) {
        if !self.reader.spend(1, node) {
            return;
        }
        let wrapped = if let [only] = node.list("allOf") { Some(only) } else { None };
        let is_wrapper = !self.names.contains_key(&address(node));
        let mut candidates = std::iter::once(node).chain(wrapped.filter(|_| is_wrapper));
        if let Some(keys) = candidates.find_map(|node| mapping.get(&address(self.reader.resolve(node)))) {
            self.reader.spend(keys.len(), node);
            return tags.extend(keys.iter().map(|key| (*key).to_owned()));
        }
        let name = self.name_of(node);
        let own = self.property(view, property);
        let text = |(value, _): (Json, _)| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let constants: Vec<String> = self.reader.constants(&own).into_iter().flatten().map(text).collect();
        match (self.reader.type_kind(view), name) {
            // A parent's `enum` lists the tags of all its children.
            (_, Some(name))
                if constants.iter().any(|tag| tag == name) && self.is_inherited(view, property) =>
            {
                tags.insert(name.to_owned());
            }
            _ if !constants.is_empty() => tags.extend(constants),
            (TypeKind::Union(choice) | TypeKind::Sole(choice), _) if depth > 0 => {
                for (node, view) in self.reader.alternatives(view, choice) {
                    self.tags(node, &view, (property, mapping), depth - 1, tags);
                }
                tags.extend(name.map(str::to_owned));
            }
            _ => tags.extend(name.map(str::to_owned)),
        }
    }

    /// Whether only a schema that a member includes declares the property.
    fn is_inherited(&self, view: &View<'a>, property: &str) -> bool {
        let declares =
            |part: &&&Json| part.get("properties").and_then(|properties| properties.get(property)).is_some();
        view.parts.len() > 1 && view.parts.iter().filter(declares).count() == 1
    }
}
