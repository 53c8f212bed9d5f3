//! Holds a value against a compiled schema, in one pass, and stops at the first fault.

use foldhash::{HashMap, HashSet};
use specus_common::{Json, Object};

use super::compile::{Id, Keyword, Schema};
use super::resolve::address;
use crate::fault::{Detail, Fault};
use crate::model::rules::{Pattern, Span, check_format, matches, spelled};
use crate::model::{Budget, Kinds, Overrun};

/// The steps of applying one keyword, or of looking at one item or name.
const STEP: usize = 8;
/// The bytes of an entry in a hash table, with the room for growth.
const ENTRY: usize = 64;

pub(super) fn validate(schema: &Schema, value: &Json, budget: &Budget<'_>) -> Result<(), Fault> {
    let mut evaluator = Evaluator { budget, quiet: false, verdicts: HashMap::default() };
    evaluator.apply(schema, 0, value, &mut None).map_err(|failure| match failure {
        Failure::Invalid(Some(fault)) | Failure::Unchecked(fault) => *fault,
        Failure::Invalid(None) => Fault::body("", "is invalid"),
    })
}

/// The same for any subschema, with `None` where there is no verdict.
pub(super) fn decide(
    schema: &Schema,
    id: Id,
    value: &Json,
    budget: &Budget<'_>,
) -> Option<Result<(), Fault>> {
    let mut evaluator = Evaluator { budget, quiet: false, verdicts: HashMap::default() };
    match evaluator.apply(schema, id, value, &mut None) {
        Ok(()) => Some(Ok(())),
        Err(Failure::Invalid(fault)) => fault.map(|fault| Err(*fault)),
        Err(Failure::Unchecked(_)) => None,
    }
}

enum Failure {
    /// The value breaks the schema. While an alternative is tried, nobody wants to know how.
    Invalid(Option<Box<Fault>>),
    /// There is no verdict, which neither `not` nor another alternative can make up for.
    Unchecked(Box<Fault>),
}

impl Failure {
    fn unchecked(detail: impl Into<Detail>) -> Self {
        Self::Unchecked(Box::new(Fault::body("", detail)))
    }

    fn under(mut self, step: &dyn std::fmt::Display) -> Self {
        if let Self::Invalid(Some(fault)) | Self::Unchecked(fault) = &mut self {
            fault.put_under(&step.to_string());
        }
        self
    }
}

impl From<Overrun> for Failure {
    fn from(overrun: Overrun) -> Self {
        Self::unchecked(overrun)
    }
}

type Verdict = Result<(), Failure>;

/// For each item or property of the value, whether a schema has been applied to it. It is only kept
/// where `unevaluatedItems` or `unevaluatedProperties` will ask.
type Evaluated = Option<Vec<bool>>;

fn note(evaluated: &mut Evaluated, position: usize) {
    if let Some(flag) = evaluated.as_mut().and_then(|flags| flags.get_mut(position)) {
        *flag = true;
    }
}

fn merge(evaluated: &mut Evaluated, more: Evaluated) {
    for (flag, other) in evaluated.iter_mut().flatten().zip(more.into_iter().flatten()) {
        *flag |= other;
    }
}

struct Evaluator<'a> {
    budget: &'a Budget<'a>,
    /// Set while an alternative is tried.
    quiet: bool,
    /// Whether a part of the value passed a subschema, by the addresses of both. Alternatives that
    /// each lead into the same part would otherwise double the work at every level.
    verdicts: HashMap<(usize, usize), bool>,
}

impl Evaluator<'_> {
    fn refuse(&self, detail: impl FnOnce() -> Detail) -> Verdict {
        Err(Failure::Invalid((!self.quiet).then(|| Box::new(Fault::body("", detail())))))
    }

    fn demand(&self, holds: bool, detail: &'static str) -> Verdict {
        if holds { Ok(()) } else { self.refuse(|| detail.into()) }
    }

    fn worded(&self, verdict: Result<(), Detail>) -> Verdict {
        verdict.or_else(|detail| {
            self.budget.count(8 * STEP);
            self.refuse(|| detail)
        })
    }

    /// A list in which nothing of the value is evaluated yet.
    fn fresh(&self, value: &Json) -> Evaluated {
        let count = value.as_array().map(<[Json]>::len).or(value.as_object().map(Object::len))?;
        self.budget.count(3 * STEP + count / 4);
        Some(vec![false; count])
    }

    fn apply(&mut self, schema: &Schema, id: Id, value: &Json, evaluated: &mut Evaluated) -> Verdict {
        self.budget.descend()?;
        let keywords = schema.subschemas.get(id).map_or(&[][..], Vec::as_slice);
        self.budget.count(keywords.len() * STEP);
        if !matches!(keywords.last(), Some(Keyword::Unevaluated(..))) {
            return keywords.iter().try_for_each(|keyword| self.keyword(schema, keyword, value, evaluated));
        }
        // It must not see what the schemas beside this one have evaluated.
        let mut own = self.fresh(value);
        keywords.iter().try_for_each(|keyword| self.keyword(schema, keyword, value, &mut own))?;
        merge(evaluated, own);
        Ok(())
    }

    /// Applies a subschema to an item or a property's value.
    fn part(&mut self, schema: &Schema, id: Id, value: &Json) -> Verdict {
        const WORTH_KEEPING: u64 = 1_000;
        if !matches!(value, Json::Array(_) | Json::Object(_)) {
            return self.apply(schema, id, value, &mut None);
        }
        let subschema = schema.subschemas.get(id).map_or(0, |it| std::ptr::from_ref(it).addr());
        let key = (subschema, address(value));
        self.budget.count(STEP);
        match self.verdicts.get(&key) {
            Some(true) => return Ok(()),
            Some(false) if self.quiet => return Err(Failure::Invalid(None)),
            _ => {}
        }
        let before = self.budget.steps();
        let verdict = self.apply(schema, id, value, &mut None);
        if before - self.budget.steps() >= WORTH_KEEPING && !matches!(verdict, Err(Failure::Unchecked(_))) {
            self.budget.take(ENTRY)?;
            self.verdicts.insert(key, verdict.is_ok());
        }
        verdict
    }

    /// Says whether something passes, without its fault.
    fn passes(&mut self, attempt: impl FnOnce(&mut Self) -> Verdict) -> Result<bool, Failure> {
        let was = std::mem::replace(&mut self.quiet, true);
        let verdict = attempt(self);
        self.quiet = was;
        match verdict {
            Ok(()) => Ok(true),
            Err(Failure::Invalid(_)) => Ok(false),
            Err(unchecked) => Err(unchecked),
        }
    }

    /// Tries an alternative. What it has evaluated counts only if it passes.
    fn tries(
        &mut self,
        schema: &Schema,
        id: Id,
        value: &Json,
        evaluated: &mut Evaluated,
    ) -> Result<bool, Failure> {
        let mut own = evaluated.as_ref().and_then(|_| self.fresh(value));
        let passed = self.passes(|this| this.apply(schema, id, value, &mut own))?;
        if passed {
            merge(evaluated, own);
        }
        Ok(passed)
    }

    fn keyword(
        &mut self,
        schema: &Schema,
        keyword: &Keyword,
        value: &Json,
        evaluated: &mut Evaluated,
    ) -> Verdict {
        match (keyword, value) {
            (Keyword::Also(id), _) => self.apply(schema, *id, value, evaluated),
            (Keyword::Shared(shared, id), _) => self.apply(shared, *id, value, evaluated),
            (Keyword::Dependent(name, id), _) if value.get(name).is_some() => {
                self.apply(schema, *id, value, evaluated)
            }
            (Keyword::AnyOf(members), _) => self.choice(schema, members, false, value, evaluated),
            (Keyword::OneOf(members), _) => self.choice(schema, members, true, value, evaluated),
            (Keyword::Not(id), _) => {
                let passed = self.tries(schema, *id, value, &mut None)?;
                self.demand(!passed, "matches a schema that it must not")
            }
            (Keyword::If { condition, then, otherwise }, _) => {
                let branch = if self.tries(schema, *condition, value, evaluated)? { then } else { otherwise };
                branch.map_or(Ok(()), |id| self.apply(schema, id, value, evaluated))
            }
            (_, Json::Array(items)) if keyword.is_of_parts() => self.array(schema, keyword, items, evaluated),
            (_, Json::Object(object)) if keyword.is_of_parts() => {
                self.object(schema, keyword, object, evaluated)
            }
            _ => self.assertion(keyword, value),
        }
    }

    fn choice(
        &mut self,
        schema: &Schema,
        members: &[Id],
        only_one: bool,
        value: &Json,
        evaluated: &mut Evaluated,
    ) -> Verdict {
        let mut count = 0;
        for id in members {
            count += usize::from(self.tries(schema, *id, value, evaluated)?);
            if count > 0 && !only_one && evaluated.is_none() {
                break;
            }
            self.demand(count < 2 || !only_one, "matches more than one of its alternatives")?;
        }
        self.demand(count > 0, "matches none of its alternatives")
    }

    fn array(
        &mut self,
        schema: &Schema,
        keyword: &Keyword,
        items: &[Json],
        evaluated: &mut Evaluated,
    ) -> Verdict {
        let mut found = 0;
        for (index, item) in items.iter().enumerate() {
            let id = match keyword {
                Keyword::Items { prefix, rest } => prefix.get(index).copied().or(*rest),
                Keyword::Unevaluated(Some(_), _) if is_noted(evaluated, index) => continue,
                Keyword::Unevaluated(id, _) => *id,
                Keyword::Contains(id, _) => {
                    if self.passes(|this| this.part(schema, *id, item)).map_err(|it| it.under(&index))? {
                        found += 1;
                        note(evaluated, index);
                    }
                    continue;
                }
                _ => None,
            };
            let Some(id) = id else { break };
            if matches!(keyword, Keyword::Unevaluated(..)) && schema.is_never(id) {
                return self.refuse(|| format!("must not have an item at position {index}").into());
            }
            self.part(schema, id, item).map_err(|failure| failure.under(&index))?;
            note(evaluated, index);
        }
        let Keyword::Contains(_, count) = keyword else { return Ok(()) };
        self.worded(count.check(found, "item that matches `contains`", "items that match `contains`"))
    }

    fn object(
        &mut self,
        schema: &Schema,
        keyword: &Keyword,
        object: &Object,
        evaluated: &mut Evaluated,
    ) -> Verdict {
        for (position, (name, value)) in object.iter().enumerate() {
            self.budget.spend(STEP + name.len() / 8)?;
            let rest = match keyword {
                Keyword::Properties { named, patterns, rest } => {
                    let own = named.get(name).copied();
                    let has_own = self.property(schema, own, patterns, name, value)?;
                    if has_own {
                        note(evaluated, position);
                    }
                    rest.filter(|_| !has_own)
                }
                Keyword::Unevaluated(_, rest) => rest.filter(|_| !is_noted(evaluated, position)),
                Keyword::PropertyNames(id) => {
                    self.name(schema, *id, name)?;
                    None
                }
                _ => break,
            };
            let Some(id) = rest else { continue };
            if schema.is_never(id) {
                // The name is the client's text, so a long one is cut.
                return self.refuse(|| format!("must not have the property `{name:.100}`").into());
            }
            self.part(schema, id, value).map_err(|failure| failure.under(&name))?;
            note(evaluated, position);
        }
        Ok(())
    }

    /// Applies the schemas that a property has by its name, and says whether it has any.
    fn property(
        &mut self,
        schema: &Schema,
        own: Option<Id>,
        patterns: &[(Pattern, Id)],
        name: &str,
        value: &Json,
    ) -> Result<bool, Failure> {
        let mut has_any = own.is_some();
        if let Some(id) = own {
            self.part(schema, id, value).map_err(|failure| failure.under(&name))?;
        }
        for (pattern, id) in patterns {
            let found = matches(pattern, name, self.budget);
            if found.map_err(|detail| Failure::unchecked(format!("has a name that {detail}")))? {
                has_any = true;
                self.part(schema, *id, value).map_err(|failure| failure.under(&name))?;
            }
        }
        Ok(has_any)
    }

    fn name(&mut self, schema: &Schema, id: Id, name: &str) -> Verdict {
        self.budget.count(2 * STEP);
        self.apply(schema, id, &name.into(), &mut None).map_err(|mut failure| {
            if let Failure::Invalid(Some(fault)) | Failure::Unchecked(fault) = &mut failure {
                fault.detail = format!("has a name that {}", fault.detail).into();
            }
            failure
        })
    }

    /// Applies a keyword that holds no schema. Each passes the kinds of value that it is not for.
    #[inline(never)]
    fn assertion(&self, keyword: &Keyword, value: &Json) -> Verdict {
        match (keyword, value) {
            (Keyword::Never, _) => self.demand(false, "is not allowed"),
            (Keyword::Type { kinds, .. }, _) if !kinds.has(Kinds::of(value)) => {
                self.refuse(|| kinds.demand().into())
            }
            (Keyword::Type { integer: true, .. }, Json::Number(number)) => {
                self.demand(number.as_f64().fract() == 0.0, "must be an integer")
            }
            (Keyword::Allowed(allowed), _) if !allowed.contains(value, self.budget) => {
                self.refuse(|| allowed.demand.clone().into())
            }
            (Keyword::Number(bounds), Json::Number(number)) => {
                let text = if bounds.needs_digits() { number.to_string() } else { String::new() };
                self.budget.count(bounds.steps(&text) + if text.is_empty() { 0 } else { 8 * STEP });
                self.worded(bounds.check(*number, &text))
            }
            (Keyword::Length(span), Json::String(text)) => {
                self.budget.count(text.len() / 8);
                self.count(*span, text.chars().count(), "character", "characters")
            }
            (Keyword::Pattern(pattern), Json::String(text)) => {
                if matches(pattern, text, self.budget).map_err(Failure::unchecked)? {
                    return Ok(());
                }
                self.refuse(|| format!("must match the pattern `{}`", pattern.source()).into())
            }
            (Keyword::Format(format), Json::String(text)) => {
                self.worded(check_format(format, text, self.budget))
            }
            (Keyword::Grammar(kinds, reads), _) if kinds.has(Kinds::of(value)) => self.worded(reads(value)),
            (Keyword::Undecided, _) => Err(Failure::unchecked("could not be checked against its schema")),
            (Keyword::ItemCount(span), Json::Array(items)) => self.count(*span, items.len(), "item", "items"),
            (Keyword::Unique, Json::Array(items)) => self.unique(items),
            (Keyword::PropertyCount(span), Json::Object(object)) => {
                self.count(*span, object.len(), "property", "properties")
            }
            (Keyword::Required(cause, names), Json::Object(object)) => {
                self.required(cause.as_deref(), names, object)
            }
            _ => Ok(()),
        }
    }

    fn count(&self, span: Span, count: usize, one: &str, many: &str) -> Verdict {
        self.worded(span.check(count, one, many))
    }

    fn unique(&self, items: &[Json]) -> Verdict {
        let before = self.budget.held();
        let mut seen: HashSet<String> = HashSet::default();
        let mut differ = true;
        for item in items {
            let spelled = spelled(item, self.budget);
            self.budget.spend(4 * STEP)?;
            self.budget.take(spelled.capacity() + ENTRY)?;
            differ = seen.insert(spelled);
            if !differ {
                break;
            }
        }
        self.budget.discard(self.budget.held() - before);
        self.demand(differ, "must have items that all differ")
    }

    fn required(&self, cause: Option<&str>, names: &[String], object: &Object) -> Verdict {
        let has = |name: &str| {
            self.budget.count(STEP);
            object.contains_key(name)
        };
        let missing = cause.is_none_or(has).then(|| names.iter().find(|name| !has(name))).flatten();
        match (missing, cause) {
            (None, _) => Ok(()),
            (Some(name), None) => self.refuse(|| format!("must have `{name}`").into()),
            (Some(name), Some(cause)) => {
                self.refuse(|| format!("must have `{name}`, since it has `{cause}`").into())
            }
        }
    }
}

fn is_noted(evaluated: &Evaluated, position: usize) -> bool {
    evaluated.as_ref().and_then(|flags| flags.get(position)) == Some(&true)
}

impl Keyword {
    /// Whether it applies schemas to the parts of an array or an object.
    fn is_of_parts(&self) -> bool {
        matches!(
            self,
            Self::Items { .. }
                | Self::Contains(..)
                | Self::Properties { .. }
                | Self::PropertyNames(_)
                | Self::Unevaluated(..)
        )
    }
}

impl Schema {
    fn is_never(&self, id: Id) -> bool {
        matches!(self.subschemas.get(id).map(Vec::as_slice), Some([Keyword::Never]))
    }
}
