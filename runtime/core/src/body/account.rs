//! What one message has spent of its work, and what it holds of the memory that all share.
//!
//! Reading gets a [`Budget`] from here, and what is left comes back. An ordinary message stays below
//! the amounts that are counted, and so never touches the [`Pool`].

use std::future::poll_fn;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll};

use super::pool::{Lease, Pool, Purpose};
use crate::codec::BodyLimits;
use crate::fault::BodyError;
use crate::model::{Budget, Lender, Overrun};

/// Every message has the work of this many bytes beyond its own, so that small ones are never short.
const FREE_BYTES: u64 = 1 << 20;
/// Up to this many bytes of a body are not counted, just as a head is not.
pub(super) const UNCOUNTED: usize = 64 << 10;

#[derive(Default)]
pub struct Account {
    pub(crate) limits: BodyLimits,
    /// Of the free work. It is atomic only so that a message can be shared.
    spent: AtomicU64,
    /// `None` where there is no body.
    pub(super) pool: Option<Arc<dyn Pool>>,
    leases: Mutex<Option<Box<Leases>>>,
}

struct Leases {
    arriving: Box<dyn Lease>,
    decoded: Box<dyn Lease>,
    /// The memory of the largest value that was decoded, which may live as long as the message.
    kept: usize,
}

impl Account {
    #[inline]
    pub fn new(limits: BodyLimits, pool: Option<Arc<dyn Pool>>) -> Self {
        Self { limits, pool, ..Self::default() }
    }

    fn with_leases<T>(&self, work: impl FnOnce(&mut Leases) -> T) -> Option<T> {
        let (pool, patience) = (self.pool.as_ref()?, self.limits.silence);
        let mut leases = self.leases.lock().unwrap_or_else(PoisonError::into_inner);
        Some(work(leases.get_or_insert_with(|| {
            let lease = |purpose| pool.lease(purpose, patience);
            Box::new(Leases { arriving: lease(Purpose::Arriving), decoded: lease(Purpose::Decoded), kept: 0 })
        })))
    }

    /// Has room for that many bytes of the body, which may grow to `most`.
    pub(super) fn poll_hold(
        &self,
        context: &mut Context<'_>,
        bytes: usize,
        most: usize,
    ) -> Poll<Result<(), BodyError>> {
        let polled =
            (bytes > UNCOUNTED).then(|| self.with_leases(|it| it.arriving.poll_hold(context, bytes, most)));
        polled.flatten().unwrap_or(Poll::Ready(Ok(())))
    }

    /// The same, as a future.
    pub(crate) async fn hold(&self, bytes: usize, most: usize) -> Result<(), BodyError> {
        poll_fn(|context| self.poll_hold(context, bytes, most)).await
    }

    /// Gives back the room beyond that many bytes, and that of all values.
    pub(super) fn shrink(&mut self, bytes: usize) {
        if let Some(leases) = self.leases.get_mut().unwrap_or_else(PoisonError::into_inner) {
            leases.arriving.shrink(if bytes > UNCOUNTED { bytes } else { 0 });
            leases.decoded.shrink(0);
            leases.kept = 0;
        }
    }

    /// Waits for the room that a body of this size is likely to decode into, since decoding cannot wait.
    pub(super) fn poll_room(&self, context: &mut Context<'_>, size: usize) -> Poll<Result<(), BodyError>> {
        const LIKELY: usize = 4;
        let bytes = size.saturating_mul(LIKELY).min(self.limits.decoded());
        let wait = || self.with_leases(|it| it.decoded.poll_hold(context, bytes, bytes));
        (bytes > Budget::UNSHARED).then(wait).flatten().unwrap_or(Poll::Ready(Ok(())))
    }

    /// The steps that `size` bytes of a message bring with them, and the free ones.
    #[inline]
    pub(super) fn steps(&self, size: u64) -> u64 {
        u64::from(self.limits.work).saturating_mul(FREE_BYTES.saturating_add(size))
    }

    /// The budget for reading `size` bytes of the message. It goes back through [`Self::settle`].
    #[inline]
    pub(crate) fn budget(&self, size: usize) -> Budget<'_> {
        Budget::new(
            self.steps(size as u64).saturating_sub(self.spent.load(Ordering::Relaxed)),
            self.limits.decoded(),
            Some(self),
        )
    }

    /// Records what a budget has spent, and fails if memory ran out. Work that ran out is a fault of
    /// the value where it did, which its reader reports.
    #[inline]
    pub(crate) fn settle(&self, budget: &Budget<'_>) -> Result<(), BodyError> {
        let free = u64::from(self.limits.work) * FREE_BYTES;
        self.spent.store(free.saturating_sub(budget.steps()), Ordering::Relaxed);
        match budget.overrun() {
            Some(Overrun::Memory) => {
                Err(BodyError::TooLarge { limit: self.limits.decoded() as u64, decoded: true })
            }
            Some(Overrun::Shared) => Err(BodyError::Busy),
            _ => Ok(()),
        }
    }

    /// Decodes `size` bytes of the body, and keeps no more memory than the value has taken.
    pub(super) fn decode(
        &self,
        size: usize,
        decode: impl FnOnce(&Budget<'_>) -> Result<(), BodyError>,
    ) -> Result<(), BodyError> {
        let budget = self.budget(size);
        let decoded = decode(&budget);
        let decoded = self.settle(&budget).and(decoded);
        if budget.has_borrowed() || size > UNCOUNTED {
            self.with_leases(|leases| {
                leases.kept = leases.kept.max(if decoded.is_ok() { budget.held() } else { 0 });
                leases.decoded.shrink(leases.kept);
            });
        }
        decoded
    }
}

impl Lender for Account {
    fn cover(&self, bytes: usize) -> bool {
        self.with_leases(|leases| leases.decoded.try_hold(bytes, bytes)).unwrap_or(true)
    }
}
