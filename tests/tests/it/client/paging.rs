//! The items of all pages, by each way that leads from one to the next.

use specus::client::{ErrorKind, Paginator};
use specus_tests::shop::models::Order;
use specus_tests::shop::orders::{ListOpenOrders, ListOrders, SearchOrders};
use specus_tests::shop::pets::{ListPets, ListPetsResponse};

use super::{Answer, answer, json, shop};

fn linked(next: &str, body: &'static str) -> Answer {
    answer(200, &[("content-type", "application/json"), ("link", &format!("<{next}>; rel=\"next\""))], body)
}

async fn ids(orders: Paginator<Order>) -> String {
    orders.into_vec().await.unwrap().into_iter().map(|order| order.id).collect()
}

#[tokio::test]
async fn links_are_followed_when_their_items_are_needed_and_credentials_stay_at_home() {
    let first = linked("?page=2", r#"[{"name":"a"},{"name":"b"}]"#);
    let (client, heard) =
        shop([first, linked("http://other.example/3", "[]"), json(200, r#"[{"name":"c"}]"#)]);
    let mut pets = client.with_bearer_auth("t").pets().list_pets(ListPets::default()).items();
    for (name, requests) in [("a", 1), ("b", 1), ("c", 3)] {
        assert_eq!((&*pets.next().await.unwrap().unwrap().name, heard.urls().len()), (name, requests));
    }
    assert!(pets.next().await.is_none());
    assert_eq!(heard.urls()[1..], ["http://localhost/pets?page=2", "http://other.example/3"]);
    assert_eq!(heard.headers("authorization"), ["Bearer t", "Bearer t", ""]);
}

#[tokio::test]
async fn a_cursor_comes_from_the_page_before() {
    let pages = [r#"{"data":[{"id":"a"},{"id":"b&"}],"more":true}"#, r#"{"data":[{"id":"c"}],"more":false}"#];
    let (client, heard) = shop(pages.map(|page| json(200, page)));
    assert_eq!(
        ids(client.orders().list_orders(ListOrders { after: Some("0".into()) }).items()).await,
        "ab&c"
    );
    assert_eq!(heard.urls(), ["http://localhost/orders?after=0", "http://localhost/orders?after=b%26"]);
}

#[tokio::test]
async fn an_offset_in_the_body_counts_items_until_a_page_is_empty() {
    let pages = [r#"{"data":[{"id":"a"},{"id":"b"}]}"#, r#"{"data":[{"id":"c"}]}"#, r#"{"data":null}"#];
    let (client, heard) = shop(pages.map(|page| json(200, page)));
    assert_eq!(ids(client.orders().search_orders(SearchOrders::default()).items()).await, "abc");
    assert_eq!(heard.bodies(), ["", r#"{"offset":2}"#, r#"{"offset":3}"#]);
}

#[tokio::test]
async fn pages_are_counted_up_to_their_number() {
    for (page, last) in [(None, "page=2"), (Some(0), "page=1")] {
        let (client, heard) = shop([(); 2].map(|()| json(200, r#"{"data":[{"id":"a"}],"pages":2}"#)));
        assert_eq!(ids(client.orders().list_open_orders(ListOpenOrders { page }).items()).await, "aa");
        assert!(heard.urls()[1].ends_with(last));
    }
}

#[tokio::test]
async fn a_link_in_the_body_is_followed() {
    let pages = [r#"{"data":[{"id":"a"}],"next":"/more?x=1"}"#, r#"{"data":[{"id":"b"}],"next":null}"#];
    let (client, heard) = shop(pages.map(|page| json(200, page)));
    assert_eq!(ids(client.orders().list_closed_orders().items()).await, "ab");
    assert_eq!(heard.urls()[1], "http://localhost/more?x=1");
}

#[tokio::test]
async fn a_failure_comes_after_the_items_before_it_and_ends_the_stream() {
    let failure = async |second: Answer| {
        let (client, _) = shop([linked("/2", r#"[{"name":"a"}]"#), second]);
        let mut pets = client.pets().list_pets(ListPets::default()).items();
        pets.next().await.unwrap().unwrap();
        let error = pets.next().await.unwrap().unwrap_err();
        assert!(pets.next().await.is_none());
        error
    };
    assert!(matches!(
        failure(json(404, r#"{"title":"Gone"}"#)).await.response(),
        Some(ListPetsResponse::NotFound(_))
    ));
    assert_eq!(failure(linked("/2", "[]")).await.kind(), ErrorKind::Redirect);
    assert_eq!(failure(answer(200, &[], "<html>")).await.kind(), ErrorKind::InvalidResponse);

    let (client, _) = shop([json(200, r#"{"data":[{"id":7}]}"#)]);
    let error = client.orders().list_closed_orders().items().into_vec().await.unwrap_err();
    assert_eq!(error.faults()[0].pointer.as_deref(), Some("/data/0/id"));
}
