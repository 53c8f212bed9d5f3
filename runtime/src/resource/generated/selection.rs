//! Tells apart operations that share a path's shape and a method.

use percent_encoding::percent_decode_str;
use specus_common::Json;

use specus_core::Location;
use specus_core::operation::{OperationRef, Plan};

use crate::message::Request;
use crate::security::credentials::query_value;

/// How well a request suits an operation. In falling weight: that nothing speaks against it, the
/// matches of the path's own query, those of the constants, the content type, and how narrow its path
/// variables are.
pub(super) fn score(operation: OperationRef, plan: &Plan, request: &Request) -> u64 {
    let (query_holds, query) = tally(own_query(operation.path()).map(|pair| has_pair(request, pair)));
    let when = &operation.declared().when;
    let headers = when.header.members().map(|(name, constant)| equals(request.header(name), constant));
    let fields =
        when.query.members().map(|(name, constant)| equals(query_value(request, name).as_deref(), constant));
    let (constants_hold, constants) = tally(headers.chain(fields));
    let holds = u8::from(query_holds && constants_hold);
    let variables = plan.parameters().filter(|parameter| parameter.location == Location::Path);
    let narrowness = variables.map(|variable| u32::from(variable.narrowness())).fold(0, u32::saturating_add);
    u64::from(u32::from_be_bytes([holds, query, constants, content(plan, request)])) << 32
        | u64::from(narrowness)
}

/// Whether all hold, and how many do.
fn tally(conditions: impl Iterator<Item = bool>) -> (bool, u8) {
    conditions.fold((true, 0), |(all, count), holds| (all && holds, count.saturating_add(holds.into())))
}

fn own_query(path: &str) -> impl Iterator<Item = &str> {
    let before_fragment = path.split('#').next().unwrap_or_default();
    let query = before_fragment.split_once('?').map_or("", |(_, query)| query);
    query.split('&').filter(|pair| !pair.is_empty())
}

/// A key alone, or with a template such as `{id}` for its value, asks only to be there.
fn has_pair(request: &Request, pair: &str) -> bool {
    let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
    let decode = |text| percent_decode_str(text).decode_utf8_lossy();
    query_value(request, &decode(key))
        .is_some_and(|sent| value.is_empty() || value.starts_with('{') || sent == decode(value))
}

fn equals(sent: Option<&str>, constant: &Json) -> bool {
    sent.is_some_and(|sent| match constant {
        Json::String(text) => sent == text,
        other => Json::parse(sent).is_ok_and(|sent| sent == *other),
    })
}

fn content(plan: &Plan, request: &Request) -> u8 {
    match plan.closest(request.body()) {
        Some((declared, _)) => 4 - declared.bytes().filter(|byte| *byte == b'*').take(2).count() as u8,
        None => u8::from(request.body().is_empty() && plan.body.is_none_or(|body| !body.declared.required)),
    }
}
