//! The default of a parameter, which an operation only gets if the schema allows it.

use specus_common::describe::Scalar;
use specus_common::format::Format;
use specus_common::{Json, Kinds};

use super::constants::requoted;
use super::keywords::{scalar, strictest};
use super::kinds::kind_of;
use super::type_kind::TypeKind;
use super::{Schemas, View};

/// Choices can lead back to themselves.
const DEPTH: usize = 16;

fn within_bounds(value: &Json, view: &View<'_>) -> bool {
    let (measure, least, most) = match value {
        Json::Number(number) => (number.as_f64(), "minimum", "maximum"),
        Json::String(text) => (text.chars().count() as f64, "minLength", "maxLength"),
        Json::Array(items) => (items.len() as f64, "minItems", "maxItems"),
        _ => (value.members().count() as f64, "minProperties", "maxProperties"),
    };
    let holds = |keyword: &str, test: &dyn Fn(f64) -> bool| {
        strictest(view, keyword).is_none_or(|it| test(it.as_f64()))
    };
    let is_whole = |ratio: f64| (ratio - ratio.round()).abs() < 1e-9;
    holds(least, &|bound| measure >= bound)
        && holds(most, &|bound| measure <= bound)
        && (value.as_number().is_none()
            || holds("exclusiveMinimum", &|bound| measure > bound)
                && holds("exclusiveMaximum", &|bound| measure < bound)
                && holds("multipleOf", &|step| is_whole(measure / step)))
}

fn fits_format(value: &Json, view: &View<'_>) -> bool {
    match (value, view.format().and_then(Format::named)) {
        (Json::String(text), Some(format)) if view.only(Kinds::STRING).format().is_some() => {
            format.admits(text)
        }
        _ => is_in_range(value, scalar(view)),
    }
}

/// Whether a value, if it is a number, is one that the Rust type holds.
fn is_in_range(value: &Json, scalar: Scalar) -> bool {
    let range = match scalar {
        Scalar::Integer(_, Some(least), Some(most)) => least.into()..=most.into(),
        Scalar::I32 => i32::MIN.into()..=i32::MAX.into(),
        Scalar::I64 => i64::MIN.into()..=i64::MAX.into(),
        Scalar::U64 => 0..=i128::from(u64::MAX),
        _ => return true,
    };
    value.as_number().is_none_or(|number| number.as_integer().is_some_and(|whole| range.contains(&whole)))
}

impl<'a> Schemas<'a> {
    /// The value that an absent parameter takes.
    pub fn default_of(&mut self, schema: &'a Json) -> Option<Json> {
        let view = self.reader.view(&[schema]);
        let stated = view.annotation("default").filter(|value| !value.is_null())?;
        let value =
            if view.kinds.contains(kind_of(stated)) { stated.clone() } else { requoted(stated, view.kinds)? };
        let usable = self
            .fits(&value, &view, DEPTH)
            .then_some(value)
            .and_then(|value| self.unquoted(value, &view, DEPTH));
        if usable.is_some() {
            return usable;
        }
        self.report.warn("bad-default", stated, "this default does not fit its schema; it is not used");
        None
    }

    /// The value with its numbers out of their strings, since a default is read without the keywords of its place.
    fn unquoted(&self, value: Json, view: &View<'a>, depth: usize) -> Option<Json> {
        let depth = depth.checked_sub(1)?;
        match (self.reader.type_kind(view), value) {
            (TypeKind::Numeral, value) => {
                let numeral = self.reader.numeral(view)?;
                numeral.default(value).filter(|value| is_in_range(value, numeral.scalar))
            }
            (TypeKind::Sole(choice), value) => {
                self.unquoted(value, &self.reader.alternatives(view, choice).pop()?.1, depth)
            }
            (TypeKind::List, Json::Array(items)) => {
                let item = self.reader.view(&view.all("items").collect::<Vec<&Json>>());
                items.into_iter().map(|value| self.unquoted(value, &item, depth)).collect()
            }
            (_, value) => Some(value),
        }
    }

    fn fits(&mut self, value: &Json, view: &View<'a>, depth: usize) -> bool {
        let Some(depth) = depth.checked_sub(1).filter(|_| !value.is_null()) else { return view.null };
        let is_listed =
            self.reader.constants(view).is_none_or(|values| values.iter().any(|(it, _)| it == value));
        if !(view.kinds.contains(kind_of(value))
            && is_listed
            && within_bounds(value, view)
            && fits_format(value, view))
        {
            return false;
        }
        let choice = match self.reader.type_kind(view) {
            TypeKind::Union(choice) | TypeKind::Sole(choice) | TypeKind::OrEmpty(choice) => Some(choice),
            TypeKind::Numeral => view.choices().next(),
            _ => None,
        };
        if let Some(choice) = choice {
            return self
                .reader
                .alternatives(view, choice)
                .iter()
                .any(|(_, member)| self.fits(value, member, depth));
        }
        match value {
            Json::String(text) => view.all("pattern").all(|at| {
                let pattern = at.as_str().and_then(|pattern| self.pattern(pattern, at));
                pattern.and_then(|pattern| pattern.matches(text)) != Some(false)
            }),
            Json::Array(items) => {
                let item = self.reader.view(&view.all("items").collect::<Vec<&Json>>());
                view.has(&["prefixItems"]) || items.iter().all(|value| self.fits(value, &item, depth))
            }
            Json::Object(members) => {
                view.required().iter().all(|name| members.contains_key(name))
                    && members.iter().all(|(name, value)| {
                        let property = self.property(view, name);
                        self.fits(value, &property, depth)
                    })
            }
            _ => true,
        }
    }
}
