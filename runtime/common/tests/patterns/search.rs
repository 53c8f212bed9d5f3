use specus_common::pattern::{Search, search};

use super::regex;

fn only_first(first: &str, second: &str, least: usize, most: usize) -> Search {
    search(&[&regex(first)], &[&regex(second)], least..=most)
}

#[test]
fn text_that_tells_two_patterns_apart_is_short_and_plain() {
    for (first, second, text) in [
        ("^[a-z0-9]+$", "^[a-z]+$", "1"),
        (r"^\d{3,5}$", r"^\d{3,4}$", "11111"),
        ("^a*$", "^a+$", ""),
        ("^[^x]$", r"^[\x00-\x7f]$", "é"),
        ("", "^.*$", "\n"),
    ] {
        assert_eq!(only_first(first, second, 0, usize::MAX), Search::Found(text.into()), "{first}");
    }
}

#[test]
fn inclusion_is_proved_within_the_lengths() {
    assert_eq!(only_first("^[0-9]+$", r"^\w*$", 0, usize::MAX), Search::Impossible);
    assert_eq!(only_first("^a+$", "^a{1,8}$", 0, 8), Search::Impossible);
    assert_eq!(only_first("^a+$", "^a{1,8}$", 12, 20), Search::Found("a".repeat(12)));
}

#[test]
fn pattern_without_a_plain_table_is_undecided() {
    for pattern in ["^(?=a)", r"(a)\1", r"\ba"] {
        assert_eq!(only_first("a", pattern, 0, 9), Search::Undecided, "{pattern}");
    }
}

#[test]
fn every_answer_agrees_with_matching_all_short_texts() {
    let patterns =
        ["", "a", "^a", "b$", "^(ab)*$", "^[ab]{2}$", "^$", "a|^b", "^a?b+$", "[^a]", "^(a|b|c)+$"];
    let longer = |texts: &Vec<String>| {
        Some(texts.iter().flat_map(|text| ['a', 'b', 'c', '!'].map(|it| format!("{text}{it}"))).collect())
    };
    let texts: Vec<String> =
        std::iter::successors(Some(vec![String::new()]), longer).take(4).flatten().collect();
    for (first, second) in patterns.iter().flat_map(|first| patterns.map(|second| (first, second))) {
        let (wanted, avoided) = (regex(first), regex(second));
        let suits = |text: &String| {
            [&wanted, &avoided].map(|it| it.matches(text, &mut 100_000)) == [Ok(true), Ok(false)]
        };
        match only_first(first, second, 0, 3) {
            Search::Found(text) => assert!(suits(&text), "{text:?} for {first} and {second}"),
            other => assert!(other == Search::Impossible && !texts.iter().any(suits), "{first} and {second}"),
        }
    }
}
