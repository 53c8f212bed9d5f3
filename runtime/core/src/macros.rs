//! The declarative macros that stand around generated code.

/// Includes the module that the build script generated.
///
/// ```text
/// mod api { specus::include_api!(); }
/// ```
///
/// A build script that generates several APIs gives each a name, which is the argument:
/// `include_api!("billing")`.
#[macro_export]
macro_rules! include_api {
    () => {
        $crate::include_api!("api");
    };
    ($name:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!("OUT_DIR", "`include_api!` needs a `build.rs` that calls `specus_cli::generate`"),
            "/",
            $name,
            ".rs"
        ));
    };
}

/// Fails the build unless a feature of `specus` is on. Generated code names what its document needs.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_feature {
    ($feature:literal) => {
        const _: () = ::core::assert!(
            ::specus::__private::has_feature($feature),
            ::core::concat!(
                "this API needs the `",
                $feature,
                "` feature of `specus`: add it, or `full`, in Cargo.toml"
            )
        );
    };
}

/// Whether a feature that generated code can need is on.
#[allow(clippy::match_like_matches_macro, reason = "the arms agree only where every feature is on")]
pub const fn has_feature(name: &str) -> bool {
    match name.as_bytes() {
        b"charsets" => cfg!(feature = "charsets"),
        b"chrono" => cfg!(feature = "chrono"),
        b"jsonschema" => cfg!(feature = "jsonschema"),
        b"look-around" => cfg!(feature = "look-around"),
        b"multipart" => cfg!(feature = "multipart"),
        b"rust_decimal" => cfg!(feature = "rust_decimal"),
        b"time" => cfg!(feature = "time"),
        b"url" => cfg!(feature = "url"),
        b"xml" => cfg!(feature = "xml"),
        _ => false,
    }
}
