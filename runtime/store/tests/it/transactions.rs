//! Queries inside a transaction.

use specus_store::{Context, ErrorKind, Managed, Result};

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
