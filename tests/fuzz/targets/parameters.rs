//! Every style of a parameter in a path or a query, and forms.

#![no_main]

use specus::Method;
use specus::http::Uri;
use specus_fuzz::{request, send};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for target in [format!("/styles?{text}"), format!("/styles/{text}")] {
        if target.parse::<Uri>().is_ok() {
            send(request(Method::GET, &target));
        }
    }
    for (method, charset) in [(Method::POST, "utf-8"), (Method::PUT, "shift_jis")] {
        let media_type = format!("application/x-www-form-urlencoded; charset={charset}");
        send(request(method, "/pets").header("Content-Type", media_type).body(text.to_owned()));
    }
});
