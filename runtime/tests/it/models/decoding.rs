use specus::{Map, Maybe, Model, Value};

use super::{echo, faults, post};

#[derive(Debug, Model)]
#[model(closed)]
struct Order {
    #[model(minimum = 1)]
    count: u8,
    #[model(items(max_length = 2), unique_items)]
    codes: Option<Vec<String>>,
    note: Maybe<String>,
    price: Option<Price>,
}

#[derive(Debug, Model)]
#[model(multiple_of = 0.01)]
struct Price(f64);

#[derive(Debug, Model)]
struct Page<T> {
    items: Vec<T>,
    #[model(rest)]
    others: Map<i64>,
}

#[derive(Debug, Model)]
enum Nest {
    Left(Left),
    Right(Right),
}

#[derive(Debug, Model)]
struct Left {
    next: Option<Box<Nest>>,
    side: i64,
}

#[derive(Debug, Model)]
struct Right {
    next: Option<Box<Nest>>,
    side: String,
}

#[tokio::test]
async fn every_fault_is_named_with_its_place() {
    let all = faults::<Order>(r#"{"count": 0, "codes": ["a", "abc", "a"], "note": 1, "other": 1}"#).await;
    let expected = [
        "/count must be at least 1",
        "/codes/1 must have at most 2 characters",
        "/codes/2 must differ from the other items",
        "/note must be a string, or null",
        "/other is not a known property",
    ];
    assert_eq!(all, expected);
}

#[tokio::test]
async fn null_is_offered_only_for_a_nullable_value_of_the_wrong_kind() {
    let all = faults::<Vec<Option<Vec<u8>>>>("[true, [true], [256], null]").await;
    assert_eq!(all, ["/0 must be an array, or null", "/1/0 must be an integer", "/2/0 must be at most 255"]);
    assert_eq!(faults::<Vec<Option<u8>>>("[256]").await, ["/0 must be at most 255"]);
    assert_eq!(faults::<Order>(r#"{"count": 1, "codes": 1}"#).await, ["/codes must be an array"]);
}

#[tokio::test]
async fn no_more_than_twenty_faults_are_named() {
    assert_eq!(faults::<Vec<i64>>(&format!("[{}true]", "true,".repeat(99))).await.len(), 20);
}

#[tokio::test]
async fn null_is_not_absence() {
    assert_eq!(faults::<Order>(r#"{"count": 1, "codes": null}"#).await, ["/codes must be an array"]);
    assert_eq!(
        post(&echo::<Order>(), r#"{"count":1,"note":null}"#).await.text(),
        r#"{"count":1,"note":null}"#
    );
}

#[tokio::test]
async fn a_repeated_key_is_refused_however_it_is_spelled() {
    assert_eq!(faults::<Order>(r#"{"count": 1, "c\u006funt": 1}"#).await, ["/count is given more than once"]);
    assert_eq!(faults::<Value>(r#"[{"a": 1, "a": 1}]"#).await, ["/0/a is given more than once"]);
}

#[tokio::test]
async fn numbers_are_read_as_decimals() {
    assert_eq!(
        post(&echo::<Order>(), r#"{"count": 2.0e1, "price": 19.99}"#).await.text(),
        r#"{"count":20,"price":19.99}"#
    );
    let all = faults::<Order>(r#"{"count": 256, "price": 0.015}"#).await;
    assert_eq!(all, ["/count must be at most 255", "/price must be a multiple of 0.01"]);
}

#[tokio::test]
async fn a_generic_model_keeps_further_properties_in_order() {
    let text = r#"{"items":[true],"z":1,"a":2}"#;
    assert_eq!(post(&echo::<Page<bool>>(), text).await.text(), text);
}

#[tokio::test]
async fn nesting_has_a_limit() {
    let nested = |depth| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(post(&echo::<Value>(), &nested(128)).await.status(), 200);
    assert_eq!(post(&echo::<Value>(), &nested(129)).await.status(), 400);
}

/// Each level is told only by what follows the next, so without memory this takes 2^60 attempts.
#[tokio::test]
async fn a_recursive_union_is_not_tried_twice() {
    let text =
        (0..60).fold(r#"{"side":"r"}"#.to_owned(), |inner, _| format!(r#"{{"next":{inner},"side":"r"}}"#));
    assert_eq!(post(&echo::<Nest>(), &text).await.text(), text);
}

#[derive(Debug, PartialEq, Model)]
enum Size {
    #[model(rename = "a \"lot\"")]
    Lot,
    #[model(rename = "few")]
    Few,
    #[model(value = 12)]
    Dozen,
}

#[test]
fn a_constant_is_displayed_and_parsed_as_plain_text() {
    for (size, text) in [(Size::Lot, r#"a "lot""#), (Size::Few, "few"), (Size::Dozen, "12")] {
        assert_eq!((size.to_string(), text.parse()), (text.to_owned(), Ok(size)));
    }
    assert_eq!(format!("{:>4}", Size::Few), " few");
    for text in [r#""few""#, " few", " 12", "Few", ""] {
        let refusal = text.parse::<Size>().unwrap_err().to_string();
        assert!(refusal.starts_with("the value must be one of"), "{text}: {refusal}");
    }
}

#[test]
fn new_fills_in_what_cannot_vary() {
    #[derive(Debug, PartialEq, Model)]
    #[model(new)]
    struct Crate {
        #[model(new = Size::Dozen)]
        size: Size,
        label: String,
        note: Option<String>,
    }
    assert_eq!(Crate::new("eggs".into()), Crate { size: Size::Dozen, label: "eggs".into(), note: None });
}

#[tokio::test]
async fn keywords_on_the_field_of_a_variant_hold_too() {
    #[derive(Debug, Model)]
    enum Size {
        Count(#[model(maximum = 9)] i64),
        Name(String),
    }
    assert_eq!(post(&echo::<Size>(), "9").await.status(), 200);
    assert_eq!(faults::<Size>("10").await, [" must be at most 9"]);
}

/// An object of so many keys, in no order, and then those members.
fn crowded(count: usize, last: &str) -> String {
    format!("{{{}{last}}}", String::from_iter((0..count).map(|at| format!(r#""{}":1,"#, at * 7919 % count))))
}

#[tokio::test]
async fn a_key_is_found_again_among_any_number_of_others() {
    #[derive(Debug, Model)]
    struct Open {
        a: Option<i64>,
    }
    for count in [15, 16, 17, 4095, 4096, 5000] {
        for key in [0, (count - 1) * 7919 % count] {
            let body = crowded(count, &format!(r#""{key}":1"#));
            let repeated = [format!("/{key} is given more than once")];
            assert_eq!(faults::<Map<i64>>(&body).await, repeated);
            assert_eq!(faults::<Value>(&body).await, repeated);
            assert_eq!(faults::<Open>(&body).await, repeated);
        }
        let after_a_fault = faults::<Map<i64>>(&crowded(count, r#""a":"","a":1"#)).await;
        assert_eq!(after_a_fault, ["/a must be an integer", "/a is given more than once"]);
    }
}

#[tokio::test]
async fn a_huge_object_keeps_all_its_keys() {
    #[derive(Debug, Model)]
    #[model(dependent_required = {"a": ["b"]})]
    struct Paired(Map<i64>);
    let body = crowded(5000, r#""a":1,"b":1"#);
    let sent: Value = specus::serde_json::from_str(&body).unwrap();
    assert_eq!(post(&echo::<Value>(), &body).await.text(), sent.to_string());
    assert_eq!(post(&echo::<Paired>(), &body).await.text(), body);
    assert_eq!(faults::<Paired>(&crowded(5000, r#""a":1"#)).await.len(), 1);
    assert_eq!(faults::<Paired>(&crowded(5000, r#""a":1,"b":"""#)).await, ["/b must be an integer"]);
}
