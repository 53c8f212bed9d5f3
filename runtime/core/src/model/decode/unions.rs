//! Reads `oneOf` and `anyOf`.

use specus_common::Json;

use super::prefilter::{Alternative, Prefilter};
use super::{Decoded, Decoder, Invalid, Next, Node, Slot, Strictness, costs};
use crate::model::declaration::Plan;
use crate::model::rules::demand_one_of;
use crate::model::{Declaration, Kinds, Model, Rules};
use specus_common::declaration::ModelKind;

/// Reads the member of that index, under its rules.
type Attempt<'f> = &'f mut dyn FnMut(&mut Decoder<'_>, usize, &Rules) -> Decoded<()>;

/// The member that a union chose, and how it was read.
pub(super) type Choice = (usize, Strictness);

/// The members that are worth trying.
struct Candidates {
    members: Vec<&'static Alternative>,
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
        let prefilter = self.enter_union(plan, rules)?;
        let candidates = self.candidates(plan, prefilter)?.members;
        if let [Alternative { index, member, .. }] = candidates[..] {
            return self.fill(*slots.get_mut(*index).ok_or(Invalid)?, &member.rules);
        }
        for &strictness in self.passes() {
            let mut end = None;
            for Alternative { index, member, .. } in &candidates {
                let (slot, start) = (slots.get_mut(*index).ok_or(Invalid)?, self.mark());
                match self.quietly(strictness, &mut |decoder| decoder.fill(*slot, &member.rules))? {
                    true => end = Some(self.at),
                    false => self.drop_since(start),
                }
                self.rewind(start)?;
            }
            if let Some(end) = end {
                self.at = end;
                return Ok(());
            }
        }
        Err(self.refuse(NO_MATCH))
    }

    /// How the members of a union are tried, until one matches. Constraints may be all that tells
    /// them apart, so a tolerant reading begins strictly too.
    fn passes(&self) -> &'static [Strictness] {
        match self.reading.strictness {
            Strictness::Strict => &[Strictness::Strict],
            Strictness::Tolerant => &[Strictness::Strict, Strictness::Tolerant],
        }
    }

    pub(in crate::model) fn choose(
        &mut self,
        declaration: &'static Declaration,
        rules: &Rules,
        attempt: Attempt<'_>,
    ) -> Decoded<()> {
        let plan = declaration.plan();
        let prefilter = self.enter_union(plan, rules)?;
        match self.obvious_member(prefilter) {
            Some(only) => attempt(self, only.index, &only.member.rules),
            None => self.try_members(declaration, prefilter, attempt),
        }
    }

    #[inline(never)]
    fn try_members(
        &mut self,
        declaration: &'static Declaration,
        prefilter: &'static Prefilter,
        attempt: Attempt<'_>,
    ) -> Decoded<()> {
        let plan = declaration.plan();
        let Candidates { members, first_wins } = self.candidates(plan, prefilter)?;
        if let [only] = members[..] {
            return attempt(self, only.index, &only.member.rules);
        }
        // Within another union's attempt, this value may well have been here before.
        let start = self.at;
        let address = start.node.map_or(start.reader.text.as_ptr().addr() + start.reader.at, |node| {
            std::ptr::from_ref(node).addr()
        });
        let key = (address, declaration.identity(), self.reading.strictness);
        if let Some(known) = self.chosen.as_ref().and_then(|chosen| chosen.get(&key).copied()) {
            let Some(((index, strictness), member)) =
                known.and_then(|it| Some((it, plan.members.get(it.0)?)))
            else {
                return Err(self.refuse(NO_MATCH));
            };
            let was = std::mem::replace(&mut self.reading.strictness, strictness);
            let read = attempt(self, index, &member.rules);
            self.reading.strictness = was;
            return read;
        }

        let (mut matches, first_wins) = (Vec::new(), first_wins || self.tolerates());
        let attempts = self.passes().iter().flat_map(|pass| members.iter().map(move |it| (it, *pass)));
        for (Alternative { index, member, .. }, strictness) in attempts {
            let mark = self.mark();
            if self.quietly(strictness, &mut |decoder| attempt(decoder, *index, &member.rules))? {
                matches.push(((*index, strictness), self.at));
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
            self.chosen.get_or_insert_default().insert(key, winner.map(|(choice, _)| choice));
            self.remember()?;
        }
        let fault = if matches.is_empty() { NO_MATCH } else { "matches more than one of its alternatives" };
        winner.map(|(_, end)| self.at = end).ok_or_else(|| self.refuse(fault))
    }

    /// Tries something without recording its faults, and says whether it worked.
    pub(super) fn quietly(
        &mut self,
        strictness: Strictness,
        attempt: &mut dyn FnMut(&mut Self) -> Decoded<()>,
    ) -> Decoded<bool> {
        let was = (self.quiet, self.reading.strictness);
        (self.quiet, self.reading.strictness) = (true, strictness);
        let outcome = attempt(self);
        (self.quiet, self.reading.strictness) = was;
        if self.halted { Err(Invalid) } else { Ok(outcome.is_ok()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter_union(&mut self, plan: &'static Plan, rules: &Rules) -> Decoded<&'static Prefilter> {
        self.also(rules)?;
        self.also(&plan.rules)?;
        self.descend()?;
        let prefilter = Prefilter::of(plan);
        self.budget.count(costs::ATTEMPT + prefilter.members.len());
        Ok(prefilter)
    }

    fn candidates(&mut self, plan: &'static Plan, prefilter: &'static Prefilter) -> Decoded<Candidates> {
        let of_kind =
            |kinds: Kinds| prefilter.members.iter().filter(move |alternative| alternative.kinds.has(kinds));
        let kind = match self.next()? {
            // Text may be a number or a string alike. The narrowest reading wins.
            Next::Text(_) => {
                let mut members: Vec<&Alternative> = prefilter.members.iter().collect();
                members.sort_by_key(|alternative| alternative.kinds.has(Kinds::ARRAY));
                return Ok(Candidates { members, first_wins: true });
            }
            Next::Of(Kinds::OBJECT) if self.is_indexed() && prefilter.kinds.has(Kinds::ARRAY) => Kinds::ARRAY,
            // A lone file or map may be a list of one.
            Next::Of(kind)
                if !prefilter.kinds.has(kind)
                    && matches!(self.at.node, Some(Node::File(_) | Node::Map(_))) =>
            {
                Kinds::ARRAY
            }
            Next::Of(kind) => kind,
        };
        let members: Vec<&Alternative> = of_kind(kind).collect();
        if members.is_empty() {
            self.skip()?;
            return Err(self.refuse_with(|| prefilter.kinds.demand()));
        }
        let candidates = Candidates { members, first_wins: plan.kind != ModelKind::OneOf };
        if kind == Kinds::OBJECT && (candidates.members.len() > 1 || plan.discriminator.is_some()) {
            return self.by_properties(plan, prefilter, candidates);
        }
        Ok(candidates)
    }

    fn by_properties(
        &mut self,
        plan: &Plan,
        prefilter: &Prefilter,
        candidates: Candidates,
    ) -> Decoded<Candidates> {
        let lookahead = self.look_ahead(prefilter, plan.discriminator.is_some())?;
        let those = |keep: &dyn Fn(&Alternative) -> bool| {
            let members: Vec<&Alternative> =
                candidates.members.iter().copied().filter(|alternative| keep(alternative)).collect();
            Some(members).filter(|members| !members.is_empty())
        };
        let fallback = || those(&|alternative| alternative.member.fallback);
        let tag = plan.discriminator.as_ref().and(lookahead.first()).and_then(Option::as_ref);
        let members = match tag {
            Some(tag) => those(&|alternative| {
                alternative.member.tags.iter().any(|own| Some(own.as_str()) == tag.as_deref())
            })
            .or_else(fallback)
            .or_else(|| those(&|alternative| alternative.member.tags.is_empty())),
            None => fallback().or_else(|| those(&|alternative| alternative.admits(&lookahead, false))),
        };
        if let Some(mut members) = members {
            if plan.closest {
                members
                    .sort_by_cached_key(|alternative| std::cmp::Reverse(alternative.closeness(&lookahead)));
            }
            return Ok(Candidates { members, first_wins: candidates.first_wins || tag.is_some() });
        }
        let Some(property) = &plan.discriminator else {
            // Where its constants leave one member, that member's faults say the most.
            let meant = those(&|alternative| alternative.admits(&lookahead, true))
                .filter(|members| members.len() == 1);
            // An enum among a member's properties may keep a value that it does not list.
            return meant
                .or_else(|| those(&|_| self.tolerates()))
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
