//! Serves the garden, or prints its document.

use std::process::ExitCode;

use garden::router;
use specus_store::Context;

#[tokio::main]
async fn main() -> ExitCode {
    specus::run_with(async || router(Context::from_env_or("garden.db").await?).await)
        // What `specus export` describes, so that it needs no database.
        .with_stand_in(async || router(Context::connect(":memory:").await?).await)
        .await
}
