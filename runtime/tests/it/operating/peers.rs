//! The address of a client.

use std::net::SocketAddr;

use specus::{Response, Router, TestClient};

fn teller() -> Router {
    let mut router = Router::new();
    router
        .route("/")
        .link_fn(async |request| Ok(Response::text(request.peer_addr().ok_or("none")?.to_string())));
    router
}

async fn client_of(router: &Router, peer: &str, headers: &[(&str, &str)]) -> String {
    let request = TestClient::new(router.clone()).get("/").attach(peer.parse::<SocketAddr>().unwrap());
    headers.iter().fold(request, |request, (name, value)| request.header(name, value)).await.text().to_owned()
}

#[tokio::test]
async fn forwarded_addresses_count_only_as_far_as_trusted_proxies_wrote_them() {
    let mut router = teller();
    assert_eq!(client_of(&router, "10.0.0.1:5", &[("X-Forwarded-For", "192.0.2.1")]).await, "10.0.0.1:5");

    router.trust_proxies(["10.0.0.0/8", "2001:db8::1"]);
    for (peer, lists, client) in [
        ("10.0.0.1:5", &["192.0.2.1"][..], "192.0.2.1:0"),
        ("10.0.0.1:5", &["192.0.2.66, 192.0.2.1, 10.9.9.9"], "192.0.2.1:0"),
        ("10.0.0.1:5", &["192.0.2.66", "192.0.2.1:77"], "192.0.2.1:77"),
        ("[::ffff:10.0.0.1]:5", &["2001:db8::2, 2001:db8::1"], "[2001:db8::2]:0"),
        ("10.0.0.1:5", &["192.0.2.66, unknown"], "10.0.0.1:5"),
        ("10.0.0.1:5", &[], "10.0.0.1:5"),
        ("11.0.0.1:5", &["192.0.2.1"], "11.0.0.1:5"),
    ] {
        let headers = Vec::from_iter(lists.iter().map(|list| ("X-Forwarded-For", *list)));
        assert_eq!(client_of(&router, peer, &headers).await, client, "{lists:?}");
    }
}

#[tokio::test]
async fn only_the_named_header_is_read() {
    let mut router = teller();
    router.trust_proxies(["10.0.0.1"]).proxy_header("Forwarded");
    let forwarded = r#"for=192.0.2.66, proto=https;For="[2001:db8::2]:77""#;
    let headers = [("X-Forwarded-For", "192.0.2.67"), ("Forwarded", forwarded)];
    assert_eq!(client_of(&router, "10.0.0.1:5", &headers).await, "[2001:db8::2]:77");
}

#[test]
fn bad_range_is_a_startup_error() {
    let error = teller().trust_proxies(["10.0.0.0/33", "proxy.example", "::/0"]).check().unwrap_err();
    assert_eq!(error.messages().len(), 2, "{error}");
}

#[tokio::test]
async fn another_servers_extension_gives_the_address() {
    /// As axum's `ConnectInfo`.
    #[derive(Clone)]
    struct Info(SocketAddr);

    impl std::ops::Deref for Info {
        type Target = SocketAddr;

        fn deref(&self) -> &SocketAddr {
            &self.0
        }
    }
    let mut router = teller();
    router.peer_addr_from::<Info>();
    assert_eq!(
        TestClient::new(router).get("/").attach(Info("192.0.2.1:5".parse().unwrap())).await.text(),
        "192.0.2.1:5"
    );
}
