//! Queries that are built by hand.

use specus::{Maybe, Model};
use specus_store::{Context, ErrorKind, Filter, Managed, Query, sqlx};

use crate::support::{Database, User};

async fn keys(query: Query<User>) -> Vec<i64> {
    query.fetch().await.unwrap().iter().map(|user| user.id).collect()
}

#[tokio::test]
async fn filters_choose_rows() {
    let database = Database::of_users(&[(Some("ann"), 30), (Some("Bo%b"), 10), (None, 20)]).await;
    let cases: Vec<(Filter<User>, &[i64])> = vec![
        (User::NAME.eq("ann"), &[1]),
        (User::NAME.ne("ann"), &[2, 3]),
        (User::NAME.eq(None), &[3]),
        (User::NAME.is_null(), &[3]),
        (!User::NAME.is_null(), &[1, 2]),
        (User::NAME.eq("no\0row"), &[]),
        (User::SCORE.lt(20), &[2]),
        (User::SCORE.le(20), &[2, 3]),
        (User::SCORE.gt(20), &[1]),
        (User::SCORE.ge(20), &[1, 3]),
        (User::SCORE.is_in([10, 30, 99]), &[1, 2]),
        (User::SCORE.is_in([0; 0]), &[]),
        (!User::SCORE.is_in([0; 0]), &[1, 2, 3]),
        (User::NAME.is_in([None, Some("ann".to_owned())]), &[1, 3]),
        (User::NAME.contains("%"), &[2]),
        (User::NAME.contains("_"), &[]),
        (User::NAME.starts_with("Bo"), &[2]),
        (User::NAME.starts_with("b"), &[]),
        (!User::NAME.contains("n"), &[2, 3]),
        (User::ID.eq(1).or(User::ID.eq(2)).and(User::SCORE.lt(30)), &[2]),
        (User::ID.eq(1).or(User::ID.eq(2).and(User::SCORE.lt(30))), &[1, 2]),
        (!User::ID.eq(1).or(User::NAME.eq("Bo%b")), &[3]),
    ];
    for (index, (filter, expected)) in cases.into_iter().enumerate() {
        assert_eq!(keys(User::query(&database).filter(filter)).await, expected, "case {index}");
    }
    let either = User::ID.eq(1).or(User::ID.eq(2));
    assert_eq!(
        keys(User::query(&database).filter(either).filter(User::SCORE.lt(30)).filter(None)).await,
        [2]
    );
}

#[tokio::test]
async fn rows_are_sorted_cut_and_counted() {
    let database = Database::of_three().await;
    let by_score = || User::query(&database).sort(User::SCORE.desc());
    assert_eq!(keys(by_score()).await, [1, 3, 2]);
    assert_eq!(keys(by_score().offset(1)).await, [3, 2]);
    assert_eq!(keys(by_score().offset(1).limit(1)).await, [3]);
    assert_eq!(keys(by_score().limit(u64::MAX).offset(u64::MAX)).await, [0; 0]);
    assert_eq!(by_score().filter(User::SCORE.gt(10)).limit(1).count().await.unwrap(), 2);
}

#[tokio::test]
async fn page_starts_behind_a_value_or_an_object() {
    let database = Database::of_users(&[(None, 5), (Some("a"), 7), (None, 5), (Some("a"), 5)]).await;
    let (query, third) = (|| User::query(&database), database.user(3).await.unwrap());
    for limit in [None, Some(9)] {
        let query = || limit.map_or_else(query, |limit| query().limit(limit));
        assert_eq!(keys(query().page(User::SCORE.asc())).await, [1, 3, 4, 2]);
        assert_eq!(keys(query().page(User::SCORE.after(5))).await, [2]);
        assert_eq!(keys(query().page(User::SCORE.prior(7))).await, [4, 3, 1]);
        assert_eq!(keys(query().page(User::SCORE.asc().behind(&third))).await, [4, 2]);
        assert_eq!(keys(query().page(User::NAME.asc().behind(&third))).await, [2, 4]);
        assert_eq!(keys(query().page(User::NAME.desc().behind(&third))).await, [1]);
        assert_eq!(keys(query().page(User::NAME.prior("b")).filter(User::SCORE.eq(5))).await, [4, 3, 1]);
        assert_eq!(keys(query().page(User::NAME.prior(None))).await, [0; 0]);
    }
}

#[tokio::test]
async fn fetch_one_gives_the_only_match() {
    let database = Database::of_three().await;
    let scoring = |least: i32| User::query(&database).filter(User::SCORE.ge(least));
    assert_eq!(scoring(30).fetch_one().await.unwrap().map(|user| user.id), Some(1));
    assert_eq!(scoring(31).fetch_one().await.unwrap(), None);
    assert_eq!(scoring(0).fetch_one().await.unwrap_err().kind(), ErrorKind::Misuse);
    let lowest = scoring(0).sort(User::SCORE.asc()).limit(1).fetch_one().await.unwrap();
    assert_eq!(lowest.map(|user| user.id), Some(2));
}

#[tokio::test]
async fn insert_update_and_delete_say_what_they_did() {
    let database = Database::of_three().await;
    let dan = User::query(&database).set(User::EMAIL, "d").insert().await.unwrap();
    assert_eq!(dan, User { id: 4, email: "d".into(), name: None, score: 0, team_id: None, secret: None });

    let low = || User::query(&database).filter(User::SCORE.le(10));
    let updated = low().set(User::NAME, "low").update().await.unwrap();
    assert_eq!(updated.iter().map(|user| user.name.as_deref()).collect::<Vec<_>>(), [Some("low"); 2]);
    assert_eq!(low().delete().await.unwrap(), 2);
    assert_eq!(low().delete().await.unwrap(), 0);
    assert_eq!(keys(User::query(&database)).await, [1, 3]);
}

#[tokio::test]
async fn write_for_one_row_changes_none_if_several_match() {
    let database = Database::of_three().await;
    let scoring = |least: i32| User::query(&database).filter(User::SCORE.ge(least)).set(User::NAME, "top");
    assert_eq!(scoring(20).update_one().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(scoring(20).delete_one().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(keys(User::query(&database).filter(User::NAME.ne("top"))).await, [1, 2, 3]);
    assert_eq!(scoring(31).update_one().await.unwrap(), None);
    assert_eq!(scoring(30).update_one().await.unwrap().unwrap().name.as_deref(), Some("top"));
    assert_eq!(scoring(30).delete_one().await.unwrap().map(|user| user.id), Some(1));
}

#[tokio::test]
async fn update_of_many_rows_is_atomic() {
    let database = Database::of_three().await;
    let error = User::query(&database).all_rows().set(User::EMAIL, "same").update().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conflict);
    assert_eq!(keys(User::query(&database).filter(User::EMAIL.eq("same"))).await, [0; 0]);
}

#[tokio::test]
async fn update_or_delete_without_a_filter_must_be_permitted() {
    let database = Database::of_three().await;
    let query = || User::query(&database).filter(None).set(User::SCORE, 1);
    let error = query().delete().await.unwrap_err();
    assert_eq!(error.to_string(), "a delete from `user` has no filter; add one, or call `all_rows`");
    assert_eq!(query().delete_one().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(query().update().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(query().update_one().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(keys(User::query(&database).filter(User::SCORE.gt(1))).await, [1, 2, 3]);

    assert_eq!(query().all_rows().update().await.unwrap().len(), 3);
    assert_eq!(query().all_rows().delete().await.unwrap(), 3);
}

#[tokio::test]
async fn write_never_ignores_what_would_narrow_it() {
    let database = Database::of_three().await;
    let query = || User::query(&database).all_rows().set(User::EMAIL, "d");
    for narrowed in [query().limit(1), query().offset(1), query().page(User::ID.after(2))] {
        assert_eq!(narrowed.delete().await.unwrap_err().kind(), ErrorKind::Misuse);
    }
    assert_eq!(query().filter(User::ID.eq(1)).insert().await.unwrap_err().kind(), ErrorKind::Misuse);
    assert_eq!(database.user_count().await, 3);
}

#[derive(Model)]
struct Changes {
    id: i64,
    name: Maybe<String>,
    score: Option<i32>,
}

#[derive(Model)]
struct Intrusion {
    secret: Option<String>,
}

#[tokio::test]
async fn values_come_from_another_model_by_name() {
    let database = Database::of_three().await;
    let first = || User::query(&database).filter(User::ID.eq(1));
    let change = async |name, score| first().values(&Changes { id: 9, name, score }).update_one().await;
    let user = change(Maybe::Absent, Some(1)).await.unwrap().unwrap();
    assert_eq!((user.id, user.name.as_deref(), user.score), (1, Some("ann"), 1));
    let user = change(Maybe::Null, None).await.unwrap().unwrap();
    assert_eq!((user.name, user.score), (None, 1));

    let error = first().values(&Intrusion { secret: None }).update().await.unwrap_err();
    assert_eq!(error.to_string(), "`User` has no public field for the property `secret`");
}

#[tokio::test]
async fn whole_object_is_written_back() {
    let database = Database::of_three().await;
    let user = User { name: None, secret: Some("s".into()), ..database.user(1).await.unwrap() };
    User::query(&database).filter(User::ID.eq(user.id)).object(&user).update_one().await.unwrap();
    assert_eq!(database.user(1).await, Some(user));
}

#[tokio::test]
async fn users_own_pool_goes_in_and_stays_usable() {
    let database = Database::of_three().await;
    let sql = "SELECT count(*) FROM \"user\"";
    let insert = async |context: Context| User::query(&context).set(User::EMAIL, "d").insert().await.unwrap();
    let count: i64 = if database.is_postgres() {
        let pool = sqlx::PgPool::connect(&database.location).await.unwrap();
        insert(pool.clone().into()).await;
        sqlx::query_scalar(sql).fetch_one(&pool).await.unwrap()
    } else {
        let pool = sqlx::SqlitePool::connect(&database.location).await.unwrap();
        insert(pool.clone().into()).await;
        sqlx::query_scalar(sql).fetch_one(&pool).await.unwrap()
    };
    assert_eq!(count, 4);
}

#[tokio::test]
async fn database_in_memory_is_shared_by_clones_alone() {
    let (one, other) =
        (Context::connect(":memory:").await.unwrap(), Context::connect(":memory:").await.unwrap());
    one.create_tables([User::table()]).await.unwrap();
    User::query(&one.clone()).set(User::EMAIL, "a").insert().await.unwrap();
    assert_eq!(keys(User::query(&one)).await, [1]);
    assert_eq!(other.check_tables([User::table()]).await.unwrap_err().kind(), ErrorKind::Mismatch);
}
