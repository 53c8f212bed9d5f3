//! The one decoder, which validates as it reads, from JSON text or from a tree of [`Node`]s.
//!
//! A fault's place is put together on the way out, so a valid value pays nothing for it. All that it
//! does is paid for from a [`Budget`].
//!
//! Inlining is only forced in release builds. Without optimisation it would add up the stack frames of all that is
//! inlined, and a model could then not nest as deeply.

mod arrays;
mod costs;
mod cursor;
mod input;
mod objects;
mod prefilter;
mod scalars;
mod unions;
mod unique;
mod unknown;
mod whole;

use foldhash::HashMap;
use specus_common::json::Reader;

pub(super) use cursor::Next;
pub use input::{Decoded, Direction, Invalid, Node, Reading, Rest, Slot, Strictness};
pub(super) use prefilter::Prefilter;

use super::{Budget, Rules};
use crate::fault::{Detail, Fault, MOST_FAULTS};

/// Reads JSON text that is not a request's into a slot.
pub fn decode_json(
    text: &str,
    slot: &mut dyn Slot,
    rules: &Rules,
    reading: Reading,
) -> Result<(), Vec<Fault>> {
    decode_json_within(text, slot, rules, reading, &Budget::generous(text.len()))
}

/// Reads a tree that is not a request's into a slot.
pub fn decode_node(
    node: &Node<'_>,
    slot: &mut dyn Slot,
    rules: &Rules,
    reading: Reading,
) -> Result<(), Vec<Fault>> {
    decode_node_within(node, slot, rules, reading, &Budget::generous(node.size()))
}

/// Reads JSON text into a slot. If the budget runs out, it knows why.
pub(crate) fn decode_json_within(
    text: &str,
    slot: &mut dyn Slot,
    rules: &Rules,
    reading: Reading,
    budget: &Budget<'_>,
) -> Result<(), Vec<Fault>> {
    let mut decoder = Decoder::new(text, reading, budget);
    let outcome = decoder.fill(slot, rules).and_then(|()| decoder.end());
    decoder.finish(outcome)
}

/// The same for a tree.
pub(crate) fn decode_node_within(
    node: &Node<'_>,
    slot: &mut dyn Slot,
    rules: &Rules,
    reading: Reading,
    budget: &Budget<'_>,
) -> Result<(), Vec<Fault>> {
    let mut decoder = Decoder::new("", reading, budget);
    let outcome = decoder.enter(node).and_then(|()| decoder.fill(slot, rules));
    decoder.finish(outcome)
}

/// Where a model reads itself from.
pub struct Decoder<'a> {
    at: Place<'a>,
    reading: Reading,
    faults: Vec<Fault>,
    /// Set while a member of a union is tried: faults are not described, and the first one ends it.
    quiet: bool,
    /// Whether the last fault is that a value is of the wrong kind.
    mismatched: bool,
    /// Set once nothing more can be read: the text is malformed, or a limit is reached.
    halted: bool,
    /// The member that each union chose at each place, so that no choice is made twice.
    chosen: Option<HashMap<(usize, usize, Strictness), Option<unions::Choice>>>,
    /// The lengths of the large arrays and objects that unions have looked past, by address.
    lengths: Option<HashMap<usize, usize>>,
    /// Made for the first list whose items must differ.
    digests: Option<Box<unique::Digests>>,
    budget: &'a Budget<'a>,
    /// The memory of the three tables above, which stays when an attempt is undone.
    tables: usize,
    /// How many bytes behind the cursor were leapt over, and so cost nothing to go back across.
    leapt: usize,
    /// Where strings with escapes are put together.
    buffer: Vec<u8>,
}

/// The value that is read next.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// Where this is `None`, the value is in `reader`.
    node: Option<&'a Node<'a>>,
    reader: Reader<'a>,
    depth: usize,
}

#[cfg(feature = "schemars")]
impl Place<'_> {
    /// Whether it is in a tree, whose text has no types of its own.
    pub(super) fn is_tree(self) -> bool {
        self.node.is_some()
    }
}

impl<'a> Decoder<'a> {
    #[inline]
    fn new(text: &'a str, reading: Reading, budget: &'a Budget<'a>) -> Self {
        Self {
            at: Place { node: None, reader: Reader::new(text), depth: 0 },
            reading,
            faults: Vec::new(),
            quiet: false,
            mismatched: false,
            halted: false,
            chosen: None,
            lengths: None,
            digests: None,
            budget,
            tables: 0,
            leapt: 0,
            buffer: Vec::new(),
        }
    }

    #[inline]
    fn finish(mut self, outcome: Decoded<()>) -> Result<(), Vec<Fault>> {
        self.budget.release(self.tables);
        if let Some(overrun) = self.budget.overrun() {
            self.halt(overrun);
        }
        if outcome.is_ok() && !self.halted {
            return Ok(());
        }
        if self.faults.is_empty() {
            self.refuse("is invalid");
        }
        Err(self.faults)
    }

    /// Reads the next value into a slot, under every rule of its place.
    #[inline]
    pub(super) fn fill(&mut self, slot: &mut dyn Slot, rules: &Rules) -> Decoded<()> {
        if rules.whole.is_none() {
            return slot.fill(self, rules);
        }
        let start = self.at;
        slot.fill(self, rules)?;
        self.check_whole(start, slot.filled(), rules)
    }

    /// Records a fault of the value that is being read.
    #[cold]
    pub(super) fn refuse(&mut self, detail: impl Into<Detail>) -> Invalid {
        self.mismatched = false;
        // A rule that could not be checked is not a rule that was broken, or another member of a
        // union might win by it.
        if self.budget.overrun().is_some() {
            return self.halt(detail);
        }
        self.budget.count(costs::FAULT);
        if !self.quiet && !self.halted && self.faults.len() < MOST_FAULTS {
            self.faults.push(Fault::body("", detail));
        }
        Invalid
    }

    /// The same, for a description that takes work to make.
    #[cold]
    fn refuse_with(&mut self, detail: impl FnOnce() -> String) -> Invalid {
        if self.quiet { Invalid } else { self.refuse(detail()) }
    }

    /// Takes the verdict of a constraint: a rule that the Rust type itself does not need.
    #[inline]
    pub(super) fn check(&mut self, verdict: Result<(), Detail>) -> Decoded<()> {
        verdict.or_else(|detail| if self.tolerates() { Ok(()) } else { Err(self.refuse(detail)) })
    }

    /// Whether a broken constraint is let through. One that failed for want of budget never is.
    #[inline]
    fn tolerates(&self) -> bool {
        self.reading.strictness == Strictness::Tolerant && self.budget.overrun().is_none()
    }

    /// Records a fault that ends all reading, even while a member of a union is tried.
    #[cold]
    fn halt(&mut self, detail: impl Into<Detail>) -> Invalid {
        if !self.halted {
            self.faults.truncate(MOST_FAULTS - 1);
            self.faults.push(Fault::body("", detail));
            self.halted = true;
        }
        Invalid
    }

    /// Puts the faults since the first `known` under a property or index. An error means that
    /// looking for more is pointless.
    #[cold]
    fn locate(&mut self, known: usize, step: &str) -> Decoded<()> {
        self.faults.iter_mut().skip(known).for_each(|fault| fault.put_under(step));
        if self.quiet || self.halted || self.faults.len() >= MOST_FAULTS { Err(Invalid) } else { Ok(()) }
    }

    /// Records a fault of a property.
    #[cold]
    fn refuse_at(&mut self, step: &str, detail: impl Into<Detail>) -> Decoded<()> {
        let known = self.faults.len();
        self.refuse(detail);
        self.locate(known, step)
    }

    /// After a member failed: locates its faults, and steps over it so that the next can be read.
    #[cold]
    fn recover(&mut self, start: Place<'a>, known: usize, step: &str) -> Decoded<()> {
        self.locate(known, step)?;
        self.at = start;
        // Each level around the fault steps over it, so lengths are worth knowing from now on.
        self.lengths.get_or_insert_default();
        self.skip()
    }
}
