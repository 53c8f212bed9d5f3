//! The server under test, which is this program started again.

use std::io::{BufRead, BufReader};
use std::net::SocketAddr;
use std::process::{Child, Command, ExitCode, Stdio};

use specus::{Model, Router};
use specus_store::sqlx::{self, AssertSqlSafe};
use specus_store::{Context, Managed, ManagedObjectController};

macro_rules! entities {
    ($($name:ident),*) => {$(
        #[derive(Model, Managed)]
        struct $name {
            #[managed(primary_key)]
            id: i64,
            #[managed(unique)]
            name: String,
            #[managed(indexed, default = 0)]
            score: i64,
            #[managed(indexed)]
            grade: Option<i32>,
        }
    )*};
}

entities!(Item, Small, Large);

#[tokio::main]
pub async fn serve() -> ExitCode {
    let context = Context::from_env_or(":memory:").await.unwrap();
    context.create_tables([Item::table(), Small::table(), Large::table()]).await.unwrap();
    let mut router = Router::new();
    router.route("/items/[:id]").link(ManagedObjectController::<Item>::new(&context));
    router.route("/small/[:id]").link(ManagedObjectController::<Small>::new(&context));
    router.route("/large/[:id]").link(ManagedObjectController::<Large>::new(&context));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    println!("{}", listener.local_addr().unwrap());
    specus::serve(listener, router).await.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// Runs SQL on the database, beside the servers.
#[tokio::main]
pub async fn execute(location: &str, sql: &str) {
    let (context, sql) = (Context::connect(location).await.unwrap(), sqlx::raw_sql(AssertSqlSafe(sql)));
    match context.sqlite_pool() {
        Some(pool) => sql.execute(pool).await.map(drop).unwrap(),
        None => sql.execute(context.postgres_pool().unwrap()).await.map(drop).unwrap(),
    }
}

/// A server process, which is killed without warning when this is dropped.
pub struct Server {
    process: Child,
    pub address: SocketAddr,
}

impl Server {
    pub fn start(location: &str) -> Self {
        let mut command = Command::new(std::env::current_exe().unwrap());
        let mut process =
            command.arg("serve").env("DATABASE_URL", location).stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { process, address: line.trim().parse().expect("the server did not start") }
    }

    pub fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}
