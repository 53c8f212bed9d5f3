//! Passes over the finished table of models.

mod boxing;
mod depth;
mod loose;
mod naming;

pub(super) use boxing::{box_members, cycles};
pub(super) use depth::depth;
pub(super) use loose::tighten;
pub(super) use naming::name;
