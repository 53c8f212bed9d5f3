//! Shows that a value is valid while it is written, so that a client need not read its own request back.
//!
//! It is no second validator: it asks the decoder's own rules, and only ever says yes. At the first value that it
//! cannot vouch for it gives up, and the decoder gives the verdict and the faults.

use super::{Encode, EncodeError, Encoder};
use crate::model::{Direction, Rules};

/// A value as JSON text, and whether it is certain to pass the rules.
pub(crate) fn encode_json_proving(
    value: &dyn Encode,
    rules: &'static Rules,
    direction: Direction,
) -> Result<(Vec<u8>, bool), EncodeError> {
    let mut encoder = Encoder::new(Vec::with_capacity(512), direction);
    (encoder.quoting, encoder.proof) = (rules.quoting, Proof(Some(rules).filter(|rules| rules.is_simple())));
    encoder.run(value).map(|()| (encoder.out, encoder.proof.0.is_some()))
}

/// The rules of the place that is being written, for as long as all is known to be valid.
#[derive(Clone, Copy)]
pub(super) struct Proof(Option<&'static Rules>);

impl Proof {
    pub(super) const NONE: Self = Self(None);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn give_up(&mut self) {
        self.0 = None;
    }

    /// Gives up unless the value passes the rules of its place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check(&mut self, passes: impl FnOnce(&'static Rules) -> bool) {
        if self.0.is_some_and(|rules| !passes(rules)) {
            self.give_up();
        }
    }

    /// Goes on to a place with these rules.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(&mut self, rules: &'static Rules) {
        if self.0.is_some() {
            self.0 = Some(rules).filter(|rules| !rules.says_anything() || rules.is_simple());
        }
    }

    /// Comes back to the place that one of the functions below has given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn leave(&mut self, outer: Self) {
        self.0 = self.0.and(outer.0);
    }

    /// Begins a type that has rules of its own. What they and those of its place say of it as a whole is the
    /// decoder's to check.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter_declared(&mut self, own: &Rules) -> Self {
        self.check(|rules| !rules.says_anything() && !own.says_anything());
        *self
    }

    #[inline]
    pub(super) fn enter_list(&mut self, count: usize) -> Self {
        let outer = *self;
        self.check(|rules| rules.item_count.check(count, "", "").is_ok());
        self.enter(outer.0.map_or(Rules::none(), Rules::items));
        outer
    }

    #[inline]
    pub(super) fn enter_map(&mut self, count: usize) -> Self {
        let outer = *self;
        self.check(|rules| rules.property_count.check(count, "", "").is_ok());
        self.enter(outer.0.map_or(Rules::none(), Rules::values));
        outer
    }
}
