//! Which credentials go where, and how tokens are renewed.

use std::io;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use specus::client::{ClientCredentials, Credential, ErrorKind, Token};
use specus_tests::shop::Client;
use specus_tests::shop::notes::ReadNote;
use specus_tests::shop::orders::ListOrders;
use specus_tests::shop::pets::GetPet;

use super::{REX, answer, json, server, shop};

#[tokio::test]
async fn an_operation_gets_only_the_first_alternative_that_is_set() {
    let (client, heard) = shop([(); 4].map(|()| answer(204, &[], "")));
    let client = client.with_bearer_auth("token").with_header_key("half").with_basic_auth("ada", "a:b");
    let read =
        async |client: &Client| drop(client.notes().read_note(ReadNote::new("a")).raw().await.unwrap());
    client.notes().check_health().await.unwrap();
    read(&client).await;
    read(&client.clone().with_cookie_key("crumb")).await;
    read(&client.with_query_key("a&b")).await;
    assert_eq!(heard.headers("authorization"), ["", "Basic YWRhOmE6Yg==", "", ""]);
    assert_eq!(heard.headers("cookie"), ["", "", "session=crumb", ""]);
    assert_eq!(heard.headers("x-key"), ["", "", "", "half"]);
    assert_eq!(heard.urls()[2..], ["http://localhost/notes/a", "http://localhost/notes/a?key=a%26b"]);
}

/// A source whose tokens are 1, 2 and so on.
fn counting(lifetime: u64) -> (Credential, Arc<AtomicU32>) {
    let count = Arc::new(AtomicU32::new(0));
    let asked = count.clone();
    let source = Credential::from_fn(move || {
        let token = Token::new((asked.fetch_add(1, Ordering::SeqCst) + 1).to_string());
        async move {
            tokio::time::sleep(Duration::from_millis(5)).await;
            Ok::<_, io::Error>(token.expires_in(Duration::from_secs(lifetime)))
        }
    });
    (source, count)
}

#[tokio::test(start_paused = true)]
async fn many_calls_with_a_refused_token_cause_one_refresh() {
    let (transport, _) = server(|request| {
        Some(if request.headers()["authorization"] == "Bearer 2" {
            json(200, REX)
        } else {
            answer(401, &[], "")
        })
    });
    let (source, count) = counting(1000);
    let pets = Client::over(transport).with_bearer_auth(source).pets();
    let calls = Vec::from_iter((1..=20).map(|id| tokio::spawn(pets.get_pet(GetPet::new(id)).into_future())));
    for call in calls {
        call.await.unwrap().unwrap().success().unwrap();
    }
    assert_eq!(count.load(Ordering::SeqCst), 2);
}

#[tokio::test(start_paused = true)]
async fn a_token_is_renewed_once_for_a_call_and_before_it_expires() {
    let (client, heard) = shop([answer(401, &[], ""), answer(401, &[], ""), json(200, REX), json(200, REX)]);
    let pets = client.with_bearer_auth(counting(100).0).pets();
    assert_eq!(pets.get_pet(GetPet::new(1)).await.unwrap_err().status().unwrap(), 401);
    for seconds in [80, 15] {
        tokio::time::sleep(Duration::from_secs(seconds)).await;
        pets.get_pet(GetPet::new(1)).await.unwrap();
    }
    assert_eq!(heard.headers("authorization"), ["Bearer 1", "Bearer 2", "Bearer 2", "Bearer 3"]);
}

#[tokio::test]
async fn the_client_credentials_flow_asks_the_documents_url_for_the_operations_scopes() {
    let token = json(200, r#"{"access_token":"t","token_type":"Bearer","expires_in":"3600"}"#);
    let (client, heard) =
        shop([token, json(200, "{}"), json(200, "{}"), json(401, r#"{"error":"invalid_client"}"#)]);
    let orders =
        client.clone().with_oauth(ClientCredentials::new("a:b", "c").parameter("audience", "x y")).orders();
    orders.list_orders(ListOrders::default()).await.unwrap();
    orders.list_orders(ListOrders::default()).await.unwrap();
    let flow = ClientCredentials::new("a", "wrong")
        .token_url("https://id.example/t")
        .scopes(["all"])
        .secret_in_body();
    let error = client.with_oauth(flow).orders().list_orders(ListOrders::default()).await.unwrap_err();

    assert_eq!(
        error.to_string(),
        r#"GET /orders: the token endpoint answered 401 Unauthorized, "invalid_client""#
    );
    assert_eq!([&heard.urls()[0], &heard.urls()[3]], ["http://localhost/token", "https://id.example/t"]);
    assert_eq!(heard.headers("authorization"), ["Basic YSUzQWI6Yw==", "Bearer t", "Bearer t", ""]);
    assert_eq!(heard.bodies()[0], "grant_type=client_credentials&scope=orders%3Aread&audience=x%20y");
    assert_eq!(heard.bodies()[3], "grant_type=client_credentials&scope=all&client_id=a&client_secret=wrong");
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<u8>>>);

impl io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[tokio::test(start_paused = true)]
async fn a_call_has_a_span_and_no_credential_is_shown_anywhere() {
    let log = Log::default();
    let writer = log.clone();
    let subscriber = tracing_subscriber::fmt().with_max_level(tracing::Level::TRACE).with_ansi(false);
    // With one subscriber, tracing would let another test's thread decide that a span is of no interest.
    let _second = tracing::Dispatch::new(tracing_subscriber::fmt().finish());
    let _guard = tracing::subscriber::set_default(subscriber.with_writer(move || writer.clone()).finish());

    let (client, heard) = shop([answer(503, &[], ""), answer(404, &[("set-cookie", "SECRET")], "")]);
    let client = client.with_header_key("SECRET").with_query_key("SECRET").with_header("X-Other", "SECRET");
    let call = client.notes().read_note(ReadNote::new("a"));
    let mut shown = format!("{client:?} {call:?} {:?}", ClientCredentials::new("id", "SECRET"));
    call.await.unwrap();
    for unsendable in [client.clone().with_header_key("SECRET\n"), client] {
        let error = unsendable.notes().read_note(ReadNote::new("a")).await.unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Credentials | ErrorKind::Transport));
        shown += &format!("{error:?} {:?}", heard.each(|request| format!("{:?}", request.headers())));
    }
    let log = String::from_utf8(log.0.lock().unwrap().clone()).unwrap();
    for field in
        ["url.template=\"/notes/{name}\"", "operation.id=\"readNote\"", "resend_count=1", "status_code=404"]
    {
        assert!(log.contains(field), "{field} is not in {log}");
    }
    assert!(!(shown.clone() + &log).contains("SECRET"), "{shown} {log}");
}
