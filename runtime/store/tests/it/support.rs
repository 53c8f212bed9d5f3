//! A database for each test, and the entities that most tests use.

use std::ops::Deref;

use serde_json::{Value, json};
use specus::{Controller, Model, Router, TestClient, TestResponse};
use specus_store::sqlx::{self, AssertSqlSafe, Connection};
use specus_store::{Context, Managed, ManagedObjectController, Table};

#[derive(Debug, Clone, PartialEq, Model, Managed)]
pub struct Team {
    #[managed(primary_key)]
    pub id: i64,
    pub title: String,
}

/// Someone who can sign in.
#[derive(Debug, Clone, PartialEq, Model, Managed)]
#[model(rename_all = "camelCase")]
pub struct User {
    #[managed(primary_key)]
    pub id: i64,
    /// Where mail goes.
    #[managed(unique)]
    #[model(max_length = 40)]
    pub email: String,
    #[managed(indexed)]
    pub name: Option<String>,
    #[managed(indexed, default = 0)]
    pub score: i32,
    #[managed(references = Team)]
    pub team_id: Option<i64>,
    #[managed(private)]
    pub secret: Option<String>,
}

/// An empty database, which goes away with this value.
pub struct Database {
    context: Context,
    pub location: String,
    schema: String,
    _folder: tempfile::TempDir,
}

fn postgres_url() -> Option<String> {
    std::env::var("SPECUS_TEST_POSTGRES_URL").ok()
}

async fn administer(url: &str, sql: String) {
    let mut connection = sqlx::PgConnection::connect(url).await.unwrap();
    sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

impl Database {
    pub async fn empty() -> Self {
        let (folder, schema) =
            (tempfile::tempdir().unwrap(), format!("test_{}", uuid::Uuid::now_v7().simple()));
        let location = match postgres_url() {
            Some(url) => {
                administer(&url, format!("CREATE SCHEMA {schema}")).await;
                format!("{url}{}options=-csearch_path%3D{schema}", if url.contains('?') { '&' } else { '?' })
            }
            None => folder.path().join("test.db").to_str().unwrap().to_owned(),
        };
        // A busy machine must not pass for an unavailable database.
        let context =
            Context::connect(&location).await.unwrap().with_timeout(std::time::Duration::from_secs(60));
        Self { context, location, schema, _folder: folder }
    }

    pub async fn with(table: &'static Table) -> Self {
        let database = Self::empty().await;
        database.create_tables([table]).await.unwrap();
        database
    }

    /// Users with these names and scores, whose keys count from 1.
    pub async fn of_users(users: &[(Option<&str>, i32)]) -> Self {
        let database = Self::with(User::table()).await;
        for (index, (name, score)) in users.iter().enumerate() {
            let query = User::query(&database).set(User::EMAIL, format!("{}@example.com", index + 1));
            query.set(User::NAME, name.map(str::to_owned)).set(User::SCORE, *score).insert().await.unwrap();
        }
        database
    }

    /// Ann, Bob and Cyd, with the scores 30, 10 and 20.
    pub async fn of_three() -> Self {
        Self::of_users(&[(Some("ann"), 30), (Some("bob"), 10), (Some("cyd"), 20)]).await
    }

    pub fn is_postgres(&self) -> bool {
        self.postgres_pool().is_some()
    }

    /// Runs SQL through the user's side of the pool. `KEY` stands for a generated primary key.
    pub async fn execute(&self, sql: &str) {
        if let Some(pool) = self.postgres_pool() {
            let sql = AssertSqlSafe(sql.replace(" KEY,", " bigserial PRIMARY KEY,"));
            sqlx::raw_sql(sql).execute(pool).await.unwrap();
        } else {
            let sql = AssertSqlSafe(sql.replace(" KEY,", " integer PRIMARY KEY,"));
            sqlx::raw_sql(sql).execute(self.sqlite_pool().unwrap()).await.unwrap();
        }
    }

    pub fn users(&self) -> TestClient {
        serve("/users/[:id]", ManagedObjectController::<User>::new(self))
    }

    pub async fn user(&self, id: i64) -> Option<User> {
        User::query(self).filter(User::ID.eq(id)).fetch_one().await.unwrap()
    }

    pub async fn user_count(&self) -> u64 {
        User::query(self).count().await.unwrap()
    }
}

impl Deref for Database {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        let Some(url) = postgres_url() else { return };
        // The test's own runtime stands still here, so a rollback that it has yet to send would hold locks.
        let sql = format!(
            "SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_class ON pg_class.oid = relation
             WHERE relnamespace = '{0}'::regnamespace AND pid <> pg_backend_pid();
             DROP SCHEMA {0} CASCADE",
            self.schema
        );
        let runtime = || tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        std::thread::spawn(move || runtime().block_on(administer(&url, sql))).join().unwrap();
    }
}

pub fn routed(pattern: &str, controller: impl Controller) -> Router {
    let mut router = Router::new();
    router.route(pattern).link(controller);
    router
}

pub fn serve(pattern: &str, controller: impl Controller) -> TestClient {
    TestClient::new(routed(pattern, controller))
}

/// The keys of a list's objects.
#[track_caller]
pub fn ids(response: &TestResponse) -> Vec<i64> {
    assert_eq!(response.status(), 200, "{}", response.text());
    response.value().as_array().unwrap().iter().map(|object| object["id"].as_i64().unwrap()).collect()
}

/// The faults of a refusal with this status, each as its pointer or name and its detail.
#[track_caller]
pub fn faults(response: &TestResponse, status: u16) -> Vec<String> {
    assert_eq!(response.status(), status, "{}", response.text());
    assert_eq!(response.header("content-type"), Some("application/problem+json"));
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let line = |fault: &Value| {
        format!("{}{} {}", text(&fault["name"]), text(&fault["pointer"]), text(&fault["detail"]))
    };
    response.value().get("errors").unwrap_or(&json!([])).as_array().unwrap().iter().map(line).collect()
}

pub fn next_link(response: &TestResponse) -> Option<String> {
    let link = response.header("link")?;
    Some(link.strip_prefix('<').and_then(|link| link.strip_suffix(">; rel=\"next\"")).unwrap().to_owned())
}

/// The keys on a page and on all that its links lead to.
pub async fn follow(client: &TestClient, first: &str) -> Vec<i64> {
    let (mut all, mut next) = (Vec::new(), Some(first.to_owned()));
    while let Some(target) = next {
        let response = client.get(target).await;
        all.extend(ids(&response));
        assert!(all.len() < 5000, "the links of {first} go round in a circle");
        next = next_link(&response);
    }
    all
}
