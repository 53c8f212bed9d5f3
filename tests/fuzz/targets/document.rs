//! A document, from its YAML or JSON to Rust. It may be refused, but never for our own output.

#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;

static PATH: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("specus-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).expect("a temporary folder");
    folder.join("openapi.yaml")
});

libfuzzer_sys::fuzz_target!(|document: &[u8]| {
    std::fs::write(&*PATH, document).expect("a temporary file");
    if let Err(error) = specus_cli::Generator::new(&*PATH).out(PATH.with_file_name("api.rs")).mock(true).run()
    {
        let message = error.to_string();
        assert!(!message.contains("a fault of its own"), "{message}");
    }
});
