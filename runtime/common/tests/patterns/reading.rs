//! What a pattern means, and which patterns are refused.

use specus_common::pattern::parse;

use super::regex;

fn check(cases: &[(&str, &[&str], &[&str])]) {
    for (pattern, matching, others) in cases {
        let regex = regex(pattern);
        for (texts, expected) in [(matching, true), (others, false)] {
            for text in *texts {
                assert_eq!(regex.matches(text, &mut 1_000_000), Ok(expected), "{pattern} on {text:?}");
            }
        }
    }
}

#[test]
fn back_references_are_those_of_ecma_262() {
    check(&[
        (r"^(a)\17$", &["a\x0f"], &["aa7"]),
        (r"^(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)\10$", &["abcdefghijj"], &["abcdefghija0"]),
        (r"^(?:(a)|b)\1$", &["aa", "b"], &["ba"]),
        (r"^\1(a)$", &["a"], &["\x01a"]),
        (r"^(a\1)$", &["a"], &["aa"]),
        (r"^(?:(a)|b)+\1$", &["ab", "baa"], &["aba"]),
        (r"(?<=\1(a|b))c", &["aac"], &["abc"]),
        (r"^(?:(?<q>')|(?<q>`))a\k<q>$", &["'a'", "`a`"], &["'a`"]),
        (r"^(?i:(é)\1)$", &["éÉ"], &["ée"]),
    ]);
}

#[test]
fn annex_b_is_honoured() {
    check(&[
        (r"^(?!\.)[\w-.]+$", &["a-b.c"], &[".a", "a,"]),
        (r"^\400\c$", &[" 0\\c"], &["\u{100}c"]),
        (r"^(?=a)*b{,2}$", &["b{,2}"], &["bb"]),
        (r"^\k<a>$", &["k<a>"], &[""]),
    ]);
}

#[test]
fn flags_end_with_their_group() {
    check(&[
        (r"^(?s:.).$", &["\na"], &["\n\n"]),
        (r"^(?:(?i)a|b)c$", &["Ac", "Bc"], &["aC"]),
        (r"(?i)^a(?-i:b)$", &["Ab"], &["AB"]),
        (r"(?m:^b$)", &["a\rb\u{2028}"], &["ab"]),
        (r"(?i:^[\0-\u017f]$)", &["\u{212a}", "\u{39c}"], &["\u{391}"]),
    ]);
}

#[test]
fn other_dialects_are_read_as_meant_and_named() {
    for (pattern, piece, matching, other) in [
        (r"/^a$/i", "/…/", "A", "/a/i"),
        (r"\Aa\z", r"\A", "a", "Aaz"),
        (r"^\Qa.\E+$", r"\Q…\E", "a..", "ab"),
        (r"^[[:alpha:]]$", "[:alpha:]", "z", ":"),
        (r"^\p{XDigit}$", r"\p{XDigit}", "F", "G"),
        (r"^[a-z&&[^b]]$", "&&", "a", "b"),
        (r"^a++a?b?a$", "a possessive repetition", "aba", "aa"),
        (r"^(?>a|ab)c$", "(?>…)", "ac", "abc"),
    ] {
        assert_eq!(parse(pattern).unwrap().foreign.as_deref(), Some(piece));
        check(&[(pattern, &[matching], &[other])]);
    }
}

#[test]
fn a_pattern_for_utf_16_takes_whole_characters() {
    check(&[
        (r"^(?:[a-z]|[\uD800-\uDBFF][\uDC00-\uDFFF])+$", &["a😀"], &["é"]),
        (r"[^\u0020-\uD7FF\uE000-\uFFFD]", &["\n", "😀"], &["\u{D7FF}", "\u{E000}"]),
        (r"^\P{Cs}$", &["😀"], &[""]),
    ]);
}

#[test]
fn what_cannot_be_compiled_is_refused_with_its_cause() {
    let deep = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    for (pattern, cause) in [
        (r"\p{javaLetter}", "`javaLetter` is not a property of Unicode"),
        (r"(?!\s)[\p{javaLetter} ]", "`javaLetter` is not a property of Unicode"),
        (r"(?=a)(?:ab){3000000}", "its counts are too large"),
        (r"(((((ab){99}){99}){99}){99})", "its counts are too large"),
        (r"(?:){4294967295}", "its counts are too large"),
        (r"(?<a>.)\k<b>", "no group is named `b`"),
        (r"(?<=a)+", "a `+` has nothing to repeat"),
        (&deep, "it is nested more than 250 deep"),
        (&"[a&&".repeat(100_000), "it is nested more than 250 deep"),
        (&r"\pL".repeat(4000), "its classes are too large"),
    ] {
        assert_eq!(parse(pattern).unwrap_err(), cause);
    }
}

#[test]
fn the_deepest_patterns_fit_the_stack() {
    for (opening, closing) in [("(?=", ")"), ("(?:b|", ")+"), ("(?>", ")")] {
        let pattern = format!("^{}a{}", opening.repeat(250), closing.repeat(250));
        check(&[(&pattern, &["a"], &["c"])]);
    }
}
