//! What the members of a union mean for each other, once it is known which of them have changed.
//!
//! The values that one member loses are not lost if another takes them all. And in a `oneOf`, a member that
//! gains values may take them from another, since a value that matches two is refused.

use specus_common::{Json, Kinds};

use super::Graph;
use super::node::{Certainty, Difference, NodeId, Probe, Shift, Way};
use super::properties::properties;
use super::view::{Subject, View};
use crate::diff::rule::Rule;

/// How many pairs of one union's members are looked at.
const MOST_PAIRS: usize = 40_000;
/// How many others may stand in for a member, and how many overlaps are kept to look for a witness in.
const MOST_KEPT: usize = 12;

/// What became of a member.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    /// It has a partner, and this is the position of their link.
    Paired(usize),
    /// Only its side has it, which the difference at this position says.
    Single(usize),
}

pub(super) struct Alternative<'a> {
    pub(super) subject: Subject<'a>,
    /// The member as it is written, without the schema that holds the union.
    pub(super) schema: Option<&'a Json>,
    pub(super) fate: Fate,
}

/// An old and a new union.
pub(super) struct Choice<'a> {
    node: NodeId,
    members: [Vec<Alternative<'a>>; 2],
    /// Whether a value must match exactly one member.
    is_exclusive: [bool; 2],
    /// Whether a discriminator picks the member.
    is_tagged: bool,
    site: Option<(&'a Json, usize, String)>,
    /// For each way: how many members have been searched for overlaps, or the most if any was found.
    searched: [usize; 2],
}

impl<'a> Choice<'a> {
    pub(super) fn new(
        node: NodeId,
        members: [Vec<Alternative<'a>>; 2],
        is_exclusive: [bool; 2],
        is_tagged: bool,
        site: Option<(&'a Json, usize, String)>,
    ) -> Self {
        Self { node, members, is_exclusive, is_tagged, site, searched: [0; 2] }
    }
}

impl<'a> Graph<'_, 'a> {
    /// The positions of the members that may allow a value which their partners refuse.
    fn larger(&self, choice: &Choice<'a>, way: Way) -> Vec<usize> {
        let is_larger = |member: &Alternative<'a>| match member.fate {
            Fate::Single(_) => true,
            Fate::Paired(link) => {
                self.nodes[self.nodes[choice.node].links[link].node].shift.of(way) > Certainty::No
            }
        };
        let members = choice.members[way.allowing()].iter().enumerate();
        members.filter(|(_, member)| is_larger(member)).map(|(position, _)| position).collect()
    }

    fn views(&self, choice: &Choice<'a>, side: usize) -> Vec<View<'a>> {
        choice.members[side]
            .iter()
            .map(|member| View::new(self.sides.both()[side], &member.subject))
            .collect()
    }

    /// Pairs each member that loses values with the others that may take them. Says whether there were any.
    pub(super) fn add_covers(&mut self) -> bool {
        let (choices, mut has_any) = (std::mem::take(&mut self.choices), false);
        for (choice, way) in choices.iter().flat_map(|choice| Way::BOTH.map(|way| (choice, way))) {
            let mode = self.nodes[choice.node].mode;
            let (larger, others) = (self.larger(choice, way), &choice.members[way.refusing()]);
            let is_wanted = !choice.is_tagged && (mode.is_strict || way == mode.harm());
            if !is_wanted || larger.is_empty() || larger.len() * others.len() > MOST_PAIRS {
                continue;
            }
            let views = [0, 1].map(|side| self.views(choice, side));
            for position in larger {
                let (member, own) =
                    (&choice.members[way.allowing()][position], &views[way.allowing()][position]);
                let near = others.iter().zip(&views[way.refusing()]).filter(|(other, view)| {
                    (other.fate != member.fate) && !self.are_disjoint(own, view, mode.flow)
                });
                let near = Vec::from_iter(near.map(|(other, _)| &other.subject).take(MOST_KEPT));
                has_any |= !near.is_empty();
                let pair = |other: &&Subject<'a>| {
                    let mut subjects = [member.subject.clone(), (*other).clone()];
                    subjects.rotate_left(way.allowing());
                    self.node(subjects, mode.strict())
                };
                let covers = near.iter().map(pair).collect();
                let node = &mut self.nodes[choice.node];
                match member.fate {
                    Fate::Paired(link) => node.links[link].covers[way as usize] = covers,
                    Fate::Single(at) => {
                        node.differences[at].covers[way as usize] = covers;
                        if let Probe::Matching(tries) = &mut node.differences[at].probe {
                            let own = || member.subject.schemas.clone();
                            tries.extend(near.iter().map(|other| (own(), other.schemas.clone())));
                        }
                    }
                }
            }
        }
        self.choices = choices;
        has_any
    }

    /// Notes each `oneOf` that may now refuse other values for matching twice. Says whether there were any.
    pub(super) fn add_overlaps(&mut self) -> bool {
        let (mut choices, mut has_any) = (std::mem::take(&mut self.choices), false);
        for choice in &mut choices {
            for way in Way::BOTH.into_iter().filter(|way| choice.is_exclusive[way.refusing()]) {
                // Two members that have gained nothing overlapped before, unless that was allowed then.
                let suspects = match choice.is_exclusive[way.allowing()] {
                    true => self.larger(choice, way.opposite()),
                    false => (0..choice.members[way.refusing()].len()).collect(),
                };
                if suspects.len() <= choice.searched[way as usize] {
                    continue;
                }
                let overlaps = self.overlaps(choice, way, &suspects);
                choice.searched[way as usize] = if overlaps.is_some() { usize::MAX } else { suspects.len() };
                let Some(probe) = overlaps else { continue };
                let message = match way {
                    Way::Narrower => "a value can now match two members of `oneOf`, and is then refused",
                    Way::Wider => {
                        "a value that matched two members of `oneOf`, and so was refused, can now pass"
                    }
                };
                let difference =
                    Difference::new(Rule::MembersOverlap, Shift::only(way, Certainty::Maybe), message.into());
                self.nodes[choice.node].differences.push(Difference {
                    probe,
                    site: choice.site.clone(),
                    ..difference
                });
                has_any = true;
            }
        }
        self.choices = choices;
        has_any
    }

    /// Where to look for a value that matches one of the suspects and another member, if there may be one.
    fn overlaps(&self, choice: &Choice<'a>, way: Way, suspects: &[usize]) -> Option<Probe<'a>> {
        let (node, members) = (&self.nodes[choice.node], &choice.members[way.refusing()]);
        let views = self.views(choice, way.refusing());
        let is_unknown = self.unknown_to_clients(choice, way, &views);
        let pairs = suspects.iter().flat_map(|one| (0..members.len()).map(move |other| (*one, other)));
        let mut pairs = pairs.filter(|(one, other)| one < other || suspects.binary_search(other).is_err());
        let is_overlap = |(one, other): &(usize, usize)| {
            !is_unknown[*one]
                && !is_unknown[*other]
                && !self.are_disjoint(&views[*one], &views[*other], node.mode.flow)
        };
        let tries = pairs.by_ref().take(MOST_PAIRS).filter(is_overlap).take(MOST_KEPT).map(|(one, other)| {
            let partner = match members[one].fate {
                Fate::Paired(link) if choice.is_exclusive[way.allowing()] => {
                    self.nodes[node.links[link].node].subjects[way.allowing()].schemas.clone()
                }
                _ => Vec::new(),
            };
            ([one, other].iter().filter_map(|at| members[*at].schema).collect(), partner)
        });
        let tries = Vec::from_iter(tries);
        (!tries.is_empty() || pairs.next().is_some()).then_some(Probe::Matching(tries))
    }

    /// For each member: whether only its side has it, and it requires a property that the other side has no
    /// word for. No value of the other side's writers matches it.
    fn unknown_to_clients(&self, choice: &Choice<'a>, way: Way, views: &[View<'a>]) -> Vec<bool> {
        let node = &self.nodes[choice.node];
        let mut others = self.views(choice, way.allowing());
        others.push(View::new(self.sides.both()[way.allowing()], &node.subjects[way.allowing()]));
        let parts = Vec::from_iter(others.iter().flat_map(|view| view.parts.iter().chain(&view.around)));
        let has_more = |part: &Json| {
            let is_schema = |keyword| part.get(keyword).is_some_and(|it| *it != Json::Bool(false));
            ["additionalProperties", "patternProperties", "if", "dependentSchemas"].into_iter().any(is_schema)
        };
        let is_plain = !node.mode.is_strict
            && choice.is_exclusive[way.allowing()]
            && !parts.iter().any(|part| has_more(part))
            && others.iter().map(|view| view.unions.len()).sum::<usize>() <= 1;
        let is_known = |name: &str| {
            parts.iter().any(|part| {
                part.get("properties").is_some_and(|it| it.get(name).is_some())
                    || part.list("required").iter().any(|it| it.as_str() == Some(name))
            })
        };
        let each = choice.members[way.refusing()].iter().zip(views);
        each.map(|(member, view)| {
            is_plain
                && matches!(member.fate, Fate::Single(_))
                && view.kinds == Kinds::OBJECT
                && properties(view).iter().any(|(name, property)| property.is_required && !is_known(name))
        })
        .collect()
    }
}
