//! Checks: whole JSON Schemas, for the keywords that no Rust type can carry.
//!
//! The validator is our own, since no library's can be stopped when a request's budget runs out.
//! It shares its patterns, its numbers and its words with the decoder.

#[cfg(feature = "jsonschema")]
mod compile;
#[cfg(feature = "jsonschema")]
mod document;
#[cfg(feature = "jsonschema")]
mod evaluate;
#[cfg(feature = "jsonschema")]
mod resolve;
#[cfg(all(test, feature = "jsonschema"))]
mod tests;

#[cfg(feature = "jsonschema")]
use std::sync::OnceLock;

use specus_common::Json;

#[cfg(feature = "jsonschema")]
pub use self::document::{Validator, Verdict};
use crate::fault::Fault;
use crate::model::Budget;

/// A whole JSON Schema, compiled on first use.
pub(in crate::model) struct Check {
    text: String,
    #[cfg_attr(
        not(feature = "jsonschema"),
        expect(dead_code, reason = "only the validator follows references")
    )]
    definitions: Option<&'static Definitions>,
    #[cfg(feature = "jsonschema")]
    compiled: OnceLock<Result<compile::Schema, String>>,
}

/// Schemas that the checks of many models refer to, so that generated code holds each of them once.
pub struct Definitions {
    #[cfg_attr(
        not(feature = "jsonschema"),
        expect(dead_code, reason = "only the validator follows references")
    )]
    text: &'static str,
    #[cfg(feature = "jsonschema")]
    compiled: OnceLock<Result<compile::Schema, String>>,
}

impl Definitions {
    /// Takes the text of a JSON Schema whose `$defs` are the definitions.
    pub const fn new(text: &'static str) -> Self {
        Self {
            text,
            #[cfg(feature = "jsonschema")]
            compiled: OnceLock::new(),
        }
    }

    #[cfg(feature = "jsonschema")]
    fn schema(&self) -> Result<&compile::Schema, String> {
        self.compiled.get_or_init(|| compile::definitions(self.text)).as_ref().map_err(String::clone)
    }
}

impl Check {
    pub(super) fn new(text: &str, definitions: Option<&'static Definitions>) -> Self {
        Self {
            text: text.to_owned(),
            definitions,
            #[cfg(feature = "jsonschema")]
            compiled: OnceLock::new(),
        }
    }

    /// Gives the first fault of a value. A schema that cannot be used passes nothing.
    #[cfg(feature = "jsonschema")]
    pub(super) fn validate(&self, value: &Json, budget: &Budget<'_>) -> Result<(), Fault> {
        match self.compiled.get_or_init(|| compile::check(&self.text, self.definitions)) {
            Ok(schema) => evaluate::validate(schema, value, budget),
            Err(error) => Err(self.unusable(error, budget)),
        }
    }

    #[cfg(not(feature = "jsonschema"))]
    pub(super) fn validate(&self, _: &Json, budget: &Budget<'_>) -> Result<(), Fault> {
        Err(self.unusable("it needs the `jsonschema` feature of `specus`", budget))
    }

    #[cold]
    fn unusable(&self, error: &str, budget: &Budget<'_>) -> Fault {
        // A line in the log is dear, and a body could ask for one with each of its items.
        budget.count(1 << 20);
        tracing::error!(schema = self.text, error, "a schema cannot be checked");
        Fault::body("", "could not be checked against its schema")
    }
}
