//! Passes over the finished table of models.
//!
//! Each needs the whole table: a name must be free among all models, and a cycle shows only once it is
//! closed.

mod boxing;
mod conversions;
mod depth;
mod loose;
mod naming;
mod satisfiable;
mod twins;

pub(super) use boxing::{box_members, cycles};
pub(super) use conversions::check_newtypes;
pub(super) use depth::depth;
pub(super) use loose::tighten;
pub(super) use naming::name;
pub(super) use satisfiable::warn_of_unsatisfiable;
pub(super) use twins::merge_twins;
