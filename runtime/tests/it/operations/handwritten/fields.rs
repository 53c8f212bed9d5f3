//! Bindings on the controller's own fields.

use specus::serde_json::json;
use specus::{Recyclable, Router, TestClient, Value};

use crate::operations::{faults, routed, startup_errors};

#[derive(Recyclable)]
struct Ledger {
    #[bind(header, rename = "X-Tenant", required)]
    tenant: String,
    #[bind(query)]
    year: Option<i32>,
    #[bind(query)]
    currency: String,
}

impl Ledger {
    fn new() -> Self {
        Self { tenant: String::new(), year: None, currency: "denarii".into() }
    }
}

#[specus::resource(accepts = "application/x-www-form-urlencoded")]
impl Ledger {
    #[get]
    async fn show(&self) -> Value {
        tokio::task::yield_now().await;
        json!([self.tenant, self.year, self.currency])
    }

    #[post]
    async fn book(&self, #[query] amount: u32) -> Value {
        json!([self.tenant, self.year, amount])
    }
}

fn ledger() -> TestClient {
    let mut router = Router::new();
    router.route("/").link_with(Ledger::new);
    TestClient::new(router)
}

#[tokio::test]
async fn fields_are_bound_for_every_operation() {
    let client = ledger().with_header("X-Tenant", "a");
    assert_eq!(client.get("/?year=44&currency=asses").await.value(), json!(["a", 44, "asses"]));
    let form = client.post("/").header("Content-Type", "application/x-www-form-urlencoded");
    assert_eq!(form.body("year=9&amount=3").await.value(), json!(["a", 9, 3]));
}

#[tokio::test]
async fn absent_optional_field_keeps_what_the_factory_gave() {
    assert_eq!(ledger().get("/").header("X-Tenant", "a").await.value(), json!(["a", null, "denarii"]));
}

#[tokio::test]
async fn one_refusal_names_the_faults_of_fields_and_arguments() {
    assert_eq!(faults(&ledger().post("/?year=x").await), ["header X-Tenant", "query year", "query amount"]);
}

#[tokio::test]
async fn concurrent_requests_never_see_each_others_fields() {
    let client = ledger();
    let ask = async |tenant| client.get("/").header("X-Tenant", tenant).await.value()[0].clone();
    assert_eq!(tokio::join!(ask("a"), ask("b")), (json!("a"), json!("b")));
}

#[test]
fn sharing_a_controller_with_bound_fields_is_a_startup_error() {
    let cause =
        "`Ledger` binds fields of its own, so each request needs a fresh one: link it with `link_with`";
    assert_eq!(startup_errors(&routed("/", Ledger::new())), [format!("the route `/`: {cause}")]);
}
