//! The syntax tree of a pattern, with its flags already applied.

use std::ops::Range;

use super::Set;

/// A pattern that can be compiled.
#[derive(Debug)]
pub struct Syntax {
    /// What it matches.
    pub root: Node,
    /// How many capturing groups it has.
    pub groups: usize,
    /// Whether it has look-ahead or look-behind.
    pub looks_around: bool,
    /// Whether it has a back-reference or an atomic group, which no automaton can match.
    pub backtracks: bool,
    /// A piece of syntax that is not ECMA-262, if there is one.
    pub foreign: Option<String>,
}

/// A part of a pattern.
#[derive(Debug)]
pub enum Node {
    /// One character of a set.
    Set(Set),
    /// Each part in turn. With no parts, it matches the empty text.
    Sequence(Vec<Node>),
    /// Alternatives, the preferred one first.
    Choice(Vec<Node>),
    /// A part with a quantifier.
    Repeat(Box<Repeat>),
    /// A capturing group, counted from zero. Only those that a back-reference names are kept.
    Group(usize, Box<Node>),
    /// A back-reference.
    Reference {
        /// The group, counted from zero.
        group: usize,
        /// Whether the `i` flag holds here.
        ignore_case: bool,
    },
    /// A test of the position, and the answer that lets the match go on.
    Anchor(Anchor, bool),
    /// Look-ahead or look-behind.
    Look {
        /// Whether the body ends at the position, rather than starts there.
        behind: bool,
        /// Whether the body must not match.
        negated: bool,
        /// What is looked for.
        body: Box<Node>,
    },
    /// A part that keeps its first match: `(?>…)`, or a possessive repetition.
    Atomic(Box<Node>),
}

/// A part with a quantifier.
#[derive(Debug)]
pub struct Repeat {
    /// What is repeated.
    pub body: Node,
    /// The fewest repetitions.
    pub least: u32,
    /// The most repetitions, if they are bounded.
    pub most: Option<u32>,
    /// Whether more repetitions are preferred to fewer.
    pub greedy: bool,
    /// The capturing groups within the body, which each repetition clears.
    pub groups: Range<usize>,
}

/// A kind of position in a text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    /// `^`
    Start,
    /// `$`
    End,
    /// `^` under the `m` flag.
    LineStart,
    /// `$` under the `m` flag.
    LineEnd,
    /// `\b`
    WordBoundary,
    /// `\b` under the `i` flag, where the long s and the Kelvin sign are letters of words too.
    FoldedWordBoundary,
}

impl Node {
    /// No fewer than the instructions that it compiles to. A repeated set is one, whatever its count;
    /// anything else is written out once for each repetition.
    pub(super) fn size(&self, backtracks: bool) -> u64 {
        let sum = |nodes: &[Self], each: u64| {
            nodes
                .iter()
                .fold(0_u64, |sum, node| sum.saturating_add(node.size(backtracks)).saturating_add(each))
        };
        match self {
            Self::Set(_) | Self::Reference { .. } | Self::Anchor(..) => 1,
            Self::Sequence(parts) => sum(parts, 0),
            Self::Choice(branches) => sum(branches, 2),
            Self::Repeat(repeat) if matches!(repeat.body, Self::Set(_)) => 1,
            Self::Repeat(repeat) => {
                let copies = u64::from(repeat.most.unwrap_or(repeat.least).max(1));
                let each = repeat.body.size(backtracks).saturating_add(if backtracks { 4 } else { 1 });
                copies.saturating_mul(each).saturating_add(2)
            }
            Self::Group(_, body) | Self::Look { body, .. } | Self::Atomic(body) => {
                body.size(backtracks).saturating_add(2)
            }
        }
    }
}
