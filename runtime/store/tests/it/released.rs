//! Databases that the released store wrote open whole, and take further writes.

#[path = "../released/rows.rs"]
mod rows;

use rows::{Colour, NAME, Owner, SECRET, Sample, samples};
use serde_json::Value;
use specus::DateTime;
use specus_store::sqlx::{self, AssertSqlSafe, Connection};
use specus_store::{Context, ErrorKind, Managed};

use crate::support::Database;

/// Puts the released database of the suite's engine in the place of an empty one.
async fn open(empty: &Database) -> Context {
    let location = if empty.is_postgres() {
        restore_dump(&empty.location).await;
        empty.location.clone()
    } else {
        let copy = format!("{}.released", empty.location);
        std::fs::write(&copy, include_bytes!("../released/sqlite.db")).unwrap();
        copy
    };
    let context = Context::connect(&location).await.unwrap().with_timeout(std::time::Duration::from_secs(60));
    context.check_tables([Owner::table(), Sample::table()]).await.unwrap();
    context
}

/// The dump is for `psql` and the schema `public`, and each test has a schema of its own.
async fn restore_dump(url: &str) {
    let is_wanted = |line: &&str| !line.starts_with('\\') && !line.contains("'search_path'");
    let lines = Vec::from_iter(include_str!("../released/postgres.sql").lines().filter(is_wanted));
    let mut connection = sqlx::PgConnection::connect(url).await.unwrap();
    let sql = AssertSqlSafe(lines.join("\n").replace("public.", ""));
    sqlx::raw_sql(sql).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

async fn only_owner(db: &Context) -> Owner {
    let [owner] = Owner::query(db).fetch().await.unwrap().try_into().unwrap();
    owner
}

async fn all_samples(db: &Context) -> Vec<Value> {
    let mut rows = Sample::query(db).fetch().await.unwrap();
    rows.sort_by_key(|row| row.id);
    rows.iter().map(|row| serde_json::to_value(row).unwrap()).collect()
}

#[tokio::test]
async fn every_value_is_whole() {
    let empty = Database::empty().await;
    let db = open(&empty).await;
    // Servers call this at every start.
    db.create_tables([Owner::table(), Sample::table()]).await.unwrap();
    let owner = only_owner(&db).await;
    assert_eq!((owner.name.as_str(), owner.secret.as_deref()), (NAME, Some(SECRET)));
    assert_eq!(all_samples(&db).await, samples(owner.id));
}

/// A value that is now written in another form would still be read, and no longer be found.
#[tokio::test]
async fn every_value_is_found_by_a_filter() {
    let empty = Database::empty().await;
    let db = open(&empty).await;
    for row in &samples(only_owner(&db).await.id)[..2] {
        let row: Sample = serde_json::from_value(row.clone()).unwrap();
        macro_rules! finds {
            ($($constant:ident $field:ident),*) => {$(
                let found = Sample::query(&db).filter(Sample::$constant.eq(row.$field)).fetch().await.unwrap();
                assert_eq!(Vec::from_iter(found.iter().map(|it| it.id)), [row.id], stringify!($field));
            )*};
        }
        finds!(RANK rank, SMALL small, LARGE large, UNSIGNED unsigned, SINGLE single, DOUBLE double, FLAG flag);
        finds!(TEXT text, BYTES bytes, DAY day, TIME time, UUID uuid, COLOUR colour, LABEL label);
        finds!(POINT point, TAGS tags, MAYBE maybe);
    }
}

#[tokio::test]
async fn writing_goes_on_under_the_same_keys_indexes_and_references() {
    let empty = Database::empty().await;
    let db = open(&empty).await;
    let owner = only_owner(&db).await;

    // The deleted row had the key 4, which is never given again.
    let time: DateTime = "2024-02-29T23:59:59Z".parse().unwrap();
    let added = Sample::query(&db).set(Sample::TIME, time).insert().await.unwrap();
    assert_eq!((added.id, added.rank), (5, 7));
    let later = Sample::query(&db).filter(Sample::TIME.gt(time)).fetch_one().await.unwrap();
    assert_eq!(later.map(|row| row.id), Some(1));

    Sample::query(&db).filter(Sample::ID.eq(1)).set(Sample::COLOUR, Colour::Blue).update().await.unwrap();
    let mut expected = samples(owner.id);
    expected[0]["colour"] = "blue".into();
    assert_eq!(all_samples(&db).await[..3], expected);

    let namesake = Owner::query(&db).set(Owner::NAME, NAME).insert().await;
    assert_eq!(namesake.unwrap_err().kind(), ErrorKind::Conflict);
    Owner::query(&db).filter(Owner::ID.eq(owner.id)).delete().await.unwrap();
    assert_eq!(Vec::from_iter(all_samples(&db).await.iter().map(|row| row["id"].clone())), [3, 5]);
}
