//! Redirects, and what goes along on them.

use specus::client::ErrorKind;
use specus_tests::shop::notes::ReadNote;
use specus_tests::shop::orders::SearchOrders;
use specus_tests::shop::pets::{GetPet, GetPhoto, GetPhotoResponse};

use super::{Answer, answer, json, shop};

fn to(status: u16, location: &str) -> Answer {
    answer(status, &[("location", location)], "")
}

#[tokio::test]
async fn credentials_and_headers_never_leave_their_origin() {
    for other in ["http://other.example/c", "https://localhost/c", "//localhost:81/c"] {
        let (client, heard) =
            shop([to(302, "b"), to(307, other), to(301, "http://localhost/d"), answer(200, &[], "")]);
        let client = client.with_header_key("k").with_query_key("q").with_header("X-Own", "o");
        client
            .notes()
            .read_note(ReadNote { x_reason: Some("r".into()), ..ReadNote::new("a") })
            .raw()
            .await
            .unwrap();
        for (name, value) in [("x-key", "k"), ("x-own", "o"), ("x-reason", "r")] {
            assert_eq!(heard.headers(name), [value, value, "", ""]);
        }
        assert_eq!(heard.each(|request| request.uri().query() == Some("key=q")), [true, true, false, false]);
    }
}

#[tokio::test]
async fn a_body_goes_along_only_where_the_status_says_so() {
    let (client, heard) = shop([to(308, "/a"), to(303, "/b"), json(200, "{}")]);
    client.orders().search_orders(SearchOrders { body: Some(Default::default()) }).await.unwrap();
    assert_eq!(heard.each(|it| format!("{} {}", it.method(), it.body())), ["POST {}", "POST {}", "GET "]);
}

#[tokio::test]
async fn a_declared_redirect_is_the_callers_and_a_circle_is_an_error() {
    let response = shop([to(303, "/x")]).0.pets().get_photo(GetPhoto::new(1)).await.unwrap();
    assert!(matches!(response, GetPhotoResponse::SeeOther { location } if location == "/x"));

    for (location, requests) in [("/pets/1", 11), ("file:///pets", 1)] {
        let (client, heard) = shop(std::iter::repeat_with(|| to(302, location)));
        assert_eq!(client.pets().get_pet(GetPet::new(1)).await.unwrap_err().kind(), ErrorKind::Redirect);
        assert_eq!(heard.urls().len(), requests);
    }
}
