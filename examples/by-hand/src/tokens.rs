//! Who may do what.

use specus::{Authorization, Result, Validator};

/// Stands in for a real store of tokens.
#[derive(Clone)]
pub struct Tokens {
    pub editor: Option<String>,
}

impl Validator<String> for Tokens {
    type Identity = &'static str;

    async fn validate(&self, token: String, _: &[String]) -> Result<Option<Authorization<&'static str>>> {
        Ok(if self.editor.as_ref() == Some(&token) {
            Some(Authorization::new("editor").with_scopes(["read", "write"]))
        } else {
            (token == "guest").then(|| Authorization::new("guest").with_scopes(["read"]))
        })
    }
}
