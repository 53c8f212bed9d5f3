//! The limits on reading one message's body and parameters.

use std::time::Duration;

/// A copy for one message, since an operation may have limits of its own. `specus::Limits` says what
/// each one means.
#[derive(Debug, Clone, Copy)]
pub struct BodyLimits {
    pub buffered: usize,
    pub streamed: u64,
    pub decoded: Option<usize>,
    pub depth: usize,
    pub fields: usize,
    pub parts: usize,
    /// Steps for each byte.
    pub work: u32,
    /// Bytes a second.
    pub rate: u32,
    pub grace: Duration,
    pub silence: Duration,
}

impl Default for BodyLimits {
    #[inline]
    fn default() -> Self {
        Self {
            buffered: 10 << 20,
            streamed: 1 << 30,
            decoded: None,
            depth: 128,
            fields: 10_000,
            parts: 1_000,
            work: 32,
            rate: 240,
            grace: Duration::from_secs(30),
            silence: Duration::from_secs(30),
        }
    }
}

impl BodyLimits {
    /// The memory that the body may decode into. Whoever allows larger bodies means them to be read.
    #[inline]
    pub(crate) fn decoded(&self) -> usize {
        self.decoded.unwrap_or(self.buffered.saturating_mul(25).max(256 << 20))
    }
}
