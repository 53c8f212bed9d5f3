//! Choices that follow from a seed.
//!
//! A seed must give the same value on every platform and in every release, which no library of random
//! numbers promises. This is SplitMix64.

pub(super) struct Random(u64);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number from zero up to, but not including, `bound`.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ (mixed >> 31)).checked_rem(bound as u64).unwrap_or(0) as usize
    }

    /// One of these.
    pub(super) fn pick(&mut self, all: &[&'static str]) -> &'static str {
        all.get(self.below(all.len())).copied().unwrap_or_default()
    }

    /// A variant, with small ones as likely as large ones.
    pub(super) fn variant(&mut self) -> usize {
        let bound = 10_usize.pow(1 + self.below(4) as u32);
        self.below(bound)
    }
}
