//! The shop with request ids and metrics.

fn main() -> std::process::ExitCode {
    let mut router = specus::Router::new();
    router.request_ids(true).mount_metrics("/metrics");
    shop::run(router)
}
