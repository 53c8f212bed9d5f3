use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use specus::TestClient;

use super::{answer, router};

fn answer_now(client: &TestClient, path: &str) -> String {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(answer(client, path))
}

fn joined(pieces: &'static [&'static str]) -> impl Strategy<Value = String> {
    vec(select(pieces), 0..9).prop_map(|pieces| format!("/{}", pieces.concat()))
}

/// A segment of a route, in the order of precedence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Segment {
    Literal(&'static str),
    Suffixed,
    Variable,
    Rest,
}

fn route() -> impl Strategy<Value = Vec<Segment>> {
    let segment =
        select(&[Segment::Literal("a"), Segment::Literal("a.x"), Segment::Suffixed, Segment::Variable]);
    (vec(segment, 1..4), any::<bool>())
        .prop_map(|(segments, rest)| segments.into_iter().chain(rest.then_some(Segment::Rest)).collect())
}

fn spelled(route: &[Segment]) -> String {
    let spell = |(at, segment): (usize, &Segment)| match segment {
        Segment::Literal(text) => format!("/{text}"),
        Segment::Suffixed => format!("/{{v{at}}}.x"),
        Segment::Variable => format!("/:v{at}"),
        Segment::Rest => "/*".to_owned(),
    };
    route.iter().enumerate().map(spell).collect()
}

fn matches(route: &[Segment], path: &[&str]) -> bool {
    match (route, path) {
        ([], []) | ([Segment::Rest], [_, ..]) => true,
        ([Segment::Literal(text), route @ ..], [first, path @ ..]) => text == first && matches(route, path),
        ([Segment::Suffixed, route @ ..], [first, path @ ..]) => {
            first.ends_with(".x") && matches(route, path)
        }
        ([Segment::Variable, route @ ..], [_, path @ ..]) => matches(route, path),
        _ => false,
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(753), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_pattern_is_a_startup_error_or_answers_any_path(
        pattern in joined(&["/", "/", "[", "]", ":", "{", "}", "{v}", "{w}", "(", ")", "*", "a", "é", "%", "\\"]),
        paths in vec(joined(&["/", "/", "a", "%", "%2F", "%C3%A9", "%C3", ":", "*", "("]), 8),
    ) {
        let router = router(&[&pattern]);
        if let Err(error) = router.check() {
            prop_assert!(error.messages().iter().all(|message| message.contains(&pattern)));
        } else {
            let client = TestClient::new(router);
            for path in paths {
                let answer = answer_now(&client, &path);
                prop_assert!(answer == "404" || answer.starts_with(&pattern), "{path} gave {answer}");
            }
        }
    }

    #[test]
    fn encoded_values_come_back_as_they_were(a in ".{1,6}", b in "[-a.%é]{1,4}", c in "[-a.%é]{1,4}", d in ".{1,6}") {
        let pattern = "/:a/x{b}-{c}.y/*";
        let [w, x, y, z] = [&a, &b, &c, &d].map(|value| utf8_percent_encode(value, NON_ALPHANUMERIC));
        let answer = answer_now(&TestClient::new(router(&[pattern])), &format!("/{w}/x{x}-{y}.y/{z}"));
        prop_assert_eq!(answer, format!("{pattern} a={a} b={b} c={c} *={d}"));
    }

    #[test]
    fn of_all_routes_that_match_the_most_literal_from_the_left_wins(
        routes in btree_set(route(), 1..12),
        paths in vec(vec(select(&["a", "b", "a.x", "b.x"]), 1..5), 8),
    ) {
        let patterns: Vec<_> = routes.iter().rev().map(|route| spelled(route)).collect();
        let client = TestClient::new(router(&patterns));
        for path in paths {
            let best = routes.iter().find(|route| matches(route, &path)).map_or("404".into(), |it| spelled(it));
            let answer = answer_now(&client, &format!("/{}", path.join("/")));
            prop_assert_eq!(answer.split(' ').next(), Some(best.as_str()));
        }
    }
}
