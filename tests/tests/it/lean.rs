//! A server, a client and a mock need none of the traits that `--without` leaves out.

mod api {
    specus::include_api!("shop_lean");
}

#[test]
fn models_without_serde_clone_and_partial_eq_still_serve() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/shop_lean.rs"));
    let derives = || {
        code.lines().filter(|line| {
            (line.ends_with("Model)]") || line.ends_with("Responses)]")) && !line.contains(" Eq,")
        })
    };
    assert!(
        derives().count() > 10
            && derives().all(|line| !line.contains("Clone") && !line.contains("PartialEq"))
    );
    assert_eq!(code.matches("without(serde)").count(), code.matches(" Model)]").count());
    assert_eq!(api::mock().openapi().to_value()["paths"], api::openapi().to_value()["paths"]);
}
