//! However JSON is spelled, it has the same value and the same faults.
//!
//! The decoder has short ways for keys and tags without escapes. Escaping them all leaves only its general way.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use specus::{Model, from_json};

use crate::support::samples;

#[derive(Debug, PartialEq, Model)]
#[model(discriminator = "role")]
enum Message {
    #[model(tag = "user")]
    User(User),
    #[model(tag = "tool")]
    Tool(Tool),
}

#[derive(Debug, PartialEq, Model)]
struct User {
    content: Content,
    #[model(max_length = 3)]
    a_name_of_some_length: Option<String>,
    a_name_that_is_longer_than_any_prefix: Option<i32>,
    #[model(read_only)]
    id: Option<i32>,
}

#[derive(Debug, PartialEq, Model)]
struct Tool {
    id: i32,
    content: Option<Content>,
}

#[derive(Debug, PartialEq, Model)]
enum Content {
    Text(String),
    Parts(Vec<Part>),
}

/// It has no discriminator, but its members have constants.
#[derive(Debug, PartialEq, Model)]
enum Part {
    Word(Word),
    Count(Count),
}

#[derive(Debug, PartialEq, Model)]
struct Word {
    kind: WordKind,
    value: String,
}

#[derive(Debug, PartialEq, Model)]
struct Count {
    kind: CountKind,
    value: i32,
}

#[derive(Debug, PartialEq, Model)]
#[model(rename_all = "snake_case")]
enum WordKind {
    Word,
    Both,
}

#[derive(Debug, PartialEq, Model)]
#[model(rename_all = "snake_case")]
enum CountKind {
    Count,
    Both,
}

/// An object with one of each group of members, in any order. A `~` stands where there may be white space.
fn object(groups: Vec<BoxedStrategy<String>>) -> impl Strategy<Value = String> {
    let present = |all: Vec<String>| Vec::from_iter(all.into_iter().filter(|member| !member.is_empty()));
    let members = groups.prop_map(present);
    let members = members.prop_flat_map(|it| prop_oneof![Just(it.clone()), Just(it).prop_shuffle()]);
    members.prop_map(|members| format!("{{~{}~}}", members.join("~,~")))
}

fn among(members: &'static [&'static str]) -> BoxedStrategy<String> {
    select(members).prop_map(|member| member.replacen(':', "~:~", 1)).boxed()
}

fn messages() -> impl Strategy<Value = String> {
    let part = object(vec![
        among(&[
            r#""kind":"word""#,
            r#""kind":"word""#,
            r#""kind":"count""#,
            r#""kind":"both""#,
            r#""kind":1"#,
        ]),
        among(&[r#""value":"é,\"kind\":\n""#, r#""value":"""#, r#""value":7"#, ""]),
    ]);
    let parts = vec(part, 0..3).prop_map(|parts| format!(r#""content":[{}]"#, parts.join(",")));
    object(vec![
        among(&[r#""role":"user""#, r#""role":"user""#, r#""role":"tool""#, r#""role":"users""#]),
        prop_oneof![parts, among(&[r#""content":"\\""#, r#""content":"plain""#, r#""content":null"#])]
            .boxed(),
        among(&[
            r#""a_name_of_some_length":"abc""#,
            r#""a_name_of_some_length":"abcd""#,
            r#""a_name_of_some_lengtx":1"#,
        ]),
        among(&[
            r#""a_name_that_is_longer_than_any_prefix":1"#,
            r#""a_name_that_is_longer_than_any_prefiy":"""#,
        ]),
        among(&[r#""id":1"#, r#""id":1"#, r#""id":1,"id":2"#, r#""other":{"role":"tool"}"#, ""]),
    ])
}

#[test]
fn the_short_ways_agree_with_the_general_one() {
    let mut verdicts = [0, 0];
    for text in samples(vec(messages(), 5)).concat() {
        let escape = |text: String, first: char| {
            text.replace(&format!("\"{first}"), &format!("\"\\u{:04x}", first as u32))
        };
        let general = from_json::<Message>(
            &"abciortuvw".chars().fold(text.replace("\"kind\"", "\"\\u006bind\""), escape).replace('~', ""),
        );
        for space in ["", " ", "\r\n\t", "\n                    "] {
            assert_eq!(from_json::<Message>(&text.replace('~', space)), general, "{text}");
        }
        verdicts[usize::from(general.is_ok())] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 100), "{verdicts:?}");
}

#[test]
fn no_beginning_of_a_message_is_one() {
    for text in samples(messages()).into_iter().map(|text| text.replace('~', "")) {
        for end in 0..text.len() {
            assert!(from_json::<Message>(&text.as_bytes()[..end]).is_err(), "{text} up to {end}");
        }
    }
    for text in [r#"{,"id":1}"#, r#"{"id":1,}"#, r#"{"id":1 "content":""}"#, r#"{"id":1,,"content":""}"#] {
        assert!(from_json::<Tool>(text).unwrap_err().to_string().contains("not valid JSON"), "{text}");
    }
}
