//! Names as they stand in JSON text, compared a word at a time.
//!
//! Most are shorter than sixteen bytes, and a call that compares or copies memory would cost more than its work.

use specus_common::json::plain_run;

/// For each length up to sixteen, the bits of so many bytes.
const MASKS: [u128; 17] = {
    let (mut masks, mut length) = ([u128::MAX; 17], 0);
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// Up to sixteen of the first `length` bytes, as one word.
#[cfg_attr(not(debug_assertions), inline(always))]
fn head(bytes: &[u8], length: usize) -> u128 {
    #[cold]
    #[inline(never)]
    fn padded(bytes: &[u8]) -> u128 {
        bytes.iter().rev().fold(0, |word, byte| word << 8 | u128::from(*byte))
    }
    bytes.first_chunk().map_or_else(|| padded(bytes), |chunk| u128::from_le_bytes(*chunk))
        & MASKS[length.min(16)]
}

/// The start of a piece of JSON text, which is mostly all of it. The functions only look at the `whole` if not.
pub(super) struct Prefix {
    padded: [u8; 24],
    /// Of the whole, up to 255.
    length: u8,
}

impl Prefix {
    pub(super) fn of(whole: &str) -> Self {
        let padded = std::array::from_fn(|at| whole.as_bytes().get(at).copied().unwrap_or(0));
        Self { padded, length: u8::try_from(whole.len()).unwrap_or(u8::MAX) }
    }

    /// The length of the whole, if the bytes begin with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at_start_of(&self, bytes: &[u8], whole: &impl AsRef<str>) -> Option<usize> {
        let length = usize::from(self.length);
        if let Some(start) = bytes.first_chunk::<24>() {
            if head(start, length) != head(&self.padded, 16) {
                return None;
            } else if length <= 16 {
                return Some(length);
            } else if length <= 24 {
                return (head(&start[8..], length - 8) == head(&self.padded[8..], 16)).then_some(length);
            }
        }
        bytes.starts_with(whole.as_ref().as_bytes()).then(|| whole.as_ref().len())
    }

    /// The same, where the bytes have a brace in the place of its comma. `None` says nothing about them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn opening(&self, bytes: &[u8]) -> Option<usize> {
        let (start, length) = (bytes.first_chunk::<16>()?, usize::from(self.length));
        (length <= 16 && head(start, length) == head(&self.padded, 16) ^ u128::from(b',' ^ b'{'))
            .then_some(length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn append_to(&self, out: &mut Vec<u8>, whole: &impl AsRef<str>) {
        if usize::from(self.length) <= self.padded.len() {
            let end = out.len() + usize::from(self.length);
            out.extend_from_slice(&self.padded);
            out.truncate(end);
        } else {
            out.extend_from_slice(whole.as_ref().as_bytes());
        }
    }
}

/// A hash table from names to indices, which is only a short way: it may lack any of its names.
pub(super) struct Names {
    /// Each is an index into `entries`, or beyond them. Their number is a power of two.
    buckets: Box<[u16]>,
    entries: Vec<Entry>,
    /// The name of each entry.
    names: Vec<Box<[u8]>>,
}

/// Up to 24 bytes, the two words and the length are the whole of a name.
struct Entry {
    head: u128,
    tail: u64,
    length: u32,
    index: u32,
}

/// How many buckets are tried, so that names which are alike cannot make a lookup slow.
const PROBES: usize = 4;

/// The last eight bytes of a name that is longer than its head.
#[cfg_attr(not(debug_assertions), inline(always))]
fn tail(name: &[u8]) -> u64 {
    name.last_chunk().filter(|_| name.len() > 16).map_or(0, |tail| u64::from_le_bytes(*tail))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn hash(head: u128, tail: u64) -> usize {
    let word = head as u64 ^ ((head >> 64) as u64).rotate_left(21) ^ tail.rotate_left(42);
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ (product as u64 >> 32)) as usize
}

impl Names {
    pub(super) fn new<'a>(names: impl Iterator<Item = (&'a str, usize)>) -> Self {
        let entry = |(name, index): (&str, usize)| {
            let (name, length, index) =
                (name.as_bytes(), name.len().try_into().ok()?, index.try_into().ok()?);
            Some((Entry { head: head(name, name.len()), tail: tail(name), length, index }, Box::from(name)))
        };
        let (entries, names): (Vec<Entry>, Vec<Box<[u8]>>) =
            names.take(usize::from(u16::MAX)).filter_map(entry).unzip();
        let mut buckets: Box<[u16]> = vec![u16::MAX; (8 * entries.len()).next_power_of_two()].into();
        for (number, entry) in (0..u16::MAX).zip(&entries) {
            let first = hash(entry.head, entry.tail);
            let mut places = (0..PROBES).map(|probe| first.wrapping_add(probe) & (buckets.len() - 1));
            if let Some(place) = places.find(|place| buckets[*place] == u16::MAX) {
                buckets[place] = number;
            }
        }
        Self { buckets, entries, names }
    }

    /// The index for the JSON string that the bytes begin with, and the length of that string with its quotes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, bytes: &[u8]) -> Option<(usize, usize)> {
        let [b'"', rest @ ..] = bytes else { return None };
        let (name, [b'"', ..]) = rest.split_at_checked(plain_run(rest))? else { return None };
        let (head, tail) = (head(rest, name.len()), tail(name));
        let first = hash(head, tail);
        for probe in 0..PROBES {
            let place = first.wrapping_add(probe) & self.buckets.len().wrapping_sub(1);
            let number = usize::from(*self.buckets.get(place)?);
            let entry = self.entries.get(number)?;
            if (entry.head, entry.tail, entry.length as usize) == (head, tail, name.len())
                && (name.len() <= 24 || **self.names.get(number)? == *name)
            {
                return Some((entry.index as usize, name.len() + 2));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_never_taken_for_another() {
        let long = |middle: usize| format!("0123456789abcdef{middle}-the-same-end");
        let short = [
            "",
            "a",
            "a\0",
            "é",
            "0123456789abcde",
            "0123456789abcdef",
            "0123456789abcdefg",
            "0123456789abcdefh",
        ];
        let all = Vec::from_iter(short.map(str::to_owned).into_iter().chain((0..9).map(long)));
        let names = Names::new(all.iter().map(String::as_str).zip(0..));
        for after in ["", ": 1, and more than sixteen bytes"] {
            let found = |name: &str| names.find(format!("\"{name}\"{after}").as_bytes());
            for (index, name) in all.iter().enumerate() {
                assert!(found(name).is_none_or(|it| it == (index, name.len() + 2)), "{name}");
                assert_eq!(found(&format!("{name}x")), None);
                let key = format!(",\"{name}\":");
                for other in &all {
                    let length =
                        Prefix::of(&key).at_start_of(format!(",\"{other}\":{after}").as_bytes(), &key);
                    assert_eq!(length, (name == other).then_some(key.len()));
                }
            }
            assert_eq!((found("a"), found(&long(0)), found("a\\")), (Some((1, 3)), Some((8, 32)), None));
        }
    }
}
