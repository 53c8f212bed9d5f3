//! The memory that the bodies of many messages share. Whoever serves them says how it is divided.

use std::task::{Context, Poll};
use std::time::Duration;

use crate::fault::BodyError;

/// Lends memory to bodies that are too large to go uncounted.
pub trait Pool: Send + Sync {
    /// A lease that holds nothing yet. It waits for `patience` at most, each time that it must.
    fn lease(&self, purpose: Purpose, patience: Duration) -> Box<dyn Lease>;
}

/// What a lease is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The values that a body decodes into.
    Decoded,
    /// The bytes of a body, which grow until it is whole.
    Arriving,
    /// The window of a decompressor.
    Decompressor,
}

/// Memory of a pool, which goes back when this is dropped.
pub trait Lease: Send {
    /// Holds that many bytes in all, of the `most` that it may come to need, if they are free now.
    fn try_hold(&mut self, bytes: usize, most: usize) -> bool;

    /// The same, as soon as they are free.
    fn poll_hold(
        &mut self,
        context: &mut Context<'_>,
        bytes: usize,
        most: usize,
    ) -> Poll<Result<(), BodyError>>;

    /// Gives back what it holds beyond that many bytes.
    fn shrink(&mut self, bytes: usize);
}
