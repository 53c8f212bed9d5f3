//! The first line as a pattern, for the rest to match, and as a route.

#![no_main]

use specus::__private::store::Node;
use specus::{Response, Router};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, subject) = text.split_once('\n').unwrap_or((text, ""));
    specus_fuzz::passes("pattern", pattern, &Node::Text(subject.into()));
    if pattern.starts_with('/') {
        let mut router = Router::new();
        router.route(pattern).link_fn(async |_| Ok(Response::no_content()));
        drop(router.check());
    }
});
