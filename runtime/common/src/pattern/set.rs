//! Sets of characters. Unicode's properties and case folding come from the tables of `regex-syntax`.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// What `.` does not match, and where lines end.
pub(super) const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// A set of characters.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Set(Vec<(char, char)>);

impl Set {
    /// The first and last character of each run of members, in order.
    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    /// Whether a character is a member.
    pub fn contains(&self, character: char) -> bool {
        let index = self.0.partition_point(|(_, last)| *last < character);
        self.0.get(index).is_some_and(|(first, _)| *first <= character)
    }

    /// The union of ranges, which may overlap and be in any order.
    pub(super) fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut ranges: Vec<(char, char)> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    /// The characters with a Unicode property, such as `Lu` or `Script=Greek`.
    pub(super) fn property(name: &str) -> Option<Self> {
        // Text in Rust never holds a lone surrogate, so there is no table of them.
        if matches!(name.rsplit('=').next(), Some("Cs" | "Surrogate")) {
            return Some(Self::new([]));
        }
        match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.into_kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self::new(ranges_of(&class))),
            HirKind::Literal(only) => {
                Some(Self::new(str::from_utf8(&only.0).ok()?.chars().map(|it| (it, it))))
            }
            _ => None,
        }
    }

    pub(super) fn complement(&self) -> Self {
        let mut gaps = Vec::new();
        let mut next = Some('\0');
        for (first, last) in &self.0 {
            gaps.extend(next.zip(('\0'..*first).next_back()));
            next = after(*last);
        }
        gaps.extend(next.map(|first| (first, char::MAX)));
        Self(gaps)
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        Self::new(self.complement().0.into_iter().chain(other.complement().0)).complement()
    }

    /// The members in all their cases, by Unicode's simple case folding.
    pub(super) fn folded(&self) -> Self {
        // Folding visits every member of a range, so those that have no case are kept from it.
        static CASED: LazyLock<Option<Set>> = LazyLock::new(|| Set::property("Cased"));
        let is_wide = self.0.iter().any(|(first, last)| u32::from(*last) - u32::from(*first) > 0xFF);
        let cased = is_wide.then(|| CASED.as_ref().map(|cased| self.intersection(cased))).flatten();
        let ranges = cased.as_ref().unwrap_or(self).0.iter();
        let mut class = ClassUnicode::new(ranges.map(|(first, last)| ClassUnicodeRange::new(*first, *last)));
        class.case_fold_simple();
        Self::new(ranges_of(&class).chain(self.0.iter().copied()))
    }
}

/// The next character, across the gap of the surrogates.
pub(super) fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

fn ranges_of(class: &ClassUnicode) -> impl Iterator<Item = (char, char)> {
    class.iter().map(|range| (range.start(), range.end()))
}
