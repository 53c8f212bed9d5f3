use specus::TestClient;
use specus::serde_json::json;

use crate::api;
use crate::shelf::Shelf;

async fn shelf_with_one_book() -> TestClient {
    let client = TestClient::new(api::router(Shelf::new(Some("secret".into()))));
    let added = client.post("/books").json(&json!({"title": "De aquaeductu", "rating": 4})).await;
    assert_eq!((added.status().as_u16(), added.header("location")), (201, Some("/books/1")));
    client
}

#[tokio::test]
async fn an_added_book_is_listed_under_its_status() {
    let client = shelf_with_one_book().await;
    let book = json!({"id": 1, "title": "De aquaeductu", "status": "unread", "rating": 4});
    assert_eq!(client.get("/books?status=unread").await.value(), json!([book]));
    assert_eq!(client.get("/books?status=finished").await.value(), json!([]));
}

#[tokio::test]
async fn null_clears_the_rating_and_absence_keeps_it() {
    let client = shelf_with_one_book().await;
    assert_eq!(client.patch("/books/1").json(&json!({"status": "reading"})).await.value()["rating"], 4);
    let cleared = client.patch("/books/1").json(&json!({"rating": null})).await;
    assert_eq!(cleared.value(), json!({"id": 1, "title": "De aquaeductu", "status": "reading"}));
}

#[tokio::test]
async fn only_the_librarian_removes_a_book() {
    let client = shelf_with_one_book().await;
    assert_eq!(client.delete("/books/1").bearer("guess").await.status(), 401);
    assert_eq!(client.delete("/books/1").bearer("secret").await.status(), 204);
    assert_eq!(client.get("/books/1").await.status(), 404);
}
