//! Types of the user's own in the place of schemas.

use specus::serde_json::json;
use specus::{Model, TestClient};

mod api {
    specus::include_api!("own_types");
}

/// It takes any text, so each refusal is the schema's.
#[derive(Debug, Clone, PartialEq, Model)]
pub struct Money(String);

#[tokio::test]
async fn the_schema_of_a_replaced_type_still_holds() {
    let client = TestClient::new(api::mock());
    let bill = json!({"sum": "12.50", "currency": "EUR", "shares": ["6.25", "6.25"]});
    assert_eq!(client.post("/bills?tip=1.00").json(&bill).await.status(), 204);

    let bill = json!({"sum": "1000.00", "currency": "XXX", "shares": ["6.25", "half"]});
    let refusal = client.post("/bills?tip=none").json(&bill).await.value();
    let place = |fault: &specus::Value| fault.get("pointer").unwrap_or(&fault["name"]).clone();
    let places: Vec<_> = refusal["errors"].as_array().unwrap().iter().map(place).collect();
    assert_eq!(places, ["tip", "/currency", "/shares/1", "/sum"]);
}

#[test]
fn the_export_repeats_no_constraint_where_the_type_is_used() {
    let exported = api::openapi().to_value();
    let money = json!({"$ref": "#/components/schemas/Money"});
    assert_eq!(exported["paths"]["/bills"]["post"]["parameters"][0]["schema"], money);
    assert_eq!(exported["components"]["schemas"]["Bill"]["properties"]["sum"], money);
}
