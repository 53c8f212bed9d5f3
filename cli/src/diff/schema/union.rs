//! Compares unions, member by member.

use specus_common::{Json, Kinds};

use super::Pair;
use super::pairing::{Member, partners};
use super::view::{Subject, View};
use crate::diff::change::Effect;
use crate::diff::side::Side;

impl<'a> Pair<'_, 'a> {
    pub(super) fn unions(&mut self, old: &View<'a>, new: &View<'a>) {
        let sides = self.graph.sides;
        for (old, new) in old.unions.iter().zip(&new.unions) {
            if old.keyword != new.keyword {
                let effect = if new.keyword == "anyOf" { self.flow.widened() } else { self.flow.narrowed() };
                self.note(effect, format!("`{}` became `{}`", old.keyword, new.keyword));
            }
            let summaries = &self.graph.summaries;
            let members = |side, members: &[&'a Json]| {
                members
                    .iter()
                    .map(|it| Member::new(side, summaries, Subject::new(side, [*it]), Some(*it)))
                    .collect()
            };
            self.members(
                members(sides.old, &old.members),
                members(sides.new, &new.members),
                new.keyword == "oneOf",
            );
        }
    }

    /// Only one side is a union, or has one more: the other counts as a union of itself alone.
    pub(super) fn reshaped_union(&mut self, old: (&Subject<'a>, &View<'a>), new: (&Subject<'a>, &View<'a>)) {
        let (sides, summaries) = (self.graph.sides, &self.graph.summaries);
        let alternatives = |side: Side<'a>, (subject, view): (&Subject<'a>, &View<'a>), other: &View<'a>| {
            let Some(union) = view.unions.first().filter(|_| view.unions.len() > other.unions.len()) else {
                return vec![Member::new(side, summaries, subject.clone(), None)];
            };
            let chosen = |member: &'a Json| {
                let mut chosen = Subject::new(side, subject.schemas.iter().copied().chain([member]));
                chosen.decided = subject.decided.iter().copied().chain([union.list]).collect();
                Member::new(side, summaries, chosen, Some(member))
            };
            union.list.as_array().unwrap_or_default().iter().map(chosen).collect()
        };
        self.members(alternatives(sides.old, old, new.1), alternatives(sides.new, new, old.1), false);
    }

    fn members(&mut self, old: Vec<Member<'a>>, new: Vec<Member<'a>>, is_exclusive: bool) {
        let partners = partners(self.graph.sides, &old, &new);
        let mut new: Vec<_> = new.into_iter().map(Some).collect();
        let mut kept = Kinds::NONE;
        for (old, partner) in old.into_iter().zip(partners) {
            match partner.and_then(|position| new[position].take()) {
                Some(new) => {
                    self.link(format!(" <{}>", new.label()), old.subject, new.subject);
                    kept = kept | new.kinds;
                }
                None => self.note(self.flow.narrowed(), format!("no longer allows {}", old.label())),
            }
        }
        for added in new.into_iter().flatten() {
            // A value that matches two members matches no `oneOf`.
            let overlaps = added.kinds.has(kept)
                && !added.kinds.has(Kinds::OBJECT | Kinds::ARRAY)
                && added.traits.is_empty();
            let is_doubtful = is_exclusive && self.flow.from_client && overlaps;
            let effect = if is_doubtful { Effect::Unclassified } else { self.flow.widened() };
            self.note(effect, format!("now also allows {}", added.label()));
        }
    }
}
