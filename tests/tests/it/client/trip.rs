//! Sends each case's requests through the relay, and so through the typed client.

use std::convert::Infallible;
use std::sync::{Arc, Mutex};

use specus::client::Transport;
use specus::{ByteStream, Router, TestClient, http};
use specus_common::Json;
use tower::{ServiceExt, service_fn};

use crate::cases;

/// A transport to the mock, which leaves there what each request was bound to.
fn tap(mock: Router, echoes: Arc<Mutex<Vec<String>>>) -> Transport {
    Transport::new(service_fn(move |mut request: http::Request<ByteStream>| {
        let (mock, echoes) = (mock.clone(), echoes.clone());
        async move {
            request.headers_mut().insert("prefer", "echo".parse().unwrap());
            let mut echo = Vec::new();
            mock.oneshot(request).await.unwrap().into_body().write_to(&mut echo).await.unwrap();
            echoes.lock().unwrap().push(String::from_utf8(echo).unwrap());
            Ok::<_, Infallible>(http::Response::new(ByteStream::empty()))
        }
    }))
}

#[tokio::test]
async fn every_request_binds_to_the_same_values_after_a_trip_through_the_client() {
    let (mut faults, mut count) = (Vec::new(), 0);
    for (document, requests) in cases::all() {
        let echoes = Arc::default();
        let relay = TestClient::new((document.relay)(tap((document.mock)(), Arc::clone(&echoes))));
        let mock = TestClient::new((document.mock)());
        for case in &requests {
            let (direct, relayed) = (cases::send(&mock, case).await, cases::send(&relay, case).await);
            let echoes = std::mem::take(&mut *echoes.lock().unwrap());
            let holds = match echoes.as_slice() {
                [] => direct.status() != 200 && relayed.status() == direct.status(),
                [echo] => direct.status() == 200 && Json::parse(echo).ok() == Json::parse(direct.text()).ok(),
                _ => false,
            };
            count += echoes.len();
            if !holds {
                let (direct, relayed) = (direct.text(), relayed.text());
                faults.push(format!(
                    "{}: {case}\n  direct {direct}\n  after {echoes:?}\n  relay {relayed}",
                    document.name
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(count > 100, "only {count} requests were sent on");
}
