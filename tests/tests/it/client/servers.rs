//! Where calls go.

use specus::client::Result;
use specus_tests::shop::notes::ReadNote;
use specus_tests::shop::pets::{GetPet, GetPhoto};
use specus_tests::shop::{Client, Server};

use super::{answer, server};

/// The URLs of an operation without a server of its own, one with an absolute one, and one with a relative one.
async fn urls(client: Result<Client>) -> Vec<String> {
    let (transport, heard) = server(|_| Some(answer(204, &[], "")));
    let client = client.unwrap().with_transport(transport);
    client.pets().get_pet(GetPet::new(1)).raw().await.unwrap();
    client.pets().get_photo(GetPhoto::new(1)).raw().await.unwrap();
    client.notes().read_note(ReadNote::new("a")).raw().await.unwrap();
    heard.urls()
}

#[tokio::test]
async fn the_documents_servers_come_with_those_of_its_operations() {
    assert_eq!(
        urls(Client::for_server(Server::Production, &[("region", "us")])).await,
        [
            "https://us.shop.example/v1/pets/1",
            "https://files.us.shop.example/pets/1/photo",
            "https://us.shop.example/v2/notes/a"
        ]
    );
    assert_eq!(
        urls(Client::new("https://eu.shop.example/v1/")).await[1],
        "https://files.eu.shop.example/pets/1/photo"
    );
}

#[tokio::test]
async fn another_base_url_keeps_calls_on_its_host_until_told_otherwise() {
    let own = || Client::new("http://own.example/api");
    assert_eq!(
        urls(own()).await,
        [
            "http://own.example/api/pets/1",
            "http://own.example/api/pets/1/photo",
            "http://own.example/v2/notes/a"
        ]
    );
    let told = own().map(|client| client.with_operation_servers(&[("region", "us")]));
    assert_eq!(urls(told).await[1], "https://files.us.shop.example/pets/1/photo");
}

#[test]
fn an_unusable_url_or_variable_is_refused_without_being_repeated() {
    let errors = [
        Client::new("shop.example"),
        Client::new("https://ada:secret@shop.example"),
        Client::new("https://shop.example?key=secret"),
        Client::for_server(Server::Production, &[("region", "moon")]),
        Client::for_server(Server::Production, &[("tenant", "a")]),
        Client::for_server(Server::Sandbox, &[("tenant", "other.example/")]),
    ];
    assert_eq!(
        errors.map(|client| client.unwrap_err().to_string()),
        [
            "the base URL must start with `http://` or `https://`",
            "the base URL must not hold credentials; give those to the scheme's setter",
            "the base URL must not have a query or a fragment",
            "the server variable `region` must be one of: eu, us",
            "the server `https://{region}.shop.example/v1` has no variable `tenant`",
            "the server variable `tenant` is part of the host, and must not hold a slash",
        ]
    );
}
