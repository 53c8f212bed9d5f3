//! Entities that were generated from `x-table`.

use specus_store::{Context, ErrorKind, Managed, sqlx};

use crate::generated::entities::models::{Book, Shelf};

#[tokio::test]
async fn tables_have_their_names_keys_defaults_and_references() {
    let db = Context::connect(":memory:").await.unwrap();
    db.create_tables([Shelf::table(), Book::table()]).await.unwrap();
    let shelve = async || Shelf::query(&db).set(Shelf::NAME, "top").insert().await;
    let add = async |title: &str, sequel: Option<i64>| {
        let query = Book::query(&db).set(Book::TITLE, title).set(Book::SHELF_ID, 1);
        query.set(Book::SEQUEL_ID, sequel).insert().await
    };
    assert_eq!(shelve().await.unwrap(), Shelf { id: 1, name: "top".into() });
    assert_eq!(shelve().await.unwrap_err().kind(), ErrorKind::Conflict);
    assert!(add("Two", None).await.unwrap().added_at.is_some());
    assert_eq!(add("Two", None).await.unwrap_err().kind(), ErrorKind::Conflict);
    assert_eq!(add("One", Some(1)).await.unwrap().sequel_id, Some(1));

    let count = sqlx::query_scalar::<_, i64>("SELECT count(added) FROM book, shelves");
    assert_eq!(count.fetch_one(db.sqlite_pool().unwrap()).await.unwrap(), 2);

    Book::query(&db).filter(Book::ID.eq(1)).delete().await.unwrap();
    assert_eq!(Book::query(&db).fetch_one().await.unwrap().unwrap().sequel_id, None);
    Shelf::query(&db).all_rows().delete().await.unwrap();
    assert_eq!(Book::query(&db).count().await.unwrap(), 0);
}
