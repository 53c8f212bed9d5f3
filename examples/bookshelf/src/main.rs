//! A shelf of books, kept in memory. Removing one needs the token in `LIBRARIAN_TOKEN`.

use std::process::ExitCode;

mod api {
    specus::include_api!();
}
mod shelf;
#[cfg(test)]
mod tests;

#[tokio::main]
async fn main() -> ExitCode {
    let mut router = api::router(shelf::Shelf::new(std::env::var("LIBRARIAN_TOKEN").ok()));
    router.mount_docs("/docs");
    specus::run(router).await
}
