//! What tells the members of a union apart.

use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;
use specus_common::{Json, Kinds};

use super::{Schemas, View};
use crate::tree::{canonical, is_collection};

/// What is sure of every object that a member takes.
#[derive(Default)]
pub(super) struct Outline<'a> {
    pub required: IndexSet<&'a str>,
    pub declared: IndexSet<&'a str>,
    pub constants: HashMap<&'a str, Vec<Json>>,
    closed: bool,
}

impl Outline<'_> {
    /// What it costs to hold it against another, at most.
    fn size(&self) -> usize {
        1 + self.required.len() + self.constants.values().map(Vec::len).sum::<usize>()
    }

    fn excludes(&self, other: &Self) -> bool {
        self.required.iter().any(|name| match (self.constants.get(name), other.constants.get(name)) {
            (Some(ours), Some(theirs)) if !ours.iter().any(|value| theirs.contains(value)) => true,
            _ => other.closed && !other.declared.contains(name),
        })
    }
}

impl<'a> Schemas<'a> {
    pub(super) fn outline(&mut self, view: &View<'a>) -> Outline<'a> {
        if !view.kinds.has(Kinds::OBJECT) || self.reader.overrun().is_some() {
            return Outline::default();
        }
        let mut outline = Outline {
            required: view.required(),
            declared: view.declared(),
            constants: HashMap::default(),
            closed: view.all("additionalProperties").any(|it| *it == Json::Bool(false))
                && !view.has(&["patternProperties"]),
        };
        self.reader.spend(outline.required.len(), view.place());
        for (name, schema) in view.all("properties").flat_map(Json::members) {
            let own = self.reader.view(&[schema]);
            if let Some(values) = self.reader.constants(&own).filter(|_| !own.null) {
                outline.constants.insert(name, values.into_iter().map(|(value, _)| value).collect());
            }
        }
        outline
    }

    /// Whether an object can fit two members, so that picking one would lose the other's properties.
    pub(super) fn can_overlap(&self, outlines: &[Outline<'a>], list: &'a Json) -> bool {
        let objects: Vec<&Outline<'_>> =
            outlines.iter().filter(|outline| !outline.declared.is_empty()).collect();
        let clash = |left: &Outline<'_>, right: &Outline<'_>| !left.excludes(right) && !right.excludes(left);
        let clashes_with_a_later = |(index, left): (usize, &&Outline<'_>)| {
            let later = &objects[index + 1..];
            // A comparison of two constants is much less than a step.
            self.reader.spend(later.len() * left.size() / 8, list)
                && later.iter().any(|right| clash(left, right))
        };
        !are_tagged(&objects, true) && objects.iter().enumerate().any(clashes_with_a_later)
    }
}

/// Whether a constant tells the objects apart wherever it is sent, as pydantic's `Literal` with a default does.
pub(super) fn have_optional_tag(outlines: &[Outline<'_>]) -> bool {
    are_tagged(&Vec::from_iter(outlines.iter().filter(|outline| !outline.declared.is_empty())), false)
}

/// Whether all have one property, and no two allow it the same value. That spares comparing each pair.
fn are_tagged(objects: &[&Outline<'_>], must_be_required: bool) -> bool {
    let is_tag = |name: &&str| {
        let mut seen: HashSet<String> = HashSet::default();

        objects.iter().all(|object| {
            let values =
                object.constants.get(name).filter(|_| !must_be_required || object.required.contains(name));
            values.is_some_and(|values| {
                values.iter().all(|it| !is_collection(it) && seen.insert(canonical(it)))
            })
        })
    };
    objects.first().is_some_and(|first| first.declared.iter().any(is_tag))
}
