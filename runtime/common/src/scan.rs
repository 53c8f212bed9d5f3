//! Finds the first byte of a class, sixteen bytes at a time.
//!
//! On x86-64 that takes a few instructions of SSE2. Elsewhere it is a loop without branches, which the compiler can
//! turn into the target's own.

/// A set of bytes. It is meant to be a constant, of which only the comparisons remain.
#[derive(Clone, Copy)]
pub(crate) struct Class<const N: usize> {
    /// Each is its first byte and its last.
    ranges: [(u8, u8); N],
    is_inverted: bool,
}

impl<const N: usize> Class<N> {
    pub(crate) const fn within(ranges: [(u8, u8); N]) -> Self {
        Self { ranges, is_inverted: false }
    }

    pub(crate) const fn outside(ranges: [(u8, u8); N]) -> Self {
        Self { ranges, is_inverted: true }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has(self, byte: u8) -> bool {
        let (mut is_within, mut at) = (false, 0);
        while at < N {
            is_within |= byte.wrapping_sub(self.ranges[at].0) <= self.ranges[at].1 - self.ranges[at].0;
            at += 1;
        }
        is_within != self.is_inverted
    }

    /// The index of the chunk's first byte of the class.
    #[cfg(all(feature = "vectors", target_arch = "x86_64", target_feature = "sse2"))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_in(self, chunk: &[u8; 16]) -> Option<usize> {
        use safe_arch::{
            cmp_eq_mask_i8_m128i as equal, load_unaligned_m128i, min_u8_m128i, move_mask_i8_m128i,
            set_splat_i8_m128i, sub_i8_m128i, zeroed_m128i,
        };
        let all = |byte: u8| set_splat_i8_m128i(byte.cast_signed());
        let (bytes, mut flags, mut at) = (load_unaligned_m128i(chunk), zeroed_m128i(), 0);
        while at < N {
            let (first, last) = self.ranges[at];
            let offsets = sub_i8_m128i(bytes, all(first));
            flags |= match last - first {
                0 => equal(bytes, all(first)),
                width => equal(offsets, min_u8_m128i(offsets, all(width))),
            };
            at += 1;
        }
        let bits = move_mask_i8_m128i(flags) ^ if self.is_inverted { 0xffff } else { 0 };
        if bits == 0 { None } else { Some(bits.trailing_zeros() as usize) }
    }

    /// The index of the chunk's first byte of the class.
    #[cfg(not(all(feature = "vectors", target_arch = "x86_64", target_feature = "sse2")))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_in(self, chunk: &[u8; 16]) -> Option<usize> {
        let (mut flags, mut at) = ([0_u8; 16], 0);
        while at < 16 {
            flags[at] = if self.has(chunk[at]) { 0xff } else { 0 };
            at += 1;
        }
        let flags = u128::from_le_bytes(flags);
        if flags == 0 { None } else { Some(flags.trailing_zeros() as usize / 8) }
    }

    /// How many bytes come before the first of the class.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run_before(self, bytes: &[u8]) -> usize {
        let mut rest = bytes;
        while let Some((chunk, after)) = rest.split_first_chunk() {
            if let Some(at) = self.first_in(chunk) {
                return bytes.len() - rest.len() + at;
            }
            rest = after;
        }
        // These overlap bytes that are known not to be of it.
        let (chunk, gap) = match (bytes.last_chunk::<16>(), bytes.first_chunk(), bytes.last_chunk()) {
            (Some(last), ..) => (*last, 0),
            (None, Some(first), Some(last)) => {
                let both =
                    u128::from(u64::from_le_bytes(*first)) | u128::from(u64::from_le_bytes(*last)) << 64;
                (both.to_le_bytes(), 8)
            }
            _ => return bytes.iter().position(|byte| self.has(*byte)).unwrap_or(bytes.len()),
        };
        self.first_in(&chunk).map_or(bytes.len(), |at| if at < gap { at } else { bytes.len() + at - 16 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_of_a_class_is_found_at_every_place_of_every_length() {
        for length in 0..50 {
            for first in 0..=length {
                let bytes = Vec::from_iter((0..length).map(|at| u8::from(at == first || at == first + 3)));
                assert_eq!(Class::within([(1, 1)]).run_before(&bytes), first);
                assert_eq!(Class::outside([(0, 0)]).run_before(&bytes), first);
            }
        }
    }

    #[test]
    fn a_chunk_and_a_single_byte_agree_on_every_value() {
        let class = Class::within([(0, 0x1f), (b'"', b'"'), (0x7e, 0x81)]);
        for byte in 0..=u8::MAX {
            let is_within = matches!(byte, 0..=0x1f | b'"' | 0x7e..=0x81);
            assert_eq!((class.has(byte), class.first_in(&[byte; 16]).is_some()), (is_within, is_within));
        }
    }
}
