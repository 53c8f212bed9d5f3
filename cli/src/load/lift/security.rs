//! Security schemes.

use specus_common::{Json, Object};

use super::context::Lift;
use super::node::Located;

impl<'s> Lift<'s> {
    pub(super) fn security_scheme(&mut self, old: &Located<'s>, to: &str) -> Json {
        let mut scheme = self.moved(old, to);
        match old.node.text("type") {
            Some("basic") => {
                scheme.set("type", "http");
                scheme.set("scheme", "basic");
            }
            Some("oauth2") => {
                let (name, urls): (_, &[_]) = match old.node.text("flow") {
                    Some("implicit") => ("implicit", &["authorizationUrl"]),
                    Some("password") => ("password", &["tokenUrl"]),
                    Some("application") => ("clientCredentials", &["tokenUrl"]),
                    _ => ("authorizationCode", &["authorizationUrl", "tokenUrl"]),
                };
                let mut flow = old.copy(|key| urls.contains(&key));
                flow.set(
                    "scopes",
                    old.node.get("scopes").and_then(Json::as_object).cloned().unwrap_or_else(Object::new),
                );
                scheme = old.copy(|key| !["flow", "authorizationUrl", "tokenUrl", "scopes"].contains(&key));
                scheme.set("flows", Json::object([(name, flow)]));
            }
            _ => {}
        }
        scheme
    }
}
