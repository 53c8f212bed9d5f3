//! Middleware that knows the operation and the caller.

use specus::{Authorization, Authorizer, Request, Response, Result, Router, TestClient};

use super::till::{Clerk, till};

async fn tell_caller(request: Request) -> Result<Response> {
    Ok(Response::text(request.caller::<Clerk>()?.map_or("nobody", |clerk| &clerk.0)))
}

async fn tell_operation(request: Request) -> Result<Response> {
    let told = request.operation().map(|it| {
        format!("{} {:?} {:?}", it.id(), it.tags(), it.extension("x-cost").map(ToString::to_string))
    });
    Ok(Response::text(told.unwrap_or("none".to_owned())))
}

struct Stalls;

#[specus::resource]
impl Stalls {
    #[get]
    async fn list(&self) {}

    #[get(id)]
    #[document(id = "findStall", tags = ["market"])]
    async fn find(&self) {}
}

#[tokio::test]
async fn links_run_around_security_from_the_widest_chain_to_the_narrowest() {
    let (mut router, journal) = till();
    router
        .before_operation("ringUp")
        .link(journal.step("operation's"))
        .after_security()
        .link(journal.step("its own"));
    router.before_tag("money").link(journal.step("tag's")).after_security().link(journal.step("its tag's"));
    router.after_security().link(journal.step("all"));
    router.before().link(journal.step("router's"));

    let response = TestClient::new(router)
        .post("/sales/figs")
        .bearer("ann")
        .header("Content-Type", "text/plain")
        .body("!")
        .await;
    assert_eq!(response.text(), "ann sold figs!");
    let expected =
        ["router's", "tag's", "operation's", "hook", "security", "all", "its tag's", "its own", "operation"];
    assert_eq!(journal.events(), expected);
}

#[tokio::test]
async fn refused_request_never_reaches_middleware_after_security() {
    let (mut router, journal) = till();
    router.after_security().link(journal.step("audit"));
    let client = TestClient::new(router);
    let refusal = client.post("/sales/figs").bearer("forged").await;
    assert_eq!((refusal.status().as_u16(), refusal.header("X-Till")), (401, Some("1")));
    assert_eq!(client.get("/sales/figs").await.status(), 405);
    assert_eq!(client.get("/unknown").await.status(), 404);
    assert!(!journal.events().contains(&"audit"));
}

#[tokio::test]
async fn middleware_after_security_knows_the_caller_before_the_body_is_read() {
    let (mut router, _) = till();
    router.after_security().link_fn(tell_caller);
    let client = TestClient::new(router);
    assert_eq!(client.post("/sales/figs").bearer("ann").body("of no type").await.text(), "ann");
    assert_eq!(client.get("/hours").await.text(), "nobody");
}

#[tokio::test]
async fn asking_for_the_caller_too_early_or_by_another_type_is_an_error() {
    let (mut router, _) = till();
    router.before_operation("hours").link_fn(tell_caller);
    router
        .after_security()
        .link_fn(async |request| request.caller::<String>().map(|_| Response::no_content()));
    router.debug_errors(true);
    let client = TestClient::new(router);
    assert!(client.get("/hours").await.text().contains("after_security()"));
    assert!(
        client
            .post("/sales/figs")
            .bearer("ann")
            .await
            .text()
            .contains("the caller is no `alloc::string::String`")
    );
}

#[tokio::test]
async fn on_a_handwritten_route_it_stands_behind_the_authorizer() {
    let mut router = Router::new();
    router.after_security().link_fn(tell_caller);
    router
        .route("/stalls/[:id]")
        .link(Authorizer::bearer(async |token: String, _| Ok(Some(Authorization::new(Clerk(token))))))
        .link(Stalls);
    router.mount_health("/health");
    let client = TestClient::new(router);
    assert_eq!(client.get("/stalls").bearer("ann").await.text(), "ann");
    assert_eq!(client.get("/stalls").await.status(), 401);
    assert_eq!(client.get("/health/live").await.text(), "live\n");
}

#[test]
fn a_handwritten_route_cannot_put_its_end_after_security() {
    let mut router = Router::new();
    router.route("/stalls/[:id]").link_fn(async |request| Ok(request)).after_security().link(Stalls);
    assert!(router.check().unwrap_err().to_string().contains("it has no `after_security`"));
}

#[tokio::test]
async fn middleware_knows_the_operations_id_tags_and_extensions() {
    let (mut router, _) = till();
    router.route("/stalls/[:id]").link(Stalls);
    router.before().link_fn(tell_operation);
    let client = TestClient::new(router);
    assert_eq!(client.post("/sales/figs").await.text(), r#"ringUp ["sales", "money"] Some("3")"#);
    assert_eq!(client.get("/hours").await.text(), r#"hours ["sales"] None"#);
    assert_eq!(client.get("/stalls").await.text(), r#"list ["Stalls"] None"#);
    assert_eq!(client.get("/stalls/1").await.text(), r#"findStall ["market"] None"#);
    for unserved in [client.put("/stalls"), client.put("/hours"), client.get("/unknown")] {
        assert_eq!(unserved.await.text(), "none");
    }
}

#[tokio::test]
async fn a_tags_chain_stands_before_its_operations_alone() {
    let (mut router, _) = till();
    router.before_tag("money").link_fn(async |_| Ok(Response::gone()));
    let client = TestClient::new(router.clone());
    assert_eq!(client.post("/sales/figs").await.status(), 410);
    assert_eq!(client.get("/hours").await.status(), 200);

    router.before_tag("monye");
    assert_eq!(
        router.check().unwrap_err().messages(),
        ["no mounted operation has the tag `monye`, to stand before"]
    );
}
