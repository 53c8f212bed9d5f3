//! Tells a slip from another word, where any word is legal.
//!
//! A suggestion for a key that is wrong anyway may be far-fetched. A near miss is itself the fault, so it
//! has to be close.

/// The known word that `word` is a near miss of: another case or other separators, or a letter or two off.
pub(super) fn near_miss<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |word: &str| word.replace(['_', '-', ' ', '$'], "").to_lowercase();
    let word = Some(word).filter(|word| word.len() < 60).map(plain)?;
    let distance = |known: &'a str| {
        let other = plain(known);
        let reach = match word.len().min(other.len()) {
            0..3 => 0,
            3..9 => 1,
            _ => 2,
        };
        if word.len().abs_diff(other.len()) > reach {
            return None;
        }
        let distance = strsim::osa_distance(&word, &other);
        // Among short words, another letter in the same place makes another word: `time` and `type`.
        let is_other_word = distance > 0 && other.len() < 5 && word.len() == other.len() && {
            let sorted = |word: &str| Vec::from_iter(std::collections::BTreeSet::from_iter(word.bytes()));
            sorted(&word) != sorted(&other)
        };
        (distance <= reach && !is_other_word).then_some((distance, known))
    };
    known.into_iter().filter_map(distance).min().map(|(_, known)| known)
}
