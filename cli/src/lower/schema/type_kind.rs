//! Decides what kind of Rust type a view becomes.

use specus_common::describe::Scalar;
use specus_common::{Json, Kinds};

use super::keywords::{scalar, strictest};
use super::kinds::constrained_by;
use super::reader::listed;
use super::view::Choice;
use super::{Reader, View};
use crate::tree::is_collection;

/// Beyond this many combinations, nested choices are checked and not spelled out as types.
const MOST_COMBINATIONS: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum TypeKind<'a> {
    /// At most null.
    Nothing,
    /// A `Value`.
    Any,
    Constants,
    Union(Choice<'a>),
    /// A choice with one member that is not null.
    Sole(Choice<'a>),
    /// A choice of some text and a blank.
    OrEmpty(Choice<'a>),
    /// A number that is, or may be, a string.
    Numeral,
    /// An enum with a variant for each kind.
    ByKind,
    /// Objects or arrays are described, and other kinds are not forbidden.
    Loose(Kinds),
    Scalar,
    List,
    Tuple,
    Map,
    Record,
}

impl TypeKind<'_> {
    /// Whether it needs an item in `models`.
    pub fn is_declared(self) -> bool {
        matches!(self, Self::Constants | Self::Union(_) | Self::ByKind | Self::Tuple | Self::Record)
    }
}

impl<'a> Reader<'a> {
    pub(super) fn type_kind(&self, view: &View<'a>) -> TypeKind<'a> {
        if view.kinds == Kinds::NONE {
            return TypeKind::Nothing;
        }
        self.by_constants(view)
            .or_else(|| self.numeral(view).map(|_| TypeKind::Numeral))
            .or_else(|| self.by_choice(view))
            .unwrap_or_else(|| self.by_kind(view))
    }

    fn by_constants(&self, view: &View<'a>) -> Option<TypeKind<'a>> {
        let values = self.constants(view)?;
        let is_plain = values.iter().all(|(value, _)| !is_collection(value));
        match values.as_slice() {
            [] => Some(TypeKind::Nothing),
            [(Json::Bool(_), _), (Json::Bool(_), _)] if view.kinds == Kinds::BOOLEAN => {
                Some(TypeKind::Scalar)
            }
            // Where other keywords describe the objects or arrays, they make the better type.
            _ if !is_plain
                && view.has(&["properties", "required", "items", "prefixItems", "additionalProperties"]) =>
            {
                None
            }
            _ => Some(TypeKind::Constants),
        }
    }

    fn by_choice(&self, view: &View<'a>) -> Option<TypeKind<'a>> {
        let choice = view.choices().find(|choice| self.presence(view, *choice).is_none())?;
        if self.is_too_wide(view, choice) || self.is_dynamic(choice.list) {
            return None;
        }
        let live = choice.members().iter().filter(|member| self.kinds(member).has(view.kinds));
        let mut live = live.filter(|member| !std::ptr::eq(self.resolve(member), choice.holder));
        Some(match (live.next(), live.next()) {
            (None, _) => TypeKind::Nothing,
            (_, None) => TypeKind::Sole(choice),
            _ if self.text_beside_blank(view, choice).is_some() => TypeKind::OrEmpty(choice),
            _ => TypeKind::Union(choice),
        })
    }

    /// The other member of a choice that allows a blank beside some plain text, as Django's optional
    /// addresses do.
    pub(super) fn text_beside_blank(&self, view: &View<'a>, choice: Choice<'a>) -> Option<View<'a>> {
        if !self.edition.reads_idioms()
            || view.kinds != Kinds::STRING
            || choice.members().len() > 3
            || view.has_base(choice)
        {
            return None;
        }
        let mut both = <[_; 2]>::try_from(self.alternatives(view, choice)).ok()?;
        both.sort_by_key(|(_, member)| self.is_blank(member));
        let [(_, text), (_, blank)] = both;
        let is_plain = matches!(self.type_kind(&text), TypeKind::Scalar)
            && scalar(&text) == Scalar::TEXT
            && !text.has(&["not", "if"])
            && text.all("pattern").count() < 2
            && self.type_for_format(&text).is_none();
        (is_plain && self.is_blank(&blank) && !self.is_blank(&text)).then_some(text)
    }

    /// Whether the empty string is all that a view allows.
    pub(super) fn is_blank(&self, view: &View<'a>) -> bool {
        let lists_only_that =
            |values: &[Json]| values.iter().all(|it| it.is_null() || it.as_str() == Some(""));
        view.kinds == Kinds::STRING
            && (strictest(view, "maxLength").is_some_and(|most| most.as_f64() == 0.0)
                || view.parts.iter().flat_map(|part| listed(part)).any(lists_only_that))
    }

    pub(super) fn is_too_wide(&self, view: &View<'a>, choice: Choice<'a>) -> bool {
        view.has_base(choice) && self.width(view) > MOST_COMBINATIONS.max(choice.members().len())
    }

    /// The sets of properties of a choice whose members only require some.
    pub(super) fn presence(&self, view: &View<'a>, choice: Choice<'a>) -> Option<Json> {
        let set = |member: &Json| {
            let only_requires = member.members().all(|(keyword, _)| match keyword {
                "$ref" | "allOf" => false,
                _ => keyword == "required" || constrained_by(keyword) == Kinds::NONE,
            });
            let names: Json = member.list("required").iter().filter_map(Json::as_str).collect();
            let is_object = self.stated(member).is_none_or(|kinds| kinds == Kinds::OBJECT);
            (only_requires && is_object && !member.list("required").is_empty()).then_some(names)
        };
        // A member without `type` lets other kinds through, which only a union gets right for `oneOf`.
        let is_exact = view.kinds == Kinds::OBJECT || choice.keyword == "anyOf";
        choice.members().iter().map(set).collect::<Option<Json>>().filter(|_| is_exact)
    }

    fn by_kind(&self, view: &View<'a>) -> TypeKind<'a> {
        let closed = view.all("additionalProperties").any(|rest| *rest == Json::Bool(false));
        let has_fields = view
            .all("properties")
            .chain(view.all("patternProperties"))
            .any(|it| it.members().next().is_some())
            || view.all("required").any(|names| names.as_array().is_some_and(|names| !names.is_empty()));
        let is_tuple = view.parts.iter().any(|part| !super::array::prefix(part).is_empty());
        match view.kinds {
            Kinds::OBJECT if has_fields || closed => TypeKind::Record,
            Kinds::OBJECT => TypeKind::Map,
            Kinds::ARRAY if is_tuple => TypeKind::Tuple,
            Kinds::ARRAY => TypeKind::List,
            Kinds::NOT_NULL => self.untyped(view),
            kinds if kinds.each().count() == 1 => TypeKind::Scalar,
            _ => TypeKind::ByKind,
        }
    }

    fn untyped(&self, view: &View<'a>) -> TypeKind<'a> {
        let object = view.has(&["properties", "required", "additionalProperties", "patternProperties"]);
        let array = view.has(&["items", "prefixItems"]);
        let keywords =
            view.parts.iter().flat_map(|part| part.members()).filter(|(_, value)| view.is_open(value));
        let constrained: Kinds = keywords.map(|(keyword, _)| constrained_by(keyword)).collect();
        match () {
            () if view.is_file() => TypeKind::Scalar,
            // Where no type stands for the format, a `Value` can have it checked.
            () if view.format().is_some()
                && (view.only(Kinds::STRING).format().is_none()
                    || scalar(&view.only(Kinds::STRING)) != Scalar::TEXT) =>
            {
                TypeKind::ByKind
            }
            () if !object && !array => TypeKind::Any,
            () if constrained == Kinds::OBJECT || constrained == Kinds::ARRAY => TypeKind::Loose(constrained),
            () => TypeKind::ByKind,
        }
    }
}
