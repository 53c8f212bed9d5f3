//! Which operation runs.

use std::marker::PhantomData;

use specus::serde_json::json;
use specus::{Model, Request, ResourceController, Result, Router, TestClient, Value};

use crate::operations::{routed, serving, startup_errors};

struct Streets;

#[specus::resource(produces = "text/plain")]
impl Streets {
    #[get]
    fn delete(&self) -> &'static str {
        "all"
    }

    #[get(city)]
    async fn of_city(&self, #[path] city: String) -> String {
        format!("streets of {city}")
    }

    #[get(street, city)]
    async fn one(&self, #[path] street: u8, #[path] city: String) -> String {
        format!("street {street} of {city}")
    }

    #[patch(city)]
    async fn amend(&self) -> &'static str {
        "amended"
    }

    #[operation(PURGE, city)]
    async fn purge(&self) -> &'static str {
        "purged"
    }

    #[query]
    async fn search(&self, #[body] words: Vec<String>) -> String {
        words.join("+")
    }

    #[head(city, street)]
    async fn peek(&self) {}
}

fn streets() -> TestClient {
    serving("/streets/[:city/[:street]]", Streets)
}

#[tokio::test]
async fn method_and_exact_variables_choose_whatever_the_names_and_order() {
    assert_eq!(streets().get("/streets").await.text(), "all");
    assert_eq!(streets().get("/streets/Roma").await.text(), "streets of Roma");
    assert_eq!(streets().get("/streets/Roma/7").await.text(), "street 7 of Roma");
}

#[tokio::test]
async fn any_token_is_a_method() {
    assert_eq!(streets().patch("/streets/Roma").await.text(), "amended");
    assert_eq!(streets().request("PURGE", "/streets/Roma").await.text(), "purged");
    assert_eq!(streets().request("QUERY", "/streets").json(&["via", "appia"]).await.text(), "via+appia");
}

#[tokio::test]
async fn missing_operation_lists_the_methods_of_that_variable_set() {
    let response = streets().put("/streets/Roma").await;
    assert_eq!(response.status(), 405);
    assert_eq!(response.header("Allow"), Some("GET, HEAD, PATCH, PURGE"));
    assert_eq!(streets().patch("/streets").await.header("Allow"), Some("GET, HEAD, QUERY"));
}

#[tokio::test]
async fn variable_set_without_operations_allows_nothing() {
    let response = serving("/streets/[:city/[:street/[:house]]]", Streets).get("/streets/Roma/7/1").await;
    assert_eq!(response.status(), 405);
    assert_eq!(response.header("Allow"), Some(""));
}

#[tokio::test]
async fn undeclared_head_is_answered_by_get_without_the_body() {
    let response = streets().head("/streets").await;
    assert_eq!(response.status(), 200);
    assert_eq!((response.header("Content-Length"), response.text()), (Some("3"), ""));
}

#[tokio::test]
async fn declared_head_wins_over_get() {
    assert_eq!(streets().head("/streets/Roma/7").await.status(), 204);
}

#[test]
fn operations_that_the_route_cannot_reach_are_startup_errors() {
    let errors = startup_errors(&routed("/streets/[:city]", Streets));
    let cause = "no form of the route has exactly its path variables, `city`, `street`";
    let expected =
        ["one", "peek"].map(|name| format!("the route `/streets/[:city]`: `Streets::{name}`: {cause}"));
    assert_eq!(errors, expected);
}

#[test]
fn two_operations_for_the_same_requests_are_a_startup_error() {
    struct Twice;

    #[specus::resource]
    impl Twice {
        #[get(id)]
        fn named(&self) {}

        #[get(_)]
        fn any(&self) {}
    }

    let errors = startup_errors(&routed("/:id", Twice));
    assert_eq!(errors, ["the route `/:id`: `Twice::any`: it serves the same requests as `named`"]);
}

#[tokio::test]
async fn operation_reads_what_it_does_not_bind() {
    struct Curious;

    #[specus::resource]
    impl Curious {
        #[post(id)]
        fn look(&self, request: &mut Request) -> Result<Value> {
            let body: Value = request.body().decode()?;
            let peer = request.peer_addr().ok_or("no peer")?.ip().to_string();
            Ok(json!([request.path_variable("id"), request.parts().uri.query(), peer, body]))
        }
    }

    let response = serving("/:id", Curious).post("/a%20b?x=1").json(&json!({"n": 1})).await;
    assert_eq!(response.value(), json!(["a b", "x=1", "127.0.0.1", {"n": 1}]));
}

#[tokio::test]
async fn each_instance_of_a_generic_controller_binds_its_own_types() {
    struct Mirror<T>(PhantomData<T>);

    impl<T: Model> ResourceController for Mirror<T> {}

    #[specus::resource]
    impl<T: Model> Mirror<T> {
        #[put(key)]
        async fn reflect(&self, #[path] key: T, #[body] mut values: Vec<T>) -> Vec<T> {
            values.push(key);
            values
        }
    }

    let mut router = Router::new();
    router.route("/numbers/:key").link(Mirror::<i32>(PhantomData));
    router.route("/flags/:key").link(Mirror::<bool>(PhantomData));
    let client = TestClient::new(router);
    assert_eq!(client.put("/numbers/2").json(&[1]).await.value(), json!([1, 2]));
    assert_eq!(client.put("/flags/true").json(&[false]).await.value(), json!([false, true]));
    assert_eq!(client.put("/flags/true").json(&[1]).await.status(), 400);
}

#[tokio::test]
async fn operation_that_is_configured_out_is_not_served() {
    struct Partial;

    #[specus::resource]
    impl Partial {
        #[get]
        fn kept(&self) {}

        #[cfg(any())]
        #[delete]
        fn gone(&self, #[query] unknown: NoSuchType) {}
    }

    assert_eq!(serving("/", Partial).delete("/").await.header("Allow"), Some("GET, HEAD"));
}
