//! Every style, in every place that has it.

use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use specus::fault::MessageError;
use specus::model::Strictness;
use specus::{Bindings, Map};

use crate::support::{Colour, colours, hostile, receive, request_trip, samples, send, word};

/// A function that takes a value through a parameter `id` with these options.
macro_rules! trip {
    ($type:ty, $($options:tt)*) => {{
        #[derive(Bindings)]
        #[bind(client)]
        struct Input {
            #[bind($($options)*)]
            id: $type,
        }
        |id: $type| request_trip(Input { id }).map(|input| input.id)
    }};
}

/// Ordinary values must pass. Any other must come back the same, or be refused before it is sent.
/// It gives the hostile values that were refused.
fn holds<T: Clone + PartialEq + Debug>(
    style: &str,
    (ordinary, hostile): &(Vec<T>, Vec<T>),
    trip: fn(T) -> Result<T, MessageError>,
) -> Vec<T> {
    for value in ordinary {
        assert_eq!(trip(value.clone()).map_err(|error| error.to_string()).as_ref(), Ok(value), "{style}");
    }
    let is_refused = |value: &&T| match trip((*value).clone()) {
        Ok(back) => {
            assert_eq!(&back, *value, "{style}");
            false
        }
        Err(error) => {
            assert!(
                matches!(&error, MessageError::Invalid(faults) if faults[0].name.as_deref() == Some("id")),
                "{error}"
            );
            true
        }
    };
    hostile.iter().filter(is_refused).cloned().collect()
}

/// Runs [`holds`] for each style, and checks that it refuses only what `$excused` allows.
macro_rules! styles {
    ($type:ty, $values:expr, $([$($options:tt)*] $excused:expr,)*) => {$(
        let (style, excused): (_, fn(&$type) -> bool) = (stringify!($($options)*), $excused);
        let refused = holds(style, &$values, trip!($type, $($options)*));
        assert_eq!(refused.iter().find(|value| !excused(value)), None, "{style}");
    )*};
}

/// What a header, or a cookie without percent-encoding, may be unable to carry.
fn is_special(text: &str) -> bool {
    text.is_empty() || text.contains(|it: char| it.is_whitespace() || "\",;=".contains(it))
}

#[test]
fn text_comes_back_in_every_style() {
    let values = (samples(word()), samples(hostile()));
    styles!(
        String,
        values,
        [path] | text | matches!(text.as_str(), "" | "." | ".."),
        [path, style = "label"] | text | matches!(text.as_str(), "" | "."),
        [path, style = "matrix"] | _ | false,
        [query] | _ | false,
        [query, allow_reserved] | _ | false,
        [query, content = "application/json"] | _ | false,
        [querystring, content = "text/plain"] | text | text.is_empty(),
        [header] | text | is_special(text),
        [cookie] | _ | false,
        [cookie, style = "cookie"] | text | is_special(text),
    );
}

#[test]
fn lists_come_back_in_every_style() {
    let values = (samples(vec(word(), 1..4)), samples(vec(hostile(), 0..4)));
    let is_blank: fn(&Vec<String>) -> bool = |list| list.len() < 2 && list.concat().is_empty();
    styles!(Vec<String>, values,
        [path] |list| matches!(list.concat().as_str(), "" | "." | ".."),
        [path, style = "label"] |list| matches!(list.concat().as_str(), "" | "."),
        [path, style = "label", explode] |list| matches!(list.concat().as_str(), "" | "."),
        [path, style = "matrix"] is_blank,
        [path, style = "matrix", explode] is_blank,
        [query] Vec::is_empty,
        [query, explode = false] is_blank,
        [query, style = "spaceDelimited"] |list| list.concat().is_empty() || list.concat().contains(' '),
        [query, style = "pipeDelimited"] |list| list.concat().is_empty() || list.concat().contains('|'),
        [query, delimiter = "\t"] |list| list.concat().is_empty() || list.concat().contains('\t'),
        [query, style = "deepObject"] Vec::is_empty,
        [query, content = "application/json"] |_| false,
        [header] |list| list.iter().any(|text| is_special(text)),
        [cookie] Vec::is_empty,
        [cookie, explode = false] is_blank,
    );
}

#[test]
fn objects_come_back_in_every_style() {
    let values = (samples(colours(word())), samples(colours(hostile())));
    styles!(
        Colour,
        values,
        [path] | _ | false,
        [path, explode] | _ | false,
        [path, style = "label"] | _ | false,
        [path, style = "label", explode] | _ | false,
        [path, style = "matrix"] | _ | false,
        [path, style = "matrix", explode] | _ | false,
        [query] | _ | false,
        [query, explode = false] | _ | false,
        [query, style = "pipeDelimited"] | colour | colour.name.contains('|'),
        [query, style = "deepObject"] | _ | false,
        [query, content = "application/json"] | _ | false,
        [querystring] | _ | false,
        [header] | colour | is_special(&colour.name),
        [header, explode] | colour | is_special(&colour.name),
        [header, content = "application/json"] | _ | false,
        [cookie] | _ | false,
        [cookie, style = "cookie"] | colour | is_special(&colour.name),
    );
}

#[test]
fn maps_and_numbers_come_back() {
    let maps = |key: BoxedStrategy<String>| samples(vec((key, any::<i64>()), 1..4).prop_map(Map::from_iter));
    let values = (maps(word().boxed()), maps(hostile().boxed()));
    let is_path: fn(&Map<i64>) -> bool =
        |map| map.keys().any(|key| key.is_empty() || key.contains(['[', ']']));
    styles!(Map<i64>, values, [query] is_path, [query, style = "deepObject"] is_path, [path] |_| false,);

    let numbers = (samples(vec(any::<i32>().prop_map(|it| f64::from(it) / 16.0), 1..4)), Vec::new());
    styles!(Vec<f64>, numbers, [path, style = "label", explode] | _ | false, [header] | _ | false,);
}

#[derive(Debug, Clone, PartialEq, Bindings)]
#[bind(client)]
struct Search {
    #[bind(path, style = "matrix", explode)]
    id: Vec<i32>,
    #[bind(query, maximum = 100, minimum = 1, default = -1)]
    limit: i32,
    #[bind(query)]
    tags: Option<Vec<String>>,
    #[bind(query)]
    rest: Option<Map<String>>,
    #[bind(header, rename = "X-Note")]
    note: Option<String>,
    #[bind(cookie)]
    session: String,
}

fn search() -> Search {
    let tags = Some(vec!["a b".to_owned(), "c&d".to_owned()]);
    Search { id: vec![3, 4], limit: 5, tags, rest: None, note: None, session: "x;y".to_owned() }
}

fn refusal(input: Search) -> String {
    send(input, Strictness::Strict).unwrap_err().to_string()
}

#[test]
fn a_request_is_spelled_as_the_standard_says() {
    let request = send(search(), Strictness::Strict).unwrap();
    assert_eq!(request.uri(), "/things/;id=3;id=4?limit=5&tags=a%20b&tags=c%26d");
    assert_eq!(request.headers()["cookie"], "session=x%3By");
    assert_eq!(request.headers().len(), 1);
}

#[test]
fn a_strict_writer_refuses_what_breaks_the_document_and_a_tolerant_one_sends_it() {
    assert_eq!(refusal(Search { limit: 101, ..search() }), "the query value `limit` must be at most 100");
    let request = send(Search { limit: 101, ..search() }, Strictness::Tolerant).unwrap();
    assert!(request.uri().query().unwrap().starts_with("limit=101&"));
}

#[test]
fn a_default_that_breaks_its_own_bounds_arrives_by_being_left_out() {
    let request = send(Search { limit: -1, ..search() }, Strictness::Strict).unwrap();
    assert!(!request.uri().query().unwrap().contains("limit"));
    assert_eq!(receive::<Search>(request).limit, -1);
}

#[test]
fn no_value_becomes_another_parameter_or_header() {
    let rest = Some(Map::from_iter([("tags".to_owned(), "smuggled".to_owned())]));
    assert!(refusal(Search { rest, ..search() }).contains("`rest` cannot be written in its style"));
    let note = Some("a\r\nHost: elsewhere".to_owned());
    assert!(refusal(Search { note, ..search() }).contains("`X-Note` cannot be sent"));
}
