use specus::Router;

use super::router;

#[test]
fn a_bad_pattern_is_a_startup_error_that_names_it_and_the_cause() {
    for (pattern, cause) in [
        ("/a/[b", "unbalanced"),
        ("/a/b]", "unbalanced"),
        ("/a/[b]]", "unbalanced"),
        ("/a/[b]/c", "must come last"),
        ("/a/[]", "holds no segment"),
        ("/a[b]", "whole segments"),
        ("/a//b", "empty segment"),
        ("/:id(a", "not closed"),
        ("/:id(*)", "regex of `id` is invalid"),
        ("/:id((?!a).)", "look-around"),
        ("/*/a", "must be the last"),
        ("/:", "not followed by a name"),
        ("/:id.json", "write `{id}`"),
        ("/{id", "braces"),
        ("/:id/:id", "twice"),
        ("/a?b", "without a query"),
    ] {
        let error = router(&[pattern]).check().expect_err(pattern);
        let [message] = error.messages() else { panic!("{error}") };
        assert!(message.contains(pattern) && message.contains(cause), "{message}");
    }
}

#[test]
fn two_chains_on_one_shape_are_a_startup_error() {
    let error = router(&["/a/[:b]", "/a/{c}"]).check().unwrap_err();
    assert_eq!(error.messages(), ["the route `/a/{c}` matches the same paths as the route `/a/[:b]`"]);
}

#[test]
fn all_startup_errors_are_reported_together() {
    let mut router = router(&["/[", "/a//b", "/c", "/c"]);
    router.route("/unlinked");
    router.before_operation("absent");
    assert_eq!(router.check().unwrap_err().messages().len(), 5);
}

#[tokio::test]
async fn a_server_with_startup_errors_does_not_start() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut router = Router::new();
    router.route("/a");
    let error = specus::serve(listener, router).await.unwrap_err();
    assert_eq!(
        error.to_string(),
        "the router cannot start:\n  - the route `/a`: no controller is linked to it"
    );
}
