//! Those of the router's limits that concern bodies and parameters.

use std::time::Duration;

/// A copy for one request, whose operation may have limits of its own.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct BodyLimits {
    pub(crate) buffered: usize,
    pub(crate) streamed: u64,
    pub(crate) decoded: Option<usize>,
    pub(crate) depth: usize,
    pub(crate) fields: usize,
    #[cfg_attr(not(feature = "multipart"), expect(dead_code, reason = "only multipart bodies have parts"))]
    pub(crate) parts: usize,
    /// Steps for each byte.
    pub(crate) work: u32,
    /// Bytes a second.
    pub(crate) rate: u32,
    pub(crate) grace: Duration,
    pub(crate) silence: Duration,
}

impl BodyLimits {
    /// The memory that the body may decode into. Whoever allows larger bodies means them to be read.
    #[inline]
    pub(crate) fn decoded(&self) -> usize {
        self.decoded.unwrap_or(self.buffered.saturating_mul(25).max(256 << 20))
    }
}
