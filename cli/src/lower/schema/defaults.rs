//! The default of a parameter, which an operation only gets if the schema allows it.

use specus_common::Json;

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
    const DATE: &str = r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
    let grammar = match view.format() {
        Some("date") => DATE.to_owned(),
        Some("date-time") => format!(
            r"{DATE}[Tt]([01][0-9]|2[0-3])(:[0-5][0-9]){{2}}(\.[0-9]+)?([Zz]|[+-][0-9]{{2}}:[0-9]{{2}})"
        ),
        Some("uuid") => "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}".to_owned(),
        Some("byte") => "([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?".to_owned(),
        _ => {
            use specus_common::describe::Scalar;
            let range = match scalar(view) {
                Scalar::I32 => i32::MIN.into()..=i32::MAX.into(),
                Scalar::U32 => 0..=u32::MAX.into(),
                Scalar::I64 => i64::MIN.into()..=i64::MAX.into(),
                Scalar::U64 => 0..=i128::from(u64::MAX),
                _ => return true,
            };
            return value
                .as_number()
                .is_none_or(|number| number.as_integer().is_some_and(|whole| range.contains(&whole)));
        }
    };
    value
        .as_str()
        .is_none_or(|text| regex::Regex::new(&format!("^{grammar}$")).is_ok_and(|it| it.is_match(text)))
}

impl<'a> Schemas<'a> {
    /// The value that an absent parameter takes.
    pub fn default_of(&mut self, schema: &'a Json) -> Option<Json> {
        let view = self.reader.view(&[schema]);
        let stated = view.annotation("default").filter(|value| !value.is_null())?;
        let value =
            if view.kinds.contains(kind_of(stated)) { stated.clone() } else { requoted(stated, view.kinds)? };
        if self.fits(&value, &view, DEPTH) {
            return Some(value);
        }
        self.report.warn("bad-default", stated, "this default does not fit its schema; it is not used");
        None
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
        if let TypeKind::Union(choice) | TypeKind::Sole(choice) = self.reader.type_kind(view) {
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
