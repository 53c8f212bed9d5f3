//! Creating tables, and finding those that do not fit.

use specus::{DateTime, Model, Router};
use specus_store::{Context, ErrorKind, Managed, ManagedObjectController, QueryController};

use crate::prepared::{ROUTE, Users};
use crate::support::{Database, Team, User};

#[tokio::test]
async fn existing_table_is_kept_with_its_rows() {
    let database = Database::of_three().await;
    let reopened = Context::connect(&database.location).await.unwrap();
    reopened.create_tables([User::table(), Team::table()]).await.unwrap();
    assert_eq!(User::query(&reopened).count().await.unwrap(), 3);
}

#[tokio::test(flavor = "multi_thread")]
async fn several_servers_may_create_the_tables_at_once() {
    let database = Database::empty().await;
    // On SQLite they create the file too.
    let location = database.location.replace("test.db", "new.db");
    let start = |_| {
        let location = location.clone();
        tokio::spawn(async move { Context::connect(&location).await?.create_tables([User::table()]).await })
    };
    for server in (0..4).map(start).collect::<Vec<_>>() {
        server.await.unwrap().unwrap();
    }
    Context::connect(&location).await.unwrap().check_tables([User::table()]).await.unwrap();
}

#[tokio::test]
async fn check_creates_nothing() {
    let database = Database::empty().await;
    for _ in 0..2 {
        let error = database.check_tables([User::table()]).await.unwrap_err();
        let expected = "the table `user` of `User` does not exist\nthe table `team` of `Team` does not exist";
        assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Mismatch, expected));
    }
}

#[tokio::test]
async fn table_that_does_not_fit_is_an_error_that_says_how_and_changes_nothing() {
    let database = Database::empty().await;
    let columns = "id bigint NOT NULL, email text, name text NOT NULL, score text NOT NULL, team_id bigint";
    database.execute(&format!("CREATE TABLE \"user\" ({columns}, age integer NOT NULL, spare text)")).await;
    let expected = "the table `user` does not fit `User`:
  - `id` is left to the database, which has no default for it
  - `email` can be null, but its field cannot
  - `name` cannot be null, but its field can
  - `score` has the type `text`, but its field needs `integer`
  - `team_id` has no foreign key to `team`
  - it has no column `secret` (text)
  - `age` needs a value in every insert, but is not a field
  - its primary key is not `id`
  - it has no unique index on `email`
  - it has no index on `name`
  - it has no index on `score`";
    assert_eq!(database.create_tables([User::table()]).await.unwrap_err().to_string(), expected);
    let afterwards = database.check_tables([User::table()]).await.unwrap_err().to_string();
    assert_eq!(afterwards, format!("{expected}\nthe table `team` of `Team` does not exist"));
}

#[derive(Debug, Model, Managed)]
struct Visit {
    #[managed(primary_key)]
    id: i64,
    #[managed(unique)]
    page: String,
    #[managed(default, indexed)]
    at: DateTime,
    #[managed(references = Visit, on_delete = cascade)]
    after: Option<i64>,
}

#[tokio::test]
async fn table_from_a_migration_may_have_more_than_its_entity() {
    let database = Database::empty().await;
    let table = |action: &str| {
        format!(
            "DROP TABLE IF EXISTS visit;
             CREATE TABLE visit (id KEY, page varchar(9) NOT NULL UNIQUE, hits integer NOT NULL DEFAULT 0,
                 at timestamptz NOT NULL DEFAULT CURRENT_TIMESTAMP, after integer REFERENCES visit {action});
             CREATE INDEX by_time ON visit (at, hits)"
        )
    };
    database.execute(&table("")).await;
    let error = database.check_tables([Visit::table()]).await.unwrap_err().to_string();
    assert!(error.ends_with(":\n  - the foreign key of `after` is not `ON DELETE CASCADE`"), "{error}");

    database.execute(&table("ON DELETE CASCADE")).await;
    database.check_tables([Visit::table()]).await.unwrap();
    let visit = Visit::query(&database).set(Visit::PAGE, "/").insert().await.unwrap();
    assert!(visit.at.civil().year() >= 2025);
}

#[derive(Model, Managed)]
struct Hen {
    #[managed(primary_key)]
    id: i64,
    #[managed(references = Egg)]
    egg: Option<i64>,
}

#[derive(Model, Managed)]
struct Egg {
    #[managed(primary_key)]
    id: i64,
    #[managed(references = Hen)]
    hen: Option<i64>,
}

#[tokio::test]
async fn tables_may_refer_to_each_other() {
    let database = Database::with(Hen::table()).await;
    let hen = Hen::query(&database).insert().await.unwrap();
    assert_eq!(Egg::query(&database).set(Egg::HEN, hen.id).insert().await.unwrap().hen, Some(1));
}

#[derive(Debug, Model, Managed)]
struct Muddle {
    #[managed(primary_key)]
    id: String,
    #[managed(default = "many", validate(pattern = "a"))]
    count: i32,
    #[managed(default = now, references = Team)]
    team: String,
    #[managed(references = Team, on_delete = set_null, validate(minimum = "one"))]
    other: i64,
}

#[tokio::test]
async fn mistakes_that_depend_on_types_are_reported_together() {
    let database = Database::empty().await;
    let expected = "the entity `Muddle` is declared wrongly:
  - `id` is the primary key, so it must be an integer or a UUID
  - `count` has a default that must be an integer
  - `count` is not text, so it has no pattern or length to validate
  - `team` defaults to `now`, so it must be a `DateTime`
  - `other` is validated against \"one\", which must be an integer
  - `team` refers to `Team`, whose key has another type
  - `other` is set to null on a delete, so it must be an `Option`";
    assert_eq!(database.create_tables([Muddle::table()]).await.unwrap_err().to_string(), expected);
    assert_eq!(Muddle::query(&database).fetch().await.unwrap_err().kind(), ErrorKind::Misuse);
}

#[tokio::test]
async fn controller_on_an_unchecked_table_is_a_startup_error() {
    let database = Database::empty().await;
    let mut router = Router::new();
    router.route("/teams/[:id]").link(ManagedObjectController::<Team>::new(&database).largest_page(0));
    router.route(ROUTE).link(QueryController::new(User::query(&database), Users));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let error = specus::serve(listener, router).await.unwrap_err().to_string();
    for part in ["`team` has not been checked", "`user` has not been checked", "at least one object"] {
        assert!(error.contains(part), "{error}");
    }
}
