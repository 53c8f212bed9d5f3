use specus::{
    ApiKey, Authorization, Authorizer, Basic, Controller, Cors, Request, Response, Result, TestClient,
    Validator,
};

use crate::chains::client;

/// Deliberately not `Clone`.
struct User(String);

/// Knows the token `good`, which may read.
struct Tokens;

impl Validator<String> for Tokens {
    type Identity = User;

    async fn validate(&self, token: String, required: &[String]) -> Result<Option<Authorization<User>>> {
        if token == "outage" {
            return Err("the token store is down".into());
        }
        let user = User(format!("marcus, asked for {required:?}"));
        Ok((token == "good").then(|| Authorization::new(user).with_scopes(["read", "write:own"])))
    }
}

fn behind(authorizer: impl Controller) -> TestClient {
    client(|chain| {
        chain.cors(Cors::any_origin()).link(authorizer).link_fn(async |request| {
            let User(name) = request.identity()?;
            Ok(Response::text(format!("{name}, has {:?}", request.scopes())))
        });
    })
}

#[tokio::test]
async fn the_validator_gets_the_required_scopes_and_its_verdict_is_on_the_request() {
    let response = behind(Authorizer::bearer(Tokens).scopes(["read"])).get("/").bearer("good").await;
    assert_eq!(response.text(), r#"marcus, asked for ["read"], has ["read", "write:own"]"#);
}

#[tokio::test]
async fn missing_malformed_or_invalid_credentials_are_challenged() {
    let client = behind(Authorizer::bearer(Tokens).realm("forum"));
    for (request, challenge) in [
        (client.get("/"), r#"Bearer realm="forum""#),
        (client.get("/").header("Authorization", "Bearer"), r#"Bearer realm="forum""#),
        (client.get("/").basic("good", "good"), r#"Bearer realm="forum""#),
        (client.get("/").bearer("bad"), r#"Bearer realm="forum", error="invalid_token""#),
    ] {
        let response = request.await;
        assert_eq!((response.status().as_u16(), response.header("www-authenticate")), (401, Some(challenge)));
    }
}

#[tokio::test]
async fn a_failing_validator_lets_nobody_in() {
    assert_eq!(behind(Authorizer::bearer(Tokens)).get("/").bearer("outage").await.status(), 500);
}

#[tokio::test]
async fn scheme_names_ignore_case() {
    assert_eq!(
        behind(Authorizer::bearer(Tokens)).get("/").header("Authorization", "bEARER good").await.status(),
        200
    );
}

#[tokio::test]
async fn basic_credentials_are_split_at_the_first_colon() {
    let client = behind(Authorizer::basic(async |basic: Basic, _| {
        Ok(Some(Authorization::new(User(format!("{} / {}", basic.username, basic.password)))))
    }));
    assert_eq!(client.get("/").basic("livia", "a:b").await.text(), "livia / a:b, has []");
    for malformed in ["Basic !!!", "Basic bm9jb2xvbg=="] {
        let response = client.get("/").header("Authorization", malformed).await;
        assert_eq!(response.header("www-authenticate"), Some(r#"Basic realm="api""#));
    }
}

#[tokio::test]
async fn an_api_key_is_read_from_its_own_place_only() {
    let keys = [ApiKey::Header("Key"), ApiKey::Query("key"), ApiKey::Cookie("key")];
    for (place, key) in keys.into_iter().enumerate() {
        let client = behind(Authorizer::api_key(key, Tokens));
        let requests = [
            client.get("/").header("key", "good"),
            client.get("/?a=b&key=g%6Fod"),
            client.get("/").header("Cookie", "a=b; key=good"),
        ];
        for (sent, request) in requests.into_iter().enumerate() {
            assert_eq!(request.await.status(), if sent == place { 200 } else { 401 });
        }
    }
}

#[tokio::test]
async fn a_custom_parser_gives_the_credentials() {
    let parser = |request: &Request| Some(request.header("X-Seal")?.chars().rev().collect());
    let client = behind(Authorizer::custom("Seal", parser, Tokens));
    assert_eq!(client.get("/").header("X-Seal", "doog").await.status(), 200);
    assert_eq!(client.get("/").await.header("www-authenticate"), Some(r#"Seal realm="api""#));
}

#[tokio::test]
async fn a_scope_that_is_not_granted_exactly_is_forbidden_by_name() {
    let client = behind(Authorizer::bearer(Tokens).scopes(["read", "write", "READ"]));
    let response = client.get("/").bearer("good").await;
    assert_eq!(response.status(), 403);
    assert_eq!(response.value()["detail"], "these scopes are required and not granted: write, READ");
    let challenge = r#"Bearer error="insufficient_scope", scope="read write READ""#;
    assert_eq!(response.header("www-authenticate"), Some(challenge));
}

#[tokio::test]
async fn a_preflight_needs_no_credentials_and_allows_the_keys_header() {
    let client = behind(Authorizer::api_key(ApiKey::Header("X-Key"), Tokens));
    let request = client.options("/").header("Origin", "https://app.example");
    let request = request.header("Access-Control-Request-Method", "GET");
    assert_eq!(request.header("Access-Control-Request-Headers", "x-key").await.status(), 204);
}
