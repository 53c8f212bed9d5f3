//! What a pattern says of the shape of its texts: that they are numbers, or paths of several segments.

use specus_common::pattern::{Anchor, Node, Set, Syntax};

/// The most that a number's text can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spelling {
    Integer,
    /// A point.
    Decimal,
    /// An exponent.
    Scientific,
}

// How far a number has been read, as bits, since a pattern can lead to several of these.
const START: u8 = 1;
const WHOLE: u8 = 2;
const FRACTION: u8 = 4;
const MARK: u8 = 8;
const EXPONENT: u8 = 16;
const OTHER: u8 = 32;

/// The spelling of the numbers that a pattern takes, if it takes nothing but signs, digits and the like in
/// the order of a number.
pub(super) fn numeral(pattern: &Syntax) -> Option<Spelling> {
    let is_anchored = matches!(parts(&pattern.root).first(), Some(Node::Anchor(Anchor::Start, true)))
        && any(&pattern.root, &|node| matches!(node, Node::Anchor(Anchor::End, true)));
    match after(&pattern.root, START, &mut 10_000) {
        states if states & OTHER != 0 || !is_anchored => None,
        states if states & EXPONENT != 0 => Some(Spelling::Scientific),
        states if states & FRACTION != 0 => Some(Spelling::Decimal),
        states => (states & WHOLE != 0).then_some(Spelling::Integer),
    }
}

/// The states after a part of a pattern. `steps` bounds the work, since each repetition is gone over
/// several times.
fn after(node: &Node, states: u8, steps: &mut usize) -> u8 {
    let Some(left) = steps.checked_sub(1) else { return OTHER };
    *steps = left;
    match node {
        Node::Set(set) => after_character(set, states),
        Node::Sequence(parts) => parts.iter().fold(states, |states, part| after(part, states, steps)),
        Node::Choice(branches) => branches.iter().fold(0, |all, branch| all | after(branch, states, steps)),
        Node::Repeat(repeat) => {
            let (mut all, mut last) = (if repeat.least == 0 { states } else { 0 }, states);
            // There are six states, so further rounds reach no new one.
            for _ in 0..repeat.most.unwrap_or(u32::MAX).min(6) {
                last = after(&repeat.body, last, steps);
                all |= last;
            }
            all
        }
        Node::Group(_, body) | Node::Atomic(body) => after(body, states, steps),
        Node::Anchor(..) | Node::Look { .. } => states,
        Node::Reference { .. } => OTHER,
    }
}

fn after_character(set: &Set, states: u8) -> u8 {
    let characters = set.ranges().iter().flat_map(|(first, last)| *first..=*last).take(20);
    let each = |character: char, state: u8| match (character, state) {
        ('0'..='9' | '+' | '-', START) | ('0'..='9', WHOLE) => WHOLE,
        ('.', START | WHOLE) | ('0'..='9', FRACTION) => FRACTION,
        ('e' | 'E', WHOLE | FRACTION) => MARK,
        ('0'..='9' | '+' | '-', MARK) | ('0'..='9', EXPONENT) => EXPONENT,
        _ => OTHER,
    };
    let present = || (0..6).map(|bit| 1 << bit).filter(|state| states & state != 0);
    characters
        .flat_map(|character| present().map(move |state| each(character, state)))
        .fold(0, |all, it| all | it)
}

/// The segments of the paths that a pattern takes, such as `shelves/*/files/**`, if each has a slash.
pub(super) fn segments(pattern: &Syntax) -> Option<String> {
    let mut parts = parts(&pattern.root);
    parts.retain(|part| !matches!(part, Node::Anchor(..) | Node::Look { .. }));
    let segment = |parts: &[&Node]| {
        let literal: Option<String> =
            parts.iter().map(|part| character(part).filter(|it| *it != '*')).collect();
        let has_slash = |part: &&Node| any(part, &|node| matches!(node, Node::Set(set) if set.contains('/')));
        literal.unwrap_or_else(|| if parts.iter().any(has_slash) { "**" } else { "*" }.to_owned())
    };
    let all: Vec<String> = parts.split(|part| character(part) == Some('/')).map(segment).collect();
    // The router has no empty segments within a variable, so such values only come escaped.
    (needs_slash(&pattern.root) && all.iter().all(|segment| !segment.is_empty())).then(|| all.join("/"))
}

fn needs_slash(node: &Node) -> bool {
    match node {
        Node::Sequence(parts) => parts.iter().any(needs_slash),
        Node::Choice(branches) => branches.iter().all(needs_slash),
        Node::Repeat(repeat) => repeat.least > 0 && needs_slash(&repeat.body),
        Node::Group(_, body) | Node::Atomic(body) => needs_slash(body),
        other => character(other) == Some('/'),
    }
}

/// What matches one after the other.
fn parts(node: &Node) -> Vec<&Node> {
    match node {
        Node::Sequence(inner) => inner.iter().flat_map(parts).collect(),
        Node::Group(_, body) => parts(body),
        other => vec![other],
    }
}

fn character(node: &Node) -> Option<char> {
    let Node::Set(set) = node else { return None };
    if let [(first, last)] = set.ranges() { (first == last).then_some(*first) } else { None }
}

/// Whether it or a part of it passes a test. What is only looked at is no part.
fn any(node: &Node, test: &dyn Fn(&Node) -> bool) -> bool {
    match node {
        Node::Sequence(parts) | Node::Choice(parts) => parts.iter().any(|part| any(part, test)),
        Node::Repeat(repeat) => any(&repeat.body, test),
        Node::Group(_, body) | Node::Atomic(body) => any(body, test),
        other => test(other),
    }
}

#[cfg(test)]
mod tests {
    use specus_common::pattern::parse;

    use super::*;

    #[test]
    fn only_a_pattern_of_numbers_is_a_numeral() {
        for (pattern, spelling) in [
            (r"^-?(?:0|[1-9]\d*)$", Some(Spelling::Integer)),
            (r"^(?!^[-+.]*$)[+-]?0*\d*\.?\d*$", Some(Spelling::Decimal)),
            (r"^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$", Some(Spelling::Scientific)),
            (r"^\d{3}-\d{4}$", None),
            (r"^\d+(\.\d+)*$", None),
            (r"^(\d+|auto)$", None),
            (r"^\d+.\d+$", None),
            (r"\d+", None),
        ] {
            assert_eq!(numeral(&parse(pattern).unwrap()), spelling, "{pattern}");
        }
    }

    #[test]
    fn only_a_pattern_that_needs_a_slash_has_segments() {
        for (pattern, expected) in [
            ("shelves/[^/]+/books/[^/]+", Some("shelves/*/books/*")),
            ("^(users|teams)/[^/]+/files/.+$", Some("*/*/files/**")),
            ("^[a-z]+(/[a-z]+)+$", Some("**")),
            ("^[a-z]+(/[a-z]+)*$", None),
            ("^.+$", None),
            ("^https://.+$", None),
        ] {
            assert_eq!(segments(&parse(pattern).unwrap()).as_deref(), expected, "{pattern}");
        }
    }
}
