//! Keeps what is long from being written out for everything that inherits or shares it.

use foldhash::HashMap;
use specus_common::Json;

use crate::budget::{BYTES_PER_UNIT, size};
use crate::tree::address;

/// What is no larger than this may be copied any number of times.
const SHORT: usize = 1024 / BYTES_PER_UNIT;
/// What the copies of anything larger may add up to.
const MOST: usize = 64 * 1024 / BYTES_PER_UNIT;

/// For each large node, by address: how many more copies of it may be made.
#[derive(Default)]
pub(super) struct CopyLimit(HashMap<usize, usize>);

impl CopyLimit {
    /// Whether one more copy may be made. The first always may.
    pub fn admit(&mut self, node: &Json) -> bool {
        if let Some(left) = self.0.get_mut(&address(node)) {
            return left.checked_sub(1).map(|fewer| *left = fewer).is_some();
        }
        let size = size(node);
        if size > SHORT {
            self.0.insert(address(node), MOST / size);
        }
        true
    }
}
