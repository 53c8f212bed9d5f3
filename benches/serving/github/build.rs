//! Generates GitHub's API, and an implementation whose operations all answer 501.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    specus_cli::Generator::new("../../target/generated/github.json").out(folder.join("api.rs")).generate()?;

    let mut stubs = String::new();
    for module in fs::read_to_string(folder.join("api.rs"))?.split("\npub mod ").skip(1) {
        let Some((_, rest)) = module.split_once("\n    pub trait ") else { continue };
        let (module, controller) = (before(module, " "), before(rest, ":"));
        stubs += &format!("const _: () = {{ use api::{module}::*; impl {controller} for Unwritten {{\n");
        for signature in before(rest, "\n    }").split("\n        async fn ").skip(1) {
            stubs += &format!("async fn {} {{ Err(Error::not_implemented()) }}\n", before(signature, ";"));
        }
        stubs += "}};\n";
    }
    Ok(fs::write(folder.join("stubs.rs"), stubs)?)
}

fn before<'a>(text: &'a str, mark: &str) -> &'a str {
    text.split_once(mark).map_or(text, |(start, _)| start)
}
