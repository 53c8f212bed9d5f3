//! Reads lists and tuples.

use super::unique::Items;
use super::{Decoded, Decoder, Invalid, Slot, costs};
use crate::model::declaration::Member;
use crate::model::{Declaration, Rules};

impl Decoder<'_> {
    /// Reads an array, each item into the same slot.
    pub(in crate::model) fn list(&mut self, slot: &mut dyn Slot, rules: &Rules) -> Decoded<()> {
        self.array(&[], &mut [slot], rules).map(drop)
    }

    /// Reads a tuple struct.
    pub fn tuple(
        &mut self,
        declaration: &'static Declaration,
        rules: &Rules,
        slots: &mut [&mut dyn Slot],
    ) -> Decoded<()> {
        let plan = declaration.plan();
        self.also(rules)?;
        let count = self.array(&plan.members, slots, &plan.rules)?;
        let least = plan.members.iter().filter(|member| member.is_needed(self.reading.direction)).count();
        if count < least {
            Err(self.refuse_with(|| format!("must have at least {least} items")))
        } else {
            Ok(())
        }
    }

    /// Reads items into the slots of their members, or all into the first where there are no members.
    fn array(&mut self, members: &[Member], slots: &mut [&mut dyn Slot], rules: &Rules) -> Decoded<usize> {
        let mut items = self.open_array()?;
        let (mut seen, mut seen_memory) = ((rules.unique && !self.tolerates()).then(Items::default), 0);
        let (mut count, mut outcome) = (0, Ok(()));
        let every = rules.items();
        while self.next_item(&mut items)? {
            if rules.item_count.is_exceeded(count + 1) && !self.tolerates() {
                return self.check(rules.item_count.check(count + 1, "item", "items")).map(|()| count);
            }
            let (index, item_rules) = match members.get(count).filter(|member| member.is_property()) {
                Some(member) => (count, &member.rules),
                None => match members.last() {
                    None => (0, every),
                    Some(rest) if !rest.is_property() => (members.len() - 1, rest.rules.items()),
                    Some(_) if self.tolerates() => {
                        self.discard()?;
                        continue;
                    }
                    Some(_) => return Err(self.refuse_with(|| format!("must have at most {count} items"))),
                },
            };
            let slot = slots.get_mut(index).ok_or(Invalid)?;
            self.budget.count(costs::VALUE);
            let (start, known) = (self.at, self.faults.len());
            let mut read = self.fill(*slot, item_rules);
            if let (Ok(()), Some(seen)) = (read, &mut seen) {
                seen_memory += self.take_measured(costs::TABLE_ENTRY)?;
                read = self.note_item(seen, start, slot.filled());
            }
            if read.is_err() {
                self.recover(start, known, itoa::Buffer::new().format(count))?;
                outcome = read;
            }
            count += 1;
        }
        self.budget.release(seen_memory);
        self.check(rules.item_count.check(count, "item", "items")).and(outcome).map(|()| count)
    }
}
