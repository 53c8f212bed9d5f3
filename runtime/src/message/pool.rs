//! The memory that the bodies of all requests share.
//!
//! It is divided, so that no kind of use can starve the one that would free it:
//!
//! - Half is for the values that bodies decode into. A body that has arrived can so always be decoded.
//! - Three eighths are for bytes as they arrive, and for decompressors. A body takes them as it grows,
//!   since a declared length costs a client nothing.
//! - Bodies that each have a part could wait for each other for ever. A few at a time may therefore
//!   overdraw, each up to its own limit.
//! - The rest is a reserve for small amounts, which go on while large ones wait.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit as Permit, Semaphore};

use specus_core::BodyError;
use specus_core::body::{Lease, Pool, Purpose};

/// A permit stands for this many bytes.
const UNIT: usize = 1024;
/// The reserve is for leases that will never need more than this.
const SMALL: usize = 1 << 20;

pub(crate) struct SharedMemory {
    decoded: Share,
    arriving: Share,
    reserve: Share,
    overdrafts: Arc<Semaphore>,
}

#[derive(Clone)]
struct Share {
    free: Arc<Semaphore>,
    size: u32,
}

impl Share {
    fn new(bytes: usize) -> Self {
        let size = units(bytes).clamp(1, u32::MAX >> 4);
        Self { free: Arc::new(Semaphore::new(size as usize)), size }
    }
}

fn units(bytes: usize) -> u32 {
    u32::try_from(bytes.div_ceil(UNIT)).unwrap_or(u32::MAX)
}

impl SharedMemory {
    /// A pool of that many bytes, for bodies of up to `largest`.
    pub(crate) fn new(bytes: usize, largest: usize) -> Self {
        let part = bytes / 64;
        Self {
            decoded: Share::new(32 * part),
            arriving: Share::new(24 * part),
            reserve: Share::new(3 * part),
            overdrafts: Arc::new(Semaphore::new((5 * part / largest.max(1)).clamp(1, 1 << 10))),
        }
    }
}

impl Pool for SharedMemory {
    fn lease(&self, purpose: Purpose, patience: Duration) -> Box<dyn Lease> {
        let share = if purpose == Purpose::Decoded { &self.decoded } else { &self.arriving };
        Box::new(Permits {
            share: share.clone(),
            reserve: self.reserve.free.clone(),
            overdrafts: (purpose == Purpose::Arriving).then(|| self.overdrafts.clone()),
            patience,
            held: [None, None, None],
            waiting: None,
        })
    }
}

/// Where a permit is from, as its place in a lease.
#[derive(Clone, Copy)]
enum Source {
    Share,
    Reserve,
    Overdraft,
}

type Waiting = Pin<Box<dyn Future<Output = Option<(Source, Permit)>> + Send>>;

/// Memory of the pool, which goes back when this is dropped.
struct Permits {
    share: Share,
    reserve: Arc<Semaphore>,
    overdrafts: Option<Arc<Semaphore>>,
    patience: Duration,
    held: [Option<Permit>; 3],
    waiting: Option<Waiting>,
}

impl Permits {
    fn count(&self, source: Source) -> u32 {
        self.held[source as usize].as_ref().map_or(0, |permit| permit.num_permits() as u32)
    }

    /// The permits that are missing to hold that many bytes. Whoever has all of a share may go on,
    /// so a limit that is raised beyond the pool still works, for one body at a time.
    fn missing(&self, bytes: usize) -> u32 {
        if self.count(Source::Overdraft) > 0 {
            return 0;
        }
        units(bytes)
            .min(self.share.size)
            .saturating_sub(self.count(Source::Share) + self.count(Source::Reserve))
    }

    fn keep(&mut self, source: Source, permit: Permit) {
        match &mut self.held[source as usize] {
            Some(held) => held.merge(permit),
            free => *free = Some(permit),
        }
    }

    #[cold]
    fn wait(&self, bytes: usize, most: usize) -> Waiting {
        async fn acquire(
            source: Source,
            free: Option<Arc<Semaphore>>,
            count: u32,
        ) -> Option<(Source, Permit)> {
            Some((source, free?.acquire_many_owned(count).await.ok()?))
        }
        let share = acquire(Source::Share, Some(self.share.free.clone()), self.missing(most.max(bytes)));
        let reserve =
            acquire(Source::Reserve, (most <= SMALL).then(|| self.reserve.clone()), self.missing(bytes));
        let overdraft = acquire(Source::Overdraft, self.overdrafts.clone(), 1);
        let patience = tokio::time::sleep(self.patience);
        Box::pin(async move {
            tokio::select! {
                biased;
                Some(granted) = share => Some(granted),
                Some(granted) = reserve => Some(granted),
                Some(granted) = overdraft => Some(granted),
                () = patience => None,
            }
        })
    }
}

impl Lease for Permits {
    fn try_hold(&mut self, bytes: usize, most: usize) -> bool {
        let missing = self.missing(bytes);
        if missing == 0 {
            return true;
        }
        let from = |source, free: &Arc<Semaphore>| {
            Some((source, free.clone().try_acquire_many_owned(missing).ok()?))
        };
        let granted = from(Source::Share, &self.share.free)
            .or_else(|| (most <= SMALL).then(|| from(Source::Reserve, &self.reserve))?);
        granted.map(|(source, permit)| self.keep(source, permit)).is_some()
    }

    /// One that has to wait asks for the `most` that it may come to need, so that what others free
    /// goes to bodies that can finish with it.
    fn poll_hold(
        &mut self,
        context: &mut Context<'_>,
        bytes: usize,
        most: usize,
    ) -> Poll<Result<(), BodyError>> {
        let mut waiting = match self.waiting.take() {
            Some(waiting) => waiting,
            None if self.try_hold(bytes, most) => return Poll::Ready(Ok(())),
            None => self.wait(bytes, most),
        };
        let polled = waiting.as_mut().poll(context);
        self.waiting = polled.is_pending().then_some(waiting);
        Poll::Ready(ready!(polled).map(|(source, permit)| self.keep(source, permit)).ok_or(BodyError::Busy))
    }

    fn shrink(&mut self, bytes: usize) {
        let held = self.count(Source::Share) + self.count(Source::Reserve);
        let Some(mut spare) = held.checked_sub(units(bytes)) else { return };
        self.held[Source::Overdraft as usize] = None;
        for source in [Source::Reserve, Source::Share] {
            let count = spare.min(self.count(source));
            drop(self.held[source as usize].as_mut().and_then(|permit| permit.split(count as usize)));
            spare -= count;
        }
    }
}
