//! Follows what a client sends just far enough to tell whether it is in the middle of a request's head.
//!
//! hyper does not say. In HTTP/2, most of what an idle client sends is no head: pings, and window updates.

const PREFACE: &[u8] = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";

// From RFC 9113, section 6.
const HEADERS: u8 = 0x1;
const CONTINUATION: u8 = 0x9;
const END_HEADERS: u8 = 0x4;

pub(super) enum Protocol {
    /// All that has come is this much of HTTP/2's preface.
    Unknown(usize),
    Http1,
    Http2(Frames),
}

impl Protocol {
    /// Takes the next bytes, and tells whether a head may be unfinished after them. In HTTP/1 that holds
    /// for any bytes, until they are answered.
    #[inline]
    pub(super) fn follow(&mut self, bytes: &[u8]) -> bool {
        matches!(self, Self::Http1) || self.follow_other(bytes)
    }

    fn follow_other(&mut self, mut bytes: &[u8]) -> bool {
        while let Self::Unknown(matched) = *self
            && let Some((byte, rest)) = bytes.split_first()
        {
            bytes = rest;
            *self = match PREFACE.get(matched) == Some(byte) {
                false => Self::Http1,
                true if matched + 1 == PREFACE.len() => Self::Http2(Frames::default()),
                true => Self::Unknown(matched + 1),
            };
        }
        if let Self::Http2(frames) = self { frames.follow(bytes) } else { true }
    }
}

#[derive(Default)]
pub(super) struct Frames {
    header: [u8; 9],
    /// How much of the next frame's header has come.
    filled: usize,
    /// How much of the current frame's payload is still to come.
    payload: usize,
    /// Whether the current frame is part of a head.
    of_head: bool,
    /// Whether that head goes on in another frame.
    continued: bool,
}

impl Frames {
    fn follow(&mut self, mut bytes: &[u8]) -> bool {
        loop {
            let skipped = self.payload.min(bytes.len());
            self.payload -= skipped;
            let Some((byte, rest)) = bytes[skipped..].split_first() else {
                return self.filled > 0 || self.continued || self.of_head && self.payload > 0;
            };
            bytes = rest;
            self.header[self.filled] = *byte;
            self.filled = (self.filled + 1) % self.header.len();
            if self.filled == 0 {
                let [high, middle, low, kind, flags, ..] = self.header;
                self.payload = u32::from_be_bytes([0, high, middle, low]) as usize;
                self.of_head = matches!(kind, HEADERS | CONTINUATION);
                self.continued = self.of_head && flags & END_HEADERS == 0;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_head_lasts_from_its_first_frame_to_its_last_however_the_bytes_are_split() {
        let frame = |kind, flags, length: u8| {
            [vec![0, 0, length, kind, flags, 0, 0, 0, 1], vec![1; length.into()]].concat()
        };
        let (settings, data) = (frame(0x4, 0, 0), frame(0x0, 0, 5));
        let steps = [
            ([PREFACE, &settings].concat(), false),
            (frame(HEADERS, 0, 3), true),
            (frame(CONTINUATION, END_HEADERS, 3)[..11].to_vec(), true),
            (vec![1], false),
            (data[..11].to_vec(), false),
            ([&data[11..], &frame(HEADERS, END_HEADERS, 2)].concat(), false),
        ];
        for size in [1, 2, 7, 100] {
            let mut protocol = Protocol::Unknown(0);
            for (bytes, in_head) in &steps {
                let last = bytes.chunks(size).fold(None, |_, piece| Some(protocol.follow(piece)));
                assert_eq!(last, Some(*in_head), "{bytes:?} in pieces of {size}");
            }
        }
    }
}
