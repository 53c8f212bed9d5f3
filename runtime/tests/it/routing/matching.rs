use specus::{Response, StatusCode, TestClient};

use super::{answer, router};

/// The order in which routes are added never matters, so both are tried.
async fn check(patterns: &[&str], expected: &[(&str, &str)]) {
    for patterns in [patterns.to_vec(), patterns.iter().rev().copied().collect()] {
        let client = TestClient::new(router(&patterns));
        for (path, expected) in expected {
            assert_eq!(answer(&client, path).await, *expected, "for {path}");
        }
    }
}

#[tokio::test]
async fn a_route_takes_every_method() {
    let client = TestClient::new(router(&["/a"]));
    for method in ["GET", "DELETE", "OPTIONS", "PURGE"] {
        assert_eq!(client.request(method, "/a?b=c").await.text(), "/a");
    }
}

#[tokio::test]
async fn a_variable_captures_one_non_empty_segment() {
    let expected =
        [("/a/x/y", "/a/:id/{Id} id=x Id=y"), ("/a//y", "404"), ("/a/x", "404"), ("/a/x/y/z", "404")];
    check(&["/a/:id/{Id}"], &expected).await;
}

#[tokio::test]
async fn a_variable_can_be_part_of_a_segment() {
    let expected = [
        ("/m/rome.old.svg", "/m/{name}.svg name=rome.old"),
        ("/m/.svg", "404"),
        ("/t/3x4", "/t/{x}x{y} x=3 y=4"),
        ("/t/3x", "404"),
        ("/t/%C3%A9x%78", "/t/{x}x{y} x=é y=x"),
        ("/j/7:cancel", "/j/{id}:cancel id=7"),
        ("/j/7%3Acancel", "/j/{id}:cancel id=7"),
    ];
    check(&["/m/{name}.svg", "/t/{x}x{y}", "/j/{id}:cancel"], &expected).await;
}

#[tokio::test]
async fn nested_brackets_match_each_shape_and_leave_absent_variables_unset() {
    let pattern = "/cities/[:name/[attractions/[:id]]]";
    let client = TestClient::new(router(&[pattern]));
    for (path, variables) in [
        ("/cities", ""),
        ("/cities/rome", " name=rome"),
        ("/cities/rome/attractions", " name=rome"),
        ("/cities/rome/attractions/7", " name=rome id=7"),
    ] {
        assert_eq!(answer(&client, path).await, format!("{pattern}{variables}"));
    }
    assert_eq!(answer(&client, "/cities/rome/streets").await, "404");
}

#[tokio::test]
async fn the_slash_may_stand_inside_the_bracket_and_a_tail_is_all_or_nothing() {
    check(&["/a[/:b]"], &[("/a", "/a[/:b]"), ("/a/x", "/a[/:b] b=x")]).await;
    check(&["/a[/b/c]"], &[("/a", "/a[/b/c]"), ("/a/b", "404"), ("/a/b/c", "/a[/b/c]")]).await;
}

#[tokio::test]
async fn segments_are_split_then_decoded_once_and_compared_with_their_case() {
    let expected = [
        ("/a/x%2Fy", "/a/:b b=x/y"),
        ("/a/%2541+", "/a/:b b=%41+"),
        ("/%61/x", "/a/:b b=x"),
        ("/caf%C3%A9", "/café"),
        ("/a%2Fx", "404"),
        ("/A/x", "404"),
        ("/a/%FF", "404"),
    ];
    check(&["/a/:b", "/café"], &expected).await;
}

#[tokio::test]
async fn a_regex_must_match_the_whole_segment() {
    let expected = [
        ("/n/42", r"/n/:id(\d+) id=42"),
        ("/n/42a", "404"),
        ("/n/a42", "404"),
        ("/n/42%0A", "404"),
        ("/n/%D9%A4", "404"),
        ("/e/cd", "/e/:it(a|[c/)]d) it=cd"),
        ("/e/ad", "404"),
    ];
    check(&[r"/n/:id(\d+)", "/e/:it(a|[c/)]d)"], &expected).await;
}

#[tokio::test]
async fn a_final_star_takes_the_remaining_path() {
    check(&["/f/*"], &[("/f/a", "/f/* *=a"), ("/f/a/b%20c", "/f/* *=a/b c"), ("/f", "404"), ("/f/", "404")])
        .await;
    check(&["/f/[*]"], &[("/f", "/f/[*]"), ("/f/a/b", "/f/[*] *=a/b")]).await;
}

#[tokio::test]
async fn a_literal_beats_a_narrowed_variable_which_beats_a_variable_and_then_a_star() {
    let expected = [
        ("/7", "/7"),
        ("/8", r"/:n(\d+) n=8"),
        ("/a.gz", "/{a}.gz a=a"),
        ("/a.tar.gz", "/{a}.tar.gz a=a"),
        ("/x", "/:any any=x"),
        ("/x/y", "/* *=x/y"),
    ];
    check(&["/*", "/:any", r"/:n(\d+)", "/{a}.gz", "/{a}.tar.gz", "/7"], &expected).await;
}

#[tokio::test]
async fn on_a_dead_end_the_next_candidate_is_tried() {
    let expected = [("/a/1/x", "/a/1/x"), ("/a/1/y", r"/a/:n(\d)/y n=1"), ("/a/1/z", "/:p/:q/z p=a q=1")];
    check(&["/a/1/x", r"/a/:n(\d)/y", "/:p/:q/z"], &expected).await;
}

#[tokio::test]
async fn one_trailing_slash_is_ignored_unless_both_spellings_are_routes() {
    let expected = [("/a/", "/a"), ("/a//", "404"), ("/b", "/b/"), ("/c", "/c"), ("/c/", "/c/"), ("/", "/")];
    check(&["/", "/a", "/b/", "/c", "/c/"], &expected).await;
}

#[tokio::test]
async fn a_base_path_prefixes_every_route() {
    let mut router = router(&["/", "/a/:b"]);
    router.base_path("/api/v1/");
    let client = TestClient::new(router);
    for (path, expected) in
        [("/api/v1/a/x", "/a/:b b=x"), ("/api/v1", "/"), ("/a/x", "404"), ("/api/v1a/x", "404")]
    {
        assert_eq!(answer(&client, path).await, expected);
    }
}

#[tokio::test]
async fn no_match_is_a_404_problem() {
    let client = TestClient::new(router(&["/a"]));
    for target in ["/b", "*"] {
        let response = client.options(target).await;
        assert_eq!(response.header("content-type"), Some("application/problem+json"));
        assert_eq!((response.status().as_u16(), &response.value()["title"]), (404, &"Not Found".into()));
    }
}

#[tokio::test]
async fn no_match_goes_to_the_users_not_found_controller() {
    let mut router = router(&["/a"]);
    router.not_found().link_fn(async |_| Ok(Response::text("lost?").with_status(StatusCode::NOT_FOUND)));
    assert_eq!(TestClient::new(router).get("/b").await.text(), "lost?");
}
