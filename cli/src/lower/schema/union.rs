//! `oneOf`, `anyOf`, lists of types, and discriminators.

use foldhash::HashMap;
use indexmap::IndexSet;
use specus_common::derive::{Role, Scalar};
use specus_common::{Json, Object};

use super::form::Form;
use super::view::Choice;
use super::{Kinds, Schemas, Site, View, keywords};
use crate::lower::names::{Case, Scope};
use crate::lower::types::{Field, Shape, Ty, TypeId, Union, Variant};
use crate::report::address;

/// How deeply unions within a union are searched for tags.
const TAG_DEPTH: usize = 4;

struct Member<'a> {
    node: &'a Json,
    view: View<'a>,
    tags: Vec<String>,
}

/// What is sure of every object that a member takes.
#[derive(Default)]
struct Outline<'a> {
    required: IndexSet<&'a str>,
    declared: IndexSet<&'a str>,
    constants: HashMap<&'a str, Vec<Json>>,
    closed: bool,
}

impl Outline<'_> {
    fn excludes(&self, other: &Self) -> bool {
        self.required.iter().any(|name| match (self.constants.get(name), other.constants.get(name)) {
            (Some(ours), Some(theirs)) if !ours.iter().any(|value| theirs.contains(value)) => true,
            _ => other.closed && !other.declared.contains(name),
        })
    }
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
        let rest = self.after_checks(view, Form::Union(choice));
        let alternatives = self.reader.alternatives(&rest, choice);
        let mut members: Vec<Member<'a>> =
            alternatives.into_iter().map(|(node, view)| Member { node, view, tags: Vec::new() }).collect();
        if let Some(discriminator) = discriminator {
            self.tag(&mut members, discriminator);
        }
        let outlines: Vec<Outline<'a>> = members.iter().map(|member| self.outline(&member.view)).collect();
        let words: Vec<String> =
            (0..members.len()).map(|index| self.words(&members, &outlines, index)).collect();
        let variants = self.variants(id, members, &words);

        let takes_null = |variant: &Variant| matches!(variant.value.ty, Ty::Loose(_));
        if !view.null && variants.iter().any(takes_null) {
            own.insert("type", keywords::not_null());
        }
        let any_of = choice.keyword == "anyOf";
        if any_of && discriminator.is_none() && can_overlap(&outlines) {
            let names = Scope::new(Case::Snake, &[]).claim_all(&words, "value");
            let field = |(variant, name): (Variant, String)| Field {
                name,
                ..Field::new("", Role::Optional, variant.value, variant.doc)
            };
            return Shape::Overlap(variants.into_iter().zip(names).map(field).collect());
        }
        let discriminator = discriminator.and_then(|it| it.text("propertyName")).map(str::to_owned);
        Shape::Union(Union { variants, any_of, discriminator })
    }

    /// The enum of the components that extend this one.
    pub(super) fn family(&mut self, id: TypeId, view: &View<'a>) -> Shape {
        let parent = self.sources[id].node.unwrap_or(view.place());
        let discriminator = self.inherited_discriminator(parent).unwrap_or(parent);
        let heirs = self.heirs.get(&address(parent)).into_iter().flatten();
        let member =
            |node: &&'a Json| Member { node, view: self.reader.narrow(view, node), tags: Vec::new() };
        let mut members: Vec<Member<'a>> = heirs.map(member).collect();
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
        let (base, site) = (View { origin: None, ..view.clone() }, Site::member(id, "base"));
        let value = self.unnamed(&base, &site);
        let name =
            Scope::new(Case::Pascal, &variants.iter().map(|it| it.name.as_str()).collect::<Vec<&str>>())
                .claim("Base", &["value"]);
        variants.push(Variant { name, value, doc: None, tags: Vec::new(), fallback: true });
        let discriminator = discriminator.text("propertyName").map(str::to_owned);
        Shape::Union(Union { variants, any_of: false, discriminator })
    }

    pub(super) fn by_kind(&mut self, id: TypeId, view: &View<'a>) -> Shape {
        let rest = View { origin: None, ..self.after_checks(view, Form::ByKind) };
        let variant = |(kinds, words): (Kinds, &str)| {
            let value = self.unnamed(&rest.only(kinds), &Site::member(id, words));
            Variant { name: Case::Pascal.of(words), value, doc: None, tags: Vec::new(), fallback: false }
        };
        Shape::Union(Union {
            variants: view.kinds.each().map(variant).collect(),
            any_of: false,
            discriminator: None,
        })
    }

    fn variants(&mut self, id: TypeId, members: Vec<Member<'a>>, words: &[String]) -> Vec<Variant> {
        let names = Scope::new(Case::Pascal, &[]).claim_all(words, "value");
        let variant = |(Member { view, tags, .. }, name): (Member<'a>, String)| {
            let value = self.place(&view, &Site::member(id, &name));
            Variant { name, value, doc: self.doc(&view), tags, fallback: false }
        };
        members.into_iter().zip(names).map(variant).collect()
    }

    /// The name of the component that a member is, refers to, or only wraps.
    fn name_of(&self, node: &'a Json) -> Option<&'a str> {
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
        for member in members.iter_mut().filter(|member| member.view.kinds.meets(Kinds::OBJECT)) {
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
        let wrapped = if let [only] = node.list("allOf") { Some(only) } else { None };
        let is_wrapper = !self.names.contains_key(&address(node));
        let mut spellings = std::iter::once(node).chain(wrapped.filter(|_| is_wrapper));
        if let Some(keys) = spellings.find_map(|node| mapping.get(&address(self.reader.resolve(node)))) {
            return tags.extend(keys.iter().map(|key| (*key).to_owned()));
        }
        let name = self.name_of(node);
        let own = self.property(view, property);
        let text = |(value, _): (Json, _)| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let constants: Vec<String> = self.reader.constants(&own).into_iter().flatten().map(text).collect();
        match (self.reader.form(view), name) {
            // A parent's `enum` lists the tags of all its children.
            (_, Some(name))
                if constants.iter().any(|tag| tag == name) && self.is_inherited(view, property) =>
            {
                tags.insert(name.to_owned());
            }
            _ if !constants.is_empty() => tags.extend(constants),
            (Form::Union(choice) | Form::Sole(choice), _) if depth > 0 => {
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

    fn outline(&mut self, view: &View<'a>) -> Outline<'a> {
        if !view.kinds.meets(Kinds::OBJECT) {
            return Outline::default();
        }
        let mut outline = Outline {
            required: view.required(),
            declared: view.declared(),
            constants: HashMap::default(),
            closed: view.all("additionalProperties").any(|it| *it == Json::Bool(false))
                && !view.has(&["patternProperties"]),
        };
        for (name, schema) in view.all("properties").flat_map(Json::members) {
            let own = self.reader.view(&[schema]);
            if let Some(values) = self.reader.constants(&own).filter(|_| !own.null) {
                outline.constants.insert(name, values.into_iter().map(|(value, _)| value).collect());
            }
        }
        outline
    }

    /// The best words for a variant: the first of these attempts that finds any.
    fn words(&self, members: &[Member<'a>], outlines: &[Outline<'a>], index: usize) -> String {
        let (Member { node, view, tags }, outline) = (&members[index], &outlines[index]);
        let others =
            || outlines.iter().enumerate().filter(move |(other, _)| *other != index).map(|(_, it)| it);
        let by_tag = || if let [tag] = tags.as_slice() { Some(tag.clone()) } else { None };
        let by_title = || {
            let title = node.text("title").filter(|title| title.len() <= 48)?;
            members
                .iter()
                .filter(|it| it.node.text("title") == Some(title))
                .nth(1)
                .is_none()
                .then(|| title.to_owned())
        };
        let by_constant = || {
            outline.declared.iter().find_map(|name| match outline.constants.get(name)?.as_slice() {
                own @ [Json::String(text)]
                    if others().all(|it| it.constants.get(name).is_none_or(|it| it != own)) =>
                {
                    Some(text.clone())
                }
                _ => None,
            })
        };
        let by_key = || {
            let required =
                outline.required.iter().find(|name| others().all(|it| !it.required.contains(*name)));
            let declared =
                || outline.declared.iter().find(|name| others().all(|it| !it.declared.contains(*name)));
            let has_rivals = others().any(|it| !it.declared.is_empty() || !it.required.is_empty());
            required.or_else(declared).filter(|_| has_rivals).map(|name| format!("with {name}"))
        };
        // Components of one union tend to share a long start, which their tags leave out.
        let shortest = |name: &str| {
            let is_own = |tag: &String| members.iter().filter(|it| it.tags.contains(tag)).nth(1).is_none();
            let tag = by_tag().filter(is_own).or_else(by_constant);
            tag.filter(|tag| tag.len() + 4 < name.len() && tag.starts_with(char::is_alphabetic))
                .unwrap_or_else(|| name.to_owned())
        };
        let named = node.text("x-rust-name").map(str::to_owned).or_else(|| self.name_of(node).map(shortest));
        named.or_else(by_tag).or_else(by_title).or_else(by_constant).or_else(by_key).unwrap_or_else(|| {
            let rivals = members.iter().filter(|it| it.view.kinds == Kinds::ARRAY).count() > 1;
            let item = view.all("items").next().filter(|_| view.kinds == Kinds::ARRAY && rivals);
            match item {
                Some(item) => format!(
                    "{} list",
                    self.name_of(item)
                        .map_or_else(|| self.kind_words(&self.reader.view(&[item])), str::to_owned)
                ),
                None => self.kind_words(view),
            }
        })
    }

    fn kind_words(&self, view: &View<'a>) -> String {
        let constants = self.reader.constants(view).unwrap_or_default();
        let words = match (self.reader.form(view), constants.as_slice()) {
            (Form::Constants, [(Json::String(text), _)]) => text,
            (Form::Constants, _) => "known",
            (Form::List | Form::Loose(Kinds::ARRAY), _) => "list",
            (Form::Map, _) if view.has(&["additionalProperties"]) => "map",
            (Form::Loose(_), _) => "object",
            (Form::Scalar, _) if keywords::scalar(view) == Scalar::FILE => "file",
            (Form::Scalar, _) if view.kinds == Kinds::STRING => {
                view.annotation("format").and_then(Json::as_str).unwrap_or("string")
            }
            _ if view.kinds.each().count() == 1 => {
                view.kinds.each().map(|(_, name)| name).next().unwrap_or_default()
            }
            _ => "other",
        };
        words.to_owned()
    }
}

/// Whether an object can fit two members, so that picking one would lose the other's properties.
fn can_overlap(outlines: &[Outline<'_>]) -> bool {
    let objects: Vec<&Outline<'_>> = outlines.iter().filter(|outline| !outline.declared.is_empty()).collect();
    let clash = |left: &Outline<'_>, right: &Outline<'_>| !left.excludes(right) && !right.excludes(left);
    objects
        .iter()
        .enumerate()
        .any(|(index, left)| objects.iter().skip(index + 1).any(|right| clash(left, right)))
}
