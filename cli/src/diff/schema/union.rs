//! Compares unions, member by member.

use specus_common::{Json, Kinds};

use super::choice::{Alternative, Choice, Fate};
use super::node::{Probe, Shift, Step};
use super::pair::Pair;
use super::pairing::{Member, partners};
use super::view::Subject;
use crate::diff::rule::Rule;

const UNITING: &[&str] = &["oneOf", "anyOf"];

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn unions(&mut self) {
        let [old, new] = self.views;
        for unions in old.unions.iter().zip(&new.unions).map(<[_; 2]>::from) {
            let [before, after] = unions.map(|union| union.keyword);
            if before != after {
                // That matters only where members overlap, which is found later.
                self.note_at(
                    UNITING,
                    Rule::UnionChanged,
                    Shift::NONE,
                    format!("`{before}` became `{after}`"),
                );
            }
            let members = [0, 1].map(|at| {
                let each = unions[at].members.iter().copied();
                Vec::from_iter(
                    each.map(|it| self.member(at, self.views[at].member(it, self.shared()), Some(it))),
                )
            });
            self.members(members, [before, after].map(|keyword| keyword == "oneOf"));
        }
    }

    /// Only one side is a union, or has one more. The other counts as a union of its types.
    pub(super) fn reshaped_union(&mut self) {
        let richer = usize::from(self.views[1].unions.len() > self.views[0].unions.len());
        let Some(union) = self.views[richer].unions.first() else { return };
        let members = [0, 1].map(|at| {
            let (view, subject) = (&self.views[at], self.node.subjects[at].clone().among(Kinds::NOT_NULL));
            if at == richer {
                let chosen = |member: &&'a Json| {
                    let schemas = subject.schemas.iter().copied().chain([*member]);
                    let decided = subject.decided.iter().copied().chain([union.list]).collect();
                    let chosen = Subject {
                        schemas: Subject::new(view.side, schemas).schemas,
                        decided,
                        ..subject.clone()
                    };
                    self.member(at, chosen, Some(member))
                };
                return union.members.iter().map(chosen).collect();
            }
            let kinds = view.kinds.without(Kinds::NULL);
            if kinds == Kinds::NOT_NULL || kinds.each().count() < 2 {
                return vec![self.member(at, subject, None)];
            }
            kinds.each().map(|(kind, _)| self.member(at, subject.clone().among(kind), None)).collect()
        });
        self.members(members, [0, 1].map(|at| at == richer && union.keyword == "oneOf"));
    }

    fn member(&self, side: usize, subject: Subject<'a>, schema: Option<&'a Json>) -> Member<'a> {
        Member::new(self.views[side].side, &self.graph.summaries, subject, schema)
    }

    fn members(&mut self, mut members: [Vec<Member<'a>>; 2], is_exclusive: [bool; 2]) {
        // What allows none of the kinds that are compared here is part of a change of type, if of any.
        members.iter_mut().for_each(|members| members.retain(|member| member.kinds != Kinds::NONE));
        let partners = partners(self.graph.sides, &members[0], &members[1]);
        let mut fates: [Vec<Option<Fate>>; 2] = members.each_ref().map(|members| vec![None; members.len()]);
        for (from, to) in partners.into_iter().enumerate().filter_map(|(from, to)| Some((from, to?))) {
            let fate = Some(Fate::Paired(self.node.links.len()));
            (fates[0][from], fates[1][to]) = (fate, fate);
            let (old, new) = (&members[0][from], &members[1][to]);
            self.link(Step::Member(new.label()), [old.subject.clone(), new.subject.clone()]);
        }
        let mut alternatives: [Vec<Alternative<'a>>; 2] = Default::default();
        for (side, members) in members.into_iter().enumerate() {
            for (member, fate) in members.into_iter().zip(&fates[side]) {
                let fate = fate.unwrap_or_else(|| self.single(side, &member));
                alternatives[side].push(Alternative { subject: member.subject, schema: member.schema, fate });
            }
        }
        let is_tagged = self.views.each_ref().map(|view| view.has(&["discriminator"]));
        let is_exclusive = [0, 1].map(|at| is_exclusive[at] && !is_tagged[at]);
        let site = self.site(UNITING, None);
        self.graph.choices.push(Choice::new(
            self.id,
            alternatives,
            is_exclusive,
            is_tagged.contains(&true),
            site,
        ));
    }

    fn single(&mut self, side: usize, member: &Member<'a>) -> Fate {
        let (rule, shift, verb) = match side {
            0 => (Rule::MemberRemoved, Shift::NARROWER, "no longer allows"),
            _ => (Rule::MemberAdded, Shift::WIDER, "now also allows"),
        };
        let fate = Fate::Single(self.node.differences.len());
        let mut wanted = member.subject.schemas.clone();
        let kinds = Json::object([("type", member.kinds.each().map(|(_, name)| name).collect())]);
        wanted.extend(member.schema.is_none().then(|| self.graph.judge.keep(kinds)));
        self.note_at(UNITING, rule, shift, format!("{verb} {}", member.label())).probe =
            Probe::Matching(vec![(wanted, Vec::new())]);
        fate
    }
}
