//! Reads structs and maps.

use std::borrow::Cow;

use specus_common::json::Reader;

use super::cursor::{Keys, Members, REPEATED};
use super::{Decoded, Decoder, Invalid, Node, Place, Slot, costs};
use crate::model::declaration::{Member, Plan};
use crate::model::{Declaration, Rules};

/// How far a struct has been read.
#[derive(Clone, Copy)]
struct Progress {
    /// A bit for each of the first 128 fields that was given.
    seen: u128,
    /// The field that is likely to come next.
    expected: usize,
    outcome: Decoded<()>,
}

impl Progress {
    /// `further` says of each field that has no bit whether it was given.
    #[inline]
    fn has(&self, further: &[bool], index: usize) -> bool {
        if index < 128 { self.seen >> index & 1 == 1 } else { further.get(index - 128) == Some(&true) }
    }

    /// Notes a field, and says whether it is new.
    #[inline]
    fn note(&mut self, further: &mut Vec<bool>, index: usize) -> bool {
        let known = self.has(further, index);
        if index < 128 {
            self.seen |= 1 << index;
        } else {
            further.resize(further.len().max(index - 127), false);
            further[index - 128] = true;
        }
        !known
    }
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

impl Plan {
    /// The field whose key is next, and the offset behind its colon. `None` says nothing about the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field_at(&self, mut reader: Reader<'_>, first: bool, expected: usize) -> Option<(usize, usize)> {
        // Most senders write compactly, and many in the order of the schema.
        if first {
            let brace = reader.at.saturating_sub(1);
            if let Some(length) = self.fields.first()?.key.opening(Reader { at: brace, ..reader }.rest()) {
                return Some((0, brace + length));
            }
        } else {
            if let Some((field, member)) = self.fields.get(expected).zip(self.members.get(expected))
                && let Some(length) = field.key.at_start_of(reader.rest(), &member.spelled)
            {
                return Some((expected, reader.at + length));
            }
            reader.eat(b',').then_some(())?;
        }
        reader.peek();
        let (index, length) = self.names.find(reader.rest())?;
        reader.at += length;
        reader.eat(b':').then_some((index, reader.at))
    }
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
        let mut progress = Progress { seen: 0, expected: 0, outcome: Ok(()) };
        if self.at.node.is_some() || plan.rules.constrains || !self.at.reader.eat(b'{') {
            let members = self.open_object()?;
            return self.any_fields(plan, slots, members, progress);
        }
        self.deepen()?;
        let mut first = true;
        self.plain_fields(plan, slots, &mut first, &mut progress)?;
        let is_complete =
            plan.needed[self.reading.direction as usize].is_some_and(|it| it & !progress.seen == 0);
        if is_complete && self.at.reader.eat(b'}') {
            self.at.depth -= 1;
            return progress.outcome;
        }
        self.any_fields(plan, slots, Members::Json { first }, progress)
    }

    /// Reads on for as long as JSON text has declared properties, each new and spelled without escapes. The cursor
    /// stays before the comma of any other.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_fields(
        &mut self,
        plan: &Plan,
        slots: &mut [&mut dyn Slot],
        first: &mut bool,
        progress: &mut Progress,
    ) -> Decoded<()> {
        let may_defer = self.quiet && self.lengths.as_ref().is_some_and(|lengths| !lengths.is_empty());
        if may_defer {
            return Ok(());
        }
        let (Reader { text, .. }, depth) = (self.at.reader, self.at.depth);
        let direction = Some(self.reading.direction);
        while let Some((index, at)) =
            plan.field_at(Reader { text, at: self.at.reader.at }, *first, progress.expected)
            && let Some(field) = plan.fields.get(index).filter(|it| it.is_property && it.unsent != direction)
            && let Some((member, slot)) = plan.members.get(index).zip(slots.get_mut(index))
            && index < 128
            && !progress.has(&[], index)
        {
            (*first, progress.seen, progress.expected) = (false, progress.seen | 1 << index, index + 1);
            self.budget.count(costs::VALUE);
            self.at.reader.at = at;
            let known = self.faults.len();
            if self.fill(*slot, if field.has_rules { &member.rules } else { Rules::none() }).is_err() {
                let start = Place { node: None, reader: Reader { text, at }, depth };
                if !self.excuse_null(member, start, known) {
                    self.recover(start, known, &member.name)?;
                    progress.outcome = Err(Invalid);
                }
            }
        }
        Ok(())
    }

    /// Reads the rest of a struct.
    #[inline(never)]
    fn any_fields(
        &mut self,
        plan: &Plan,
        slots: &mut [&mut dyn Slot],
        mut members: Members<'a>,
        mut progress: Progress,
    ) -> Decoded<()> {
        // It only matters under rules for the whole object, and then no field has been read yet.
        let mut count = 0;
        let (mut further, mut others) = (Vec::new(), Keys::default());
        let mut deferred = Vec::new();
        while let Some(name) = self.next_name(&mut members, plan)? {
            count += 1;
            self.budget.count(2 * costs::VALUE);
            let (start, known) = (self.at, self.faults.len());
            let (key, read): (&str, Decoded<()>) = match &name {
                Name::Field(index) => {
                    progress.expected = index + 1;
                    let (member, slot) =
                        plan.members.get(*index).zip(slots.get_mut(*index)).ok_or(Invalid)?;
                    let read = match self.check(plan.rules.check_key(&member.name, self.budget)) {
                        Err(invalid) => Err(invalid),
                        Ok(()) if self.is_left_empty(*slot, &member.rules) => {
                            count -= 1;
                            Ok(())
                        }
                        Ok(()) if !progress.note(&mut further, *index) => Err(self.refuse(REPEATED)),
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
                progress.outcome = read;
            }
            if let (Members::Json { first }, false) = (&mut members, plan.rules.constrains) {
                self.plain_fields(plan, slots, first, &mut progress)?;
            }
        }
        for (index, member) in plan.members.iter().enumerate() {
            let is_missing = !progress.has(&further, index) && member.is_needed(self.reading.direction);
            if is_missing && !(member.optional && self.tolerates()) {
                self.refuse_at(&member.name, "is required")?;
                progress.outcome = Err(Invalid);
            }
        }
        if plan.rules.constrains {
            let has = |name: &str| {
                plan.index.get(name).map_or_else(|| others.contains(name), |i| progress.has(&further, *i))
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
        progress.outcome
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
    fn next_name(&mut self, members: &mut Members<'a>, plan: &Plan) -> Decoded<Option<Name<'a>>> {
        let key = self.next_key(members)?;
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
