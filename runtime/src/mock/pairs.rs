//! Examples that a request and a response have under one name, by which a request chooses its answer.

use specus_common::{Json, Object};

use super::body::plain;
use super::choice::{contents, responses};
use super::contract::Contract;
use super::values::{example_value, readings};

/// The values of a request.
pub(super) struct Sent {
    /// By location and name.
    pub(super) parameters: Object,
    /// As it was bound, with defaults and without what is not declared.
    pub(super) body: Option<Json>,
    /// The body as it was written, if it is JSON.
    pub(super) json: Option<Json>,
}

/// What the examples of one name say of a request.
pub(super) struct Pair {
    pub(super) name: String,
    /// Each with its location and its name.
    parameters: Vec<(String, String, Json)>,
    /// One for each media type that has the example.
    pub(super) bodies: Vec<Json>,
}

/// The names that both a request's and a response's examples have, in the order of the responses.
pub(super) fn pairs(contract: &Contract, operation: &Json) -> Vec<Pair> {
    let media = responses(contract, operation).into_iter().flat_map(|(_, it)| contents(contract, it));
    let names: indexmap::IndexSet<&str> =
        media.flat_map(|(_, media)| media.members_of("examples")).map(|(name, _)| name).collect();
    let pair = |name: &str| {
        let named =
            |holder: &Json| example_value(contract.resolve(holder.get("examples")?.get(name)?)).cloned();
        let parameters =
            operation.list("parameters").iter().map(|it| contract.resolve(it)).filter_map(|it| {
                let value =
                    named(it).or_else(|| contents(contract, it).find_map(|(_, media)| named(media)))?;
                Some((it.text("in")?.to_owned(), it.text("name")?.to_owned(), value))
            });
        let body = operation.get("requestBody").map(|body| contract.resolve(body));
        let bodies = body.into_iter().flat_map(|body| contents(contract, body));
        let bodies = bodies.filter_map(|(media_type, media)| Some(readings(&named(media)?, media_type)));
        Pair { name: name.to_owned(), parameters: parameters.collect(), bodies: bodies.flatten().collect() }
    };
    names.into_iter().map(pair).filter(|pair| pair.conditions() > 0).collect()
}

/// The position of the pair whose examples the request has all of. The one with the most wins.
pub(super) fn matching(pairs: &[Pair], sent: &Sent) -> Option<usize> {
    // Reversed, since of equals the last is taken.
    let matches = pairs.iter().enumerate().rev().filter(|(_, pair)| pair.matches(sent));
    matches.max_by_key(|(_, pair)| pair.conditions()).map(|(position, _)| position)
}

impl Pair {
    fn conditions(&self) -> usize {
        self.parameters.len() + self.bodies.len().min(1)
    }

    fn matches(&self, sent: &Sent) -> bool {
        let has_parameter = |(location, name, example): &(String, String, Json)| {
            // A `querystring` is bound among the query's parameters.
            let all = sent.parameters.get(location.trim_end_matches("string"));
            // Authors write `7` for a string and `"7"` for a number, and on the wire those are the same.
            all.and_then(|all| all.get(name)).is_some_and(|it| it == example || plain(it) == plain(example))
        };
        let has_body = || sent.body.iter().chain(&sent.json).any(|body| self.bodies.contains(body));
        self.parameters.iter().all(has_parameter) && (self.bodies.is_empty() || has_body())
    }
}
