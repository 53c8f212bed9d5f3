//! Chooses among media types.

use std::cmp::Reverse;

use http::HeaderMap;
use http::header::ACCEPT;

use super::MediaType;
use super::media_type::pieces;

/// The position of the most specific declared type that covers the actual one; of equals, the first.
/// Parameters refuse nothing, but decide between types that differ only in them.
#[inline]
pub(crate) fn best_match<'a>(
    declared: impl Iterator<Item = &'a str>,
    actual: MediaType<'_>,
) -> Option<usize> {
    let mut best = None;
    for (position, declared) in declared.enumerate() {
        if declared == actual.as_str() {
            return Some(position);
        }
        let Some(declared) = MediaType::parse(declared) else { continue };
        let rank = declared.closeness(actual).map(|closeness| (closeness, agreement(declared, actual)));
        best = best.max(rank.map(|rank| (rank, Reverse(position))));
    }
    best.map(|(_, Reverse(position))| position)
}

/// The number of parameters that the other has too, less those that it lacks.
fn agreement(one: MediaType<'_>, other: MediaType<'_>) -> i32 {
    let shares = |name, value: &str| other.parameter(name).is_some_and(|own| own.eq_ignore_ascii_case(value));
    let parameters = one.parameters().filter(|(name, _)| !name.eq_ignore_ascii_case("q"));
    parameters.map(|(name, value)| if shares(name, &value) { 1 } else { -1 }).sum()
}

/// The ranges of `Accept`, each with its quality in thousandths.
fn ranges(headers: &HeaderMap) -> impl Iterator<Item = (MediaType<'_>, u16)> {
    let lines = headers.get_all(ACCEPT).into_iter().filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| pieces(line, b',')).filter_map(MediaType::parse).map(|range| {
        let quality = range.parameter("q").and_then(|text| text.parse::<f32>().ok()).unwrap_or(1.0);
        (range, (quality.clamp(0.0, 1.0) * 1000.0).round() as u16)
    })
}

/// What the client accepts: by quality, then the more specific first, then in its order.
pub fn accepted(headers: &HeaderMap) -> Vec<MediaType<'_>> {
    let mut ranges: Vec<_> = ranges(headers).filter(|(_, quality)| *quality > 0).collect();
    ranges.sort_by_key(|(range, quality)| (Reverse(*quality), range.kind() == "*", range.is_range()));
    ranges.into_iter().map(|(range, _)| range).collect()
}

/// The position of the offered type that the client prefers, or 0 if it accepts none.
pub fn negotiate<'a>(offered: impl Iterator<Item = &'a str>, headers: &HeaderMap) -> usize {
    let rank = |offer: MediaType<'_>| {
        // The most specific range that covers a type gives its quality.
        let covering = ranges(headers).enumerate().filter_map(|(order, (range, quality))| {
            Some(((range.closeness(offer)?, agreement(range, offer), Reverse(order)), quality))
        });
        covering
            .max()
            .filter(|(_, quality)| *quality > 0)
            .map(|(specificity, quality)| (quality, specificity))
    };
    let ranked =
        offered.enumerate().filter_map(|(at, offer)| Some((rank(MediaType::parse(offer)?)?, Reverse(at))));
    ranked.max().map_or(0, |(_, Reverse(position))| position)
}
