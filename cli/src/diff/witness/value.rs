//! Finds the value of a body or a parameter that shows a difference between two schemas.

use specus_common::{Json, Object};
use specus_core::sample::Order;

use super::Search;
use super::aims::{Aims, all_of, having, lacking, not, of_kinds, with_item};
use crate::budget::size;
use crate::diff::change::Effect;
use crate::diff::rule::Rule;
use crate::diff::schema::{Difference, Met, Mode, Node, Probe, Step};

/// The sampler's steps for one change that only a witness can decide, and for one that is known to break.
const STEPS: [usize; 2] = [60_000, 12_000];
/// The steps for one value at the place of the change, which may well not exist.
const STEPS_OF_A_TRY: usize = 1_500;
/// How many seeds are tried with each aim, once the plain values have shown nothing.
const SEEDS: u64 = 12;
/// An aim for which the sampler has found nothing this often is taken to have no value.
const FAILURES: usize = 3;
/// How many values that show the change at its own place are put into a whole one.
const CANDIDATES: usize = 4;
/// The size of the largest value that is of any use to a person, in the units of [`size`].
const LARGEST: usize = 20_000;

/// The schemas of one value on the way to the change.
struct Level<'s, 'a> {
    /// The writer's, with those of the members of unions that the way leads through.
    written: Vec<&'a Json>,
    /// The outermost pair for this value.
    node: &'s Node<'a>,
    /// The way on to the next level.
    step: Option<&'s Step<'a>>,
}

impl<'s, 'a> Search<'s, 'a> {
    /// A whole value that the writer's schema allows, and the reader's refuses, at the place of a difference.
    pub(in crate::diff) fn value(&mut self, met: &Met) -> Option<Json> {
        let is_deciding = met.effect != Effect::Breaking;
        self.within(is_deciding, STEPS[usize::from(!is_deciding)], |this| this.find(met))
    }

    fn find(&mut self, met: &Met) -> Option<Json> {
        let (node, levels) = (&self.nodes[met.node], self.levels(met)?);
        let (innermost, flow) = (levels.last()?, node.mode.flow);
        let aims = self.aims(node, &node.differences[met.difference]);
        let aims = Vec::from_iter(aims.into_iter().map(|aim| self.judge.keep(aim)));

        // Where the writer has few values, all are tried.
        let writer = flow.writer(self.sides.old, self.sides.new);
        let is_aimed_at = |value: &&Json| {
            aims.iter().any(|aim| self.judge.allows(writer, flow, &[aim], value) == Some(true))
        };
        let few = node.few[node.mode.harm().allowing()].iter().flatten();
        let mut listed =
            few.filter(is_aimed_at).take(8 * CANDIDATES).cloned().collect::<Vec<_>>().into_iter();

        let varied =
            (0..SEEDS).map(|seed| if seed % 4 == 0 { Order::LEAST } else { Order::FULL }.varied(seed));
        let orders = [Order::LEAST, Order::FULL].into_iter().chain(varied);
        let mut tries = orders.flat_map(|order| (0..aims.len()).map(move |aim| (aim, order)));
        let (mut shown, mut failures) = (Vec::<Json>::new(), vec![0; aims.len()]);
        while shown.len() < CANDIDATES && self.allowance > 0 {
            let candidate = match listed.next() {
                Some(value) => Some(value),
                None => {
                    let (aim, mut order) = tries.find(|(aim, _)| failures[*aim] < FAILURES)?;
                    order.steps = STEPS_OF_A_TRY;
                    let value = self.sample(flow, &[&innermost.written[..], &[aims[aim]]].concat(), order);
                    failures[aim] += usize::from(value.is_none());
                    value
                }
            };
            let is_new = |value: &Json| !shown.contains(value) && size(value) <= LARGEST;
            let Some(candidate) = candidate.filter(is_new).filter(|it| self.tells_apart(innermost.node, it))
            else {
                continue;
            };
            shown.push(candidate.clone());
            let whole =
                levels.iter().rev().skip(1).try_fold(candidate, |inner, level| self.around(level, inner));
            if let Some(whole) = whole.filter(|it| self.tells_apart(levels[0].node, it)) {
                return Some(whole);
            }
        }
        None
    }

    fn levels(&self, met: &Met) -> Option<Vec<Level<'s, 'a>>> {
        let (nodes, mut levels) = (self.nodes, Vec::<Level<'s, 'a>>::new());
        let route = met
            .route
            .as_ref()?
            .iter()
            .map(|(node, link)| (&nodes[*node], Some(&nodes[*node].links[*link].step)));
        for (node, step) in route.chain([(&nodes[met.node], None)]) {
            let written = &node.subjects[node.mode.harm().allowing()].schemas;
            match levels.last_mut().filter(|level| matches!(level.step, Some(Step::Member(_)))) {
                Some(level) => {
                    level.written.extend(written);
                    level.step = step;
                }
                None => levels.push(Level { written: written.clone(), node, step }),
            }
        }
        Some(levels)
    }

    /// Whether the validator passes a value by the writer's schemas, and refuses it by the reader's.
    fn tells_apart(&self, node: &Node<'a>, value: &Json) -> bool {
        let (Mode { flow, text, .. }, way) = (node.mode, node.mode.harm());
        let [(writer, written), (reader, read)] =
            [way.allowing(), way.refusing()].map(|at| (self.sides.both()[at], &node.subjects[at].schemas));
        let verdict = match text {
            0 => self.judge.allows(reader, flow, read, value),
            // Null has no spelling in text.
            _ if value.is_null() => None,
            _ => self.judge.reads(reader, flow, read, value),
        };
        verdict == Some(false) && self.judge.allows(writer, flow, written, value) == Some(true)
    }

    /// The least value of a level that has `inner` where the way goes on.
    fn around(&mut self, level: &Level<'_, 'a>, inner: Json) -> Option<Json> {
        let (flow, inner) = (level.node.mode.flow, Json::object([("const", inner)]));
        let (aim, name) = match level.step? {
            Step::Property(name) => (having(name, inner), Some((*name).to_owned())),
            Step::Undeclared(_, name) => {
                let name = self.allowed_name(level).or(name.clone())?;
                (having(&name, inner), Some(name))
            }
            Step::Item(index) | Step::Items(index) => (with_item(*index, inner), None),
            Step::Member(_) => return None,
        };
        let schemas = [&level.written[..], &[self.judge.keep(aim)]].concat();
        let mut value = self.sample(flow, &schemas, Order::LEAST)?;
        // What matters comes first, where a reader sees it even if the rest is cut.
        if let Some((name, object)) = name.zip(value.as_object_mut()) {
            let first = object.remove(&name).map(|it| (name, it));
            *object = first.into_iter().chain(std::mem::take(object)).collect::<Object>();
        }
        Some(value)
    }

    /// A name for an entry of a map, if the writer says what those are like.
    fn allowed_name(&mut self, level: &Level<'_, 'a>) -> Option<String> {
        let mode = level.node.mode;
        let parts = &level.node.parts[mode.harm().allowing()];
        let mut schemas = Vec::from_iter(parts.iter().filter_map(|part| part.get("propertyNames")));
        (!schemas.is_empty() && parts.iter().all(|part| part.get("patternProperties").is_none()))
            .then_some(())?;
        schemas.push(self.judge.keep(Json::object([("type", "string".into())])));
        self.sample(mode.flow, &schemas, Order::LEAST)?.as_str().map(str::to_owned)
    }

    fn aims(&self, node: &Node<'a>, difference: &Difference<'a>) -> Vec<Json> {
        let way = node.mode.harm();
        let (ours, theirs) = (&node.parts[way.allowing()], &node.parts[way.refusing()]);
        let [mut by_writer, mut by_reader] = [way.allowing(), way.refusing()].map(|at| {
            let names = ours.iter().filter_map(|part| part.get("propertyNames")).collect();
            Aims { judge: self.judge, side: self.sides.both()[at], flow: node.mode.flow, names, room: 400 }
        });
        let values = |values: &[&Json]| values.iter().copied().cloned().collect::<Json>();
        match &difference.probe {
            Probe::Nowhere => Vec::new(),
            Probe::Kinds(lost) => of_kinds(lost[way.allowing()]),
            Probe::Among(listed) => vec![Json::object([("enum", values(listed))])],
            Probe::Outside(listed) => vec![not("enum", values(listed))],
            Probe::Lacking(name) => vec![lacking(name)],
            Probe::Having(name) => vec![having(name, true.into())],
            Probe::Keywords(keywords) => {
                let aims =
                    Vec::from_iter(theirs.iter().flat_map(|part| by_reader.against_keywords(part, keywords)));
                // The sampler gets past the writer's own `not` and `if` only by chance, unless it is shown how.
                let hurdles = ours.iter().flat_map(|part| part.get("not").into_iter().chain(part.get("if")));
                let ways = Vec::from_iter(hurdles.flat_map(|hurdle| by_writer.against(hurdle)).take(16));
                let both =
                    aims.iter().flat_map(|aim| ways.iter().map(|way| all_of([aim.clone(), way.clone()])));
                aims.iter().cloned().chain(both.take(256)).collect()
            }
            Probe::Matching(tries) => {
                // What is to be avoided is a member of the writer's union where two of the reader's overlap.
                let avoider =
                    if difference.rule == Rule::MembersOverlap { &mut by_writer } else { &mut by_reader };
                let each = tries.iter().flat_map(|(matching, avoiding)| {
                    let wanted = Vec::from_iter(matching.iter().map(|it| self.judge.refer(it)));
                    let ways = Vec::from_iter(avoiding.iter().flat_map(|it| avoider.against(it)));
                    ways.into_iter()
                        .chain([true.into()])
                        .map(move |way| all_of(wanted.iter().cloned().chain([way])))
                });
                each.take(256).collect()
            }
        }
    }
}
