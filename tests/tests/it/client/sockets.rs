//! reqwest, against a server on loopback.

use std::future::ready;
use std::time::Duration;

use specus::client::{ErrorKind, Retries};
use specus::{ByteStream, Items, Response, Router, StatusCode};
use specus_tests::shop::Client;
use specus_tests::shop::models::Pet;
use specus_tests::shop::notes::ReadNote;
use specus_tests::shop::pets::{AddPet, GetPhoto, PutPhoto};
use tokio::net::TcpListener;

async fn serve(router: Router) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(specus::serve(listener, router).into_future());
    url
}

#[tokio::test]
async fn uploads_and_downloads_flow_before_they_end() {
    let (arrived, mut arrivals) = tokio::sync::mpsc::unbounded_channel();
    let mut router = Router::new();
    router.route("/pets/1/photo").link_fn(move |mut request| {
        let arrived = arrived.clone();
        async move {
            let mut upload = request.body_mut().stream()?;
            while let Some(chunk) = upload.next().await {
                arrived.send(chunk?)?;
            }
            Ok(Response::no_content())
        }
    });
    let endless = || ByteStream::new(Items::iter(std::iter::repeat("more"))).with_content_type("image/png");
    router.route("/pets/2/photo").link_fn(move |_| ready(Ok(Response::ok(endless()))));
    let pets = Client::new(&serve(router).await).unwrap().pets();

    let (sender, chunks) = Items::channel(1);
    let upload = tokio::spawn(pets.put_photo(PutPhoto::new(1, ByteStream::new(chunks))).into_future());
    sender.send("first").await.unwrap();
    assert_eq!(arrivals.recv().await.unwrap(), "first");
    drop(sender);
    upload.await.unwrap().unwrap().success().unwrap();

    let mut download = pets.get_photo(GetPhoto::new(2)).await.unwrap().success().unwrap().unwrap();
    assert!(download.next().await.unwrap().unwrap().starts_with(b"m"));
}

#[tokio::test]
async fn no_reqwest_client_takes_a_key_to_another_origin() {
    let mut other = Router::new();
    other.route("/").link_fn(async |request| Ok(Response::text(format!("{:?}", request.parts()))));
    let (other, mut home) = (serve(other).await, Router::new());
    home.route("/v2/notes/a")
        .link_fn(move |_| ready(Ok(Response::new(StatusCode::FOUND).with_header("Location", &other))));
    let client = Client::new(&serve(home).await).unwrap().with_header_key("SECRET").with_query_key("SECRET");
    let read = async |client: Client| client.notes().read_note(ReadNote::new("a")).await?.success();

    #[allow(deprecated)]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let own = reqwest::Client::builder().redirect(reqwest::redirect::Policy::none()).build().unwrap();
    for client in [client.clone(), client.clone().with_transport(own)] {
        let seen = read(client).await.unwrap();
        assert!(seen.contains("accept") && !seen.contains("SECRET"), "{seen}");
    }
    let error = read(client.with_transport(reqwest::Client::new())).await.unwrap_err();
    assert!(error.kind() == ErrorKind::Setup && error.to_string().contains("Policy::none()"), "{error}");
}

#[tokio::test]
async fn a_post_is_repeated_if_no_connection_was_made_and_the_error_has_no_url() {
    // It is bound, so nothing else can have the port, but it does not listen.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let client = Client::new(&format!("http://{}", socket.local_addr().unwrap())).unwrap();
    let keyed = client.clone().with_header_key("SECRET").with_query_key("SECRET").with_retries(Retries::NONE);
    let error = format!("{:?}", keyed.notes().read_note(ReadNote::new("a")).await.unwrap_err());
    assert!(error.contains("the server cannot be reached") && !error.contains("SECRET"), "{error}");

    let attempts = std::sync::Arc::new(std::sync::atomic::AtomicU32::new(0));
    let counted = attempts.clone();
    let count = tower::util::MapRequestLayer::new(move |request: specus::http::Request<ByteStream>| {
        counted.fetch_add(1, std::sync::atomic::Ordering::SeqCst);
        request
    });
    let client = client.with_layer(count).with_retries(Retries::new(2).first_delay(Duration::from_millis(1)));
    client.pets().add_pet(AddPet::new(Pet::new("Rex".into()))).await.unwrap_err();
    assert_eq!(attempts.load(std::sync::atomic::Ordering::SeqCst), 3);
}
