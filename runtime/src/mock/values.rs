//! Finds the value of a body or a header: an example, or one that is made from its schema.

use specus_common::Json;
use specus_core::model::Verdict;
use specus_core::sample::{Order, Sampler};

use super::body;
use super::choice::is_structure;
use super::contract::Contract;

/// With a seed, a value that is drawn from it. Otherwise the first example that does not break the schema,
/// or else the schema's plainest value. `holder` is a Media Type or a Header Object.
pub(super) fn find(contract: &Contract, holder: &Json, media_type: &str, seed: Option<u64>) -> Option<Json> {
    let named =
        holder.members_of("examples").filter_map(|(_, example)| example_value(contract.resolve(example)));
    let mut examples = holder.get("example").into_iter().chain(named).flat_map(|it| readings(it, media_type));
    let Some(schema) = schema_of(holder) else {
        let anything = if body::is_json(media_type) { Json::object::<&str>([]) } else { "".into() };
        return Some(examples.next().unwrap_or(anything));
    };
    let mut sampler = contract.sampler(&[schema]);
    seed.and_then(|seed| sampler.sample(&[schema], Order::FULL.plausible(seed)))
        .or_else(|| examples.find(|example| suits(contract, &mut sampler, schema, media_type, example)))
        .or_else(|| sampler.sample(&[schema], Order::FULL))
}

/// The value of an Example Object, unless it breaks the schema of its Media Type Object.
pub(super) fn valid(contract: &Contract, media: &Json, media_type: &str, example: &Json) -> Option<Json> {
    let mut readings = readings(example_value(example)?, media_type).into_iter().rev();
    let Some(schema) = schema_of(media) else { return readings.next() };
    let mut sampler = contract.sampler(&[schema]);
    readings.find(|value| suits(contract, &mut sampler, schema, media_type, value))
}

fn schema_of(holder: &Json) -> Option<&Json> {
    holder.get("itemSchema").or(holder.get("schema"))
}

fn suits<'a>(
    contract: &Contract,
    sampler: &mut Sampler<'a>,
    schema: &'a Json,
    media_type: &str,
    example: &Json,
) -> bool {
    // In a media type other than JSON, text in the place of a structure is the body as it is sent.
    let is_encoded =
        example.as_str().is_some() && !body::is_json(media_type) && is_structure(contract, schema);
    is_encoded
        || !matches!(sampler.verdict(schema, example), Verdict::Invalid(_))
            && !sampler.holds_unsent(&[schema], example)
}

pub(super) fn example_value(example: &Json) -> Option<&Json> {
    ["dataValue", "value", "serializedValue"].into_iter().find_map(|key| example.get(key))
}

/// What an example can stand for: many authors quote their JSON, so it is also what its text says.
pub(super) fn readings(example: &Json, media_type: &str) -> Vec<Json> {
    let quoted = example
        .as_str()
        .filter(|text| body::is_json(media_type) && text.trim_start().starts_with(['{', '[']));
    std::iter::once(example.clone()).chain(quoted.and_then(|text| Json::parse(text).ok())).collect()
}
