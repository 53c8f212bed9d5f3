//! Scopes that one operation demands.

use specus::{Authorization, Authorizer, Router, TestClient};

use crate::operations::{routed, startup_errors};

struct Vault;

#[specus::resource]
impl Vault {
    #[get]
    fn look(&self) {}

    #[delete]
    #[scopes("write", "burn")]
    fn burn(&self) {}
}

fn vault() -> Router {
    let tokens = async |token: String, _| Ok(Some(Authorization::new(()).with_scopes(token.split('+'))));
    let mut router = Router::new();
    router.route("/").link(Authorizer::bearer(tokens)).link(Vault);
    router
}

#[tokio::test]
async fn operation_demands_scopes_of_its_own() {
    let client = TestClient::new(vault());
    assert_eq!(client.get("/").bearer("read").await.status(), 204);
    assert_eq!(client.delete("/").bearer("write+burn").await.status(), 204);
    let refused = client.delete("/").bearer("write").await;
    assert_eq!(refused.status(), 403);
    assert!(refused.value()["detail"].as_str().unwrap().ends_with(": burn"));
}

#[test]
fn scopes_without_an_authorizer_are_a_startup_error() {
    let cause = "it demands scopes, but no `Authorizer` is linked before it";
    assert_eq!(startup_errors(&routed("/", Vault)), [format!("the route `/`: `Vault::burn`: {cause}")]);
}
