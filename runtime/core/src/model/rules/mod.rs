//! The constraints of one place in a schema.

mod check;
mod number;
mod pattern;

use foldhash::HashSet;
use specus_common::Json;
use specus_common::format::Format;

use check::Check;
pub use check::Definitions;
#[cfg(feature = "jsonschema")]
pub use check::{Validator, Verdict};
pub(super) use number::{Bounds, Digits};
pub(super) use pattern::Pattern;
use pattern::Unchecked;

use super::{Budget, Kinds, Overrun, canonical};
use crate::fault::{Detail, Fault};

/// Constraints, each of which applies to its own kind of value and passes the others.
// What strings and numbers need comes first, within one line of the cache.
#[repr(C)]
pub struct Rules {
    /// Whether there is any constraint that is checked while a value is read.
    pub(super) constrains: bool,
    /// Whether empty text passes, whatever else is asked of text.
    or_empty: bool,
    /// How a number is spelled; for a list or a map, each of its numbers.
    pub(super) quoting: Quoting,
    pub(super) unique: bool,
    /// The kinds that an untyped value may have.
    pub(super) kinds: Option<Kinds>,
    pub(super) whole: Option<Box<Whole>>,
    pub(super) number: Option<Box<Bounds>>,
    pub(super) length: Span,
    pattern: Option<Box<Pattern>>,
    format: Option<&'static Format>,
    pub(super) item_count: Span,
    pub(super) property_count: Span,
    items: Option<Box<Rules>>,
    values: Option<Box<Rules>>,
    keys: Option<Box<Rules>>,
    presence: Option<Box<Presence>>,
}

/// Whether a number travels as a string.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Quoting {
    #[default]
    Never,
    Allowed,
    Always,
}

/// How few texts a schema takes, from the most to the fewest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Narrowness {
    Any,
    /// Those of certain lengths, or that pass a check.
    Bounded,
    Patterned,
    /// Those that spell a number, a UUID or the like.
    Typed,
    /// Those of an `enum`.
    Listed,
}

/// The least and most of something.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Span(usize, usize);

/// Which properties must be there together.
struct Presence {
    dependent: Vec<(String, Vec<String>)>,
    any: Vec<Vec<String>>,
    one: Vec<Vec<String>>,
}

/// Constraints that look at a value as a whole, after it has been read.
pub(super) struct Whole {
    allowed: Option<Allowed>,
    check: Option<Check>,
}

/// The values of an `enum` or a `const`.
struct Allowed {
    canonical: HashSet<String>,
    /// What is said of any other.
    demand: String,
}

impl Default for Rules {
    fn default() -> Self {
        Self::NONE
    }
}

impl Rules {
    const NONE: Self = Self {
        constrains: false,
        number: None,
        length: Span::ANY,
        pattern: None,
        format: None,
        or_empty: false,
        quoting: Quoting::Never,
        item_count: Span::ANY,
        unique: false,
        property_count: Span::ANY,
        items: None,
        values: None,
        keys: None,
        presence: None,
        kinds: None,
        whole: None,
    };

    /// The constraints among the keywords of an attribute.
    pub fn new(keywords: &Json) -> Self {
        Self::with(keywords, None)
    }

    pub(super) fn narrowness(&self) -> Narrowness {
        match &self.whole {
            Some(whole) if whole.allowed.is_some() => Narrowness::Listed,
            _ if self.pattern.is_some() || self.format.is_some() => Narrowness::Patterned,
            None if !self.constrains => Narrowness::Any,
            _ => Narrowness::Bounded,
        }
    }

    /// The same, where their checks may refer to shared definitions.
    pub(super) fn with(keywords: &Json, definitions: Option<&'static Definitions>) -> Self {
        let inner = |keyword: &str| {
            keywords
                .get(keyword)
                .map(|inner| Self::with(inner, definitions))
                .filter(|rules| rules.says_anything())
                .map(Box::new)
        };
        let mut rules = Self {
            constrains: false,
            number: Bounds::new(keywords).map(Box::new),
            length: Span::new(keywords, "minLength", "maxLength"),
            pattern: keywords.text("pattern").map(Pattern::new).map(Box::new),
            format: keywords
                .text("assertFormat")
                .and_then(|name| Format::ALL.iter().find(|it| it.name == name)),
            or_empty: keywords.flag("orEmpty"),
            quoting: match () {
                () if keywords.flag("quoted") => Quoting::Always,
                () if keywords.flag("maybeQuoted") => Quoting::Allowed,
                () => Quoting::Never,
            },
            item_count: Span::new(keywords, "minItems", "maxItems"),
            unique: keywords.flag("uniqueItems"),
            property_count: Span::new(keywords, "minProperties", "maxProperties"),
            items: inner("items"),
            values: inner("additionalProperties"),
            keys: inner("propertyNames"),
            presence: Presence::new(keywords).map(Box::new),
            kinds: keywords.get("type").map(Kinds::named),
            whole: Whole::new(keywords, definitions).map(Box::new),
        };
        rules.constrains = rules.unique
            || [rules.length, rules.item_count, rules.property_count].iter().any(|span| *span != Span::ANY)
            || [&rules.items, &rules.values, &rules.keys].iter().any(|inner| inner.is_some())
            || rules.number.is_some()
            || rules.pattern.is_some()
            || rules.format.is_some()
            || rules.presence.is_some()
            || rules.kinds.is_some();
        if let Some(inner) = rules.items.as_ref().or(rules.values.as_ref()) {
            rules.quoting = inner.quoting;
        }
        rules
    }

    /// Whether it asks only what can be told of a string, a number, a list or a map as that is written.
    #[inline]
    pub(super) fn is_simple(&self) -> bool {
        let looks_further =
            self.unique || self.keys.is_some() || self.presence.is_some() || self.kinds.is_some();
        !looks_further && self.whole.is_none() && self.quoting == Quoting::Never
    }

    #[inline]
    pub(super) fn says_anything(&self) -> bool {
        self.constrains || self.whole.is_some() || self.quoting != Quoting::Never
    }

    /// No constraints.
    #[inline]
    pub fn none() -> &'static Self {
        static NONE: Rules = Rules::NONE;
        &NONE
    }

    /// The constraints on each item of a list.
    #[inline]
    pub fn items(&self) -> &Self {
        self.items.as_deref().unwrap_or(Self::none())
    }

    #[inline]
    pub(super) fn values(&self) -> &Self {
        self.values.as_deref().unwrap_or(Self::none())
    }

    #[inline]
    pub(super) fn check_text(&self, text: &str, budget: &Budget<'_>) -> Result<(), Detail> {
        if self.constrains { self.check_constrained_text(text, budget) } else { Ok(()) }
    }

    fn check_constrained_text(&self, text: &str, budget: &Budget<'_>) -> Result<(), Detail> {
        if self.or_empty && text.is_empty() {
            return Ok(());
        }
        // A code point is one to four bytes, which mostly settles it without counting.
        if text.len() > self.length.1 || text.len().div_ceil(4) < self.length.0 {
            self.length.check(text.chars().count(), "character", "characters")?;
        }
        self.format.map_or(Ok(()), |format| check_format(format, text, budget))?;
        match &self.pattern {
            Some(pattern) if !matches(pattern, text, budget)? => {
                budget.count(pattern.source().len() / 8);
                Err(format!("must match the pattern `{}`", pattern.source()).into())
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub(super) fn check_key(&self, key: &str, budget: &Budget<'_>) -> Result<(), Detail> {
        self.keys.as_ref().map_or(Ok(()), |rules| rules.check_as_key(key, budget))
    }

    fn check_as_key(&self, key: &str, budget: &Budget<'_>) -> Result<(), Detail> {
        let listed =
            |()| self.whole.as_ref().map_or(Ok(()), |whole| whole.check_allowed(Some(&key.into()), budget));
        self.check_text(key, budget)
            .and_then(listed)
            .map_err(|detail| format!("has a name that {detail}").into())
    }

    /// Checks an object as a whole, given how many properties it has, and which.
    pub(super) fn check_object(
        &self,
        count: usize,
        has: &dyn Fn(&str) -> bool,
        budget: &Budget<'_>,
    ) -> Result<(), Detail> {
        const LOOKUP: usize = 10;
        self.property_count.check(count, "property", "properties")?;
        let has = |name: &str| {
            budget.count(LOOKUP);
            has(name)
        };
        self.presence.as_ref().map_or(Ok(()), |presence| presence.check(&has))
    }
}

#[inline]
fn check_format(format: &Format, text: &str, budget: &Budget<'_>) -> Result<(), Detail> {
    budget.count(text.len());
    if format.admits(text) { Ok(()) } else { Err(format.demand.into()) }
}

/// Whether text matches a pattern. An error says that this cannot be told.
pub(super) fn matches(pattern: &Pattern, text: &str, budget: &Budget<'_>) -> Result<bool, Detail> {
    budget.with_steps(|steps| pattern.matches(text, steps)).map_err(|unchecked| {
        if unchecked == Unchecked::Exhausted {
            budget.exceed(Overrun::Work);
        }
        format!("could not be checked against the pattern `{}`", pattern.source()).into()
    })
}

impl Span {
    const ANY: Self = Self(0, usize::MAX);

    fn new(keywords: &Json, least: &str, most: &str) -> Self {
        // The cast saturates, so a count beyond memory is no limit.
        let count = |keyword: &str| keywords.get(keyword)?.as_number().map(|count| count.as_f64() as usize);
        Self(count(least).unwrap_or(0), count(most).unwrap_or(usize::MAX))
    }

    #[inline]
    pub(super) fn check(self, count: usize, one: &str, many: &str) -> Result<(), Detail> {
        if (self.0..=self.1).contains(&count) {
            return Ok(());
        }
        let (side, bound) = if count < self.0 { ("least", self.0) } else { ("most", self.1) };
        Err(format!("must have at {side} {bound} {}", if bound == 1 { one } else { many }).into())
    }

    pub(super) fn is_exceeded(self, count: usize) -> bool {
        count > self.1
    }
}

impl Presence {
    fn new(keywords: &Json) -> Option<Self> {
        let names = |list: &Json| -> Vec<String> {
            list.as_array().unwrap_or_default().iter().filter_map(Json::as_str).map(str::to_owned).collect()
        };
        let presence = Self {
            dependent: keywords
                .members_of("dependentRequired")
                .map(|(key, list)| (key.to_owned(), names(list)))
                .collect(),
            any: keywords.list("requiresAny").iter().map(names).collect(),
            one: keywords.list("requiresOne").iter().map(names).collect(),
        };
        (!presence.dependent.is_empty() || !presence.any.is_empty() || !presence.one.is_empty())
            .then_some(presence)
    }

    fn check(&self, has: &dyn Fn(&str) -> bool) -> Result<(), Detail> {
        for (key, needed) in self.dependent.iter().filter(|(key, _)| has(key)) {
            if let Some(missing) = needed.iter().find(|name| !has(name)) {
                return Err(format!("must have `{missing}`, since it has `{key}`").into());
            }
        }
        let complete =
            |sets: &[Vec<String>]| sets.iter().filter(|set| set.iter().all(|name| has(name))).count();
        let (amount, sets) = match (&self.any, &self.one) {
            (any, _) if !any.is_empty() && complete(any) == 0 => ("at least", any),
            (_, one) if !one.is_empty() && complete(one) != 1 => ("exactly", one),
            _ => return Ok(()),
        };
        let sets: Vec<String> = sets.iter().map(|set| format!("`{}`", set.join("` with `"))).collect();
        Err(format!("must have {amount} one of {}", sets.join(", ")).into())
    }
}

impl Whole {
    fn new(keywords: &Json, definitions: Option<&'static Definitions>) -> Option<Self> {
        let constant = keywords.get("const").map(std::slice::from_ref);
        let allowed = constant.or_else(|| keywords.get("enum")?.as_array()).map(Allowed::new);
        let check = keywords.text("check").map(|text| Check::new(text, definitions));
        (allowed.is_some() || check.is_some()).then_some(Self { allowed, check })
    }

    /// Checks a value, which is `None` if it has a number beyond all floats.
    pub(super) fn check(&self, value: Option<&Json>, budget: &Budget<'_>) -> Result<(), Fault> {
        self.check_allowed(value, budget).map_err(|detail| Fault::body("", detail))?;
        match (&self.check, value) {
            (None, _) => Ok(()),
            (Some(check), Some(value)) => check.validate(value, budget),
            (Some(_), None) => Err(Fault::body("", "is too large to check")),
        }
    }

    fn check_allowed(&self, value: Option<&Json>, budget: &Budget<'_>) -> Result<(), Detail> {
        match &self.allowed {
            Some(allowed) if !value.is_some_and(|value| allowed.contains(value, budget)) => {
                Err(allowed.demand.clone().into())
            }
            _ => Ok(()),
        }
    }
}

impl Allowed {
    fn new(values: &[Json]) -> Self {
        Self { canonical: values.iter().map(canonical).collect(), demand: demand_one_of(values.iter()) }
    }

    fn contains(&self, value: &Json, budget: &Budget<'_>) -> bool {
        self.canonical.contains(&spelled(value, budget))
    }
}

/// The canonical form of a client's value.
fn spelled(value: &Json, budget: &Budget<'_>) -> String {
    let spelled = canonical(value);
    // A string is only copied, but the members of an object are sorted.
    budget.count(30 + spelled.len() * if value.as_str().is_some() { 1 } else { 8 });
    spelled
}

/// What is said of a value that is not among the constants.
pub(super) fn demand_one_of<'a>(mut values: impl Iterator<Item = &'a Json>) -> String {
    const LISTED: usize = 12;
    let listed: Vec<String> = values.by_ref().take(LISTED).map(Json::to_string).collect();
    match (listed.as_slice(), values.count()) {
        ([], _) => "is not allowed".to_owned(),
        ([only], _) => format!("must be {only}"),
        (_, 0) => format!("must be one of {}", listed.join(", ")),
        (_, more) => format!("must be one of {} or {more} more", listed.join(", ")),
    }
}
