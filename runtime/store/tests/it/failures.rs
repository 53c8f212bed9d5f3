//! How what the database refuses is answered.

use std::time::Duration;

use serde_json::json;
use specus::Model;
use specus_store::sqlx::{self, Connection};
use specus_store::{Context, ErrorKind, Managed, ManagedObjectController};

use crate::support::{Database, Team, User, faults, serve};

#[tokio::test]
async fn unique_violation_is_a_conflict_that_names_the_field() {
    let database = Database::of_three().await;
    let (client, taken) = (database.users(), json!({"email": "1@example.com", "score": 0}));
    for response in [client.post("/users").json(&taken).await, client.put("/users/2").json(&taken).await] {
        assert_eq!(faults(&response, 409), ["/email is taken"]);
        assert!(!response.text().contains("example.com"));
    }
    assert_eq!(database.user(2).await.unwrap().score, 10);
}

#[tokio::test(flavor = "multi_thread")]
async fn racing_duplicates_give_one_success() {
    let database = Database::with(User::table()).await;
    let client = database.users();
    let post = |_| tokio::spawn(client.post("/users").json(&json!({"email": "same"})).into_future());
    let mut statuses = Vec::new();
    for racer in (0..16).map(post).collect::<Vec<_>>() {
        statuses.push(racer.await.unwrap().status().as_u16());
    }
    statuses.sort_unstable();
    assert_eq!(statuses, [[200].as_slice(), &[409; 15]].concat());
}

#[derive(Debug, Model, Managed)]
#[managed(unique(team, user))]
struct Member {
    #[managed(primary_key)]
    id: i64,
    #[managed(references = Team, on_delete = cascade)]
    team: i64,
    #[managed(references = User, on_delete = set_null)]
    user: Option<i64>,
}

#[tokio::test]
async fn unique_pair_conflicts_only_as_a_pair_and_deletes_follow_references() {
    let database = Database::of_three().await;
    database.create_tables([Member::table()]).await.unwrap();
    Team::query(&database).set(Team::TITLE, "red").insert().await.unwrap();
    let client = serve("/members/[:id]", ManagedObjectController::<Member>::new(&database));
    let post = async |user| client.post("/members").json(&json!({"team": 1, "user": user})).await;
    assert_eq!((post(1).await.status().as_u16(), post(2).await.status().as_u16()), (200, 200));
    assert_eq!(faults(&post(2).await, 409), ["/team is taken", "/user is taken"]);

    assert_eq!(database.users().delete("/users/1").await.status(), 200);
    assert_eq!(client.get("/members/1").await.value(), json!({"id": 1, "team": 1}));
    Team::query(&database).all_rows().delete().await.unwrap();
    assert_eq!(client.get("/members").await.value(), json!([]));
}

#[tokio::test]
async fn missing_or_null_value_is_a_bad_request() {
    let database = Database::of_three().await;
    let client = database.users();
    assert_eq!(faults(&client.post("/users").json(&json!({"name": "d"})).await, 400), ["/email is required"]);
    let null = json!({"email": null});
    assert_eq!(faults(&client.put("/users/1").json(&null).await, 400), ["/email must be a string"]);
}

#[tokio::test]
async fn constraints_that_only_the_table_knows_are_bad_requests() {
    let database = Database::with(Team::table()).await;
    let client = serve("/teams/[:id]", ManagedObjectController::<Team>::new(&database));
    let post = async || client.post("/teams").json(&json!({"title": "red"})).await;
    for columns in ["title text NOT NULL, motto text NOT NULL", "title text NOT NULL CHECK (title <> 'red')"]
    {
        database.execute(&format!("DROP TABLE team; CREATE TABLE team (id KEY, {columns})")).await;
        let response = post().await;
        faults(&response, 400);
        assert!(!response.text().contains("motto"));
    }
}

#[tokio::test]
async fn foreign_key_violation_is_a_bad_request() {
    let database = Database::of_three().await;
    let client = database.users();
    faults(&client.post("/users").json(&json!({"email": "d", "teamId": 1})).await, 400);
    faults(&client.put("/users/1").json(&json!({"teamId": 1})).await, 400);

    Team::query(&database).set(Team::TITLE, "red").insert().await.unwrap();
    assert_eq!(client.put("/users/1").json(&json!({"teamId": 1})).await.status(), 200);
    let teams = serve("/teams/[:id]", ManagedObjectController::<Team>::new(&database));
    faults(&teams.delete("/teams/1").await, 400);
    assert_eq!(teams.get("/teams/1").await.status(), 200);
}

#[tokio::test]
async fn unreachable_database_is_unavailable_for_every_operation() {
    let database = Database::of_three().await;
    match database.postgres_pool() {
        Some(pool) => pool.close().await,
        None => database.sqlite_pool().unwrap().close().await,
    }
    let client = database.users();
    faults(&client.get("/users").await, 503);
    faults(&client.get("/users/1").await, 503);
    faults(&client.post("/users").json(&json!({"email": "d"})).await, 503);
    faults(&client.put("/users/1").json(&json!({"score": 1})).await, 503);
    faults(&client.delete("/users/1").await, 503);
}

#[tokio::test]
async fn server_that_does_not_answer_is_unavailable() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let pool =
        sqlx::PgPool::connect_lazy(&format!("postgres://me:hunter2@{}/db", silent.local_addr().unwrap()));
    let context = Context::from(pool.unwrap()).with_timeout(Duration::from_millis(50));
    let error = User::query(&context).fetch().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
    assert!(!format!("{error:?} {context:?}").contains("hunter2"));
}

#[tokio::test]
async fn locked_database_is_unavailable_until_it_is_released() {
    let database = Database::of_three().await;
    let impatient = match database.is_postgres() {
        true => Context::connect(&format!("{}%20-clock_timeout%3D50", database.location)).await.unwrap(),
        false => {
            let options = sqlx::sqlite::SqliteConnectOptions::new().filename(&database.location);
            sqlx::SqlitePool::connect_with(options.busy_timeout(Duration::from_millis(50)))
                .await
                .unwrap()
                .into()
        }
    };
    impatient.check_tables([User::table()]).await.unwrap();
    let client = serve("/users/[:id]", ManagedObjectController::<User>::new(&impatient));

    let holder = database.begin().await.unwrap();
    User::query(&holder).all_rows().set(User::SCORE, 0).update().await.unwrap();
    faults(&client.delete("/users/1").await, 503);
    assert_eq!(client.get("/users/1").await.status(), 200);
    holder.commit().await.unwrap();
    assert_eq!(client.delete("/users/1").await.status(), 200);
}

#[tokio::test]
async fn other_failures_reveal_nothing() {
    let database = Database::of_three().await;
    database.execute("ALTER TABLE \"user\" RENAME COLUMN email TO address").await;
    let response = database.users().get("/users").await;
    faults(&response, 500);
    assert!(!response.text().contains("email"));
}

#[tokio::test]
async fn error_of_a_users_own_sql_is_told_apart_in_the_same_way() {
    let mut connection = sqlx::SqliteConnection::connect(":memory:").await.unwrap();
    let twice = sqlx::raw_sql("CREATE TABLE t (a UNIQUE); INSERT INTO t VALUES (1), (1)");
    let error = specus_store::Error::from(twice.execute(&mut connection).await.unwrap_err());
    assert_eq!(error.kind(), ErrorKind::Conflict);
}

#[tokio::test]
async fn unknown_kind_of_database_is_refused_without_its_password() {
    let error = Context::connect("mysql://me:hunter2@localhost/db").await.unwrap_err();
    assert_eq!(
        error.to_string(),
        "`mysql://` is not supported; give the path of a SQLite file, or a `postgres://` URL"
    );
}
