//! The words that name the variants of a union.

use foldhash::HashMap;
use specus_common::describe::Scalar;
use specus_common::{Json, Kinds};

use super::outline::Outline;
use super::type_kind::TypeKind;
use super::union::Member;
use super::{Schemas, View, keywords};

/// Something that a member has, and that can name it if no other has it too.
#[derive(PartialEq, Eq, Hash)]
enum Trait<'t> {
    Tag(&'t str),
    Title(&'t str),
    /// A property, and the only text that it can be.
    Constant(&'t str, &'t str),
    Required(&'t str),
    Declared(&'t str),
    Properties,
    List,
}

/// How many members have each trait.
struct TraitCounts<'t>(HashMap<Trait<'t>, usize>);

impl<'t> TraitCounts<'t> {
    fn new(members: &'t [Member<'t>], outlines: &'t [Outline<'t>]) -> Self {
        let mut counts: HashMap<Trait<'t>, usize> = HashMap::default();
        for (member, outline) in members.iter().zip(outlines) {
            let constant = |name: &&'t str| Some(Trait::Constant(name, only_text(outline, name)?));
            let traits = (member.tags.iter().map(|tag| Trait::Tag(tag)))
                .chain(member.node.text("title").map(Trait::Title))
                .chain(outline.declared.iter().filter_map(constant))
                .chain(outline.required.iter().map(|name| Trait::Required(name)))
                .chain(outline.declared.iter().map(|name| Trait::Declared(name)))
                .chain(
                    (!outline.declared.is_empty() || !outline.required.is_empty())
                        .then_some(Trait::Properties),
                )
                .chain((member.view.kinds == Kinds::ARRAY).then_some(Trait::List));
            traits.for_each(|it| *counts.entry(it).or_default() += 1);
        }
        Self(counts)
    }

    fn is_shared(&self, it: Trait<'t>) -> bool {
        self.0.get(&it).is_some_and(|count| *count > 1)
    }
}

fn only_text<'t>(outline: &'t Outline<'_>, property: &str) -> Option<&'t str> {
    if let [Json::String(text)] = outline.constants.get(property)?.as_slice() { Some(text) } else { None }
}

impl<'a> Schemas<'a> {
    pub(super) fn variant_words(&self, members: &[Member<'a>], outlines: &[Outline<'a>]) -> Vec<String> {
        let counts = TraitCounts::new(members, outlines);
        members.iter().zip(outlines).map(|(member, outline)| self.words(member, outline, &counts)).collect()
    }

    /// The best words for a variant: the first of these attempts that finds any.
    fn words<'t>(
        &self,
        member: &'t Member<'a>,
        outline: &'t Outline<'a>,
        counts: &TraitCounts<'t>,
    ) -> String {
        let Member { node, view, tags } = member;
        let only_tag = if let [tag] = tags.as_slice() { Some(tag.as_str()) } else { None };
        let by_title =
            || node.text("title").filter(|it| it.len() <= 48 && !counts.is_shared(Trait::Title(it)));
        let by_constant = || {
            let mut constants =
                outline.declared.iter().filter_map(|name| Some((*name, only_text(outline, name)?)));
            constants
                .find(|(name, text)| !counts.is_shared(Trait::Constant(name, text)))
                .map(|(_, text)| text)
        };
        let by_key = || {
            let required = outline.required.iter().find(|name| !counts.is_shared(Trait::Required(name)));
            let declared = || outline.declared.iter().find(|name| !counts.is_shared(Trait::Declared(name)));
            let name = required.or_else(declared).filter(|_| counts.is_shared(Trait::Properties))?;
            Some(format!("with {name}"))
        };
        // Components of one union tend to share a long start, which their tags leave out.
        let shortest = |name: &'t str| {
            let tag = only_tag.filter(|tag| !counts.is_shared(Trait::Tag(tag))).or_else(by_constant);
            tag.filter(|tag| tag.len() + 4 < name.len() && tag.starts_with(char::is_alphabetic))
                .unwrap_or(name)
        };
        let named = node.text("x-rust-name").or_else(|| self.name_of(node).map(shortest));
        let words = named.or(only_tag).or_else(by_title).or_else(by_constant);
        words.map(str::to_owned).or_else(by_key).unwrap_or_else(|| {
            let has_other_lists = view.kinds == Kinds::ARRAY && counts.is_shared(Trait::List);
            match view.all("items").next().filter(|_| has_other_lists) {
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
        let words = match (self.reader.type_kind(view), constants.as_slice()) {
            _ if view.edition.reads_idioms() && self.reader.is_blank(view) => "empty",
            (TypeKind::Constants, [(Json::String(text), _)]) => text,
            (TypeKind::Constants, _) => "known",
            (TypeKind::List | TypeKind::Loose(Kinds::ARRAY), _) => "list",
            (TypeKind::Map, _) if view.has(&["additionalProperties"]) => "map",
            (TypeKind::Loose(_), _) => "object",
            (TypeKind::Scalar, _) if keywords::scalar(view) == Scalar::FILE => "file",
            (TypeKind::Scalar, _) if view.kinds == Kinds::STRING => {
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
