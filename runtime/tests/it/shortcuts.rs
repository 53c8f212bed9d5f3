//! The quick ways for common numbers, patterns, objects and queries give what the general ones give.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use specus::{Model, Router, TestClient};

#[derive(Debug, Model)]
struct Float(f64);

#[derive(Debug, Model)]
struct Fraction(#[model(exclusive_minimum = -2.5, maximum = 10)] f64);

#[derive(Debug, Model)]
struct Whole(#[model(minimum = -2.5, exclusive_maximum = 10)] i8);

#[derive(Debug, Model)]
struct Code(#[model(pattern = r"^[a-c]{1,2}-?[b\d]+é?c$")] String);

#[derive(Debug, Model)]
struct Set(#[model(unique_items)] Vec<Value>);

#[derive(Debug, Model)]
struct Nest {
    note: Option<String>,
    #[model(unique_items)]
    nests: Option<Vec<Nest>>,
}

#[derive(Debug, PartialEq, Model)]
struct Record {
    a: Option<u8>,
    b: u8,
    c: Option<u8>,
}

/// Only `mark` tells the members apart, and each holds the union again.
#[derive(Debug, Model)]
enum Tree {
    Low(Low),
    High(High),
}

#[derive(Debug, Model)]
struct Low {
    next: Option<Box<Tree>>,
    #[model(maximum = 0)]
    mark: i8,
}

#[derive(Debug, Model)]
struct High {
    next: Option<Box<Tree>>,
    #[model(minimum = 1)]
    mark: i8,
}

struct Echo;

#[specus::resource]
impl Echo {
    #[get]
    fn echo(&self, #[query] a: Option<String>) -> Vec<String> {
        a.into_iter().collect()
    }
}

fn joined(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    vec(select(pieces), 0..=most).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(753), failure_persistence: None, ..Config::with_cases(1000) })]

    #[test]
    fn a_decimal_is_read_as_the_nearest_float(text in r"-?(0|[1-9][0-9]{0,9})\.[0-9]{1,9}") {
        prop_assert_eq!(read::<Float>(&text).1, json!(text.parse::<f64>().unwrap()).to_string());
    }

    #[test]
    fn bounds_hold_at_their_edges(halves in -9..24) {
        let value = f64::from(halves) / 2.0;
        for text in [format!("{value}"), format!("{value:?}")] {
            prop_assert_eq!(read::<Fraction>(&text).0 == 200, -2.5 < value && value <= 10.0);
            prop_assert_eq!(read::<Whole>(&text).0 == 200, halves % 2 == 0 && (-2.5..10.0).contains(&value));
        }
    }

    #[test]
    fn a_row_of_classes_matches_as_the_regex_does(start in joined(&["a", "b", "-", "1", "é", "c", "\n"], 5)) {
        static REGEX: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new("^[a-c]{1,2}-?[b0-9]+é?c$").unwrap());
        for text in [format!("{start}c"), format!("a{start}c"), start] {
            prop_assert_eq!(read::<Code>(&json!(text).to_string()).0 == 200, REGEX.is_match(&text), "{}", text);
        }
    }

    #[test]
    fn white_space_does_not_change_what_an_object_is(
        members in vec(select(&[r#""a":1"#, r#""b":2"#, r#""c":3"#, r#""c":300"#, r#""x":4"#, ""]), 0..5),
    ) {
        let [compact, spaced] = ["", " "].map(|gap| {
            let text = format!("{{{gap}{}}}", members.join(&format!("{gap},")));
            let (status, answer) = read::<Record>(&text);
            // The column of a syntax error differs.
            (status, answer.split("column").next().unwrap().to_owned())
        });
        prop_assert_eq!(compact, spaced);
    }

    #[test]
    fn an_escape_elsewhere_does_not_change_a_query_value(query in joined(&["a", "a=", "b", "=", "&", "1"], 7)) {
        let mut router = Router::new();
        router.route("/").link(Echo);
        let client = TestClient::new(router);
        prop_assert_eq!(send(client.get(format!("/?{query}"))), send(client.get(format!("/?%7A=&{query}"))));
    }
}

/// The status and text of the answer to JSON, which is sent back if it is a `T`.
fn read<T: Model>(text: &str) -> (u16, String) {
    let mut router = Router::new();
    router.route("/").link_fn(async |mut request| {
        request.body_mut().read().await?;
        Ok(specus::Response::ok(request.body().decode::<T>()?))
    });
    send(TestClient::new(router).post("/").header("Content-Type", "application/json").body(text.to_owned()))
}

fn send(request: specus::TestRequest) -> (u16, String) {
    let response =
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(request.into_future());
    (response.status().as_u16(), response.text().to_owned())
}

#[test]
fn items_are_equal_by_value_and_not_by_spelling() {
    for (items, unique) in [
        ("1, 1.0", false),
        ("100, 1e2", false),
        ("0, -0.0", false),
        (r#"{"a": 1, "b": [2]}, {"b": [2.0], "a": 1}"#, false),
        ("9007199254740992, 9007199254740993", true),
        (r#"1, "1", true, [1], [[1]], [], {}, null, false, 0, """#, true),
        (r#"[1, 2], [2, 1], {"a": 1, "b": 2}, {"a": 2, "b": 1}"#, true),
    ] {
        assert_eq!(read::<Set>(&format!("[{items}]")).0 == 200, unique, "{items}");
    }
}

#[test]
fn lists_within_unique_lists_are_compared_by_their_items() {
    let nest = |end: &str| json!({"nests": [{"note": "a long note ".repeat(20) + end}, {}]});
    assert_eq!(read::<Nest>(&json!({"nests": [nest("a"), nest("b")]}).to_string()).0, 200);
    assert_eq!(read::<Nest>(&json!({"nests": [nest("a"), nest("a")]}).to_string()).0, 400);
}

#[test]
fn deep_unions_that_are_told_apart_last_are_read_whole_and_checked_to_the_bottom() {
    let tree = |last: Value| {
        (0..40).fold(json!({"mark": last}).to_string(), |next, level| {
            format!(r#"{{"next":{next},"mark":{}}}"#, level % 2)
        })
    };
    assert_eq!(read::<Tree>(&tree(json!(1))), (200, tree(json!(1))));
    assert_eq!(read::<Tree>(&tree(json!("one"))).0, 400);
}
