//! Statements that run over their limit, or that nobody waits for.

use std::time::Duration;

use serde_json::json;
use specus::Model;
use specus_store::sqlx::{self, postgres::PgPoolOptions, sqlite::SqlitePoolOptions};
use specus_store::{Context, ErrorKind, Managed, ManagedObjectController, Query, QueryController};
use tokio::time::timeout;

use crate::support::{Database, Team, User, faults, serve};

const SHORT: Duration = Duration::from_millis(200);

/// A view that takes longer to read than any test does.
#[derive(Debug, Model, Managed)]
struct Endless {
    #[managed(primary_key)]
    id: i64,
}

/// Teams, of which one with the title `stall` takes as long to insert as [`Endless`] does to read.
async fn stalling() -> Database {
    let database = Database::with(Team::table()).await;
    let sql = match database.is_postgres() {
        true => {
            "CREATE VIEW endless AS SELECT 1::bigint AS id FROM pg_sleep(300);
             CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
                 'BEGIN PERFORM count(*) FROM endless; RETURN NEW; END';
             CREATE TRIGGER stall AFTER INSERT ON team FOR EACH ROW WHEN (NEW.title = 'stall')
                 EXECUTE FUNCTION stall()"
        }
        false => {
            "CREATE VIEW endless AS
                 WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id FROM n;
             CREATE TRIGGER stall AFTER INSERT ON team WHEN NEW.title = 'stall'
                 BEGIN SELECT count(*) FROM endless; END"
        }
    };
    database.execute(sql).await;
    database
}

/// A pool of the user's own, which one stuck statement would empty.
async fn one_connection(database: &Database) -> Context {
    let context: Context = match database.is_postgres() {
        true => PgPoolOptions::new().max_connections(1).connect(&database.location).await.unwrap().into(),
        false => {
            SqlitePoolOptions::new().max_connections(1).connect(&database.location).await.unwrap().into()
        }
    };
    context.with_timeout(Duration::from_secs(20))
}

async fn insert(context: &Context, title: &str) -> specus_store::Result<Team> {
    Team::query(context).set(Team::TITLE, title).insert().await
}

async fn titles(context: &Context) -> Vec<String> {
    Team::query(context).fetch().await.unwrap().into_iter().map(|team| team.title).collect()
}

/// Closing a connection would free the pool too, and leave the server at work.
async fn assert_server_is_at_rest(database: &Database) {
    let Some(pool) = database.postgres_pool() else { return };
    let readers = "SELECT count(*) FROM pg_locks WHERE relation = 'endless'::regclass";
    for _ in 0..400 {
        if sqlx::query_scalar::<_, i64>(readers).fetch_one(pool).await.unwrap() == 0 {
            return;
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    panic!("a statement still runs");
}

#[tokio::test]
async fn dropped_reads_and_writes_give_their_connection_back() {
    let database = stalling().await;
    let context = one_connection(&database).await;
    timeout(SHORT, Endless::query(&context).count()).await.unwrap_err();
    insert(&context, "red").await.unwrap();
    timeout(SHORT, insert(&context, "stall")).await.unwrap_err();
    insert(&context, "blue").await.unwrap();
    assert_eq!(titles(&database).await, ["red", "blue"]);
    assert_server_is_at_rest(&database).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn more_clients_than_connections_can_leave() {
    let database = stalling().await;
    let leave = |_| tokio::spawn(timeout(SHORT * 3, Endless::query(&database).count()));
    for client in (0..30).map(leave).collect::<Vec<_>>() {
        client.await.unwrap().unwrap_err();
    }
    assert_eq!(Team::query(&database).count().await.unwrap(), 0);
    assert_server_is_at_rest(&database).await;
}

#[tokio::test]
async fn statement_over_its_limit_is_unavailable_and_writes_nothing() {
    let database = stalling().await;
    let context = one_connection(&database).await;
    context.check_tables([Team::table()]).await.unwrap();
    let limited = context.clone().with_statement_timeout(SHORT);

    let error = Endless::query(&limited).count().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
    assert!(format!("{error:?}").contains("did not end within 200ms"), "{error:?}");

    let client = serve("/teams/[:id]", ManagedObjectController::<Team>::new(&limited));
    faults(&client.post("/teams").json(&json!({"title": "stall"})).await, 503);
    insert(&context, "red").await.unwrap();
    assert_eq!(titles(&database).await, ["red"]);
    assert_server_is_at_rest(&database).await;
}

#[tokio::test]
async fn cancelled_statement_rolls_its_transaction_back_and_no_later_write() {
    let database = stalling().await;
    let context = one_connection(&database).await;
    for is_dropped in [true, false] {
        let transaction = context.begin().await.unwrap();
        insert(&transaction, "lost").await.unwrap();
        if is_dropped {
            timeout(SHORT, insert(&transaction, "stall")).await.unwrap_err();
        } else {
            let limited = Context::clone(&transaction).with_statement_timeout(SHORT);
            assert_eq!(insert(&limited, "stall").await.unwrap_err().kind(), ErrorKind::Unavailable);
        }
        transaction.commit().await.unwrap_err();

        insert(&context, "alone").await.unwrap();
        let transaction = context.begin().await.unwrap();
        insert(&transaction, "within").await.unwrap();
        transaction.commit().await.unwrap();
    }
    assert_eq!(titles(&database).await, ["alone", "within", "alone", "within"]);
}

#[tokio::test]
async fn write_that_waits_for_a_lock_gives_way_when_it_is_dropped() {
    let database = Database::of_three().await;
    let context = one_connection(&database).await;
    let holder = database.begin().await.unwrap();
    User::query(&holder).all_rows().set(User::SCORE, 0).update().await.unwrap();
    timeout(SHORT, User::query(&context).all_rows().delete()).await.unwrap_err();
    assert_eq!(User::query(&context).count().await.unwrap(), 3);
    holder.commit().await.unwrap();
    assert_eq!(database.user_count().await, 3);
}

/// Whichever step a transaction is dropped at, the write after it is committed.
#[tokio::test]
async fn acknowledged_writes_outlast_dropped_transactions() {
    let database = Database::with(Team::table()).await;
    let context = one_connection(&database).await;
    for polls in 1..=20 {
        let mut work = Box::pin(async {
            let transaction = context.begin().await.unwrap();
            insert(&transaction, "lost").await.unwrap();
        });
        let mut left = polls;
        let some_steps = std::future::poll_fn(|task| {
            left -= 1;
            let step = work.as_mut().poll(task);
            if left == 0 { ().into() } else { step }
        });
        some_steps.await;
        drop(work);
        insert(&context, "kept").await.unwrap();
        assert_eq!(titles(&database).await, vec!["kept"; polls]);
    }
}

#[tokio::test]
async fn database_in_memory_and_the_users_own_sql_outlast_a_cancellation() {
    let context = Context::connect(":memory:").await.unwrap().with_timeout(Duration::from_secs(20));
    context.create_tables([Team::table()]).await.unwrap();
    insert(&context, "red").await.unwrap();
    let pool = context.sqlite_pool().unwrap();
    let view = "CREATE VIEW endless AS
        WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id FROM n";
    sqlx::raw_sql(view).execute(pool).await.unwrap();

    timeout(SHORT, Endless::query(&context).count()).await.unwrap_err();
    let long = sqlx::query_scalar::<_, i64>("SELECT id FROM endless LIMIT 1 OFFSET 9999");
    assert_eq!(long.fetch_one(pool).await.unwrap(), 10_000);
    assert_eq!(titles(&context).await, ["red"]);
}

struct ShowsContext;

#[specus::resource]
impl ShowsContext {
    #[get]
    async fn show(&self, query: Query<Team>) -> String {
        format!("{:?}", query.context())
    }
}

#[tokio::test]
async fn controllers_have_thirty_seconds_unless_the_user_has_chosen() {
    let database = Database::with(Team::table()).await;
    assert!(format!("{:?}", *database).contains("statement_timeout: None"));
    let choices = [
        (database.clone(), "Some(30s)"),
        (database.clone().with_statement_timeout(None), "None"),
        (database.clone().with_statement_timeout(Duration::from_secs(90)), "Some(90s)"),
    ];
    for (context, limit) in choices {
        let client = serve("/teams", QueryController::new(Team::query(&context), ShowsContext));
        assert!(client.get("/teams").await.text().contains(&format!("statement_timeout: {limit}")));
    }
}
