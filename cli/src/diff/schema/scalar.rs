//! The keywords of a schema that hold no further schemas to pair up.

use std::cmp::Ordering;

use foldhash::HashSet;
use specus_common::{Json, Kinds, Number};

use super::Pair;
use super::view::{View, in_words};
use crate::diff::change::Effect;
use crate::diff::side::{Fields, is_prose, pair_up};
use crate::tree::canonical;

/// Keywords that the other rules read, or that only say where a schema is kept.
const HANDLED: &str = "$anchor $defs $dynamicAnchor $id $ref $schema additionalProperties allOf anyOf const \
    contentEncoding definitions discriminator enum exclusiveMaximum exclusiveMinimum format items maxItems \
    maxLength maxProperties maximum minItems minLength minProperties minimum multipleOf nullable oneOf pattern \
    prefixItems properties readOnly required type uniqueItems writeOnly";

/// Keywords that can only rule values out.
const RESTRICTING: [&str; 7] =
    ["contains", "dependentRequired", "dependentSchemas", "not", "propertyNames", "then", "else"];

/// A bound, and whether the bound itself is ruled out.
type Bound = (Number, bool);

impl<'a> Pair<'_, 'a> {
    /// Types and enums.
    pub(super) fn values(&mut self, old: &View<'a>, new: &View<'a>) {
        let (narrowed, widened) = (self.flow.narrowed(), self.flow.widened());
        let lists_differ_alone = old.values.is_some()
            && new.values.is_some()
            && old.kinds.has(Kinds::NULL) == new.kinds.has(Kinds::NULL);
        if old.kinds != new.kinds && !lists_differ_alone {
            let effect = match (new.kinds.contains(old.kinds), old.kinds.contains(new.kinds)) {
                (true, _) => widened,
                (_, true) => narrowed,
                _ => Effect::Breaking,
            };
            self.note(
                effect,
                format!("the type changed from {} to {}", in_words(old.kinds), in_words(new.kinds)),
            );
        }
        match (&old.values, &new.values) {
            (Some(old), Some(new)) => {
                for (effect, from, to, verb) in
                    [(narrowed, old, new, "no longer"), (widened, new, old, "now")]
                {
                    let kept: HashSet<String> = to.iter().map(|value| canonical(value)).collect();
                    let others: Vec<String> =
                        from.iter().map(|value| canonical(value)).filter(|it| !kept.contains(it)).collect();
                    if !others.is_empty() {
                        self.note(effect, format!("{verb} allows {}", listing(&others)));
                    }
                }
            }
            (None, Some(new)) => {
                let values: Vec<String> = new.iter().map(|value| canonical(value)).collect();
                self.note(narrowed, format!("now allows only {}", listing(&values)));
            }
            (Some(_), None) => self.note(widened, "is no longer limited to a list of values".into()),
            (None, None) => {}
        }
    }

    pub(super) fn bounds(&mut self, old: &View<'a>, new: &View<'a>, shared: Kinds) {
        for (kind, least, most) in [
            (Kinds::NUMBER, "minimum", "maximum"),
            (Kinds::STRING, "minLength", "maxLength"),
            (Kinds::ARRAY, "minItems", "maxItems"),
            (Kinds::OBJECT, "minProperties", "maxProperties"),
        ] {
            if shared.has(kind) {
                self.bound(least, Ordering::Greater, old, new);
                self.bound(most, Ordering::Less, old, new);
            }
        }
        if shared.has(Kinds::NUMBER) {
            let factors = |view: &View<'a>| view.numbers("multipleOf").collect::<Vec<_>>();
            self.conditions("multipleOf", &factors(old), &factors(new), Effect::Breaking, |held, asked| {
                let ratio = held.as_f64() / asked.as_f64();
                (ratio - ratio.round()).abs() < 1e-9
            });
        }
        if shared.has(Kinds::STRING) {
            let patterns = |view: &View<'a>| view.all("pattern").collect::<Vec<_>>();
            self.conditions(
                "pattern",
                &patterns(old),
                &patterns(new),
                Effect::Unclassified,
                |held, asked| held == asked,
            );
        }
        if shared.has(Kinds::STRING | Kinds::NUMBER) {
            self.conditions("format", &formats(old), &formats(new), Effect::Breaking, |held, asked| {
                held == asked
                    || [("int32", "int64"), ("float", "double"), ("uri", "uri-reference")]
                        .contains(&(held, asked))
            });
        }
        match (old.flag("uniqueItems"), new.flag("uniqueItems")) {
            _ if !shared.has(Kinds::ARRAY) => {}
            (false, true) => self.note(self.flow.narrowed(), "items must now be unique".into()),
            (true, false) => self.note(self.flow.widened(), "items need no longer be unique".into()),
            _ => {}
        }
    }

    /// `tighter` is how a stricter bound compares to a looser one.
    fn bound(&mut self, keyword: &str, tighter: Ordering, old: &View<'a>, new: &View<'a>) {
        let (old, new) = (tightest(old, keyword, tighter), tightest(new, keyword, tighter));
        let say =
            |(number, exclusive): Bound| format!("{number}{}", if exclusive { " (exclusive)" } else { "" });
        let (narrowed, message) = match (old, new) {
            (None, Some(new)) => (true, format!("`{keyword}` is now {}", say(new))),
            (Some(old), None) => (false, format!("`{keyword}` of {} was removed", say(old))),
            (Some(old), Some(new)) if old != new => (
                is_tighter(new, old, tighter),
                format!("`{keyword}` changed from {} to {}", say(old), say(new)),
            ),
            _ => return,
        };
        self.note(if narrowed { self.flow.narrowed() } else { self.flow.widened() }, message);
    }

    /// Compares sets of conditions that a value must all meet.
    fn conditions<T: std::fmt::Display>(
        &mut self,
        keyword: &str,
        old: &[T],
        new: &[T],
        if_unrelated: Effect,
        implies: impl Fn(&T, &T) -> bool,
    ) {
        let covers =
            |held: &[T], asked: &[T]| asked.iter().all(|asked| held.iter().any(|held| implies(held, asked)));
        let effect = match (covers(old, new), covers(new, old)) {
            (true, true) => return,
            (true, false) => self.flow.widened(),
            (false, true) => self.flow.narrowed(),
            (false, false) => if_unrelated,
        };
        let say = |all: &[T]| match all {
            [] => "none".to_owned(),
            _ => all.iter().map(T::to_string).collect::<Vec<_>>().join(" and "),
        };
        self.note(effect, format!("`{keyword}` changed from {} to {}", say(old), say(new)));
    }

    /// Whatever is left, so that no change is passed over.
    pub(super) fn other_keywords(&mut self, old: &View<'a>, new: &View<'a>) {
        let sides = self.graph.sides;
        let (old, new) = (others(old), others(new));
        for (keyword, old, new) in pair_up(&old, &new) {
            let is_restricting = RESTRICTING.contains(&keyword);
            let (effect, verb) = match (old, new) {
                (Some(old), Some(new))
                    if old.len() == new.len() && old.iter().zip(new).all(|(a, b)| sides.same(a, b)) =>
                {
                    continue;
                }
                (None, Some(_)) => (is_restricting.then(|| self.flow.narrowed()), "was added"),
                (Some(_), None) => (is_restricting.then(|| self.flow.widened()), "was removed"),
                _ => (None, "changed"),
            };
            // A default decides what a request means, but only describes a response.
            let explains =
                is_prose(keyword) || keyword == "default" && (!self.flow.from_client || old.is_none());
            let effect = if explains { Effect::Compatible } else { effect.unwrap_or(Effect::Unclassified) };
            self.note(effect, format!("`{keyword}` {verb}"));
        }
    }
}

fn others<'a>(view: &View<'a>) -> indexmap::IndexMap<&'a str, Vec<&'a Json>> {
    static KNOWN: std::sync::LazyLock<HashSet<&str>> =
        std::sync::LazyLock::new(|| HANDLED.split_whitespace().collect());
    let mut found = indexmap::IndexMap::<&str, Vec<&Json>>::new();
    let mut prose = Fields::default();
    for (keyword, value) in
        view.parts.iter().flat_map(|part| part.members()).filter(|(key, _)| !KNOWN.contains(key))
    {
        match (keyword, value) {
            ("examples", Json::Array(examples)) => found.entry("example").or_default().extend(examples),
            ("example", _) => found.entry("example").or_default().push(value),
            ("deprecated", Json::Bool(false)) => {}
            ("contentMediaType", Json::String(name)) if name == "application/octet-stream" => {}
            // Of several descriptions, readers see the outermost.
            _ if is_prose(keyword) => drop(prose.entry(keyword).or_insert(value)),
            _ => found.entry(keyword).or_default().push(value),
        }
    }
    found.extend(prose.into_iter().map(|(keyword, value)| (keyword, vec![value])));
    found
}

/// With 3.1's spellings of `byte` and `binary`.
fn formats<'a>(view: &View<'a>) -> Vec<&'a str> {
    let encodings = view
        .all("contentEncoding")
        .filter_map(Json::as_str)
        .map(|it| if it == "base64" { "byte" } else { it });
    let is_binary = view.all("contentMediaType").any(|it| it.as_str() == Some("application/octet-stream"));
    let mut formats: Vec<&str> = view.all("format").filter_map(Json::as_str).chain(encodings).collect();
    if is_binary && formats.is_empty() {
        formats.push("binary");
    }
    formats
}

fn tightest(view: &View<'_>, keyword: &str, tighter: Ordering) -> Option<Bound> {
    let exclusive = match keyword {
        "minimum" => "exclusiveMinimum",
        "maximum" => "exclusiveMaximum",
        _ => "",
    };
    let inclusive =
        view.parts.iter().filter_map(|part| Some((part.get(keyword)?.as_number()?, part.flag(exclusive))));
    let is_whole = !view.kinds.contains(Kinds::NUMBER);
    let bounds = inclusive.chain(view.numbers(exclusive).map(|number| (number, true))).map(|bound| {
        match bound.0.as_integer() {
            // Among integers, "above 0" is "at least 1".
            Some(whole) if bound.1 && is_whole => (Number::Int(whole.saturating_add(tighter as i128)), false),
            _ => bound,
        }
    });
    let says_nothing = |bound: &Bound| exclusive.is_empty() && tighter.is_gt() && bound.0 == Number::Int(0);
    bounds
        .reduce(|best, next| if is_tighter(next, best, tighter) { next } else { best })
        .filter(|it| !says_nothing(it))
}

fn is_tighter(bound: Bound, than: Bound, tighter: Ordering) -> bool {
    bound.0.partial_cmp(&than.0) == Some(tighter) || bound.0 == than.0 && bound.1 && !than.1
}

fn listing(values: &[String]) -> String {
    const SHOWN: usize = 8;
    match values.split_at_checked(SHOWN) {
        Some((shown, rest)) if !rest.is_empty() => format!("{} and {} more", shown.join(", "), rest.len()),
        _ if values.is_empty() => "null".to_owned(),
        _ => values.join(", "),
    }
}
