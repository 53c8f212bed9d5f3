//! Filters that are long, deep or have many values.

use specus_store::{ErrorKind, Filter, Managed};

use crate::support::{Database, User};

async fn matching(database: &Database, filter: Filter<User>) -> Vec<i64> {
    User::query(database).filter(filter).fetch().await.unwrap().iter().map(|user| user.id).collect()
}

#[tokio::test]
async fn chains_of_equalities_and_negations_have_no_limit() {
    let database = Database::of_three().await;
    let ids = || 2..100_000_i64;
    let any = ids().map(|id| User::ID.eq(id)).reduce(Filter::or).unwrap();
    assert_eq!(matching(&database, any.clone()).await, [2, 3]);
    assert_eq!(matching(&database, !any).await, [1]);

    let none = ids().map(|id| User::ID.ne(id)).reduce(|rest, next| next.and(rest)).unwrap();
    assert_eq!(matching(&database, none).await, [1]);

    let negated = (0..100_001).fold(User::ID.eq(2), |filter, _| !filter);
    assert_eq!(matching(&database, negated.clone()).await, [1, 3]);
}

#[tokio::test]
async fn long_chains_of_comparisons_fetch_count_update_and_delete() {
    let database = Database::of_three().await;
    let pair = |score| User::SCORE.ge(score).and(User::SCORE.le(score));
    let any = (15..5000).map(pair).reduce(Filter::or).unwrap();
    let query = User::query(&database).filter(any);
    assert_eq!(query.clone().page(User::NAME.desc()).limit(1).fetch().await.unwrap()[0].id, 3);
    assert_eq!(query.clone().count().await.unwrap(), 2);
    assert_eq!(query.clone().set(User::SCORE, 99).update().await.unwrap().len(), 2);
    assert_eq!(query.delete().await.unwrap(), 2);

    let all = (0..3000).fold(User::query(&database), |query, step| query.filter(User::SCORE.gt(-step)));
    assert_eq!(all.fetch_one().await.unwrap().unwrap().id, 2);
}

#[tokio::test]
async fn operators_can_alternate_to_any_depth() {
    let database = Database::of_three().await;
    let deeper = |filter: Filter<User>, step: i32| !(!filter.or(User::SCORE.lt(-step))).or(User::ID.lt(0));
    assert_eq!(matching(&database, (0..1500).fold(User::NAME.eq("bob"), deeper)).await, [2]);
}

#[tokio::test]
async fn is_in_takes_more_values_than_a_statement_can_bind() {
    let database = Database::of_users(&[(Some("7"), 1), (None, 2), (Some("x"), 3), (Some("69999"), 4)]).await;
    let names = || (0..70_000).map(|number| Some(number.to_string()));
    assert_eq!(matching(&database, User::NAME.is_in(names())).await, [1, 4]);
    assert_eq!(matching(&database, !User::NAME.is_in(names())).await, [2, 3]);
    assert_eq!(matching(&database, User::NAME.is_in(names().chain([None]))).await, [1, 2, 4]);

    let short = |start: i64| User::ID.is_in(start..start + 500).and(User::SCORE.gt(2));
    let lists = (0..140).map(|index| short(index * 500)).reduce(Filter::or).unwrap();
    assert_eq!(matching(&database, lists).await, [3, 4]);

    let query = User::query(&database).filter(User::ID.is_in(3..40_003_i64));
    assert_eq!(query.clone().page(User::NAME.asc()).limit(1).fetch().await.unwrap()[0].id, 4);
    assert_eq!(query.delete().await.unwrap(), 2);
}

#[tokio::test]
async fn more_comparisons_than_the_database_takes_are_a_bad_request() {
    let database = Database::of_three().await;
    let any = (0..66_000).map(|score| User::SCORE.gt(score)).reduce(Filter::or).unwrap();
    let error = User::query(&database).filter(any).count().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    let limit = if database.is_postgres() { 65_535 } else { 32_766 };
    assert!(error.to_string().contains(&format!("at most {limit} separate values")), "{error}");
}

const ROWS: [(Option<&str>, i32); 6] =
    [(None, 0), (Some("a"), 1), (Some("b"), 2), (None, 3), (Some("a"), 4), (Some("c"), 5)];

/// Makes filters from a seed, each with the rows that it should let through, as bits.
struct Maker(u64);

impl Maker {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn test(&mut self) -> (Filter<User>, u8) {
        let rows = |passes: &dyn Fn(Option<&str>, i32) -> bool| {
            (0..ROWS.len()).map(|row| u8::from(passes(ROWS[row].0, ROWS[row].1)) << row).sum()
        };
        let (name, score) = (["a", "b", "c"][self.below(3)], self.below(6) as i32);
        match self.below(6) {
            0 => (User::NAME.eq(name), rows(&|it, _| it == Some(name))),
            1 => (User::NAME.is_null(), rows(&|it, _| it.is_none())),
            2 => (User::NAME.gt(name), rows(&|it, _| it > Some(name))),
            3 => (User::SCORE.is_in(0..score), rows(&|_, it| it < score)),
            _ => (User::SCORE.eq(score), rows(&|_, it| it == score)),
        }
    }

    /// Each side decides few rows, so that the innermost tests still matter to the result.
    fn filter(&mut self, depth: usize) -> (Filter<User>, u8) {
        if depth == 0 {
            return self.test();
        }
        let side_depth = self.below(3).min(depth - 1);
        let ((inner, inner_rows), (side, side_rows)) = (self.filter(depth - 1), self.filter(side_depth));
        let (side, side_rows) = match depth > 2 {
            true => (side.and(User::SCORE.lt(2)), side_rows & 0b11),
            false => (side, side_rows),
        };
        match self.below(4) {
            0 => (inner.or(side), inner_rows | side_rows),
            1 => ((!side).and(inner), !side_rows & inner_rows),
            2 => (!side.or(inner), !(side_rows | inner_rows)),
            _ => (!inner.and(!side), !(inner_rows & !side_rows)),
        }
    }
}

#[tokio::test]
async fn any_nesting_means_what_it_says_where_values_are_null() {
    let database = Database::of_users(&ROWS).await;
    let mut maker = Maker(1);
    for depth in (0..200).map(|round| round % 80) {
        let (filter, rows) = maker.filter(depth);
        let expected: Vec<i64> = (0..6).filter(|row| rows >> row & 1 == 1).map(|row| row + 1).collect();
        assert_eq!(matching(&database, filter).await, expected, "at depth {depth}");
    }
}
