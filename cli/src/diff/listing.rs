//! From what the rules found to the list of changes, each with its origin and its witness.
//!
//! One edit of a component shows at every place that reaches it. Those changes have one *cause* for
//! each direction, and a witness at any of its places stands for them all.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::at::{At, join};
use super::change::{Change, Component, Effect, Finding};
use super::judge::Judge;
use super::origin::{Origin, Origins};
use super::rule::Rule;
use super::schema::{Met, NodeId, Outcome};
use super::side::Sides;
use super::witness::Search;

/// At how many of its places a witness is sought for one cause.
const TRIES: usize = 3;

pub(super) enum Found {
    Change(Finding),
    /// Its changes are known only once every schema that it reaches has been compared.
    Schema(NodeId),
    /// The same for a schema that no operation uses, so that no client can break.
    Unused(NodeId),
}

struct Cause<'f, 'a> {
    pointer: String,
    component: Option<Rc<Component>>,
    /// The positions of its changes.
    changes: Vec<usize>,
    /// Some of those, each with the difference that it is, unless it lies outside of schemas.
    tries: Vec<(usize, &'f At<'a>, Option<Met>)>,
}

#[derive(Default)]
struct Listing<'f, 'a> {
    changes: Vec<Change>,
    seen: HashSet<(Option<&'f str>, String, String, Effect)>,
    causes: Vec<Cause<'f, 'a>>,
    shared: HashMap<(Component, String, String, Effect, bool), usize>,
    /// The cause of each difference that is an edit of a component, which may be met at very many places.
    known: HashMap<(NodeId, usize, Effect), usize>,
    /// The pointers of the changes within components.
    edited: HashSet<String>,
}

/// `None` if there are too many changes to list even once.
pub(super) fn list<'a>(
    mut found: Vec<(At<'a>, Found)>,
    mut outcome: Outcome<'a>,
    sides: Sides<'a>,
    judge: &Judge<'a>,
) -> Option<Vec<Change>> {
    found.retain(|(_, found)| match found {
        Found::Change(_) => true,
        Found::Schema(node) | Found::Unused(node) => outcome.is_changed(*node),
    });
    let origins = Origins::new(sides, &Vec::from_iter(found.iter().map(|(at, _)| at)), &outcome.nodes);
    let (mut listing, mut unused) = (Listing::default(), HashMap::default());
    for (at, found) in &found {
        let (root, is_used) = match found {
            Found::Change(Finding { rule, effect, message, is_shown }) => {
                let cause = listing.cause(at, *effect, message, origins.of_place(at));
                let added = listing.add(at, "", *rule, *effect, message, cause);
                if let Some(cause) = added.filter(|_| *is_shown && *effect == Effect::Breaking) {
                    cause.attempt(at, None);
                }
                continue;
            }
            Found::Schema(root) => (*root, true),
            Found::Unused(root) => (*root, false),
        };
        for met in outcome.findings(root)? {
            let node = &outcome.nodes[met.node];
            let (rule, key) = (node.differences[met.difference].rule, (met.node, met.difference, met.effect));
            let (of_edit, of_route) =
                (|| origins.of_edit(node, met.difference), || origins.of_route(at, &outcome.nodes, &met));
            if is_used {
                let cause = listing.known.get(&key).copied().or_else(|| {
                    let cause = listing.cause(at, met.effect, &met.message, of_edit()?);
                    Some(*listing.known.entry(key).or_insert(cause))
                });
                let cause = cause.unwrap_or_else(|| listing.cause(at, met.effect, &met.message, of_route()));
                let added = listing.add(at, &met.place, rule, met.effect, &met.message, cause);
                if let Some(cause) = added.filter(|_| met.may_be_shown && met.route.is_some()) {
                    cause.attempt(at, Some(met));
                }
                continue;
            }
            let (pointer, _) = of_edit().unwrap_or_else(of_route);
            // It is compared as a request and as a response, in whose words one edit may differ.
            let is_first = *unused.entry((&at.place, pointer.clone())).or_insert(root) == root;
            if is_first && rule != Rule::MembersOverlap && !listing.edited.contains(&pointer) {
                let cause = listing.cause(at, Effect::Compatible, &met.message, (pointer, None));
                listing.add(at, &met.place, rule, Effect::Compatible, &met.message, cause);
            }
        }
    }
    if outcome.is_abridged() {
        let message = "changes to shared schemas affect more places than are listed";
        listing.changes.push(Change::new(Rule::NotListed, Effect::Compatible, String::new(), message.into()));
    }
    Some(listing.with_witnesses(Search::new(sides, judge, &outcome.nodes)))
}

impl<'f, 'a> Cause<'f, 'a> {
    /// Notes its latest change as a place to look for a witness at.
    fn attempt(&mut self, at: &'f At<'a>, met: Option<Met>) {
        if let Some(latest) = self.changes.last().filter(|_| self.tries.len() < TRIES) {
            self.tries.push((*latest, at, met));
        }
    }
}

impl<'f, 'a> Listing<'f, 'a> {
    /// The position of a change's cause.
    fn cause(&mut self, at: &At<'a>, effect: Effect, message: &str, (pointer, component): Origin) -> usize {
        let next = self.causes.len();
        let position = component.as_ref().map_or(next, |component| {
            self.edited.insert(pointer.clone());
            let from_client = at.message.as_ref().is_some_and(|it| it.flow.from_client);
            let key = (component.clone(), pointer.clone(), message.into(), effect, from_client);
            *self.shared.entry(key).or_insert(next)
        });
        if position == next {
            let (changes, tries) = Default::default();
            self.causes.push(Cause { pointer, component: component.map(Rc::new), changes, tries });
        }
        position
    }

    /// Adds a change, and gives its cause, unless it is there already.
    fn add(
        &mut self,
        at: &'f At<'a>,
        inner: &str,
        rule: Rule,
        effect: Effect,
        message: &str,
        cause: usize,
    ) -> Option<&mut Cause<'f, 'a>> {
        let place = join(&at.place, inner);
        self.seen.insert((at.operation.as_deref(), place.clone(), message.into(), effect)).then_some(())?;
        let cause = &mut self.causes[cause];
        cause.changes.push(self.changes.len());
        let (operation, pointer, component) =
            (at.operation.clone(), cause.pointer.clone(), cause.component.clone());
        self.changes.push(Change {
            operation,
            pointer,
            component,
            ..Change::new(rule, effect, place, message.into())
        });
        Some(cause)
    }

    fn with_witnesses(mut self, mut search: Search<'_, 'a>) -> Vec<Change> {
        for cause in &self.causes {
            let proof = cause.tries.iter().find_map(|(position, at, met)| {
                let value = match met {
                    Some(met) => Some(search.value(met)?),
                    None => None,
                };
                Some((
                    *position,
                    at.message.as_ref().and_then(|it| search.message(it, at.slot.as_ref(), value)),
                ))
            });
            let Some((position, witness)) = proof else { continue };
            cause.changes.iter().for_each(|it| self.changes[*it].effect = Effect::Breaking);
            self.changes[position].witness = witness.map(Rc::new);
        }
        self.changes
    }
}
