//! `enum` and `const`.

use foldhash::{HashMap, HashSet};
use specus_common::{Json, Kinds};

use super::kinds::{constrained_by, kind_of};
use super::reader::listed;
use super::view::Choice;
use super::{Reader, Schemas, View};
use crate::api::{Constant, Shape};
use crate::budget::MEMBER;
use crate::lower::names::{Case, Scope};
use crate::tree::canonical;

/// A constant, and the schema that has it alone and so may name and describe it.
type Described<'a> = (Json, Option<&'a Json>);

/// The value as one of these kinds, where only its quotes are wrong.
pub(super) fn requoted(value: &Json, kinds: Kinds) -> Option<Json> {
    match value {
        Json::String(text) => {
            Json::parse(text).ok().filter(|value| !value.is_null() && kinds.contains(kind_of(value)))
        }
        Json::Bool(_) | Json::Number(_) if kinds.contains(Kinds::STRING) => Some(value.to_string().into()),
        _ => None,
    }
}

impl<'a> Reader<'a> {
    /// The values that a view lists, less null. `None` where it lists none.
    pub(super) fn constants(&self, view: &View<'a>) -> Option<Vec<Described<'a>>> {
        let mut lists = view.parts.iter().flat_map(|part| listed(part).map(move |values| (*part, values)));
        let Some((holder, first)) = lists.next() else {
            return self.constants_of_members(view).or_else(|| self.constants_beside_blank(view));
        };
        let count = view.parts.iter().flat_map(|part| listed(part)).map(<[Json]>::len).sum();
        if !self.spend(count, holder) {
            return None;
        }
        let values = first.iter().filter(|value| !value.is_null());
        let stated = self.stated(holder).unwrap_or(Kinds::NOT_NULL);
        let mut values: Vec<Json> = if values.clone().any(|value| stated.contains(kind_of(value))) {
            values.cloned().collect()
        } else if stated == Kinds::ARRAY {
            // They were meant for its items.
            return None;
        } else {
            values.filter_map(|value| requoted(value, stated)).collect()
        };
        for (_, others) in lists {
            let texts: HashSet<String> = others.iter().map(canonical).collect();
            values.retain(|value| {
                texts.contains(&canonical(value)) || value.as_object().is_some() && others.contains(value)
            });
        }
        let mut seen: HashSet<String> = HashSet::default();
        values.retain(|value| view.kinds.contains(kind_of(value)) && seen.insert(canonical(value)));
        Some(values.into_iter().map(|value| (value, None)).collect())
    }

    /// A choice of constants is the usual way to describe each.
    fn constants_of_members(&self, view: &View<'a>) -> Option<Vec<Described<'a>>> {
        let choice = view.choices().next()?;
        let (mut all, mut seen): (Vec<Described<'a>>, HashSet<String>) = Default::default();
        for member in choice.members().iter().filter(|member| self.kinds(member) != Kinds::NONE) {
            let only_lists = member.members().all(|(keyword, _)| match keyword {
                "enum" | "const" => true,
                _ => !["$ref", "allOf"].contains(&keyword) && constrained_by(keyword) == Kinds::NONE,
            });
            let values = (only_lists && listed(member).next().is_some())
                .then(|| self.constants(&self.view(&[member])))??;
            let alone = Some(member).filter(|_| values.len() == 1);
            for (value, _) in values.into_iter().filter(|(value, _)| view.kinds.contains(kind_of(value))) {
                seen.insert(canonical(&value)).then_some(())?;
                all.push((value, alone));
            }
        }
        (all.len() > 1 && !view.has_base(choice)).then_some(all)
    }

    /// Django writes a choice that may be left blank as a union of its enum, and of an enum of the blank.
    fn constants_beside_blank(&self, view: &View<'a>) -> Option<Vec<Described<'a>>> {
        let may_be = |choice: &Choice<'a>| choice.members().len() <= 3 && !view.has_base(*choice);
        let choice = view
            .choices()
            .next()
            .filter(|it| self.edition.reads_idioms() && view.kinds.has(Kinds::STRING) && may_be(it))?;
        let mut both = <[_; 2]>::try_from(self.alternatives(view, choice)).ok()?;
        both.sort_by_key(|(_, member)| self.is_blank(member));
        let [(_, listing), (_, blank)] = both;
        let only_lists = |part: &&Json| {
            part.members().all(|(keyword, _)| {
                ["enum", "const"].contains(&keyword) || constrained_by(keyword) == Kinds::NONE
            })
        };
        if !self.is_blank(&blank) || !listing.parts.iter().all(only_lists) {
            return None;
        }
        let mut values = self.constants(&listing)?;
        values.retain(|(value, _)| value.as_str() != Some(""));
        values.push(("".into(), None));
        Some(values)
    }
}

impl<'a> Schemas<'a> {
    pub(super) fn enumeration(&mut self, view: &View<'a>) -> Shape {
        let values = self.reader.constants(view).unwrap_or_default();
        self.reader.spend(MEMBER * values.len(), view.place());
        let members = view.choices().flat_map(Choice::members).map(|member| self.reader.resolve(member));
        let members = members.filter(|_| view.edition.reads_idioms());
        let stated = view.parts.iter().copied().chain(members).find_map(|part| {
            let names = part.get("x-enum-varnames").or(part.get("x-enumNames"))?.as_array()?;
            Some((part.list("enum"), names)).filter(|(values, names)| values.len() == names.len())
        });
        // In reverse, so that the first name of a repeated value counts.
        let pairs = stated.into_iter().flat_map(|(values, names)| values.iter().zip(names).rev());
        let stated: HashMap<String, &Json> = pairs.map(|(value, name)| (canonical(value), name)).collect();
        let words = |(value, member): &Described<'a>| -> String {
            let stated = (!stated.is_empty()).then(|| stated.get(&canonical(value))?.as_str()).flatten();
            let title = member.and_then(|member| member.text("title")).filter(|_| value.as_str().is_none());
            match (stated.or(title).or(value.as_str()), value) {
                (Some(words), _) => words.chars().take(80).collect(),
                (None, Json::Array(_)) => "array".to_owned(),
                (None, Json::Object(_)) => "object".to_owned(),
                (None, other) => canonical(other),
            }
        };
        let words: Vec<String> = values.iter().map(words).collect();
        let names = Scope::new(Case::Pascal, &[]).claim_all(&words, "value");
        let constant = |((value, member), name): (Described<'a>, String)| Constant {
            name,
            value,
            doc: member.and_then(|member| self.shared_doc(member)),
        };
        Shape::Constants(values.into_iter().zip(names).map(constant).collect())
    }
}
