//! Header lines: media types, `Accept`, cookies, and parameters in headers.

#![no_main]

use specus::http::{HeaderName, HeaderValue};
use specus::{Method, TestRequest};
use specus_fuzz::{request, send};

libfuzzer_sys::fuzz_target!(|lines: &[u8]| {
    let with_headers = |request: TestRequest| {
        let headers = lines.split(|byte| *byte == b'\n').take(100).filter_map(|line| {
            let (name, value) = line.split_at(line.iter().position(|byte| *byte == b':')?);
            Some((HeaderName::from_bytes(name).ok()?, HeaderValue::from_bytes(value[1..].trim_ascii()).ok()?))
        });
        headers.fold(request, |request, (name, value)| request.header(name, value))
    };
    send(with_headers(request(Method::DELETE, "/styles")));
    send(with_headers(request(Method::PUT, "/pets")).body("{}"));
});
