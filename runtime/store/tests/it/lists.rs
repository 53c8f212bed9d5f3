//! Sorting, counting and skipping in a managed list.

use specus_store::{Managed, ManagedObjectController};

use crate::support::{Database, User, faults, follow, ids, next_link, serve};

#[tokio::test]
async fn list_is_in_the_order_of_the_key() {
    let database = Database::of_three().await;
    // PostgreSQL moves an updated row to the end of its table.
    User::query(&database).filter(User::ID.eq(1)).set(User::SCORE, 1).update().await.unwrap();
    assert_eq!(ids(&database.users().get("/users").await), [1, 2, 3]);
}

#[tokio::test]
async fn sort_by_orders_either_way() {
    let database = Database::of_three().await;
    let client = database.users();
    assert_eq!(ids(&client.get("/users?sortBy=score,asc").await), [2, 3, 1]);
    assert_eq!(ids(&client.get("/users?sortBy=score%2Cdesc").await), [1, 3, 2]);
    assert_eq!(ids(&client.get("/users?sortBy=id,desc").await), [3, 2, 1]);
}

#[tokio::test]
async fn further_sorts_and_then_the_key_break_ties() {
    let database =
        Database::of_users(&[(Some("b"), 1), (Some("a"), 1), (Some("c"), 0), (Some("b"), 1)]).await;
    let client = database.users();
    assert_eq!(ids(&client.get("/users?sortBy=score,asc&sortBy=name,desc").await), [3, 1, 4, 2]);
    assert_eq!(ids(&client.get("/users?sortBy=score,asc&sortBy=name,asc").await), [3, 2, 1, 4]);
    assert_eq!(ids(&client.get(format!("/users?{}", "sortBy=score,asc&".repeat(3000))).await), [3, 1, 2, 4]);
}

#[tokio::test]
async fn null_sorts_before_every_value() {
    let database = Database::of_users(&[(Some("b"), 0), (None, 0), (Some("a"), 0), (None, 0)]).await;
    let client = database.users();
    assert_eq!(ids(&client.get("/users?sortBy=name,asc").await), [2, 4, 3, 1]);
    assert_eq!(ids(&client.get("/users?sortBy=name,desc").await), [1, 3, 4, 2]);
    assert_eq!(ids(&client.get("/users?sortBy=score,asc&sortBy=name,asc").await), [2, 4, 3, 1]);
    assert_eq!(ids(&client.get("/users?sortBy=name,asc&offset=1&count=2").await), [4, 3]);
}

#[tokio::test]
async fn unknown_or_private_sort_field_is_a_bad_request() {
    let database = Database::of_three().await;
    for field in ["nickname", "secret", "team_id", "", "id%22;DROP%20TABLE%20team;--"] {
        let response = database.users().get(format!("/users?sortBy={field},asc")).await;
        assert_eq!(
            faults(&response, 400),
            ["sortBy must name one of the fields id, email, name, score, teamId"]
        );
    }
}

#[tokio::test]
async fn bad_sort_direction_is_a_bad_request() {
    let database = Database::of_three().await;
    for sort in ["name", "name,", "name,up", "name,asc,"] {
        let response = database.users().get(format!("/users?sortBy={sort}")).await;
        assert_eq!(faults(&response, 400), ["sortBy must be a field, a comma, and `asc` or `desc`"]);
    }
}

#[tokio::test]
async fn count_limits_and_offset_skips() {
    let database = Database::of_three().await;
    let client = database.users();
    assert_eq!(ids(&client.get("/users?count=2").await), [1, 2]);
    assert_eq!(ids(&client.get("/users?offset=1").await), [2, 3]);
    assert_eq!(ids(&client.get("/users?count=1&offset=1").await), [2]);
    let most = i64::MAX;
    assert!(ids(&client.get(format!("/users?count={most}&offset={most}&sortBy=name,asc")).await).is_empty());
    for query in ["count=0", "count=-1", "count=many", "offset=-1", "offset=1.5", "count=1&count=2"] {
        assert_eq!(faults(&client.get(format!("/users?{query}")).await, 400).len(), 1, "{query}");
    }
}

#[tokio::test]
async fn cut_list_links_to_the_rest() {
    let database = Database::of_three().await;
    let client = database.users();
    let first = client.get("/users?count=2&own=a%26b&sortBy=score,desc&%6Fffset=0").await;
    assert_eq!(next_link(&first).as_deref(), Some("/users?count=2&own=a%26b&sortBy=score,desc&offset=2"));
    assert_eq!(follow(&client, "/users?count=1&sortBy=score,desc").await, [1, 3, 2]);
    assert_eq!(next_link(&client.get("/users?count=3").await), None);
    assert_eq!(next_link(&client.get("/users").await), None);
}

#[tokio::test]
async fn largest_page_is_a_thousand_by_default() {
    let database = Database::with(User::table()).await;
    let rows = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1001)";
    database.execute(&format!("{rows} INSERT INTO \"user\" (email) SELECT 'u' || i FROM n")).await;
    let response = database.users().get("/users").await;
    assert_eq!(ids(&response).len(), 1000);
    assert_eq!(next_link(&response).as_deref(), Some("/users?offset=1000"));
}

#[tokio::test]
async fn largest_page_can_be_set_and_bounds_the_count() {
    let database = Database::of_three().await;
    let client = serve("/users/[:id]", ManagedObjectController::<User>::new(&database).largest_page(2));
    assert_eq!(ids(&client.get("/users").await), [1, 2]);
    assert_eq!(ids(&client.get("/users?count=3").await), [1, 2]);
    assert_eq!(follow(&client, "/users?count=3").await, [1, 2, 3]);
}
