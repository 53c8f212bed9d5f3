//! Properties of parameters and forms: what is spelled is read back, and nothing is a server error.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use specus::serde_json::json;
use specus::{Map, Model, Router, TestClient, Value};

use super::{FORM, ask, for_all, outcome, send};

const TEXT: &str = "[a-c ,;=&+%./?#é猫]{1,6}";

/// How a style spells a list or an object: what comes first, between members, and within one.
type Spelling = (Router, &'static str, &'static str, &'static str);

fn escape(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

fn lists() -> [Spelling; 8] {
    [
        (echo!(#[path] Vec<String>), "/", ",", ""),
        (echo!(#[path(style = "label")] Vec<String>), "/.", ",", ""),
        (echo!(#[path(style = "label", explode = true)] Vec<String>), "/.", ".", ""),
        (echo!(#[path(style = "matrix")] Vec<String>), "/;color=", ",", ""),
        (echo!(#[path(style = "matrix", explode = true)] Vec<String>), "/;color=", ";color=", ""),
        (echo!(#[query] Vec<String>), "/?color=", "&color=", ""),
        (echo!(#[query(explode = false)] Vec<String>), "/?color=", ",", ""),
        (echo!(#[query(style = "pipeDelimited")] Vec<String>), "/?color=", "%7C", ""),
    ]
}

fn objects() -> [Spelling; 8] {
    [
        (echo!(#[path] Map<String>), "/", ",", ","),
        (echo!(#[path(explode = true)] Map<String>), "/", ",", "="),
        (echo!(#[path(style = "label", explode = true)] Map<String>), "/.", ".", "="),
        (echo!(#[path(style = "matrix")] Map<String>), "/;color=", ",", ","),
        (echo!(#[path(style = "matrix", explode = true)] Map<String>), "/;", ";", "="),
        (echo!(#[query] Map<String>), "/?", "&", "="),
        (echo!(#[query(explode = false)] Map<String>), "/?color=", ",", ","),
        (echo!(#[query(style = "deepObject")] Map<String>), "/?color[", "&color[", "]="),
    ]
}

#[test]
fn every_style_reads_back_a_list() {
    let styles = lists();
    for_all(vec(TEXT, 1..4), async |list| {
        for (router, first, between, _) in &styles {
            let target =
                format!("{first}{}", list.iter().map(|it| escape(it)).collect::<Vec<_>>().join(between));
            assert_eq!(ask(router, &target).await, json!(list), "{target}");
        }
    });
}

#[test]
fn every_style_reads_back_an_object() {
    let styles = objects();
    for_all(btree_map(TEXT, TEXT, 1..4), async |object| {
        for (router, first, between, within) in &styles {
            let members =
                object.iter().map(|(key, value)| format!("{}{within}{}", escape(key), escape(value)));
            let target = format!("{first}{}", members.collect::<Vec<_>>().join(between));
            assert_eq!(ask(router, &target).await, json!(object), "{target}");
        }
    });
}

#[test]
fn no_parameter_or_form_is_a_server_error() {
    let (styles, form) = (
        lists().into_iter().chain(objects()).collect::<Vec<_>>(),
        echo!(
            #[body(content = "*/*")]
            Value
        ),
    );
    let pieces =
        ["color", "a", "0", "[", "]", "[]", "][", "=", "&", ";", ",", ".", "%", "%FF", "%C3%A9", "%5B", "+"];
    for_all(vec(prop::sample::select(pieces.to_vec()), 0..14), async |pieces| {
        let is_sound = |read: Value| read.as_str().is_none_or(|refusal| refusal.starts_with('4'));
        for (router, first, ..) in &styles {
            assert!(is_sound(ask(router, &format!("{first}{}", pieces.concat())).await));
        }
        assert!(is_sound(send(&form, FORM, pieces.concat()).await));
    });
}

#[derive(Debug, Clone, Model)]
struct Fields {
    text: String,
    repeated: Vec<i64>,
    joined: Vec<String>,
    deep: Map<Vec<String>>,
    json: Vec<Map<bool>>,
}

#[test]
fn form_that_is_written_is_read_back() {
    #[derive(specus::Responses)]
    enum Written {
        #[response(content = "application/x-www-form-urlencoded", encoding = {"joined": {"explode": false}, "deep": {"style": "deepObject"}})]
        Ok(Fields),
    }
    let reader = echo!(
        #[body(content = "application/x-www-form-urlencoded", encoding = {"joined": {"explode": false}, "deep": {"style": "deepObject"}})]
        Fields
    );
    let client = TestClient::new(reader).with_header("Content-Type", FORM);
    let maps = (btree_map(TEXT, vec(TEXT, 1..3), 1..3), vec(btree_map(TEXT, any::<bool>(), 0..3), 0..3));
    for_all(
        ("(?s).{0,9}", vec(any::<i64>(), 0..3), vec(TEXT, 0..3), maps),
        async |(text, repeated, joined, (deep, json))| {
            let (deep, json) = (Map::from_iter(deep), json.into_iter().map(Map::from_iter).collect());
            let fields = Fields { text, repeated, joined, deep, json };
            let expected = json!(fields);
            let written = super::answer(Router::new(), move || {
                specus::Responses::into_response(Written::Ok(fields.clone()))
            })
            .await;
            assert_eq!(
                outcome(client.post("/").body(written.bytes().clone()).await),
                expected,
                "{}",
                written.text()
            );
        },
    );
}
