//! Request bodies: their types, their bindings and their limits.

use specus::serde_json::json;
use specus::{ByteStream, Bytes, Content, Model, Request, Result, Router, TestClient, Value};

use crate::operations::{faults, routed, serving, startup_errors};

const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Model)]
struct City {
    #[model(min_length = 1)]
    name: String,
    id: Option<u8>,
    motto: Option<String>,
}

struct Cities;

#[specus::resource]
impl Cities {
    #[post]
    fn one(&self, #[body] city: City) -> City {
        city
    }

    #[put]
    fn many(&self, #[body] cities: Vec<City>) -> Vec<City> {
        cities
    }

    #[patch]
    #[body_limit(2 * 4)]
    fn any(&self, #[body] value: Option<Value>) -> Vec<Value> {
        Vec::from_iter(value)
    }

    #[delete]
    fn none(&self) {}
}

fn cities() -> TestClient {
    serving("/", Cities)
}

#[tokio::test]
async fn body_binds_to_a_model_a_list_or_any_json() {
    let city = json!({"name": "Roma"});
    assert_eq!(cities().post("/").json(&city).await.value(), city);
    assert_eq!(cities().put("/").json(&[&city]).await.value(), json!([city]));
    assert_eq!(cities().patch("/").json(&[true]).await.value(), json!([[true]]));
}

#[tokio::test]
async fn optional_body_may_be_absent() {
    assert_eq!(cities().patch("/").await.value(), json!([]));
    assert_eq!(cities().patch("/").header("Content-Type", "application/json").await.value(), json!([]));
}

#[tokio::test]
async fn required_json_body_is_missing_even_with_a_content_type() {
    assert_eq!(faults(&cities().post("/").header("Content-Type", "application/json").await), ["body"]);
}

#[tokio::test]
async fn array_and_object_do_not_stand_for_each_other() {
    assert_eq!(faults(&cities().post("/").json(&["Roma"]).await), ["body"]);
    assert_eq!(faults(&cities().put("/").json(&json!({"name": "Roma"})).await), ["body"]);
    assert_eq!(cities().put("/").json(&json!([])).await.value(), json!([]));
}

#[tokio::test]
async fn refusal_points_at_each_fault_up_to_twenty() {
    let response = cities().put("/").json(&json!([{"name": ""}, {"id": 256}])).await;
    assert_eq!(faults(&response), ["body /0/name", "body /1/id", "body /1/name"]);
    assert_eq!(faults(&cities().put("/").json(&vec![json!({}); 30]).await).len(), 20);
}

#[tokio::test]
async fn undecodable_body_is_refused_whether_or_not_it_is_bound() {
    let client = cities().with_header("Content-Type", "application/json");
    assert_eq!(client.post("/").body("{").await.status(), 400);
    assert_eq!(client.delete("/").body("{").await.status(), 400);
}

#[tokio::test]
async fn only_json_is_accepted_by_default() {
    let response = cities().post("/").header("Content-Type", FORM).body("name=Roma").await;
    assert_eq!(response.status(), 415);
    assert_eq!(response.header("Accept"), Some("application/json"));
    assert_eq!(cities().post("/").body(r#"{"name":"Roma"}"#).await.status(), 415);
}

#[tokio::test]
async fn content_type_check_ignores_case_parameters_and_requests_without_a_body() {
    let odd = cities().post("/").header("Content-Type", "Application/JSON; v=2; charset=UTF-8");
    assert_eq!(odd.body(r#"{"name":"Roma"}"#).await.status(), 200);
    assert_eq!(cities().delete("/").header("Content-Type", "image/png").await.status(), 204);
}

#[tokio::test]
async fn unknown_charset_or_content_encoding_is_unsupported() {
    let post = || cities().post("/").json(&json!({"name": "Roma"}));
    assert_eq!(post().header("Content-Encoding", "morse").await.status(), 415);
    let request = cities().post("/").header("Content-Type", "application/json; charset=etruscan");
    assert_eq!(request.body("{}").await.status(), 415);
}

#[tokio::test]
async fn operation_has_a_body_limit_of_its_own() {
    assert_eq!(cities().patch("/").json("123456").await.status(), 200);
    assert_eq!(cities().patch("/").json("1234567").await.status(), 413);
    assert_eq!(cities().post("/").json(&json!({"name": "1234567"})).await.status(), 200);
}

#[tokio::test]
async fn body_that_middleware_has_read_can_still_be_bound() {
    let mut router = Router::new();
    let sign = async |mut request: Request| {
        request.body_mut().read().await?;
        let city: City = request.body().decode()?;
        request.add_response_modifier(move |response| {
            response.set_header("X-Seen", city.name);
            Ok(())
        });
        Ok(request)
    };
    router.route("/").link_fn(sign).link(Cities);
    let response = TestClient::new(router).post("/").json(&json!({"name": "Roma"})).await;
    assert_eq!((response.header("X-Seen"), response.text()), (Some("Roma"), r#"{"name":"Roma"}"#));
}

#[derive(Content)]
enum Upload {
    #[content("application/json", "application/x-www-form-urlencoded")]
    City(City),
    #[content("text/plain", max_length = 4)]
    Text(String),
    #[content("image/png")]
    Whole(Bytes),
    #[content("image/*")]
    Streamed(ByteStream),
}

struct Uploads;

#[specus::resource(produces = "text/plain")]
impl Uploads {
    #[post]
    async fn add(&self, #[body] upload: Upload) -> Result<String> {
        Ok(match upload {
            Upload::City(city) => format!("city {}", city.name),
            Upload::Text(text) => format!("text {text}"),
            Upload::Whole(bytes) => format!("whole {}", bytes.len()),
            Upload::Streamed(stream) => {
                format!("streamed {}", http_body_util::BodyExt::collect(stream).await?.to_bytes().len())
            }
        })
    }
}

#[tokio::test]
async fn most_specific_media_type_chooses_a_model_text_bytes_or_a_stream() {
    let client = serving("/", Uploads);
    let send =
        |media_type, body: &'static str| client.post("/").header("Content-Type", media_type).body(body);
    assert_eq!(send(FORM, "name=Alba+Longa").await.text(), "city Alba Longa");
    assert_eq!(send("text/plain", "ave").await.text(), "text ave");
    assert_eq!(send("image/png", "12").await.text(), "whole 2");
    assert_eq!(send("image/gif", "123").await.text(), "streamed 3");
    assert_eq!(faults(&send("text/plain", "salve").await), ["body"]);
    assert_eq!(send("audio/ogg", "1").await.status(), 415);
}

#[tokio::test]
async fn stream_that_passes_its_limit_inside_the_operation_is_too_large() {
    let mut router = routed("/", Uploads);
    router.limits_mut().streamed_body = 2;
    let response = TestClient::new(router).post("/").header("Content-Type", "image/gif").body("123").await;
    assert_eq!(response.status(), 413);
}

#[tokio::test]
async fn form_fills_query_bindings_and_the_url_supplies_the_rest() {
    struct Login;

    #[specus::resource(accepts = ["application/json", "application/x-www-form-urlencoded"])]
    impl Login {
        #[post]
        fn enter(
            &self,
            #[query] user: String,
            #[query] next: String,
            #[query] role: Option<Vec<u8>>,
        ) -> Value {
            json!([user, next, role])
        }
    }

    let client = serving("/", Login).with_header("Content-Type", FORM);
    let response = client.post("/?next=home&role=1").body("user=a+b&role=2").await;
    assert_eq!(response.value(), json!(["a b", "home", [1, 2]]));
    assert_eq!(faults(&client.post("/?next=home&user=a").body("user=b").await), ["query user"]);
}

#[tokio::test]
async fn key_filters_apply_to_each_object() {
    struct Filtered;

    #[specus::resource]
    impl Filtered {
        #[post]
        fn ignoring(&self, #[body(ignore = "id")] cities: Vec<City>) -> Vec<City> {
            cities
        }

        #[put]
        fn accepting(&self, #[body(accept = ["name", "id"])] city: City) -> City {
            city
        }

        #[patch]
        fn strict(&self, #[body(reject = "id", require = "motto")] cities: Vec<City>) -> usize {
            cities.len()
        }
    }

    let client = serving("/", Filtered);
    let full = json!({"name": "Roma", "id": 1, "motto": "SPQR"});
    let without_id = json!({"name": "Roma", "motto": "SPQR"});
    assert_eq!(client.post("/").json(&[&full, &full]).await.value(), json!([without_id, without_id]));
    assert_eq!(client.put("/").json(&full).await.value(), json!({"name": "Roma", "id": 1}));
    assert_eq!(client.patch("/").json(&[&without_id]).await.value(), 1);
    let response = client.patch("/").json(&json!([full, {"name": "Ostia"}])).await;
    assert_eq!(faults(&response), ["body /0/id", "body /1/motto"]);
}

#[test]
fn content_type_that_no_codec_serves_is_a_startup_error() {
    struct Exotic;

    #[specus::resource(accepts = "application/x-wax-tablet", produces = "tablet")]
    impl Exotic {
        #[post]
        fn add(&self, #[body] city: City) -> City {
            city
        }
    }

    let errors = startup_errors(&routed("/", Exotic));
    assert_eq!(errors.len(), 2, "{errors:?}");
    assert!(
        errors[0].contains("`Exotic::add`") && errors[0].contains("application/x-wax-tablet"),
        "{errors:?}"
    );
    assert!(errors[1].ends_with("`tablet` is not a media type"), "{errors:?}");
}

#[cfg(feature = "schemars")]
#[tokio::test]
async fn serde_type_stands_wherever_a_model_can() {
    use std::num::NonZeroU8;

    use specus::Serde;

    struct Pairs;

    #[specus::resource]
    impl Pairs {
        #[post]
        fn add(&self, #[query] n: Serde<NonZeroU8>, #[body] pair: Serde<(char, u8)>) -> Serde<(char, u8)> {
            Serde((pair.0.0, pair.0.1 + n.get()))
        }
    }

    let client = serving("/", Pairs);
    assert_eq!(client.post("/?n=2").json(&('a', 1)).await.value(), json!(["a", 3]));
    assert_eq!(faults(&client.post("/?n=0").json(&('a', 1)).await), ["query n"]);
    assert_eq!(client.post("/?n=2").json(&("ab", 1)).await.status(), 400);
}
