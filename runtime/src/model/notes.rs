//! What a generated declaration says of its document beyond what its code shows.

use specus_common::{Json, notes};

use crate::generated::Api;

/// A patch that turns the OpenAPI derived from a declaration into the spelling of its source:
/// examples, extensions, the `allOf` behind a merged struct.
#[derive(Clone, Copy)]
pub(crate) struct Notes {
    /// Empty where there are none.
    pub(crate) text: &'static str,
    pub(crate) api: Option<&'static Api>,
}

impl Notes {
    pub(crate) const NONE: Self = Self { text: "", api: None };

    pub(crate) fn apply(&self, derived: Json) -> Json {
        if self.text.is_empty() {
            return derived;
        }
        match Json::parse(self.text) {
            Ok(patch) => notes::apply(&derived, &patch),
            Err(error) => {
                tracing::error!(%error, "a declaration's notes are not JSON, and are left out of the export");
                derived
            }
        }
    }
}
