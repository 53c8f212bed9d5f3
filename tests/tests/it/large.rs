//! What is generated in another way because there is so much of it behaves as the rest does.

use specus::TestClient;
use specus::serde_json::json;

use self::api::models::Alias40 as Code;

mod api {
    specus::include_api!("large");
}

mod web {
    specus::include_api!("web");
}

#[test]
fn a_huge_enum_is_read_written_and_debugged() {
    for (code, text, name) in [(Code::C0, "c0", "C0"), (Code::C1499, "c1499", "C1499")] {
        assert_eq!((text.parse::<Code>().unwrap(), &*code.to_string()), (code, text));
        assert_eq!(format!("{code:?}"), name);
    }
    assert!("c1500".parse::<Code>().is_err());
}

#[tokio::test]
async fn an_operation_that_only_refers_to_what_others_carry_still_binds_and_answers() {
    let client = TestClient::new(api::mock());
    for path in ["/0", "/4", "/5"] {
        let post = |code: &str, id| client.post(format!("{path}?code={code}")).json(&json!({"id": id}));
        let answer = post("c7", json!(1)).await;
        assert_eq!(answer.status(), 200);
        assert!(answer.value().as_str().unwrap().parse::<Code>().is_ok());
        assert_eq!(post("c1500", json!(1)).await.status(), 400);
        assert_eq!(post("c7", json!("one")).await.status(), 400);
    }
}

#[tokio::test]
async fn checks_that_share_their_definitions_reach_through_them() {
    assert!(include_str!(concat!(env!("OUT_DIR"), "/web.rs")).contains("definitions = DEFINITIONS"));
    let client = TestClient::new(web::mock());
    let link = |last| json!({"kind": "link", "to19": {"kind": "link", "to0": last}});
    let status = async |body| client.post("/Node19").json(&body).await.status();
    assert_eq!(status(link(json!({"kind": "end"}))).await, 204);
    assert_eq!(status(link(json!({"kind": 1}))).await, 400);
    assert_eq!(status(link(json!({"kind": "link"}))).await, 400);
    assert_eq!(status(link(json!({"kind": "link", "to1": {}}))).await, 204);
}
