//! Misuse of a macro is a compile error, at the right token, that names the fix.
//!
//! The cases are here and not with the runtime's tests, so that they build it without features.
//! `TRYBUILD=overwrite` renews the expected messages.

#[test]
fn misuse_is_a_compile_error_that_names_the_fix() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}
