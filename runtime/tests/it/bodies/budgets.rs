//! One request has one budget of work and one of memory, whichever reader spends them.

use specus::serde_json::json;
use specus::{Map, Model, Router, TestClient, Value};

use super::limits::limited;
use super::{FORM, ask, send};

const JSON: &str = "application/json";

/// A model that takes 2,400 bytes, and is `{}` on the wire.
#[derive(Model)]
struct Wide {
    parts: Option<Hundred>,
}

#[derive(Model)]
struct Hundred(Ten<Ten<String>>);

#[derive(Model)]
struct Ten<T>(T, T, T, T, T, T, T, T, T, T);

/// Both members match at every level, and both readings are kept.
#[derive(Model)]
#[model(any_of)]
struct Blend {
    one: Option<Link>,
    other: Option<Link>,
}

#[derive(Model)]
struct Link {
    next: Option<Box<Blend>>,
}

fn list(item: &str, count: usize) -> String {
    format!("[{}]", vec![item; count].join(","))
}

fn chain(depth: usize) -> String {
    format!("{}{{}}{}", r#"{"next":"#.repeat(depth), "}".repeat(depth))
}

/// With a megabyte to decode into.
fn small(router: Router) -> Router {
    limited(router, |limits| limits.decoded_body = Some(1 << 20))
}

/// With a million steps.
fn hasty(router: Router) -> Router {
    limited(router, |limits| limits.work_per_byte = 1)
}

/// Whether a body is refused for its memory where one a tenth as large passes.
async fn outgrows(router: Router, media_type: &str, body: impl Fn(usize) -> String) -> bool {
    let router = small(router);
    !send(&router, media_type, body(1)).await.is_string()
        && send(&router, media_type, body(10)).await == "413"
}

#[tokio::test]
async fn small_body_cannot_decode_into_more_than_the_default() {
    let client = TestClient::new(echo!(#[body] Vec<Wide>));
    let response = client.post("/").header("Content-Type", JSON).body(list("{}", 200_000)).await;
    assert_eq!(response.status(), 413);
    assert_eq!(
        response.value()["detail"],
        "the body's values take more than the limit of 268435456 bytes of memory"
    );
}

#[tokio::test]
#[expect(clippy::vec_box, reason = "what a box holds must count too")]
async fn memory_of_every_kind_of_value_counts() {
    let keys = |count: usize, value: &str| {
        format!("{{{}}}", (0..count).map(|key| format!(r#""{key}":{value}"#)).collect::<Vec<_>>().join(","))
    };
    assert!(outgrows(echo!(#[body] Vec<Wide>), JSON, |n| list("{}", n * 100)).await);
    assert!(outgrows(echo!(#[body] Vec<Box<Wide>>), JSON, |n| list("{}", n * 100)).await);
    assert!(outgrows(echo!(#[body] Map<Wide>), JSON, |n| keys(n * 100, "{}")).await);
    assert!(outgrows(echo!(#[body] Vec<String>), JSON, |n| list(&format!("\"{:1000}\"", 1), n * 200)).await);
    assert!(
        outgrows(
            echo!(
                #[body]
                Value
            ),
            JSON,
            |n| list(r#"{"a":0}"#, n * 300)
        )
        .await
    );
    assert!(outgrows(echo!(#[body] Vec<Blend>), JSON, |n| list(&chain(8), n * 10)).await);
}

#[tokio::test]
async fn memory_of_every_codec_counts() {
    let any = || {
        echo!(
            #[body(content = "*/*")]
            Value
        )
    };
    let brackets = |n: usize| (0..n * 20).map(|key| format!("{key}{}=1&", "[a]".repeat(20))).collect();
    assert!(outgrows(any(), FORM, brackets).await);
    let lines = echo!(#[body(content = "application/jsonl")] Vec<u8>);
    assert!(outgrows(lines, "application/jsonl", |n| "0\n".repeat(n * 4_000)).await);
    #[derive(Model)]
    struct Tags {
        tags: Option<Vec<u8>>,
    }
    let joined = echo!(
        #[body(content = "*/*", encoding = {"tags": {"explode": false}})]
        Tags
    );
    assert!(outgrows(joined, FORM, |n| format!("tags=0{}", ",0".repeat(n * 4_000))).await);
    #[cfg(feature = "xml")]
    {
        let unknown = |n: usize| format!("<Tags>{}</Tags>", "<a/>".repeat(n * 1_000));
        assert!(
            outgrows(
                echo!(
                    #[body(content = "application/xml")]
                    Tags
                ),
                "application/xml",
                unknown
            )
            .await
        );
    }
}

#[tokio::test]
async fn memory_of_a_member_that_failed_is_free_again() {
    #[derive(Model)]
    enum Either {
        #[model(min_items = 1000)]
        Long(Vec<Wide>),
        #[model(min_items = 2000)]
        Longer(Vec<Wide>),
        Short(Vec<Value>),
    }
    let body = list(&list("{}", 200), 10);
    assert_eq!(send(&small(echo!(#[body] Vec<Either>)), JSON, &body).await.to_string(), body);
}

#[tokio::test]
async fn readings_that_double_at_each_level_are_refused_with_their_place() {
    let router = hasty(echo!(#[body] Vec<Blend>));
    assert!(send(&router, JSON, list(&chain(6), 1)).await.is_array());
    let refusal = send(&router, JSON, list(&chain(60), 1)).await;
    let (pointer, detail) = refusal.as_str().unwrap().split_once(": ").unwrap();
    assert_eq!(detail, "is too complex to check");
    assert!(pointer.starts_with(&format!("400 /0{}", "/next".repeat(45))), "{pointer}");
}

#[tokio::test]
async fn work_is_counted_for_the_request_and_not_for_each_value() {
    let router = hasty(echo!(#[body] Vec<Blend>));
    assert!(send(&router, JSON, list(&chain(8), 1)).await.is_array());
    assert!(
        send(&router, JSON, list(&chain(8), 50)).await.as_str().unwrap().ends_with("is too complex to check")
    );
}

#[tokio::test]
async fn parameters_spend_from_the_budget_too() {
    let router = hasty(echo!(
        #[query(content = "application/json")]
        Blend
    ));
    let target = |depth| {
        format!("/?color={}", chain(depth).replace('"', "%22").replace('{', "%7B").replace('}', "%7D"))
    };
    assert!(ask(&router, &target(2)).await.is_object());
    assert!(ask(&router, &target(40)).await.as_str().unwrap().ends_with("is too complex to check"));
}

#[tokio::test]
async fn each_item_of_a_stream_brings_work_of_its_own() {
    struct Counter;
    #[specus::resource]
    impl Counter {
        #[post]
        async fn count(&self, #[body] mut items: specus::Items<Blend>) -> specus::Result<usize> {
            let mut count = 0;
            while items.next().await.transpose()?.is_some() {
                count += 1;
            }
            Ok(count)
        }
    }
    let mut router = Router::new();
    router.route("/").link(Counter);
    let router = limited(router, |limits| limits.work_per_byte = 4);
    let padded = format!("{{{:1000}}}\n", "").repeat(3_000);
    assert_eq!(send(&router, "application/jsonl", padded).await, json!(3_000));
    let refusal = send(&router, "application/jsonl", format!("{}\n", chain(8)).repeat(200)).await;
    assert!(refusal.as_str().unwrap().ends_with("is too complex to check"), "{refusal}");
}

#[tokio::test]
async fn pattern_that_runs_out_of_work_lets_no_other_member_win() {
    #[derive(Model)]
    enum Either {
        #[model(pattern = r"^(a*)*\1b$")]
        Repeated(String),
        Any(String),
    }
    let refusal = send(
        &hasty(echo!(
            #[body]
            Either
        )),
        JSON,
        format!("\"{}b!b\"", "a".repeat(5_000)),
    )
    .await;
    assert_eq!(refusal, r"400 : could not be checked against the pattern `^(a*)*\1b$`");
}

#[tokio::test]
async fn escapes_cost_more_than_plain_text() {
    let router = hasty(echo!(#[body] Vec<Vec<String>>));
    let body = |unit: &str| list(&format!("[\"{}\"]", unit.repeat(1_000)), 1_500);
    assert!(send(&router, JSON, body("aaaaa")).await.is_array());
    assert!(send(&router, JSON, body(r"\naaa")).await.as_str().unwrap().ends_with("is too complex to check"));
}

#[cfg(feature = "xml")]
#[tokio::test]
async fn attributes_cost_more_where_one_element_has_a_great_many() {
    #[derive(Model)]
    struct Note {
        text: Option<String>,
    }
    let router = echo!(
        #[body(content = "application/xml")]
        Note
    );
    let router = limited(router, |limits| limits.work_per_byte = 6);
    let attributes = |count| String::from_iter((0..count).map(|at| format!(r#" a{at:x}="""#)));
    let spread = format!("<Note>{}</Note>", format!("<a{}/>", attributes(100)).repeat(400));
    assert!(send(&router, "application/xml", spread).await.is_object());
    let refusal = send(&router, "application/xml", format!("<Note{}/>", attributes(40_000))).await;
    assert!(refusal.as_str().unwrap().ends_with("is too complex to check"), "{refusal}");
}
