//! The tutorial's own blocks of Rust, within what `specus new` writes around them.

#![allow(clippy::unwrap_used)]

mod api {
    specus::include_api!("tutorial");
}

mod notes {
    include!(concat!(env!("OUT_DIR"), "/tutorial_1.rs"));
}

impl specus::ResourceController for App {}

fn router(app: App) -> specus::Router {
    api::router(app)
}

include!(concat!(env!("OUT_DIR"), "/tutorial_0.rs"));
include!(concat!(env!("OUT_DIR"), "/tutorial_2.rs"));
