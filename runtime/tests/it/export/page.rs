use specus::{Response, Router, TestClient};

use super::apis::shop;
use super::{document, keys};

/// The values of `src` and `href`.
fn links(html: &str) -> Vec<&str> {
    let pieces: Vec<&str> = html.split('"').collect();
    pieces
        .windows(2)
        .filter(|pair| pair[0].ends_with("src=") || pair[0].ends_with("href="))
        .map(|pair| pair[1])
        .collect()
}

#[tokio::test]
async fn document_is_that_of_all_that_is_mounted_and_leaves_the_page_out() {
    let mut router = Router::new();
    router.mount_docs("/docs");
    router.mount(shop::pets::routes());
    let expected = document(&router);
    assert_eq!(keys(&expected["paths"]), ["/pets"]);
    let client = TestClient::new(router);
    assert_eq!(client.get("/openapi.json").await.value(), expected);
    assert_eq!(client.post("/openapi.json").await.status(), 405);
}

#[tokio::test]
async fn all_that_the_page_loads_comes_from_the_router() {
    for (mounted, requested, folder) in [
        ("/docs", "/v1/docs", "/v1"),
        ("/docs/", "/v1/docs/", "/v1/docs"),
        ("a/b", "/v1/a/b", "/v1/a"),
        ("/", "/v1", ""),
    ] {
        let mut router = Router::new();
        router.base_path("/v1").mount_docs(mounted);
        let client = TestClient::new(router);
        let page = client.get(requested).await;
        assert!(
            page.header("content-security-policy")
                .unwrap()
                .starts_with("default-src 'none'; script-src 'self';")
        );
        let loaded: Vec<&str> = links(page.text()).into_iter().filter(|link| *link != "data:,").collect();
        assert_eq!(loaded.len(), 4);
        for link in loaded {
            let response = client.get(format!("{folder}{}", link.strip_prefix('.').unwrap())).await;
            assert!(response.status() == 200 && response.bytes().len() > 50, "{link} from {requested}");
        }
    }
}

#[tokio::test]
async fn nothing_of_the_document_is_written_into_the_html() {
    let mut router = Router::new();
    router.mount_docs("/docs").document_mut().title("</title><script>alert(1)</script>");
    assert!(!TestClient::new(router).get("/docs").await.text().contains("alert"));
}

#[tokio::test]
async fn route_of_the_application_keeps_its_path() {
    let mut router = Router::new();
    router.route("/openapi.json").link_fn(async |_| Ok(Response::text("ours")));
    router.mount_docs("/docs");
    let client = TestClient::new(router);
    assert_eq!(client.get("/openapi.json").await.text(), "ours");
    assert_eq!(client.get("/docs/openapi.json").await.value()["openapi"], "3.1.0");
}

#[tokio::test]
#[ignore = "needs Node.js"]
async fn requests_from_the_page_are_spelled_as_the_document_says() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    use specus::serde_json::json;

    let (list, object) = (json!(["a,b", "c"]), json!(r#"{"x": 1, "y": 2}"#));
    let parameter = |parameter, value| json!({"parameter": parameter, "value": value});
    let field = |media, encoding| json!({"media": media, "encoding": encoding, "value": list});
    let (form, multipart) = ("application/x-www-form-urlencoded", "multipart/form-data");
    let (cases, expected): (Vec<_>, Vec<_>) = [
        (field(form, json!(null)), "v=a%2Cb&v=c"),
        (field(form, json!({"explode": false})), "v=a%2Cb,c"),
        (field(form, json!({"style": "form", "explode": false, "x-delimiter": "\t"})), "v=a%2Cb%09c"),
        (field(multipart, json!(null)), "a,b and c"),
        (field(multipart, json!({"contentType": "text/plain"})), "a,b and c"),
        (parameter(json!({"in": "query"}), &list), "/?v=a%2Cb&v=c"),
        (parameter(json!({"in": "query", "style": "pipeDelimited"}), &object), "/?v=x%7C1%7Cy%7C2"),
        (parameter(json!({"in": "query", "explode": false, "x-delimiter": "\t"}), &list), "/?v=a%2Cb%09c"),
        (parameter(json!({"in": "header", "x-delimiter": "|"}), &list), "a,b|c"),
        (parameter(json!({"in": "path", "style": "label"}), &list), "/.a%2Cb,c"),
        (parameter(json!({"in": "path", "style": "label"}), &object), "/.x,1,y,2"),
        (parameter(json!({"in": "path", "style": "label", "explode": true}), &list), "/.a%2Cb.c"),
    ]
    .into_iter()
    .unzip();

    let mut router = Router::new();
    router.mount_docs("/docs");
    let client = TestClient::new(router);
    let (viewer, page) = (client.get("/docs/swagger-ui-bundle.js").await, client.get("/docs/page.js").await);
    let input = json!({"viewer": viewer.text(), "page": page.text(), "cases": cases});
    let mut node = Command::new("node");
    let node = node.args(["-e", include_str!("page.js")]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut node = node.spawn().unwrap();
    node.stdin.take().unwrap().write_all(input.to_string().as_bytes()).unwrap();
    let printed = String::from_utf8(node.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected);
}
