//! Typed values from a request, and typed values to a response.
//!
//! A derive leaves its facts as JSON text beside a slice of its types. They become a plan on first
//! use, and code that is the same for every type follows that plan.

mod binder;
mod content;
pub(crate) mod describe;
#[cfg(feature = "mock")]
mod echo;
mod inputs;
mod outputs;
mod replier;
mod types;

pub use binder::Binder;
pub(crate) use binder::{Admitted, Arrival};
pub use content::{BodyType, Content, FormReader, FormWriter, Forms};
pub(crate) use content::{Form, Media};
pub use inputs::{Bindings, Inputs};
pub(crate) use inputs::{BoundBody, BoundParameter, InputPlan};
pub use outputs::{Outputs, Responses};
pub use replier::Replier;
pub use types::{Probe, ProbeParsed, ValueType};

use specus_common::Json;

/// Reads the facts that a macro wrote.
pub(crate) fn facts(text: &str) -> Json {
    Json::parse(text).unwrap_or_default()
}

/// The strings of a list among the facts.
pub(crate) fn strings(facts: &Json, key: &str) -> Vec<String> {
    facts.list(key).iter().filter_map(Json::as_str).map(str::to_owned).collect()
}

/// The schema keywords among the facts.
fn keywords(facts: &Json) -> Json {
    facts.get("schema").cloned().unwrap_or_else(|| specus_common::Object::new().into())
}
