//! Security requirements, and the trait that judges credentials.

use specus::{PeerCertificates, TestClient, TestRequest, TestResponse};

use super::shop::shop;
use crate::operations::Journal;

fn vault() -> (TestClient, Journal) {
    let (router, journal) = shop();
    let client = TestClient::new(router);
    journal.take();
    (client, journal)
}

fn get(target: &str) -> TestRequest {
    vault().0.get(target)
}

fn either(client: &TestClient) -> TestRequest {
    client.post("/either").header("Content-Type", "text/plain").body("a")
}

fn challenges(response: &TestResponse) -> (u16, Vec<&str>) {
    let all = response.headers().get_all("WWW-Authenticate").iter();
    (response.status().as_u16(), all.map(|value| value.to_str().unwrap()).collect())
}

#[tokio::test]
async fn method_gets_the_token_and_scopes_and_its_identity_reaches_the_operation() {
    let (client, journal) = vault();
    assert_eq!(either(&client).header("Authorization", "bEARER ada").await.text(), "ada");
    assert_eq!(journal.take(), [r#"ada ["read", "write"]"#, "body"]);
}

#[tokio::test]
async fn any_alternative_will_do() {
    assert_eq!(either(&vault().0).basic("ada", "a:b").await.text(), "ada/a:b");
}

#[tokio::test]
async fn missing_credentials_are_challenged_before_the_body_is_read() {
    let (client, journal) = vault();
    let response = either(&client).await;
    assert_eq!(challenges(&response), (401, vec!["Bearer", r#"Basic realm="basic", charset="UTF-8""#]));
    assert_eq!(response.header("Content-Type"), Some("application/problem+json"));
    assert_eq!(client.post("/either").json(&1).await.status(), 401);
    assert_eq!(journal.take(), [""; 0]);
}

#[tokio::test]
async fn malformed_or_repeated_credentials_never_reach_a_method() {
    let (client, journal) = vault();
    for header in ["Bearer", "Basic !!", "Basic YWRh"] {
        assert_eq!(either(&client).header("Authorization", header).await.status(), 401, "{header}");
    }
    assert_eq!(either(&client).bearer("ada").bearer("eve").await.status(), 401);
    assert_eq!(client.get("/optional?key=").await.status(), 401);
    assert_eq!(client.get("/optional?key=ada&key=eve").await.status(), 401);
    assert_eq!(client.get("/optional?key=%FF").await.status(), 401);
    assert_eq!(journal.take(), [""; 0]);
}

#[tokio::test]
async fn refused_token_is_unauthorized_and_a_missing_scope_forbidden() {
    let (client, _) = vault();
    let unknown = either(&client).bearer("unknown").await;
    assert_eq!((challenges(&unknown).0, challenges(&unknown).1[0]), (401, r#"Bearer error="invalid_token""#));
    let weak = either(&client).bearer("weak").await;
    assert_eq!(challenges(&weak), (403, vec![r#"Bearer error="insufficient_scope", scope="read write""#]));
}

#[tokio::test]
async fn failure_of_a_method_is_a_server_error_and_no_other_alternative_is_tried() {
    let request = get("/optional?key=outage").header("Authorization", "Digest ada");
    assert_eq!(request.await.status(), 500);
}

#[tokio::test]
async fn every_scheme_of_one_requirement_is_needed_and_gives_an_identity() {
    assert_eq!(get("/both").header("X-Site-Key", "s").bearer("ada").await.text(), "site=s oauth=ada");
    assert_eq!(get("/both").header("Cookie", "ticket=t").bearer("ada").await.text(), "ticket=t oauth=ada");
    assert_eq!(get("/both").bearer("ada").await.status(), 401);
    assert_eq!(get("/both").header("X-Site-Key", "s").header("Cookie", "ticket=t").await.status(), 401);
}

#[tokio::test]
async fn refused_alternative_gives_way_to_the_next() {
    let request = get("/both").header("X-Site-Key", "unknown").header("Cookie", "ticket=t");
    assert_eq!(request.bearer("ada").await.text(), "ticket=t oauth=ada");
}

#[tokio::test]
async fn scheme_that_alternatives_share_is_asked_once() {
    let (client, journal) = vault();
    let request = client.get("/both").header("X-Site-Key", "s").header("Cookie", "ticket=t");
    assert_eq!(request.bearer("unknown").await.status(), 401);
    assert_eq!(journal.take(), ["s []", "unknown []", "t []"]);
}

#[tokio::test]
async fn optional_security_admits_the_anonymous_but_not_the_refused() {
    assert_eq!(get("/optional").await.text(), "anonymous");
    assert_eq!(get("/optional?key=a+b").await.text(), "a b");
    assert_eq!(get("/optional?key=unknown").await.status(), 401);
}

#[tokio::test]
async fn a_cookie_that_a_logout_has_emptied_is_no_credential() {
    for (cookies, caller) in
        [("ticket=", "anonymous"), (r#"a=b; ticket="""#, "anonymous"), ("ticket=; ticket=t", "t")]
    {
        assert_eq!(get("/optional").header("Cookie", cookies).await.text(), caller, "{cookies}");
    }
    assert_eq!(get("/both").header("Cookie", "ticket=").bearer("ada").await.status(), 401);
}

#[tokio::test]
async fn basic_credentials_are_utf8_or_else_latin1() {
    // `zoë:pä` in each.
    for token in ["em/Dqzpww6Q=", "em/rOnDk"] {
        assert_eq!(
            either(&vault().0).header("Authorization", format!("Basic {token}")).await.text(),
            "zoë/pä"
        );
    }
}

#[tokio::test]
async fn other_http_schemes_and_client_certificates_are_credentials() {
    assert_eq!(get("/optional").header("Authorization", "Digest a=1, b=2").await.text(), "a=1, b=2");
    assert_eq!(
        get("/optional").attach(PeerCertificates::new(["leaf", "issuer"]).unwrap()).await.text(),
        "leaf"
    );
}

#[tokio::test]
async fn requirement_of_an_undefined_scheme_is_never_met() {
    assert_eq!(get("/closed").bearer("ada").await.status(), 401);
}

#[tokio::test]
async fn an_operation_has_its_controllers_requirements_unless_it_states_its_own() {
    assert_eq!(get("/closed").await.status(), 401);
    assert_eq!(get("/lobby").await.text(), "welcome");
}
