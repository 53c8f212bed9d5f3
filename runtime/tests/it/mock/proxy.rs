//! The proxy, before a server that shares nothing with it: bytes on a socket.

use std::sync::{Arc, Mutex};

use serde_json::json;
use specus::generated::Api;
use specus::mock::{Mock, Proxy};
use specus::{Bindings, Items, Model, Request, ResourceController, Responses, Result, TestClient};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

static API: Api = Api::new("{}", &[&notes::CONTROLLER], &[]);

#[expect(dead_code, reason = "only the proxy serves it")]
mod notes {
    use super::*;

    #[specus::controller(api = API)]
    pub(super) trait NotesController: ResourceController {
        #[operation(POST "/notes")]
        async fn add(&self, request: &mut Request, input: Add) -> Result<Answer>;
        #[operation(GET "/notes")]
        async fn list(&self, request: &mut Request, input: List) -> Result<Answer>;
        #[operation(POST "/import")]
        async fn import(&self, request: &mut Request, input: Import) -> Result<Answer>;
    }

    #[derive(Model)]
    pub(super) struct Note {
        #[model(maximum = 9)]
        rank: i32,
    }

    #[derive(Bindings)]
    pub(super) struct Add {
        #[bind(body)]
        body: Note,
    }

    #[derive(Bindings)]
    pub(super) struct List {
        #[bind(query)]
        limit: Option<i32>,
    }

    #[derive(Bindings)]
    pub(super) struct Import {
        #[bind(body, content = "application/jsonl")]
        body: Items<Note>,
    }

    #[derive(Responses)]
    pub(super) enum Answer {
        Ok(Note),
        Created {
            #[header(rename = "X-Count")]
            count: i32,
            body: Note,
        },
        #[response(content = "application/jsonl")]
        Accepted(Items<Note>),
        NoContent,
    }
}

struct Rig {
    server: TcpListener,
    proxy: Proxy,
    client: TestClient,
    findings: Arc<Mutex<Vec<String>>>,
}

impl Rig {
    async fn new(refuses: bool) -> Self {
        let server = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let findings = Arc::new(Mutex::new(Vec::new()));
        let told = findings.clone();
        let proxy = Proxy::new(&format!("http://{}/v1/", server.local_addr().unwrap())).unwrap();
        let proxy = proxy.refusing(refuses).on_finding(move |it| told.lock().unwrap().push(it.to_string()));
        Self {
            server,
            client: TestClient::new(Mock::new(&API).proxy(proxy.clone()).router()),
            proxy,
            findings,
        }
    }

    /// Takes a connection, and reads from it up to a text.
    async fn receive(&self, end: &str) -> (TcpStream, String) {
        let (mut socket, mut bytes) = (self.server.accept().await.unwrap().0, Vec::new());
        while !bytes.ends_with(end.as_bytes()) {
            bytes.push(socket.read_u8().await.unwrap());
        }
        (socket, String::from_utf8(bytes).unwrap())
    }

    /// Answers one request that ends in `end`, and gives that.
    async fn answer(&self, end: &str, head: &str, body: impl AsRef<[u8]>) -> String {
        let ((mut socket, request), body) = (self.receive(end).await, body.as_ref());
        let head = format!("HTTP/1.1 {head}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n", body.len());
        socket.write_all(&[head.as_bytes(), body].concat()).await.unwrap();
        request
    }

    async fn get(&self, target: &str, head: &str, body: impl AsRef<[u8]>) -> specus::TestResponse {
        tokio::join!(async { self.client.get(target).await }, self.answer("\r\n\r\n", head, body)).0
    }

    fn findings(&self) -> Vec<String> {
        std::mem::take(&mut self.findings.lock().unwrap())
    }
}

const OK: &str = "200 OK\r\nContent-Type: application/json";

#[tokio::test]
async fn valid_messages_pass_byte_for_byte() {
    let (rig, body) = (Rig::new(true).await, r#"{ "rank" : 1.0, "other": "\u0041" }"#);
    let request = rig.client.post("/notes?a=%7e&a").header("Content-Type", "application/json").body(body);
    let request = request.header("Connection", "x-hop").header("X-Hop", "1").header("X-Kept", "1");
    let head = format!("{OK}\r\nSet-Cookie: a=1\r\nSet-Cookie: b=2\r\nKeep-Alive: timeout=5");
    let (response, sent) = tokio::join!(async { request.await }, rig.answer(body, &head, body));
    assert!(sent.starts_with("POST /v1/notes?a=%7e&a HTTP/1.1\r\n"), "{sent}");
    let mut names = Vec::from_iter(sent.lines().filter_map(|line| Some(line.split_once(": ")?.0)).take(4));
    names.sort_unstable();
    assert_eq!(names, ["content-length", "content-type", "host", "x-kept"]);
    assert_eq!((response.text(), response.header("Keep-Alive")), (body, None));
    assert_eq!(response.headers().get_all("Set-Cookie").iter().count(), 2);
    assert_eq!((rig.findings(), rig.proxy.summary().is_clean()), (vec![], true));
}

#[tokio::test]
async fn bad_responses_are_reported_with_their_place_and_refused_by_choice() {
    for refuses in [false, true] {
        let rig = Rig::new(refuses).await;
        for (head, body, fault) in [
            (OK, r#"{"rank": 10}"#, r#"the body at "/rank" must be at most 9"#),
            ("200 OK\r\nContent-Type: text/html", "{}", "`Content-Type` must be one of: application/json"),
            ("418 Teapot", "tea", "the operation declares no status 418"),
            (
                "201 Created\r\nContent-Type: application/json",
                "{}",
                r#"`X-Count` is required; the body at "/rank""#,
            ),
        ] {
            let response = rig.get("/notes", head, body).await;
            let findings = rig.findings();
            assert!(findings.len() == 1 && findings[0].contains(fault), "{findings:?}");
            assert!(findings[0].starts_with(&format!("GET /notes: the {} response breaks", &head[..3])));
            match refuses {
                true => assert!(
                    response.status() == 502 && response.value()["detail"].as_str().unwrap().contains(fault)
                ),
                false => assert_eq!((response.status().as_str(), response.text()), (&head[..3], body)),
            }
        }
    }
}

#[tokio::test]
async fn bad_requests_are_reported_and_passed_on() {
    let rig = Rig::new(false).await;
    let request = async { rig.client.post("/notes").json(&json!({"rank": "x"})).await };
    assert_eq!(tokio::join!(request, rig.answer(r#"{"rank":"x"}"#, "204 None", "")).0.status(), 204);
    assert_eq!(rig.get("/notes?limit=x", "204 None", "").await.status(), 204);
    assert_eq!(rig.get("/other", OK, "1").await.text(), "1");
    assert_eq!(rig.get("/import", OK, "2").await.text(), "2");
    let expected = [
        r#"POST /notes: the request breaks the document: the body at "/rank" must be an integer"#,
        "GET /notes: the request breaks the document: the query value `limit` must be an integer",
        "GET /other: the request breaks the document: no path matches",
        "GET /import: the request breaks the document: this path has no such method",
    ];
    assert_eq!(rig.findings(), expected);
    let table = "\
Operation              Calls  Bad requests  Bad responses  Unanswered  Unchecked
POST /notes                1             1              0           0          0
GET /notes                 1             1              0           0          0
(not in the document)      2             2              0           0          0

Called 2 of 3 operations. Never called:
  POST /import";
    assert_eq!((rig.proxy.summary().to_string().as_str(), rig.proxy.summary().is_clean()), (table, false));
}

#[tokio::test]
async fn refused_requests_do_not_reach_the_server() {
    let rig = Rig::new(true).await;
    assert_eq!(rig.client.get("/notes?limit=x").await.value()["errors"][0]["name"], "limit");
    assert_eq!(rig.client.get("/other").await.status(), 404);
    assert_eq!(rig.client.get("/import").await.header("Allow"), Some("POST"));
    assert_eq!(rig.findings().len(), 3);
    let preflight =
        async { rig.client.options("/notes").header("Access-Control-Request-Method", "GET").await };
    let (_, first) = tokio::join!(preflight, rig.answer("\r\n\r\n", "204 None", ""));
    assert!(first.starts_with("OPTIONS") && rig.findings().is_empty());
}

#[tokio::test]
async fn stream_passes_as_it_comes_and_is_checked_on_the_way() {
    for refuses in [false, true] {
        let rig = Rig::new(refuses).await;
        let (response, mut socket) = tokio::join!(rig.client.get("/notes").stream(), async {
            let mut socket = rig.receive("\r\n\r\n").await.0;
            socket
                .write_all(b"HTTP/1.1 202 Accepted\r\nContent-Type: application/jsonl\r\n\r\n")
                .await
                .unwrap();
            socket
        });
        let mut body = response.into_body();
        socket.write_all(b"{\"rank\": 1}\n").await.unwrap();
        assert_eq!(body.next().await.unwrap().unwrap(), "{\"rank\": 1}\n");
        socket.write_all(b"{\"rank\": 10}\n").await.unwrap();
        assert_eq!(body.next().await.unwrap().is_err(), refuses);
        assert!(rig.findings()[0].ends_with(r#"the body at "/1/rank" must be at most 9"#));
        drop(socket);
        assert!(body.next().await.is_none());
    }
}

#[tokio::test]
async fn last_item_of_a_requests_stream_is_checked() {
    let (rig, body) = (Rig::new(false).await, "{\"rank\": 1}\n{\"rank\": 10}");
    let request =
        async { rig.client.post("/import").header("Content-Type", "application/jsonl").body(body).await };
    assert_eq!(tokio::join!(request, rig.answer(body, "204 None", "")).0.status(), 204);
    assert!(
        rig.findings()[0]
            .ends_with(r#"request breaks the document: the body at "/1/rank" must be at most 9"#)
    );
}

#[tokio::test]
async fn coded_body_is_checked_if_it_can_be_and_passes_as_it_came() {
    use std::io::Write;

    let rig = Rig::new(false).await;
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(b"{}").unwrap();
    let coded = encoder.finish().unwrap();
    for (coding, finding) in [("gzip", r#""/rank" is required"#), ("zstd", "was not checked")] {
        let response = rig.get("/notes", &format!("{OK}\r\nContent-Encoding: {coding}"), &coded).await;
        assert_eq!(response.bytes(), &coded);
        assert!(rig.findings()[0].contains(finding));
    }
}

#[tokio::test]
async fn body_over_the_limit_passes_unchecked() {
    let rig = Rig::new(true).await;
    let mut router = Mock::new(&API).proxy(rig.proxy.clone()).router();
    router.limits_mut().buffered_body = 8;
    let rig = Rig { client: TestClient::new(router), ..rig };
    assert_eq!(rig.get("/notes", OK, r#"{"rank": 10}"#).await.text(), r#"{"rank": 10}"#);
    assert!(rig.findings()[0].contains("was not checked") && rig.proxy.summary().is_clean());
}

#[tokio::test]
async fn server_that_does_not_answer_is_a_bad_gateway() {
    let rig = Rig::new(false).await;
    let (response, ()) = tokio::join!(async { rig.client.get("/notes").await }, async {
        drop(rig.receive("\r\n\r\n").await);
    });
    assert_eq!(response.status(), 502);
    assert!(rig.findings()[0].starts_with("GET /notes: the server did not answer: "));
    assert!(!rig.proxy.summary().is_clean());
}

#[test]
fn unusable_url_is_refused() {
    for url in [
        "localhost:8000",
        "ftp://localhost",
        "http://",
        "http://a:b@localhost",
        "http://localhost/?a",
        "http://localhost:x",
    ] {
        assert!(Proxy::new(url).is_err(), "{url}");
    }
}
