//! Reads `oneOf` and `anyOf`.

use specus_common::Json;

use super::sieve::{Outline, Sieve};
use super::{Decoded, Decoder, Invalid, Next, Node, Slot, costs};
use crate::model::declaration::{Kind, Plan};
use crate::model::rules::demand_one_of;
use crate::model::{Declaration, Kinds, Model, Rules};

/// Reads the member of that index, under its rules.
type Attempt<'f> = &'f mut dyn FnMut(&mut Decoder<'_>, usize, &Rules) -> Decoded<()>;

/// The members that are worth trying.
struct Candidates {
    members: Vec<&'static Outline>,
    /// Whether the first that matches will do.
    first_wins: bool,
}

const NO_MATCH: &str = "matches none of its alternatives";

impl Decoder<'_> {
    /// Reads an enum whose variants hold models.
    pub fn union<T>(
        &mut self,
        declaration: &'static Declaration,
        rules: &Rules,
        member: fn(&mut Decoder<'_>, usize, &Rules) -> Decoded<T>,
    ) -> Decoded<T> {
        let mut value: Option<T> = None;
        self.choose(declaration, rules, &mut |decoder, index, rules| {
            value = Some(member(decoder, index, rules)?);
            Ok(())
        })?;
        value.ok_or(Invalid)
    }

    /// Reads what one variant holds.
    pub fn variant<T: Model, U>(&mut self, rules: &Rules, variant: fn(T) -> U) -> Decoded<U> {
        let mut slot: Option<T> = None;
        self.fill(&mut slot, rules)?;
        slot.map(variant).ok_or(Invalid)
    }

    /// Reads every member of an `anyOf` that matches.
    pub fn overlap(
        &mut self,
        declaration: &'static Declaration,
        rules: &Rules,
        slots: &mut [&mut dyn Slot],
    ) -> Decoded<()> {
        let plan = declaration.plan();
        let candidates = self.candidates(plan, rules)?.members;
        let loud = candidates.len() == 1;
        let mut end = None;
        for Outline { index, member, .. } in candidates {
            let slot = slots.get_mut(*index).ok_or(Invalid)?;
            if loud {
                return self.fill(*slot, &member.rules);
            }
            let start = self.mark();
            match self.quietly(&mut |decoder| decoder.fill(*slot, &member.rules))? {
                true => end = Some(self.at),
                false => self.drop_since(start),
            }
            self.rewind(start)?;
        }
        end.map(|end| self.at = end).ok_or_else(|| self.refuse(NO_MATCH))
    }

    fn choose(
        &mut self,
        declaration: &'static Declaration,
        rules: &Rules,
        attempt: Attempt<'_>,
    ) -> Decoded<()> {
        let plan = declaration.plan();
        let Candidates { members, first_wins } = self.candidates(plan, rules)?;
        if let [only] = members[..] {
            return attempt(self, only.index, &only.member.rules);
        }
        // Within another union's attempt, this value may well have been here before.
        let start = self.at;
        let address = start.node.map_or(start.reader.text.as_ptr().addr() + start.reader.at, |node| {
            std::ptr::from_ref(node).addr()
        });
        let key = (address, declaration.identity());
        if let Some(known) = self.chosen.as_ref().and_then(|chosen| chosen.get(&key).copied()) {
            let Some((index, member)) = known.and_then(|index| Some((index, plan.members.get(index)?)))
            else {
                return Err(self.refuse(NO_MATCH));
            };
            return attempt(self, index, &member.rules);
        }

        let mut matches = Vec::new();
        for outline in members {
            let mark = self.mark();
            if self.quietly(&mut |decoder| attempt(decoder, outline.index, &outline.member.rules))? {
                matches.push((outline.index, self.at));
                if first_wins || matches.len() > 1 {
                    break;
                }
            } else {
                self.drop_since(mark);
            }
            self.rewind(mark)?;
        }
        let winner = if let [winner] = matches[..] { Some(winner) } else { None };
        if winner.is_none() {
            // The caller stops where the value begins, and would not know how far it was read.
            self.budget.count(self.at.reader.at.saturating_sub(start.reader.at));
        }
        self.at = start;
        if self.quiet && matches!(self.next()?, Next::Of(Kinds::OBJECT | Kinds::ARRAY)) {
            self.chosen.get_or_insert_default().insert(key, winner.map(|(index, _)| index));
            self.remember()?;
        }
        let fault = if matches.is_empty() { NO_MATCH } else { "matches more than one of its alternatives" };
        winner.map(|(_, end)| self.at = end).ok_or_else(|| self.refuse(fault))
    }

    /// Tries something without recording its faults, and says whether it worked.
    fn quietly(&mut self, attempt: &mut dyn FnMut(&mut Self) -> Decoded<()>) -> Decoded<bool> {
        let was = std::mem::replace(&mut self.quiet, true);
        let outcome = attempt(self);
        self.quiet = was;
        if self.halted { Err(Invalid) } else { Ok(outcome.is_ok()) }
    }

    fn candidates(&mut self, plan: &'static Plan, rules: &Rules) -> Decoded<Candidates> {
        self.also(rules)?;
        self.also(&plan.rules)?;
        self.descend()?;
        let sieve = Sieve::of(plan);
        self.budget.count(costs::ATTEMPT + sieve.members.len());
        let of_kind = |kinds: Kinds| sieve.members.iter().filter(move |outline| outline.kinds.has(kinds));
        let kind = match self.next()? {
            // Text may be a number or a string alike. The narrowest reading wins.
            Next::Text(_) => {
                let mut members: Vec<&Outline> = sieve.members.iter().collect();
                members.sort_by_key(|outline| outline.kinds.has(Kinds::ARRAY));
                return Ok(Candidates { members, first_wins: true });
            }
            Next::Of(Kinds::OBJECT) if self.is_indexed() && sieve.kinds.has(Kinds::ARRAY) => Kinds::ARRAY,
            // A lone file or map may be a list of one.
            Next::Of(kind)
                if !sieve.kinds.has(kind) && matches!(self.at.node, Some(Node::File(_) | Node::Map(_))) =>
            {
                Kinds::ARRAY
            }
            Next::Of(kind) => kind,
        };
        let members: Vec<&Outline> = of_kind(kind).collect();
        if members.is_empty() {
            self.skip()?;
            return Err(self.refuse_with(|| sieve.kinds.demand()));
        }
        let candidates = Candidates { members, first_wins: plan.kind != Kind::OneOf };
        if kind == Kinds::OBJECT && (candidates.members.len() > 1 || plan.discriminator.is_some()) {
            return self.by_properties(plan, sieve, candidates);
        }
        Ok(candidates)
    }

    fn by_properties(&mut self, plan: &Plan, sieve: &Sieve, candidates: Candidates) -> Decoded<Candidates> {
        let glance = self.glance(sieve, plan.discriminator.is_some())?;
        let those = |keep: &dyn Fn(&Outline) -> bool| {
            let members: Vec<&Outline> =
                candidates.members.iter().copied().filter(|outline| keep(outline)).collect();
            Some(members).filter(|members| !members.is_empty())
        };
        let fallback = || those(&|outline| outline.member.fallback);
        let tag = plan.discriminator.as_ref().and(glance.first()).and_then(Option::as_ref);
        let members = match tag {
            Some(tag) => {
                those(&|outline| outline.member.tags.iter().any(|own| Some(own.as_str()) == tag.as_deref()))
                    .or_else(fallback)
                    .or_else(|| those(&|outline| outline.member.tags.is_empty()))
            }
            None => fallback().or_else(|| those(&|outline| outline.admits(&glance, false))),
        };
        if let Some(members) = members {
            return Ok(Candidates { members, first_wins: candidates.first_wins || tag.is_some() });
        }
        let Some(property) = &plan.discriminator else {
            // Where its constants leave one member, that member's faults say the most.
            let meant = those(&|outline| outline.admits(&glance, true)).filter(|members| members.len() == 1);
            return meant
                .map(|members| Candidates { members, first_wins: true })
                .ok_or_else(|| self.refuse(NO_MATCH));
        };
        if self.quiet {
            return Err(Invalid);
        }
        let tags: Vec<Json> =
            plan.members.iter().flat_map(|member| &member.tags).map(|tag| tag.as_str().into()).collect();
        let _ = self.refuse_at(
            property,
            if tag.is_some() { demand_one_of(tags.iter()) } else { "is required".to_owned() },
        );
        Err(Invalid)
    }
}
