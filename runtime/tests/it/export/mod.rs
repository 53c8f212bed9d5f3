//! The document of what is mounted.

mod apis;
mod by_hand;
mod generated;
mod hooks;
mod merging;
#[cfg(feature = "docs-page")]
mod page;

use serde_json::Value;
use specus::{Authorization, Authorizer, Router, Validator};

/// The document of a router that can start. Every reference in it leads somewhere.
fn document(router: &Router) -> Value {
    fn check(node: &Value, root: &Value) {
        if let Some(reference) = node["$ref"].as_str() {
            assert!(
                root.pointer(&reference[1..]).is_some_and(Value::is_object),
                "`{reference}` leads nowhere"
            );
        }
        let members = node.as_object().into_iter().flat_map(|object| object.values());
        members.chain(node.as_array().into_iter().flatten()).for_each(|member| check(member, root));
    }
    router.check().unwrap();
    let document = router.openapi().to_value();
    check(&document, &document);
    document
}

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().into_iter().flatten().map(|(key, _)| key.as_str()).collect()
}

fn errors(router: &Router) -> Vec<String> {
    router.check().unwrap_err().messages().to_vec()
}

fn authorizer() -> Authorizer<String, impl Validator<String>> {
    Authorizer::bearer(async |_: String, _: Vec<String>| Ok(Some(Authorization::new(()))))
}
