//! The JSON text in which a declaration reaches the runtime.

use crate::{docs, json};

/// An object under construction. A member without content is left out.
#[derive(Default)]
pub(super) struct Facts(json::Object);

impl Facts {
    /// Adds a member whose value is JSON text already.
    pub(super) fn json(mut self, key: &str, json: Option<impl AsRef<str>>) -> Self {
        if let Some(json) = json.as_ref().map(AsRef::as_ref).filter(|json| *json != "{}") {
            self.0.raw(key, json);
        }
        self
    }

    pub(super) fn text(self, key: &str, text: Option<impl AsRef<str>>) -> Self {
        self.json(key, text.map(|text| json::string(text.as_ref())))
    }

    pub(super) fn doc(self, attributes: &[syn::Attribute]) -> Self {
        self.text("doc", docs::text(attributes))
    }

    pub(super) fn flag(mut self, key: &str, holds: bool) -> Self {
        self.0.flag(key, holds);
        self
    }

    pub(super) fn literals(self, key: &str, literals: &[syn::LitStr]) -> Self {
        self.list(key, literals.iter().map(|literal| json::string(&literal.value())))
    }

    /// Adds an array whose items are JSON text already.
    pub(super) fn list(self, key: &str, items: impl IntoIterator<Item = String>) -> Self {
        self.json(key, Some(json::array(items)).filter(|array| array != "[]"))
    }

    pub(super) fn finish(self) -> String {
        self.0.finish()
    }
}
