//! Queries inside a transaction.

use specus::{Request, Response, Router, TestClient};
use specus_store::{Context, ErrorKind, Managed, ManagedObjectController, Result};

use crate::support::{Database, User};

async fn add(context: &Context, email: &str) -> Result<User> {
    User::query(context).set(User::EMAIL, email).insert().await
}

#[tokio::test]
async fn writes_show_outside_only_once_committed() {
    let database = Database::of_three().await;
    let transaction = database.begin().await.unwrap();
    add(&transaction, "d").await.unwrap();
    User::query(&database).on(&transaction).set(User::EMAIL, "e").insert().await.unwrap();
    assert_eq!(User::query(&transaction).count().await.unwrap(), 5);
    assert_eq!(database.user_count().await, 3);
    transaction.commit().await.unwrap();
    assert_eq!(database.user_count().await, 5);
}

#[tokio::test]
async fn dropped_transaction_rolls_back_though_a_query_outlives_it() {
    let database = Database::of_three().await;
    let transaction = database.begin().await.unwrap();
    add(&transaction, "d").await.unwrap();
    let straggler = User::query(&transaction).set(User::EMAIL, "e");
    drop(transaction);
    add(&database, "d").await.unwrap();
    assert_eq!(straggler.insert().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(database.user_count().await, 4);
}

#[tokio::test]
async fn error_from_the_database_ends_the_transaction() {
    let database = Database::of_three().await;
    let transaction = database.begin().await.unwrap();
    add(&transaction, "d").await.unwrap();
    assert_eq!(add(&transaction, "d").await.unwrap_err().kind(), ErrorKind::Conflict);
    assert_eq!(add(&transaction, "e").await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(transaction.commit().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(database.user_count().await, 3);
}

#[tokio::test]
async fn inner_transaction_joins_the_outer() {
    let database = Database::of_three().await;
    for (commits, expected) in [(false, 3), (true, 5)] {
        let outer = database.begin().await.unwrap();
        add(&outer, "d").await.unwrap();
        let inner = outer.begin().await.unwrap();
        add(&inner, "e").await.unwrap();
        if commits {
            inner.commit().await.unwrap()
        } else {
            drop(inner)
        }
        assert_eq!(database.user_count().await, 3);
        assert_eq!(outer.commit().await.is_ok(), commits);
        assert_eq!(database.user_count().await, expected);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn transactions_of_many_tasks_all_complete() {
    let database = Database::of_three().await;
    let start = |index| {
        let context = Context::clone(&database);
        tokio::spawn(async move {
            let transaction = context.begin().await?;
            User::query(&transaction).count().await?;
            add(&transaction, &format!("task {index}")).await?;
            transaction.commit().await
        })
    };
    for task in (0..24).map(start).collect::<Vec<_>>() {
        task.await.unwrap().unwrap();
    }
    assert_eq!(database.user_count().await, 27);
}

/// Adds a user for each segment of the path, and then does what the last one says.
async fn add_all(context: Context, request: Request) -> specus::Result<Response> {
    for email in request.remaining_path().unwrap_or_default().split('/') {
        match email {
            "refuse" => return Ok(Response::gone()),
            "panic" => panic!("as asked"),
            "hang" => std::future::pending().await,
            "ignore" => drop(add(&context, "a").await.and(add(&context, "a").await)),
            "nested" => {
                let inner = context.begin().await?;
                add(&inner, "inner").await?;
                inner.commit().await?;
            }
            _ => drop(add(&context, email).await?),
        }
    }
    Ok(Response::ok(i64::try_from(User::query(&context).count().await?)?))
}

fn transacting(context: &Context) -> TestClient {
    let (mut router, own) = (Router::new(), context.clone());
    router.after_security().around_with(context.clone(), Context::transact);
    router.route("/add/*").link_fn(move |request| add_all(own.clone(), request));
    router.route("/users/[:id]").link(ManagedObjectController::<User>::new(context));
    router.after_security().around(async |request, next| {
        let is_regretted = request.method() == "DELETE";
        let response = next.run(request).await;
        Ok(if is_regretted { Response::gone() } else { response })
    });
    TestClient::new(router)
}

#[tokio::test]
async fn requests_queries_are_committed_together_before_a_success() {
    let database = Database::of_three().await;
    let client = transacting(&database);
    assert_eq!(client.post("/add/d/nested/e").await.text(), "6");
    assert_eq!(client.get("/add/f").await.text(), "7");
    assert_eq!(database.user_count().await, 7);
}

#[tokio::test]
async fn anything_but_a_success_rolls_the_request_back() {
    let database = Database::of_three().await;
    let client = transacting(&database);
    for (path, status) in [("d/nested/refuse", 410), ("d/d", 409), ("d/panic", 500), ("d/ignore", 500)] {
        assert_eq!(client.post(format!("/add/{path}")).await.status(), status, "{path}");
    }
    assert_eq!(client.get("/add/d/refuse").await.status(), 410);
    assert_eq!(client.delete("/users/1").await.status(), 410);
    let left = client.post("/add/d/hang").into_future();
    tokio::time::timeout(std::time::Duration::from_millis(100), left).await.unwrap_err();
    assert_eq!(client.post("/add/e").await.text(), "4");
}

#[tokio::test]
async fn reading_request_does_not_wait_for_a_writer() {
    let database = Database::of_three().await;
    let writer = database.begin().await.unwrap();
    add(&writer, "d").await.unwrap();
    assert_eq!(transacting(&database).get("/users").await.value().as_array().map(Vec::len), Some(3));
    database.ping().await.unwrap();
}
