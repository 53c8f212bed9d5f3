//! Writes the rows into the database that its argument names. `README.md` says how it was run.

mod rows;

use rows::{NAME, Owner, SECRET, Sample, samples};
use specus_store::{Context, Managed};

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let db = Context::connect(&std::env::args().nth(1).ok_or("name a database")?).await?;
    db.create_tables([Owner::table(), Sample::table()]).await?;
    let owner = Owner::query(&db).set(Owner::NAME, NAME).set(Owner::SECRET, SECRET).insert().await?;
    for sample in samples(owner.id) {
        let sample: Sample = serde_json::from_value(sample)?;
        Sample::query(&db).values(&sample).insert().await?;
    }
    let last = Sample::query(&db).insert().await?;
    Sample::query(&db).filter(Sample::ID.eq(last.id)).delete().await?;
    // Closing moves SQLite's log into the one file that is kept.
    if let Some(pool) = db.sqlite_pool() {
        pool.close().await;
    }
    Ok(())
}
