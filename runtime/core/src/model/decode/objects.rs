//! Reads structs and maps.

use std::borrow::Cow;

use super::cursor::{Keys, Members, REPEATED};
use super::{Decoded, Decoder, Invalid, Node, Place, Slot, costs};
use crate::model::declaration::{Member, Plan};
use crate::model::{Declaration, Rules};

/// Which of a struct's fields were given.
struct Seen {
    first: u64,
    further: Vec<bool>,
}

impl Seen {
    #[inline]
    fn contains(&self, index: usize) -> bool {
        if index < 64 { self.first >> index & 1 == 1 } else { self.further.get(index - 64) == Some(&true) }
    }

    /// Adds a field, and says whether it is new.
    #[inline]
    fn insert(&mut self, index: usize) -> bool {
        let known = self.contains(index);
        if index < 64 {
            self.first |= 1 << index;
        } else {
            self.further.resize(self.further.len().max(index - 63), false);
            self.further[index - 64] = true;
        }
        !known
    }
}

/// How far a struct has been read.
struct Progress {
    /// A bit for each of the first 64 fields.
    seen: u64,
    /// The field that is likely to come next.
    expected: usize,
    outcome: Decoded<()>,
}

/// A field whose value has been stepped over, to be read last.
struct Deferred<'a> {
    index: usize,
    start: Place<'a>,
    length: usize,
}

/// The name of the next property.
enum Name<'a> {
    Field(usize),
    Other(Cow<'a, str>),
}

impl<'a> Decoder<'a> {
    /// Reads a struct with named fields.
    pub fn record(
        &mut self,
        declaration: &'static Declaration,
        rules: &Rules,
        slots: &mut [&mut dyn Slot],
    ) -> Decoded<()> {
        let plan = declaration.plan();
        self.also(rules)?;
        self.budget.count(costs::VALUE + plan.members.len() * costs::FIELD);
        let mut members = self.open_object()?;
        let mut progress = Progress { seen: 0, expected: 0, outcome: Ok(()) };
        if let Members::Json { first } = &mut members
            && !plan.rules.constrains
            && !(self.quiet && self.lengths.as_ref().is_some_and(|lengths| !lengths.is_empty()))
        {
            let complete = self.declared_order(plan, slots, &mut progress)?;
            if complete && self.at.reader.eat(b'}') {
                self.at.depth -= 1;
                return progress.outcome;
            }
            *first = progress.seen == 0;
        }
        self.any_order(plan, slots, members, progress)
    }

    /// Reads the properties that come as most clients send them: compact, and in the order of the
    /// schema. Says whether no required one is left.
    #[inline]
    fn declared_order(
        &mut self,
        plan: &Plan,
        slots: &mut [&mut dyn Slot],
        progress: &mut Progress,
    ) -> Decoded<bool> {
        for (index, (member, slot)) in plan.members.iter().zip(slots).enumerate() {
            if index == 64 {
                return Ok(false);
            }
            // The first property has no comma before it.
            let spelled = member.spelled.as_bytes().get(usize::from(progress.seen == 0)..).unwrap_or(b"\"");
            let is_read = member.is_property() && member.unsent != Some(self.reading.direction);
            if !(is_read && self.at.reader.eat_all(spelled)) {
                if member.is_needed(self.reading.direction) {
                    return Ok(false);
                }
                continue;
            }
            (progress.seen, progress.expected) = (progress.seen | 1 << index, index + 1);
            self.budget.count(costs::VALUE);
            let (start, known) = (self.at, self.faults.len());
            if self.fill(*slot, &member.rules).is_err() && !self.excuse_null(member, start, known) {
                self.recover(start, known, &member.name)?;
                progress.outcome = Err(Invalid);
            }
        }
        Ok(true)
    }

    /// Reads the rest of a struct.
    #[inline(never)]
    fn any_order(
        &mut self,
        plan: &Plan,
        slots: &mut [&mut dyn Slot],
        mut members: Members<'a>,
        Progress { seen, mut expected, mut outcome }: Progress,
    ) -> Decoded<()> {
        let mut count = seen.count_ones() as usize;
        let (mut seen, mut others) = (Seen { first: seen, further: Vec::new() }, Keys::default());
        let mut deferred = Vec::new();
        while let Some(name) = self.next_name(&mut members, plan, expected)? {
            count += 1;
            self.budget.count(2 * costs::VALUE);
            let (start, known) = (self.at, self.faults.len());
            let (key, read): (&str, Decoded<()>) = match &name {
                Name::Field(index) => {
                    expected = index + 1;
                    let (member, slot) =
                        plan.members.get(*index).zip(slots.get_mut(*index)).ok_or(Invalid)?;
                    let read = match self.check(plan.rules.check_key(&member.name, self.budget)) {
                        Err(invalid) => Err(invalid),
                        Ok(()) if self.is_left_empty(*slot, &member.rules) => {
                            count -= 1;
                            Ok(())
                        }
                        Ok(()) if !seen.insert(*index) => Err(self.refuse(REPEATED)),
                        Ok(()) if member.unsent == Some(self.reading.direction) => self.discard(),
                        Ok(()) if self.quiet && self.defer(*index, &mut deferred) => Ok(()),
                        Ok(()) => match self.fill(*slot, &member.rules) {
                            Err(_) if self.excuse_null(member, start, known) => Ok(()),
                            read => read,
                        },
                    };
                    (&member.name, read)
                }
                Name::Other(key) if self.note_key(&mut others, key.clone())? => {
                    (key, self.undeclared(plan, key, slots))
                }
                Name::Other(key) => (key, Err(self.refuse(REPEATED))),
            };
            if read.is_err() {
                self.recover(start, known, key)?;
                outcome = read;
            }
        }
        for (index, member) in plan.members.iter().enumerate() {
            let is_missing = !seen.contains(index) && member.is_needed(self.reading.direction);
            if is_missing && !(member.optional && self.tolerates()) {
                self.refuse_at(&member.name, "is required")?;
                outcome = Err(Invalid);
            }
        }
        if plan.rules.constrains {
            let has = |name: &str| {
                plan.index.get(name).map_or_else(|| others.contains(name), |i| seen.contains(*i))
            };
            self.check(plan.rules.check_object(count, &has, self.budget))?;
        }
        self.drop_keys(others);
        let end = self.at;
        for Deferred { index, start, length } in deferred {
            let (member, slot) = plan.members.get(index).zip(slots.get_mut(index)).ok_or(Invalid)?;
            (self.at, self.leapt) = (start, self.leapt.saturating_sub(length));
            let known = self.faults.len();
            let read = self.fill(*slot, &member.rules);
            self.at = end;
            // Only a fault that ends all reading is recorded here, and it needs its place too.
            read.or_else(|_| self.locate(known, &member.name))?;
        }
        outcome
    }

    /// Whether what is next is a field of a form that was left empty, and that counts as absent.
    #[inline]
    fn is_left_empty(&mut self, slot: &mut dyn Slot, rules: &Rules) -> bool {
        self.reading.empty_is_absent
            && matches!(self.at.node, Some(Node::Text(text)) if text.is_empty())
            && self.refuses_quietly(slot, rules)
    }

    #[cold]
    fn refuses_quietly(&mut self, slot: &mut dyn Slot, rules: &Rules) -> bool {
        let (start, was_quiet) = (self.at, std::mem::replace(&mut self.quiet, true));
        let is_refused = self.fill(slot, rules).is_err();
        (self.at, self.quiet) = (start, was_quiet);
        slot.clear();
        is_refused && !self.halted
    }

    /// After a field failed: if it is optional and was null, a tolerant reading takes it for absent, and
    /// forgets the faults since the first `known`.
    #[cold]
    fn excuse_null(&mut self, member: &Member, start: Place<'a>, known: usize) -> bool {
        if !member.optional || !self.tolerates() || self.halted {
            return false;
        }
        let mut after = start;
        let is_null = match start.node {
            None => after.reader.peek().is_some() && after.reader.eat_all(b"null"),
            Some(node) => matches!(node, Node::Null),
        };
        if is_null {
            self.at = after;
            self.faults.truncate(known);
        }
        is_null
    }

    /// Puts off a large property while a member of a union is tried. The wrong member then fails on
    /// the small ones, before it has read what the right one has to read again.
    fn defer(&mut self, index: usize, deferred: &mut Vec<Deferred<'a>>) -> bool {
        let start = self.at;
        let Some(length) = self.leap() else { return false };
        deferred.push(Deferred { index, start, length });
        true
    }

    #[inline]
    fn next_name(
        &mut self,
        members: &mut Members<'a>,
        plan: &Plan,
        expected: usize,
    ) -> Decoded<Option<Name<'a>>> {
        let key = if let Members::Json { first } = members {
            if !self.more(first, b'}')? {
                return Ok(None);
            }
            // White space aside, the schema's order is still the likeliest.
            self.at.reader.peek();
            if let Some(member) = plan.members.get(expected).filter(|member| member.is_property())
                && self.at.reader.eat_all(member.spelled.as_bytes().get(1..).unwrap_or(b"\""))
            {
                return Ok(Some(Name::Field(expected)));
            }
            Some(self.key()?)
        } else {
            self.next_key(members)?
        };
        Ok(key.map(|key| {
            plan.index.get(&*key).map_or_else(|| Name::Other(key.clone()), |index| Name::Field(*index))
        }))
    }

    fn undeclared(&mut self, plan: &Plan, key: &str, slots: &mut [&mut dyn Slot]) -> Decoded<()> {
        self.check(plan.rules.check_key(key, self.budget))?;
        match plan.rest_for(key, self.budget) {
            Some((index, member)) => {
                self.entry(key, *slots.get_mut(index).ok_or(Invalid)?, member.rules.values())
            }
            None if plan.closed && !self.tolerates() => Err(self.refuse("is not a known property")),
            None => self.discard(),
        }
    }

    fn entry(&mut self, key: &str, slot: &mut dyn Slot, rules: &Rules) -> Decoded<()> {
        let start = self.at;
        slot.fill_named(key, self, rules)?;
        self.check_whole(start, slot.filled(), rules)
    }

    /// Reads an object, each property into the same slot.
    pub(in crate::model) fn map(&mut self, slot: &mut dyn Slot, rules: &Rules) -> Decoded<()> {
        /// Beyond this many keys, a second table of them would be dear, and the slot's own is asked.
        const MANY: usize = 1 << 12;
        let mut members = self.open_object()?;
        let (mut keys, mut count, mut outcome) = (Keys::default(), 0, Ok(()));
        while let Some(key) = self.next_key(&mut members)? {
            count += 1;
            let (start, known) = (self.at, self.faults.len());
            let held = if count > MANY { slot.holds(&key) } else { None };
            let is_new = match held {
                Some(held) => self.spend(costs::KEY).map(|()| !held && !keys.contains(&key))?,
                None => self.note_key(&mut keys, key.clone())?,
            };
            let named = if is_new {
                self.check(rules.check_key(&key, self.budget))
            } else {
                Err(self.refuse(REPEATED))
            };
            let read = named.and_then(|()| self.entry(&key, slot, rules.values()));
            if read.is_err() {
                self.recover(start, known, &key)?;
                outcome = read;
                if held == Some(false) {
                    self.note_key(&mut keys, key)?;
                }
            }
        }
        let has = |name: &str| keys.contains(name) || count > MANY && slot.holds(name) == Some(true);
        let verdict = rules.check_object(count, &has, self.budget);
        self.drop_keys(keys);
        self.check(verdict).and(outcome)
    }

    /// Reads a struct of one unnamed field.
    pub fn newtype(
        &mut self,
        declaration: &'static Declaration,
        rules: &Rules,
        slots: &mut [&mut dyn Slot],
    ) -> Decoded<()> {
        let plan = declaration.plan();
        let (member, slot) = plan.members.first().zip(slots.first_mut()).ok_or(Invalid)?;
        self.also(rules)?;
        self.descend()?;
        // Constraints usually stand on the type or on its field. Either way they are checked in one pass.
        if member.rules.says_anything() {
            self.also(&plan.rules)?;
            return self.fill(*slot, &member.rules);
        }
        slot.fill(self, &plan.rules)
    }
}
