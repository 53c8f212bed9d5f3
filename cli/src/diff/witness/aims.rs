//! Schemas whose values another schema refuses, each for one reason.
//!
//! They only steer the search, so they need be neither exact nor complete.

use specus_common::{Json, Kinds, Number};
use specus_core::sample::{Order, width};

use crate::diff::change::Flow;
use crate::diff::judge::Judge;
use crate::diff::side::Side;

/// How many schemas deep the reasons are followed, and how many are kept of one schema.
const DEPTH: usize = 6;
const MOST: usize = 48;

pub(super) struct Aims<'s, 'a> {
    pub(super) judge: &'s Judge<'a>,
    /// The document of the schemas that are to refuse.
    pub(super) side: Side<'a>,
    pub(super) flow: Flow,
    /// What the other side asks of the names of properties.
    pub(super) names: Vec<&'a Json>,
    /// How many more schemas may be looked at.
    pub(super) room: usize,
}

fn schema<const N: usize>(kind: &str, keywords: [(&str, Json); N]) -> Json {
    Json::object([("type", kind.into())].into_iter().chain(keywords))
}

fn count(count: usize) -> Json {
    Number::Int(count as i128).into()
}

pub(super) fn not(keyword: &str, value: Json) -> Json {
    Json::object([("not", Json::object([(keyword, value)]))])
}

pub(super) fn all_of(schemas: impl IntoIterator<Item = Json>) -> Json {
    Json::object([("allOf", schemas.into_iter().collect())])
}

pub(super) fn lacking(name: &str) -> Json {
    schema("object", [("properties", Json::object([(name, false.into())]))])
}

pub(super) fn having(name: &str, value: Json) -> Json {
    schema(
        "object",
        [("required", [name].into_iter().collect()), ("properties", Json::object([(name, value)]))],
    )
}

pub(super) fn with_item(index: usize, item: Json) -> Json {
    let prefix = std::iter::repeat_n(true.into(), index).chain([item]).collect();
    schema("array", [("minItems", count(index + 1)), ("prefixItems", prefix)])
}

/// One schema for each of these kinds.
pub(super) fn of_kinds(kinds: Kinds) -> Vec<Json> {
    let has_fractions_alone = kinds.has(Kinds::NUMBER) && !kinds.has(Kinds::INTEGER);
    let fraction = has_fractions_alone.then(|| all_of([schema("number", []), not("type", "integer".into())]));
    fraction.into_iter().chain(kinds.each().map(|(_, name)| schema(name, []))).collect()
}

impl<'a> Aims<'_, 'a> {
    /// The ways to fail a schema.
    pub(super) fn against(&mut self, refusing: &'a Json) -> Vec<Json> {
        self.against_within(refusing, DEPTH)
    }

    /// The ways to fail some keywords of a schema.
    pub(super) fn against_keywords(&mut self, holder: &'a Json, keywords: &[&str]) -> Vec<Json> {
        keywords.iter().flat_map(|keyword| self.keyword(holder, keyword, DEPTH)).collect()
    }

    fn against_within(&mut self, refusing: &'a Json, depth: usize) -> Vec<Json> {
        let refusing = self.side.skip_references(refusing);
        if *refusing == Json::Bool(false) {
            return vec![true.into()];
        }
        if depth == 0 || self.room == 0 {
            return Vec::new();
        }
        self.room -= 1;
        let mut lists = Vec::from_iter(
            refusing.members().map(|(keyword, _)| self.keyword(refusing, keyword, depth - 1).into_iter()),
        );
        // One of each keyword in turn, so that the first cannot crowd out the rest.
        let turns = (0..MOST).flat_map(|_| Vec::from_iter(lists.iter_mut().filter_map(Iterator::next)));
        turns.take(MOST).collect()
    }

    fn refer(&self, target: &'a Json) -> Json {
        self.judge.refer(target)
    }

    /// The ways to fail each of some schemas, each placed by `wrap`.
    fn inside<T>(
        &mut self,
        schemas: impl IntoIterator<Item = (T, &'a Json)>,
        depth: usize,
        wrap: impl Fn(&T, Json) -> Json,
    ) -> Vec<Json> {
        let each = |(key, inner): (T, &'a Json)| {
            Vec::from_iter(self.against_within(inner, depth).into_iter().map(|aim| wrap(&key, aim)))
        };
        schemas.into_iter().flat_map(each).take(4 * MOST).collect()
    }

    fn keyword(&mut self, holder: &'a Json, keyword: &str, depth: usize) -> Vec<Json> {
        let Some(value) = holder.get(keyword) else { return Vec::new() };
        let items = value.as_array().unwrap_or_default();
        match keyword {
            "$ref" => self.side.target(holder).map(|it| self.against_within(it, depth)).unwrap_or_default(),
            "allOf" | "anyOf" => self.inside(items.iter().enumerate(), depth, |_, aim| aim),
            "oneOf" => {
                let pairs = items
                    .iter()
                    .enumerate()
                    .flat_map(|(at, one)| items[..at].iter().map(move |other| [one, other]));
                let overlaps =
                    Vec::from_iter(pairs.take(8).map(|pair| all_of(pair.map(|it| self.refer(it)))));
                [self.inside(items.iter().enumerate(), depth, |_, aim| aim), overlaps].concat()
            }
            "not" => vec![self.refer(value)],
            "then" => {
                let Some(condition) = holder.get("if").map(|it| self.refer(it)) else { return Vec::new() };
                self.inside([((), value)], depth, |(), aim| all_of([condition.clone(), aim]))
            }
            "else" => {
                let unmet = holder.get("if").map(|it| self.against_within(it, depth)).unwrap_or_default();
                self.inside(unmet.into_iter().take(8).map(|it| (it, value)), depth, |unmet, aim| {
                    all_of([unmet.clone(), aim])
                })
            }
            _ => [
                self.of_objects(keyword, value, depth),
                self.of_arrays(holder, keyword, value, depth),
                of_scalars(holder, keyword, value),
            ]
            .concat(),
        }
    }

    fn of_objects(&mut self, keyword: &str, value: &'a Json, depth: usize) -> Vec<Json> {
        let names = |list: &'a Json| list.as_array().unwrap_or_default().iter().filter_map(Json::as_str);
        match keyword {
            "required" => names(value).map(lacking).collect(),
            "properties" => self.inside(value.members(), depth, |name, aim| having(name, aim)),
            "patternProperties" => {
                let name = |(pattern, inner)| {
                    Some((self.judge.patterns().sample(pattern, 1, usize::MAX, 0)?, inner))
                };
                let named = Vec::from_iter(value.members().filter_map(name));
                self.inside(named, depth, |name, aim| having(name, aim))
            }
            "additionalProperties" | "unevaluatedProperties" => {
                self.inside([("other", value)], depth, |name, aim| having(name, aim))
            }
            "propertyNames" => {
                let aims = self.against_within(value, depth).into_iter().take(8);
                let name = |aim| {
                    let aim = self.judge.keep(all_of([schema("string", []), aim]));
                    self.judge
                        .sample(self.side, self.flow, &[&[aim], &self.names[..]].concat(), Order::LEAST)
                        .0
                };
                aims.filter_map(name).filter_map(|name| Some(having(name.as_str()?, true.into()))).collect()
            }
            "dependentRequired" | "dependentSchemas" | "dependencies" => {
                let with = |cause: &str, aim| all_of([having(cause, true.into()), aim]);
                let missing = value
                    .members()
                    .flat_map(|(cause, list)| names(list).map(move |it| with(cause, lacking(it))));
                missing.chain(self.inside(value.members(), depth, |cause, aim| with(cause, aim))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn of_arrays(&mut self, holder: &'a Json, keyword: &str, value: &'a Json, depth: usize) -> Vec<Json> {
        let at = |index: &usize, aim| with_item(*index, aim);
        match keyword {
            "prefixItems" => self.inside(value.as_array().unwrap_or_default().iter().enumerate(), depth, at),
            "items" => self.inside([(holder.list("prefixItems").len(), value)], depth, at),
            "unevaluatedItems" => {
                self.inside((0..3).map(|more| (holder.list("prefixItems").len() + more, value)), depth, at)
            }
            "uniqueItems" if holder.flag(keyword) => {
                vec![all_of([schema("array", [("minItems", count(2))]), not(keyword, true.into())])]
            }
            "contains" => {
                let number = |keyword| holder.get(keyword)?.as_number().map(|it| it.as_f64() as usize);
                let too_short = number("minContains")
                    .unwrap_or(1)
                    .checked_sub(1)
                    .map(|most| schema("array", [("maxItems", count(most))]));
                let too_many = number("maxContains").map(|most| {
                    schema(
                        "array",
                        [("contains", self.refer(value)), ("minContains", count(most.saturating_add(1)))],
                    )
                });
                let none = |(): &(), aim| schema("array", [("items", aim)]);
                let one_amiss = |(): &(), aim| with_item(0, aim);
                let amiss =
                    [self.inside([((), value)], depth, none), self.inside([((), value)], depth, one_amiss)]
                        .concat();
                too_short.into_iter().chain(too_many).chain(amiss).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn of_scalars(holder: &Json, keyword: &str, value: &Json) -> Vec<Json> {
    let bound = |keyword: &str| vec![schema("number", [(keyword, value.clone())])];
    let beyond = |kind: &str, keyword: &str, step: isize| {
        let limit = value.as_number().and_then(|it| (it.as_f64() as usize).checked_add_signed(step));
        Vec::from_iter(limit.map(|limit| schema(kind, [(keyword, count(limit))])))
    };
    let unlike = |kind: &str| {
        vec![Json::object([("type", kind.into()), ("not", Json::object([(keyword, value.clone())]))])]
    };
    match keyword {
        "type" => {
            let names = value.as_array().unwrap_or(std::slice::from_ref(value)).iter();
            of_kinds(Kinds::ALL.without(names.filter_map(|name| Kinds::from_name(name.as_str()?)).collect()))
        }
        "enum" | "const" => vec![not(keyword, value.clone())],
        "minimum" => bound(if holder.flag("exclusiveMinimum") { "maximum" } else { "exclusiveMaximum" }),
        "maximum" => bound(if holder.flag("exclusiveMaximum") { "minimum" } else { "exclusiveMinimum" }),
        "exclusiveMinimum" if value.as_number().is_some() => bound("maximum"),
        "exclusiveMaximum" if value.as_number().is_some() => bound("minimum"),
        "multipleOf" => unlike("number"),
        "minLength" => beyond("string", "maxLength", -1),
        "maxLength" => beyond("string", "minLength", 1),
        "minItems" => beyond("array", "maxItems", -1),
        "maxItems" => beyond("array", "minItems", 1),
        "minProperties" => beyond("object", "maxProperties", -1),
        "maxProperties" => beyond("object", "minProperties", 1),
        "pattern" => unlike("string"),
        "format" => {
            let outside = |(least, most)| [("exclusiveMinimum", most), ("exclusiveMaximum", least)];
            let ends = value.as_str().and_then(width).into_iter().flat_map(outside);
            ends.map(|(keyword, end)| schema("integer", [(keyword, Number::Int(end).into())]))
                .chain(unlike("string"))
                .collect()
        }
        _ => Vec::new(),
    }
}
