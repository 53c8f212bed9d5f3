//! What the operations share, and who calls them.

use specus::ResourceController;
use specus_store::Context;

pub struct Garden {
    pub db: Context,
}

impl ResourceController for Garden {}

/// What a token shows of its bearer.
pub struct Gardener {
    pub owner_id: i64,
}
