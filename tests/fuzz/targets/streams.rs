//! JSON Lines, `json-seq`, the items of an array, and server-sent events, as streams and whole.

#![no_main]

use specus::Method;
use specus_fuzz::send_body;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    for media_type in ["application/jsonl", "application/json-seq", "application/json", "text/event-stream"] {
        send_body(Method::POST, "/streams", media_type, body);
        send_body(Method::PATCH, "/pets", media_type, body);
    }
    send_body(Method::PUT, "/streams", "text/event-stream", body);
});
