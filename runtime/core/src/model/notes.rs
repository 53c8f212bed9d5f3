//! What a generated declaration says of its document beyond what its code shows.

use std::any::Any;

use specus_common::Json;
use specus_common::notes::{self, Outlines};

use super::Type;

/// The generated API that a model comes from. That lies in a higher layer, which can downcast this.
pub trait Origin: Any + Sync {
    /// The major and minor version of OpenAPI that its document follows.
    fn version(&self) -> (u32, u32);

    /// The models that it names.
    fn models(&self) -> &'static [fn() -> Type];
}

/// A patch that turns the OpenAPI derived from a declaration into the spelling of its source:
/// examples, extensions, the `allOf` behind a merged struct.
#[derive(Clone, Copy)]
pub(crate) struct Notes {
    /// Empty where there are none.
    pub(crate) text: &'static str,
    pub(crate) origin: Option<&'static dyn Origin>,
}

impl Notes {
    pub(crate) const NONE: Self = Self { text: "", origin: None };

    pub(crate) fn apply(&self, derived: Json, outlines: Outlines<'_>) -> Json {
        if self.text.is_empty() {
            return derived;
        }
        match Json::parse(self.text) {
            Ok(patch) => notes::apply(derived, &patch, outlines),
            Err(error) => {
                tracing::error!(%error, "a declaration's notes are not JSON, and are left out of the export");
                derived
            }
        }
    }
}
