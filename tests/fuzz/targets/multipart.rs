//! Multipart bodies.

#![no_main]

use specus::Method;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    specus_fuzz::send_body(Method::POST, "/uploads", "multipart/form-data; boundary=b", body);
    specus_fuzz::send_body(Method::PATCH, "/pets", "multipart/mixed; boundary=b", body);
});
