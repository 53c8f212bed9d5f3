//! What a match spends.

use specus_common::pattern::Exhausted;

use super::regex;

const STEPS: u64 = 30_000_000;

/// The verdict, and the steps that it took for each byte.
fn measure(pattern: &str, text: &str) -> (bool, u64) {
    let mut steps = STEPS;
    let verdict = regex(pattern).matches(text, &mut steps).unwrap_or_else(|_| panic!("{pattern} ran out"));
    (verdict, (STEPS - steps) / text.len() as u64)
}

#[test]
fn ordinary_patterns_take_a_few_steps_for_each_byte() {
    for (pattern, unit, verdict, most) in [
        (r"^[a-z]+$", "a", true, 1),
        (r"^[\s\S]{0,2147483647}$", "a", true, 1),
        (r"^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==)?$", "QUJD", true, 2),
        (r"^(.|\n){1,1000000}$", "a\n", true, 1),
        (r"^(a+)+b$", "a", false, 2),
        (r"\S+@\S+\.\S+", "a@", false, 2),
        (r"^[\p{L} ]+$", "жук ", true, 12),
        (r"(?=.*[A-Z])(?=.*\d).{8,}", "a", false, 8),
        (r"^(?=.*[a-z])(?=.*[A-Z])(?=.*\d).{8,}$", "aA1", true, 18),
        (r"^(?:(?!--).)*$", "a-", true, 8),
        (r"(?<!a+)b", "a", false, 10),
    ] {
        let (found, steps) = measure(pattern, &unit.repeat(100_000 / unit.len()));
        assert!(found == verdict && steps <= most, "{pattern} gave {found} in {steps} steps a byte");
    }
}

#[test]
fn large_counts_cost_no_more_than_small_ones() {
    let (verdict, steps) = measure(r"a.{1,100000}b", &"a".repeat(100_000));
    assert!(!verdict && steps < 60, "{steps}");
    assert!(measure(r"^x?.{70000,80000}b$", &format!("{}b", "a".repeat(70_000))).0);
    assert!(!measure(r"^x?.{70000,80000}b$", &format!("{}b", "a".repeat(69_999))).0);
}

#[test]
fn every_engine_stops_when_the_steps_run_out() {
    let text = "a".repeat(100_000);
    for pattern in [r"^a+$", r"a+b", r"(?=.*b)", r"a[ab]{90000}b", r"^(a+)+\1b", r"(?=a*b)(a)\1"] {
        let mut steps = 50_000;
        assert_eq!(regex(pattern).matches(&text, &mut steps), Err(Exhausted), "{pattern}");
        assert_eq!(steps, 0);
    }
}

#[test]
fn a_match_costs_the_same_each_time_and_is_never_free() {
    let regex = regex(r"^(?!b)\w*$");
    let spent = |text: &str| {
        let mut steps = STEPS;
        assert_eq!(regex.matches(text, &mut steps), Ok(true));
        STEPS - steps
    };
    assert_eq!(spent("abc"), spent("abc"));
    assert!(spent("") > 0);
}

#[test]
fn backtracking_has_a_bounded_stack_however_many_steps_are_left() {
    let regex = regex(r"^(a)(?:\1|b)*$");
    assert_eq!(regex.matches(&"a".repeat(100_000), &mut { u64::MAX }), Ok(true));
    assert_eq!(regex.matches(&"a".repeat(1_000_000), &mut { u64::MAX }), Err(Exhausted));
}
