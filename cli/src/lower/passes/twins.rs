//! Makes one type of inline models that are equal. Each keeps its name, as a re-export of that type.

use foldhash::HashMap;

use crate::api::{Model, Shape, Ty, TypeId};
use crate::lower::schema::{Home, Source};

pub(in crate::lower) fn merge_twins(models: &mut [Model], sources: &[Source<'_>]) {
    let mut groups: Vec<TypeId> = sources.iter().enumerate().map(|(id, it)| it.twin.unwrap_or(id)).collect();
    // Equal schemas can still give different types, as where only one is ever in a request. Those that hold
    // such a type differ too, and have smaller ids as a rule, so this seldom takes a third round.
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        let mut leavers: HashMap<TypeId, Vec<TypeId>> = HashMap::default();
        for id in (0..models.len()).rev() {
            let is_like = |other: &TypeId| are_alike(&models[id], &models[*other], &groups);
            if groups[id] != id && !is_like(&groups[id]) {
                let others = leavers.entry(groups[id]).or_default();
                let known = others.iter().copied().find(is_like);
                others.extend(known.is_none().then_some(id));
                (groups[id], has_changed) = (known.unwrap_or(id), true);
            }
        }
    }
    // The one that is written out does not depend on the order of the document either.
    let mut kept: HashMap<TypeId, TypeId> = HashMap::default();
    let rank = |id: TypeId| {
        let Model { name, module, .. } = &models[id];
        (matches!(sources[id].home, Some(Home::Operation(..))), name.len(), name, module)
    };
    for (id, group) in groups.iter().enumerate() {
        kept.entry(*group)
            .and_modify(|best| *best = std::cmp::min_by_key(*best, id, |it| rank(*it)))
            .or_insert(id);
    }
    for (id, model) in models.iter_mut().enumerate() {
        model.same_as = kept.get(&groups[id]).copied().filter(|kept| *kept != id);
    }
}

fn are_alike(one: &Model, other: &Model, groups: &[TypeId]) -> bool {
    let shape = |model: &Model| -> Shape {
        let mut shape = model.shape.clone();
        shape.members_mut().into_iter().filter_map(Ty::model_mut).for_each(|id| *id = groups[*id]);
        shape
    };
    one.keywords == other.keywords
        && one.unknown.is_some() == other.unknown.is_some()
        && shape(one) == shape(other)
}
