//! XML, and its mapping to models.

#![no_main]

use specus::Method;
use specus_fuzz::{request, send};

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    for method in [Method::POST, Method::PUT, Method::PATCH] {
        send(request(method, "/pets").header("Content-Type", "application/xml").body(body.to_vec()));
    }
});
