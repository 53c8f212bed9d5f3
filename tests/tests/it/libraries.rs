//! `DateTime` beside other libraries' types.

use std::time::{Duration, SystemTime};

use specus::DateTime;
use sqlx::Connection;

fn at(text: &str) -> DateTime {
    text.parse().unwrap()
}

#[test]
fn it_converts_to_and_from_theirs_with_its_offset() {
    let ours = at("2024-01-31T12:00:00.25+01:00");
    let chrono = chrono::DateTime::<chrono::FixedOffset>::try_from(ours).unwrap();
    assert_eq!((chrono.timestamp_millis(), chrono.offset().local_minus_utc()), (1_706_698_800_250, 3600));
    assert_eq!(DateTime::try_from(chrono).unwrap().to_string(), ours.to_string());

    let time = time::OffsetDateTime::try_from(ours).unwrap();
    assert_eq!(
        (time.unix_timestamp(), time.millisecond(), time.offset().whole_hours()),
        (1_706_698_800, 250, 1)
    );
    assert_eq!(DateTime::try_from(time).unwrap().to_string(), ours.to_string());

    let system = SystemTime::try_from(ours).unwrap();
    assert_eq!(system, SystemTime::UNIX_EPOCH + Duration::from_millis(1_706_698_800_250));
    assert_eq!(DateTime::try_from(system).unwrap(), ours);
}

#[test]
fn the_ends_of_the_range_and_leap_seconds_survive_or_fail() {
    for text in ["9999-12-31T23:59:59Z", "0000-01-01T00:00:00Z", "2016-12-31T23:59:60Z"] {
        let theirs = chrono::DateTime::<chrono::Utc>::try_from(at(text)).unwrap();
        assert_eq!(DateTime::try_from(theirs).unwrap().to_string(), text);
    }
    assert!(DateTime::try_from(chrono::DateTime::<chrono::Utc>::MAX_UTC).is_err());
    assert_eq!(
        SystemTime::try_from(at("1969-12-31T23:59:59Z")).unwrap(),
        SystemTime::UNIX_EPOCH - Duration::from_secs(1)
    );
}

#[tokio::test]
async fn it_binds_in_sqlx() {
    let mut database = sqlx::SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let noon = at("2024-01-31T12:00:00+01:00");
    let query = sqlx::query_as("select ?1, strftime('%H', ?1)").bind(noon);
    let (read, hour): (DateTime, String) = query.fetch_one(&mut database).await.unwrap();
    assert_eq!((read, hour.as_str()), (noon, "11"));
}
