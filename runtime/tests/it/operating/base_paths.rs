//! The base path of a document, and routes outside it.

use specus::generated::Api;
use specus::serde_json::json;
use specus::{Router, TestClient};

use super::till::till;

struct Version;

#[specus::resource]
impl Version {
    #[get]
    async fn version(&self) {}
}

#[tokio::test]
async fn base_path_from_the_document_leaves_its_servers_as_they_are() {
    let (mut router, _) = till();
    let servers = router.openapi().to_value()["servers"].clone();
    router.base_path_from_document();
    assert_eq!(router.openapi().to_value()["servers"], servers);
    let client = TestClient::new(router);
    assert_eq!(client.get("/v1/hours").await.status(), 200);
    assert_eq!(client.get("/hours").await.status(), 404);
}

#[test]
fn moved_api_is_no_longer_advertised_where_it_was() {
    for moved in ["/shop", "/"] {
        let servers =
            till().0.base_path_from_document().base_path(moved).openapi().to_value()["servers"].take();
        let urls = Vec::from_iter(servers.as_array().unwrap().iter().map(|server| &server["url"]));
        assert_eq!(urls, [moved, "https://till.example/{stage}/"]);
    }
}

#[tokio::test]
async fn each_spelling_of_a_server_gives_its_path() {
    for (url, path) in [
        ("https://a.example", ""),
        ("https://a.example:8443/x/y/?q=1", "/x/y"),
        ("//a.example/x", "/x"),
        ("a.example/x", "/x"),
        ("{host}/x", "/x"),
        ("/x", "/x"),
        ("./x", "/x"),
        ("x", "/x"),
        ("/", ""),
    ] {
        let head = json!({"openapi": "3.1.0", "servers": [{"url": url}]}).to_string();
        let mut router = Box::leak(Box::new(Api::new(head.leak(), &[], &[]))).router();
        router.base_path_from_document().route("/version").link(Version);
        assert_eq!(TestClient::new(router).get(format!("{path}/version")).await.status(), 204, "{url}");
    }
}

#[test]
fn base_path_without_a_document_is_a_startup_error() {
    assert!(
        Router::new().base_path_from_document().check().unwrap_err().to_string().contains("no generated API")
    );
}

#[tokio::test]
async fn routes_outside_the_base_path_are_served_and_exported_there() {
    let (mut router, _) = till();
    router.base_path_from_document().outside_base_path(|root| {
        root.mount_health("/health").route("/version").link(Version);
    });
    router.route("/inside").link(Version);
    let document = router.openapi().to_value();
    assert_eq!(document["paths"]["/version"]["get"]["servers"], json!([{"url": "/"}]));
    assert_eq!(document["paths"]["/inside"]["get"].get("servers"), None);

    let client = TestClient::new(router);
    for (path, status) in
        [("/health/live", 200), ("/version", 204), ("/v1/version", 404), ("/v1/inside", 204)]
    {
        assert_eq!(client.get(path).await.status(), status, "{path}");
    }
}

#[cfg(feature = "docs-page")]
#[tokio::test]
async fn page_learns_where_the_root_and_the_api_are() {
    let (mut inside, mut outside) = (till().0, till().0);
    inside.base_path("/v1").mount_docs("/docs");
    outside.base_path("/v1").outside_base_path(|root| _ = root.mount_docs("/docs"));
    for (router, prefix, depth) in [(inside, "/v1", 2), (outside, "", 1)] {
        let client = TestClient::new(router);
        let page = client.get(format!("{prefix}/docs")).await;
        assert!(page.text().contains(&format!(r#"data-depth="{depth}" data-base="/v1""#)));
        assert_eq!(client.get(format!("{prefix}/docs/openapi.json")).await.status(), 200);
    }
}
