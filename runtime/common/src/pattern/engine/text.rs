//! The text that is matched, with the steps that are left for it.

use super::program::Condition;
use crate::pattern::Anchor;
use crate::pattern::set::LINE_ENDS;

/// What it costs to decode a character beyond ASCII, and to find it among a few thousand ranges.
pub(super) const WIDE: u64 = 20;

/// What it costs to look at the characters on both sides of a position.
const NEIGHBOURS: u64 = 5;

/// The steps, or the memory that backtracking may take, ran out before there was a verdict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Exhausted;

pub(super) struct Text<'a> {
    pub(super) whole: &'a str,
    pub(super) steps: u64,
}

/// Answers what an automaton asks about a position.
pub(super) trait Surroundings {
    fn holds(&mut self, condition: Condition, text: &mut Text<'_>, at: usize) -> Result<bool, Exhausted>;
}

impl Text<'_> {
    #[inline]
    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Exhausted> {
        self.steps = self.steps.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }

    /// The next character in a direction, and the position beyond it.
    #[inline]
    pub(super) fn next(&self, at: usize, backward: bool) -> Option<(char, usize)> {
        let beyond = |length: usize| if backward { at - length } else { at + length };
        let byte = *self.whole.as_bytes().get(if backward { at.checked_sub(1)? } else { at })?;
        if byte.is_ascii() {
            return Some((byte.into(), beyond(1)));
        }
        let (before, after) = self.whole.split_at_checked(at)?;
        let character = if backward { before.chars().next_back() } else { after.chars().next() }?;
        Some((character, beyond(character.len_utf8())))
    }

    #[inline]
    pub(super) fn is_at(&mut self, anchor: Anchor, at: usize) -> Result<bool, Exhausted> {
        if !matches!(anchor, Anchor::Start | Anchor::End) {
            self.spend(NEIGHBOURS)?;
        }
        let side = |backward: bool| self.next(at, backward).map(|(character, _)| character);
        let is_word = |character: char| {
            character.is_ascii_alphanumeric()
                || character == '_'
                || anchor == Anchor::FoldedWordBoundary && matches!(character, '\u{17F}' | '\u{212A}')
        };
        Ok(match anchor {
            Anchor::Start => at == 0,
            Anchor::End => at == self.whole.len(),
            Anchor::LineStart => side(true).is_none_or(|before| LINE_ENDS.contains(&before)),
            Anchor::LineEnd => side(false).is_none_or(|after| LINE_ENDS.contains(&after)),
            Anchor::WordBoundary | Anchor::FoldedWordBoundary => {
                side(true).is_some_and(is_word) != side(false).is_some_and(is_word)
            }
        })
    }
}

/// A set of positions in a text, at one bit each.
pub(super) struct Positions(Vec<u64>);

impl Positions {
    pub(super) fn new(length: usize) -> Self {
        Self(vec![0; length / 64 + 1])
    }

    #[inline]
    pub(super) fn insert(&mut self, at: usize) {
        self.0[at / 64] |= 1 << (at % 64);
    }

    #[inline]
    pub(super) fn contains(&self, at: usize) -> bool {
        self.0[at / 64] & (1 << (at % 64)) != 0
    }
}
