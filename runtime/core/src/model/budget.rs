//! The work and the memory that reading a request may take.
//!
//! Every reader spends from the same [`Budget`]: the codecs that build a tree, the decoder, patterns
//! and checks. Work is counted in steps, and not by a clock, so that a verdict never depends on the
//! machine or its load. A step stands for about two nanoseconds, in a release build.

use std::cell::Cell;

use crate::fault::{BodyError, Detail};

/// What an allocator keeps beside each block, roughly.
const BLOCK_OVERHEAD: usize = 16;
/// The steps of allocating a block and freeing it.
const BLOCK_STEPS: usize = 24;
/// Filling this many bytes of fresh memory takes a step.
const BYTES_PER_STEP: usize = 4;

/// What is left to spend.
pub struct Budget<'a> {
    steps: Cell<u64>,
    held: Cell<usize>,
    /// Up to here, memory is taken without asking the lender.
    granted: Cell<usize>,
    limit: usize,
    lender: Option<&'a dyn Lender>,
    overrun: Cell<Option<Overrun>>,
    /// An address near the bottom of the stack.
    stack: usize,
}

/// The memory that all requests share.
pub(crate) trait Lender: Sync {
    /// Has that many bytes set aside for this request in all, if they are free.
    fn cover(&self, bytes: usize) -> bool;
}

/// What has run out. The first to do so ends all reading.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overrun {
    Work,
    Stack,
    /// The request's own memory.
    Memory,
    /// The memory that all requests share.
    Shared,
}

impl From<Overrun> for Detail {
    fn from(overrun: Overrun) -> Self {
        Self::Borrowed(match overrun {
            Overrun::Work => "is too complex to check",
            Overrun::Stack => "is nested too deeply",
            Overrun::Memory | Overrun::Shared => "takes too much memory",
        })
    }
}

/// Where it is memory that has run out, the message's account puts its own error in this one's place.
impl From<Overrun> for BodyError {
    fn from(overrun: Overrun) -> Self {
        Self::invalid(overrun)
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}

impl<'a> Budget<'a> {
    /// The memory that needs no lender, so that ordinary requests never touch what is shared.
    pub(crate) const UNSHARED: usize = 256 << 10;

    #[inline]
    pub(crate) fn new(steps: u64, memory: usize, lender: Option<&'a dyn Lender>) -> Self {
        Self {
            steps: Cell::new(steps),
            held: Cell::new(0),
            granted: Cell::new(memory.min(Self::UNSHARED)),
            limit: memory,
            lender,
            overrun: Cell::new(None),
            stack: stack_address(),
        }
    }

    /// For a value of that many bytes that is not a request's: a stored row, a response, or what
    /// serde brings. Only work that explodes is stopped.
    pub(crate) fn generous(size: usize) -> Self {
        Self::new((size as u64).saturating_mul(1 << 12).saturating_add(1 << 28), usize::MAX, None)
    }

    /// The steps that are left.
    #[inline]
    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// The bytes that have been taken and not released.
    #[inline]
    pub(crate) fn held(&self) -> usize {
        self.held.get()
    }

    /// Whether it has asked its lender.
    #[inline]
    pub(crate) fn has_borrowed(&self) -> bool {
        self.granted.get() > Self::UNSHARED || self.overrun.get().is_some()
    }

    #[inline]
    pub(crate) fn overrun(&self) -> Option<Overrun> {
        self.overrun.get()
    }

    /// Records work without looking at what is left, for a loop whose caller will.
    #[inline]
    pub(crate) fn count(&self, steps: usize) {
        self.steps.set(self.steps.get().saturating_sub(steps as u64));
    }

    /// Records work, and fails if that was the last.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<(), Overrun> {
        self.count(steps);
        if self.steps.get() == 0 { Err(self.exceed(Overrun::Work)) } else { Ok(()) }
    }

    /// Lends the steps to something that counts for itself.
    #[inline]
    pub(super) fn with_steps<T>(&self, work: impl FnOnce(&mut u64) -> T) -> T {
        let mut steps = self.steps.get();
        let outcome = work(&mut steps);
        self.steps.set(steps);
        outcome
    }

    /// Takes the memory for one block, before it is allocated.
    #[inline]
    pub(crate) fn take(&self, bytes: usize) -> Result<(), Overrun> {
        self.count(BLOCK_STEPS);
        let held = self.held.get().saturating_add(bytes + BLOCK_OVERHEAD);
        self.held.set(held);
        if held <= self.granted.get() { Ok(()) } else { self.borrow(held) }
    }

    #[cold]
    fn borrow(&self, held: usize) -> Result<(), Overrun> {
        if held > self.limit {
            return Err(self.exceed(Overrun::Memory));
        }
        // An eighth more than is needed, so that the lender is seldom asked.
        let wanted = held.saturating_add(held / 8).min(self.limit);
        if self.lender.is_some_and(|lender| !lender.cover(wanted)) {
            return Err(self.exceed(Overrun::Shared));
        }
        self.granted.set(wanted);
        Ok(())
    }

    /// Gives back memory that has been freed.
    #[inline]
    pub(crate) fn release(&self, bytes: usize) {
        self.held.set(self.held.get().saturating_sub(bytes));
    }

    /// Gives back memory that was filled in vain. That counts as work, since it can be taken again
    /// and again.
    pub(crate) fn discard(&self, bytes: usize) {
        self.release(bytes);
        self.count(bytes / BYTES_PER_STEP);
    }

    /// Takes the memory by which a full list grows, and gives the number of items that it gains.
    pub(crate) fn grow(&self, capacity: usize, item_size: usize) -> Result<usize, Overrun> {
        const LARGE: usize = 1 << 20;
        let more = match capacity.saturating_mul(item_size) {
            0 if item_size <= 128 => 4,
            0 => 1,
            1..LARGE => capacity,
            // Doubling would leave up to half of a body's memory unused.
            LARGE.. => capacity.div_ceil(4),
        };
        self.take(more.saturating_mul(item_size)).map(|()| more)
    }

    /// Adds an item to a list, whose growth is paid for.
    #[inline]
    pub(crate) fn push<T>(&self, list: &mut Vec<T>, item: T) -> Result<(), Overrun> {
        if list.len() == list.capacity() {
            list.reserve_exact(self.grow(list.len(), size_of::<T>())?);
        }
        list.push(item);
        Ok(())
    }

    /// Refuses to go deeper than the stack allows, or to go on without steps. Large models take much
    /// stack in a debug build, and a thread of tokio has 2 MiB.
    #[inline]
    pub(crate) fn descend(&self) -> Result<(), Overrun> {
        const MOST: usize = 1 << 20;
        if self.stack.abs_diff(stack_address()) > MOST {
            Err(self.exceed(Overrun::Stack))
        } else {
            self.spend(4)
        }
    }

    /// Records that something has run out, and gives what did so first. Nothing is left afterwards,
    /// so a reader that cannot fail is stopped by the next that can.
    #[cold]
    pub(crate) fn exceed(&self, overrun: Overrun) -> Overrun {
        let first = self.overrun.get().unwrap_or(overrun);
        self.overrun.set(Some(first));
        self.steps.set(0);
        first
    }
}
