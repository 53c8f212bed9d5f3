//! Values that belong to types, for as long as the program runs.

use std::any::TypeId;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

const BUCKETS: usize = 512;

/// A value for each type, made on first use and then read without a lock.
///
/// It takes the place of a `static` in each derive's expansion, which would cost the compiler as much
/// as the rest of a small model, and which a generic type cannot have.
pub struct Registry<V>([Link<V>; BUCKETS]);

type Link<V> = OnceLock<Box<Entry<V>>>;

struct Entry<V> {
    key: TypeId,
    value: V,
    next: Link<V>,
}

impl<V> Registry<V> {
    /// One without values.
    #[expect(clippy::new_without_default, reason = "only a static holds one")]
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; BUCKETS])
    }

    /// The value of a type. `make` must not use this registry.
    #[inline]
    pub fn get(&self, key: TypeId, make: impl Fn() -> V) -> &V {
        let mut hasher = Verbatim(0);
        key.hash(&mut hasher);
        let mut link = &self.0[hasher.finish() as usize % BUCKETS];
        loop {
            let entry = link.get_or_init(|| Box::new(Entry { key, value: make(), next: OnceLock::new() }));
            if entry.key == key {
                return &entry.value;
            }
            link = &entry.next;
        }
    }
}

/// A `TypeId` is a hash already.
struct Verbatim(u64);

impl Hasher for Verbatim {
    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, byte| hash.rotate_left(8) ^ u64::from(*byte));
    }

    #[inline]
    fn write_u64(&mut self, value: u64) {
        self.0 ^= value;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_that_share_a_bucket_keep_their_own_values() {
        macro_rules! pairs {
            ($($a:literal)*) => { pairs!(@ [$($a)*] $($a)*) };
            (@ $all:tt $($a:literal)*) => { [$(pairs!($a with $all)),*].concat() };
            ($a:literal with [$($b:literal)*]) => { [$(TypeId::of::<[[u8; $a]; $b]>()),*] };
        }
        let keys = pairs!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22);
        assert!(keys.len() > BUCKETS);
        let registry = Registry::new();
        for (index, key) in keys.iter().enumerate() {
            assert_eq!(*registry.get(*key, || index), index);
        }
        for (index, key) in keys.iter().enumerate() {
            assert_eq!(*registry.get(*key, || usize::MAX), index);
        }
    }
}
