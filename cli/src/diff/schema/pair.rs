//! One pair of schemas while it is compared: the order of the rules, and how each notes what it finds.

use specus_common::{Json, Kinds, pointer};

use super::Graph;
use super::node::{Certainty, Difference, Link, Mode, Node, NodeId, Probe, Shift, Step, Through, Way};
use super::view::{Subject, View};
use crate::diff::change::Effect;
use crate::diff::rule::Rule;

/// The inner pair's shift is the difference's own.
pub(super) const ALIKE: [Through; 2] =
    [(Way::Narrower, Way::Narrower, Certainty::Yes), (Way::Wider, Way::Wider, Certainty::Yes)];

pub(super) struct Pair<'g, 'j, 'a> {
    pub(super) graph: &'g mut Graph<'j, 'a>,
    pub(super) id: NodeId,
    pub(super) views: &'g [View<'a>; 2],
    pub(super) node: Node<'a>,
}

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn compare(mut self) -> Node<'a> {
        let [old, new] = self.views;
        if old.unions.len() != new.unions.len() {
            self.types(Kinds::NULL);
            self.reshaped_union();
        } else if self.scalar_and_list() {
            self.other_keywords();
        } else {
            self.types(Kinds::ALL);
            self.values();
            // Against no schema at all, the first difference tells as much as every one within would.
            if !(self.node.mode.is_strict && self.is_against_nothing()) {
                self.keywords();
            }
        }
        self.try_few_values();
        self.node.parts = [old.parts.clone(), new.parts.clone()];
        self.node
    }

    fn is_against_nothing(&self) -> bool {
        let has_shifted = self.node.differences.iter().any(|it| it.shift.0.contains(&Certainty::Yes));
        has_shifted && self.views.iter().any(|view| view.parts.is_empty())
    }

    fn keywords(&mut self) {
        self.bounds();
        if self.shared().has(Kinds::OBJECT) {
            self.properties();
            self.undeclared_properties();
            self.dependencies();
            self.discriminators();
        }
        if self.shared().has(Kinds::ARRAY) {
            self.items();
            self.contains();
        }
        self.evaluation();
        self.unions();
        self.negations();
        self.conditions();
        self.dynamic_anchors();
        self.other_keywords();
    }

    /// The kinds that both sides allow. What is said of another kind is part of the change of type.
    pub(super) fn shared(&self) -> Kinds {
        self.views[0].kinds & self.views[1].kinds
    }

    pub(super) fn note(
        &mut self,
        rule: Rule,
        shift: Shift,
        message: impl Into<String>,
    ) -> &mut Difference<'a> {
        let position = self.node.differences.len();
        self.node.differences.push(Difference::new(rule, shift, message.into()));
        &mut self.node.differences[position]
    }

    /// Notes a change of one of these keywords, whose witness is a value that they rule out.
    pub(super) fn note_at(
        &mut self,
        keywords: &'static [&'static str],
        rule: Rule,
        shift: Shift,
        message: impl Into<String>,
    ) -> &mut Difference<'a> {
        let site = self.site(keywords, None);
        let difference = self.note(rule, shift, message);
        (difference.site, difference.probe) = (site, Probe::Keywords(keywords));
        difference
    }

    /// The schema whose keyword the other side has no equal of. With a name, only that entry of it counts.
    pub(super) fn site(&self, keywords: &[&str], name: Option<&str>) -> Option<(&'a Json, usize, String)> {
        let said = |part: &'a Json, keyword: &str| match (part.get(keyword)?, name) {
            (Json::Array(names), Some(name)) => names.iter().find(|it| it.as_str() == Some(name)),
            (map, Some(name)) => map.get(name),
            (value, None) => Some(value),
        };
        let find = |must_differ: bool, side: usize| {
            let (own, other) = (&self.views[side].parts, &self.views[1 - side].parts);
            let mut places =
                keywords.iter().flat_map(|keyword| own.iter().map(move |part| (*part, *keyword)));
            let (part, keyword) = places.find(|(part, keyword)| {
                let is_matched = |value| other.iter().any(|part| said(part, keyword) == Some(value));
                said(part, keyword).is_some_and(|value| !must_differ || !is_matched(value))
            })?;
            let entry = name.filter(|name| part.get(keyword).is_some_and(|map| map.get(name).is_some()));
            let steps = std::iter::once(keyword).chain(entry);
            Some((part, side, steps.map(|step| format!("/{}", pointer::escape(step))).collect()))
        };
        find(true, 1).or_else(|| find(true, 0)).or_else(|| find(false, 1)).or_else(|| find(false, 0))
    }

    pub(super) fn subjects(&self, schemas: [&[&'a Json]; 2]) -> [Subject<'a>; 2] {
        [0, 1].map(|at| Subject::new(self.views[at].side, schemas[at].iter().copied()))
    }

    /// Compares the schemas of a part of the value.
    pub(super) fn descend(&mut self, step: Step<'a>, schemas: [&[&'a Json]; 2]) {
        if schemas.iter().any(|schemas| !schemas.is_empty()) {
            self.link(step, self.subjects(schemas));
        }
    }

    pub(super) fn link(&mut self, step: Step<'a>, subjects: [Subject<'a>; 2]) {
        let mode = self.node.mode;
        let text = match step {
            Step::Member(_) => mode.text,
            Step::Item(_) | Step::Items(_) => mode.text.min(1),
            Step::Property(_) | Step::Undeclared(..) => mode.text.saturating_sub(1),
        };
        let node = self.graph.node(subjects, Mode { text, ..mode });
        self.node.links.push(Link { step, node, covers: Default::default() });
    }

    /// Compares the schemas that a keyword holds, for values of some kinds, and notes one difference if
    /// they have any.
    pub(super) fn nest(
        &mut self,
        keywords: &'static [&'static str],
        rule: Rule,
        subjects: [Subject<'a>; 2],
        through: &[Through],
    ) -> &mut Difference<'a> {
        let verb = match self.views.each_ref().map(|view| view.all(keywords[0]).next().is_some()) {
            [false, true] => "was added",
            [true, false] => "was removed",
            _ => "changed",
        };
        let inner = self.graph.node(subjects, Mode { text: 0, ..self.node.mode.strict() });
        // A schema that passes decides what is left to `unevaluatedProperties` and `unevaluatedItems`.
        let evaluates = keywords[0] != "not" && self.views.iter().any(View::has_unevaluated);
        let shift = if evaluates { Shift::UNKNOWN } else { Shift::NONE };
        let difference = self.note_at(keywords, rule, shift, format!("`{}` {verb}", keywords[0]));
        difference.inner = Some((inner, through.to_vec()));
        difference
    }

    /// Where a side allows only a few values, each is tried, which settles that way whatever the rules say.
    fn try_few_values(&mut self) {
        let is_quiet = self.node.differences.iter().all(|it| it.shift == Shift::NONE && it.inner.is_none());
        if is_quiet && self.views[0].unions.len() == self.views[1].unions.len() {
            return;
        }
        let (judge, Mode { flow, text, .. }) = (self.graph.judge, self.node.mode);
        for way in Way::BOTH {
            let [own, other] = [way.allowing(), way.refusing()].map(|at| &self.views[at]);
            let Some(mut values) = own.few_values() else { continue };
            let cost: usize = other.unions.iter().map(|union| union.members.len()).sum();
            if !own.side.spend(values.len() * (1 + cost / 16)) {
                return;
            }
            let [ours, theirs] = [way.allowing(), way.refusing()].map(|at| &self.node.subjects[at].schemas);
            values.retain(|value| judge.allows(own.side, flow, ours, value) != Some(false));
            let is_taken = |value: &Json| match text {
                0 => judge.allows(other.side, flow, theirs, value) == Some(true),
                _ => value.is_null() || judge.reads(other.side, flow, theirs, value) == Some(true),
            };
            self.node.is_ruled_out[way as usize] = values.iter().all(is_taken);
            self.node.few[way as usize] = Some(values);
        }
    }
}

impl Difference<'_> {
    pub(super) fn new(rule: Rule, shift: Shift, message: String) -> Self {
        Self {
            rule,
            message,
            property: None,
            site: None,
            probe: Probe::Nowhere,
            shift,
            inner: None,
            covers: Default::default(),
            floor: Effect::Compatible,
        }
    }
}
