//! What the decoder's work costs, and how it goes back.
//!
//! The figures are steps of the [`Budget`](crate::model::Budget), measured by the `cost` benchmark.
//! Reading text once is cheap by the byte, so bytes are only paid for when they are read again.

use super::{Decoded, Decoder, Node, Place};
use crate::model::Overrun;

/// An item of a list, a property that has a field, or a value that is stepped over.
pub(super) const VALUE: usize = 6;
/// Looking whether a struct's field is there.
pub(super) const FIELD: usize = 2;
/// A key that is looked up, or put into a hash table.
pub(super) const KEY: usize = 30;
/// Finding the members of a union that are worth trying, or trying one.
pub(super) const ATTEMPT: usize = 20;
/// Describing a fault.
pub(super) const FAULT: usize = 30;

/// The bytes that an entry takes in one of the decoder's hash tables, with the room for growth.
pub(super) const TABLE_ENTRY: usize = 64;

/// The bytes that a [`Map`](crate::Map) keeps beside each value: its key, its hash and its index.
pub(super) const MAP_ENTRY: usize = 48;

/// A place to go back to, with what had been spent there.
#[derive(Clone, Copy)]
pub(super) struct Mark<'a> {
    pub(super) at: Place<'a>,
    leapt: usize,
    /// The memory of values.
    held: usize,
}

impl<'a> Decoder<'a> {
    /// Ends all reading if the budget has refused something.
    #[inline]
    pub(in crate::model) fn afford<T>(&mut self, paid: Result<T, Overrun>) -> Decoded<T> {
        paid.map_err(|overrun| self.halt(overrun))
    }

    #[inline]
    pub(in crate::model) fn spend(&mut self, steps: usize) -> Decoded<()> {
        self.afford(self.budget.spend(steps))
    }

    /// Takes the memory for a block of a value.
    #[inline]
    pub(in crate::model) fn take(&mut self, bytes: usize) -> Decoded<()> {
        self.afford(self.budget.take(bytes))
    }

    /// Takes the memory by which a full list grows, and gives the number of items that it gains.
    pub(in crate::model) fn grow(&mut self, capacity: usize, item_size: usize) -> Decoded<usize> {
        self.afford(self.budget.grow(capacity, item_size))
    }

    /// Pays for a further entry of a [`Map`](crate::Map), which doubles when it is full.
    pub(in crate::model) fn take_entry(
        &mut self,
        key: &str,
        is_full: bool,
        count: usize,
        size: usize,
    ) -> Decoded<()> {
        self.budget.count(KEY);
        if is_full {
            self.take(count.max(3) * (size + MAP_ENTRY))?;
        }
        self.take(key.len())
    }

    /// Pays for turning entries that hold `freed` bytes into a map of the standard library. The dearer
    /// kind is a B-tree, whose entries are sorted, and whose smallest node has room for eleven.
    pub(super) fn collect_map(&mut self, count: usize, freed: usize, size: usize) -> Decoded<()> {
        const NODE: usize = 11;
        if count > 0 {
            self.spend(count * 4 * (1 + count.ilog2() as usize))?;
            self.take(count.div_ceil(NODE) * NODE * (size + size_of::<String>() + 2))?;
            self.budget.release(freed);
        }
        Ok(())
    }

    /// The same, for a [`Map`](crate::Map).
    pub(in crate::model) fn convert_map(
        &mut self,
        count: usize,
        capacity: usize,
        size: usize,
    ) -> Decoded<()> {
        self.collect_map(count, capacity * (size + MAP_ENTRY), size)
    }

    /// Pays for an entry of a table that lasts as long as the decoder.
    pub(super) fn remember(&mut self) -> Decoded<()> {
        self.budget.count(KEY);
        self.tables += self.take_measured(TABLE_ENTRY)?;
        Ok(())
    }

    /// Takes memory, and gives the amount to release later.
    pub(super) fn take_measured(&mut self, bytes: usize) -> Decoded<usize> {
        let before = self.budget.held();
        self.take(bytes).map(|()| self.budget.held() - before)
    }

    #[inline]
    pub(super) fn descend(&mut self) -> Decoded<()> {
        self.afford(self.budget.descend())
    }

    pub(super) fn mark(&self) -> Mark<'a> {
        Mark { at: self.at, leapt: self.leapt, held: self.budget.held().saturating_sub(self.tables) }
    }

    /// Goes back, to read a value again. What was made of it is kept.
    pub(super) fn rewind(&mut self, mark: Mark<'a>) -> Decoded<()> {
        let passed = match mark.at.node {
            None => self.at.reader.at.saturating_sub(mark.at.reader.at),
            Some(Node::Text(text)) => text.len(),
            // The members of a tree are paid for as they are entered.
            Some(_) => 0,
        };
        let read = passed.saturating_sub(self.leapt.saturating_sub(mark.leapt));
        (self.at, self.leapt) = (mark.at, mark.leapt);
        self.spend(ATTEMPT + read)
    }

    /// Gives back the memory of the values that were made since the mark, and have been dropped.
    pub(super) fn drop_since(&mut self, mark: Mark<'a>) {
        self.budget.discard(self.budget.held().saturating_sub(self.tables + mark.held));
    }
}
