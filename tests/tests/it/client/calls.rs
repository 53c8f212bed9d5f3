//! What a call sends, and what it refuses to.

use specus::client::{ErrorKind, Transport};
use specus::{ByteStream, TestClient, http};
use specus_tests::shop::models::Pet;
use specus_tests::shop::notes::ReadNote;
use specus_tests::shop::pets::{AddPet, AddPetResponse, GetPet, GetPhoto, ListPets, PutPhoto};
use specus_tests::shop::{self as api};
use tower::util::MapRequestLayer;

use super::{REX, answer, json, shop};

fn created() -> super::Answer {
    answer(201, &[("content-type", "application/json"), ("location", "/pets/1")], REX)
}

#[tokio::test]
async fn a_response_is_its_variant_with_its_headers() {
    let (client, heard) = shop([created()]);
    let response = client.pets().add_pet(AddPet::new(Pet::new("Rex".into()))).await.unwrap();
    assert_eq!(response.status(), 201);
    assert!(
        matches!(response, AddPetResponse::Created { body, location } if body.name == "Rex" && location == "/pets/1")
    );
    assert_eq!(heard.bodies(), [REX]);
    assert_eq!(heard.headers("accept"), ["application/json, application/problem+json;q=0.5"]);
}

#[tokio::test]
async fn a_content_type_chooses_among_the_declared_ones_and_json_is_the_default() {
    let (client, heard) = shop([created(), created()]);
    let add = || client.pets().add_pet(AddPet::new(Pet::new("Rex".into())));
    add().await.unwrap();
    add().header("Content-Type", "application/xml").await.unwrap();
    assert_eq!(heard.headers("content-type"), ["application/json", "application/xml"]);
    assert!(heard.bodies()[1].ends_with("<Pet><name>Rex</name></Pet>"), "{:?}", heard.bodies());
}

#[tokio::test]
async fn success_is_the_body_or_an_error_that_keeps_the_response() {
    let problem = answer(409, &[("content-type", "application/problem+json")], r#"{"title":"Taken\n"}"#);
    let (client, _) =
        shop([problem, answer(204, &[], ""), answer(200, &[("content-type", "image/png")], "png")]);
    let error =
        client.pets().add_pet(AddPet::new(Pet::new("Rex".into()))).await.unwrap().success().unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"the server answered 409 Conflict: Conflict(Problem { title: "Taken\n" })"#
    );
    assert!(matches!(error.response(), Some(AddPetResponse::Conflict(_))));

    let photo = async || client.pets().get_photo(GetPhoto::new(1)).await.unwrap().success().unwrap();
    assert!(photo().await.is_none());
    assert_eq!(photo().await.unwrap().content_type(), Some("image/png"));
}

#[tokio::test]
async fn input_that_breaks_the_document_is_not_sent_unless_checks_are_off() {
    let (client, heard) = shop([created(), created()]);
    let ancient = || AddPet::new(Pet { age: Some(101), ..Pet::new("Rex".into()) });
    let error = client.pets().add_pet(ancient()).await.unwrap_err();
    assert_eq!((error.kind(), error.faults()[0].pointer.as_deref()), (ErrorKind::InvalidInput, Some("/age")));
    assert!(heard.urls().is_empty());

    client.pets().add_pet(ancient()).unchecked().await.unwrap();
    client.with_input_checks(false).pets().add_pet(ancient()).await.unwrap();
    assert_eq!(heard.bodies(), [r#"{"name":"Rex","age":101}"#; 2]);
}

#[tokio::test]
async fn a_value_never_changes_the_path_or_a_header() {
    let (client, heard) = shop([answer(200, &[("content-type", "text/plain")], "")]);
    let notes = client.with_input_checks(false).notes();
    notes.read_note(ReadNote::new("../a/b?c#d\\@\r\n")).await.unwrap();
    let broken = ReadNote { x_reason: Some("a\r\nX-Admin: 1".into()), ..ReadNote::new("a") };
    for input in [ReadNote::new(".."), ReadNote::new("."), ReadNote::new(""), broken] {
        assert_eq!(notes.read_note(input).await.unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    let error = notes.read_note(ReadNote::new("a")).header("X-Reason", "a\nb").await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Setup);
    assert_eq!(heard.urls(), ["http://localhost/notes/..%2Fa%2Fb%3Fc%23d%5C%40%0D%0A"]);
}

#[tokio::test]
async fn a_call_has_the_last_word_on_a_header_and_the_client_the_first() {
    let (client, heard) = shop([(); 3].map(|()| answer(200, &[("content-type", "text/plain")], "")));
    let notes = client.with_header("X-Reason", "client").notes();
    let stated = || ReadNote { x_reason: Some("input".into()), ..ReadNote::new("a") };
    notes.read_note(ReadNote::new("a")).await.unwrap();
    notes.read_note(stated()).await.unwrap();
    notes.read_note(stated()).header("X-Reason", "call").await.unwrap();
    assert_eq!(heard.headers("x-reason"), ["client", "input", "call"]);
}

#[tokio::test]
async fn a_default_input_has_the_declared_defaults_and_a_raw_response_any_status() {
    let (client, heard) = shop([json(418, "tea")]);
    let response = client.pets().list_pets(ListPets::default()).query("a b", "c&d").raw().await.unwrap();
    assert_eq!((response.status().as_u16(), response.body().length()), (418, Some(3)));
    assert_eq!(heard.urls(), ["http://localhost/pets?limit=20&a%20b=c%26d"]);
}

#[tokio::test]
async fn a_layer_stays_around_a_transport_that_is_set_later() {
    let (transport, heard) = super::script([json(200, REX)]);
    let layer = MapRequestLayer::new(|mut request: http::Request<ByteStream>| {
        request.headers_mut().insert("x-layer", 1.into());
        request
    });
    let client = api::Client::new("http://localhost").unwrap().with_layer(layer).with_transport(transport);
    client.pets().get_pet(GetPet::new(1)).await.unwrap();
    assert_eq!(heard.headers("x-layer"), ["1"]);
}

#[tokio::test]
async fn the_relay_passes_on_only_the_callers_credentials_and_tells_of_a_broken_answer() {
    let (client, heard) = shop([answer(204, &[], ""), json(200, "{}"), answer(204, &[], "")]);
    let relay = TestClient::new(api::relay(client.with_bearer_auth("own").with_basic_auth("own", "own")));
    let photo = relay.put("/pets/1/photo").header("Content-Type", "image/png").body("png");
    assert_eq!(photo.header("Authorization", "Bearer caller").await.status(), 204);
    let broken = relay.get("/pets/1").header("Authorization", "Bearer other").await;
    assert_eq!(broken.status(), 502);
    assert!(broken.text().contains("/name"), "{}", broken.text());
    assert_eq!(relay.get("/notes/a").header("Cookie", "session=s").await.status(), 204);
    assert_eq!(heard.headers("authorization"), ["Bearer caller", "Bearer other", ""]);
    assert_eq!(
        (&*heard.headers("content-type")[0], &*heard.headers("cookie")[2]),
        ("image/png", "session=s")
    );
}

#[test]
fn a_union_writes_the_tag_that_its_member_has_no_property_for() {
    #[derive(specus::Model)]
    struct Cat {
        name: Option<String>,
    }
    #[derive(specus::Model)]
    #[model(discriminator = "kind", rename_all = "snake_case")]
    enum Animal {
        Cat(Cat),
        Other(specus::Map<String>),
    }
    let tagged = [("kind".to_owned(), "other".to_owned())].into_iter().collect();
    let all = [
        Animal::Cat(Cat { name: Some("Tom".into()) }),
        Animal::Cat(Cat { name: None }),
        Animal::Other(tagged),
    ];
    let text = specus::serde_json::to_string(&all).unwrap();
    assert_eq!(text, r#"[{"kind":"cat","name":"Tom"},{"kind":"cat"},{"kind":"other"}]"#);
}

#[tokio::test]
async fn a_call_can_be_spawned() {
    let client = api::Client::over(Transport::new(api::mock())).with_bearer_auth("any");
    let call =
        client.pets().put_photo(PutPhoto::new(1, ByteStream::from("png").with_content_type("image/png")));
    tokio::spawn(call.into_future()).await.unwrap().unwrap().success().unwrap();
}
