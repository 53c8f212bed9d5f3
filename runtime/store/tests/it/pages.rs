//! Paging a managed list by a field.

use crate::support::{Database, faults, follow, ids, next_link};

#[tokio::test]
async fn page_after_gives_greater_values_ascending() {
    let database = Database::of_three().await;
    let client = database.users();
    assert_eq!(ids(&client.get("/users?pageBy=score&pageAfter=10").await), [3, 1]);
    assert_eq!(ids(&client.get("/users?pageBy=name&pageAfter=ann&count=1").await), [2]);
    assert_eq!(ids(&client.get("/users?pageBy=id&pageAfter=1&offset=1").await), [3]);
    assert!(ids(&client.get("/users?pageBy=score&pageAfter=30").await).is_empty());
}

#[tokio::test]
async fn page_prior_gives_smaller_values_descending() {
    let database = Database::of_three().await;
    let client = database.users();
    assert_eq!(ids(&client.get("/users?pageBy=score&pagePrior=30").await), [3, 2]);
    assert_eq!(ids(&client.get("/users?pageBy=name&pagePrior=cyd").await), [2, 1]);
}

#[tokio::test]
async fn null_bound_is_no_bound() {
    let database = Database::of_three().await;
    let client = database.users();
    assert_eq!(ids(&client.get("/users?pageBy=score&pageAfter=null").await), [2, 3, 1]);
    assert_eq!(ids(&client.get("/users?pageBy=name&pagePrior=null").await), [3, 2, 1]);
}

#[tokio::test]
async fn page_without_a_usable_field_and_bound_is_a_bad_request() {
    let database = Database::of_three().await;
    let unknown = "pageBy must name one of the fields id, email, name, score, teamId";
    for (query, fault) in [
        ("pageBy=score", "pageBy needs either `pageAfter` or `pagePrior`"),
        ("pageBy=score&pageAfter=1&pagePrior=9", "pageBy needs either `pageAfter` or `pagePrior`"),
        ("pageAfter=1", "pageBy is required by `pageAfter`, `pagePrior` and `pageKey`"),
        ("pageBy=nickname&pageAfter=1", unknown),
        ("pageBy=secret&pageAfter=1", unknown),
        ("pageBy=score&pageAfter=high", "pageAfter must be an integer"),
        ("pageBy=score&pagePrior=", "pagePrior must be an integer"),
        ("pageBy=name&pageAfter=%00", "pageAfter must not contain the character U+0000"),
        ("pageBy=score&pageAfter=1&pageKey=x", "pageKey must be an integer"),
        (
            "pageBy=score&pageAfter=1&pageKey=1,null",
            "pageKey may end in `,null` only where the bound is `null`",
        ),
    ] {
        assert_eq!(faults(&database.users().get(format!("/users?{query}")).await, 400), [fault], "{query}");
    }
}

#[tokio::test]
async fn link_carries_the_value_and_the_key() {
    let database = Database::of_three().await;
    let response = database.users().get("/users?pageBy=score&pageAfter=null&count=1&offset=1").await;
    assert_eq!(next_link(&response).as_deref(), Some("/users?pageBy=score&count=1&pageAfter=20&pageKey=3"));
}

#[tokio::test]
async fn following_links_loses_no_tie_and_no_null() {
    let long = "z".repeat(1500);
    let names = [Some("a"), None, Some("null"), Some(""), Some("b &+%,>;é"), Some(long.as_str()), Some("a")];
    let users: Vec<_> = (0..21).map(|index| (names[index % 7], (index * 5 % 3) as i32)).collect();
    let database = Database::of_users(&users).await;
    let client = database.users();
    for field in ["name", "score", "id", "email", "teamId"] {
        for (bound, direction) in [("pageAfter", "asc"), ("pagePrior", "desc")] {
            let whole = ids(&client.get(format!("/users?sortBy={field},{direction}")).await);
            assert_eq!(whole.len(), 21);
            for count in [1, 2, 5] {
                let first = format!("/users?pageBy={field}&{bound}=null&count={count}");
                assert_eq!(follow(&client, &first).await, whole, "{first}");
            }
        }
    }
}

#[tokio::test]
async fn rows_written_between_pages_do_not_shift_the_next() {
    let database = Database::of_users(&[(None, 5), (None, 5), (None, 5), (None, 5)]).await;
    let client = database.users();
    let first = client.get("/users?pageBy=score&pageAfter=null&count=2").await;
    client.delete("/users/1").await;
    client.delete("/users/2").await;
    assert_eq!(follow(&client, &next_link(&first).unwrap()).await, [3, 4]);
}

#[tokio::test]
async fn sorts_break_the_ties_of_a_page() {
    let database =
        Database::of_users(&[(Some("a"), 1), (Some("c"), 1), (Some("b"), 1), (Some("d"), 0)]).await;
    let first = "/users?pageBy=score&pageAfter=0&sortBy=name,desc&count=1";
    assert_eq!(follow(&database.users(), first).await, [2, 3, 1]);
}
