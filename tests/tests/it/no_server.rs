//! The types that are generated without a server, in a crate that has one. `.ci/wasm` builds them alone.

use specus::Router;

mod types {
    specus::include_api!("tour_types");
}

mod awkward {
    specus::include_api!("awkward_types");
}

struct Events;

#[specus::resource]
impl Events {
    #[post]
    fn repeat(&self, #[body] event: types::models::Event) -> types::models::Event {
        event
    }
}

#[test]
fn a_hand_written_controller_exports_the_whole_schemas_of_the_models() {
    let mut router = Router::new();
    router.route("/events").link(Events);
    let (exported, source) = (router.openapi().to_value(), crate::tour::openapi().to_value());
    for name in ["Event", "Opened", "Jammed", "Happening"] {
        let at = format!("/components/schemas/{name}");
        assert_eq!(exported.pointer(&at).unwrap(), source.pointer(&at).unwrap(), "{name}");
    }
}
