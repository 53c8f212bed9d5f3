//! What a generated declaration says of its document beyond what its code shows.

use specus_common::{Json, notes};

use crate::Api;

/// A patch that turns the OpenAPI derived from a declaration into the spelling of its source:
/// examples, extensions, the `allOf` behind a merged struct. Only generated code makes one.
#[derive(Clone, Copy)]
pub struct Notes {
    pub(crate) text: &'static str,
    pub(crate) api: Option<&'static Api>,
}

impl Notes {
    #[doc(hidden)]
    pub const NONE: Self = Self { text: "", api: None };

    #[doc(hidden)]
    pub const fn new(text: &'static str, api: &'static Api) -> Self {
        Self { text, api: Some(api) }
    }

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

impl std::fmt::Debug for Notes {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Notes").field(&self.text).finish()
    }
}
