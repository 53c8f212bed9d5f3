//! Works out how deeply the compiler has to look into the models.
//!
//! To prove a model `Send` and `Sync`, rustc walks all that it holds, depth first, until it meets a type
//! for the second time. It gives up at the crate's `recursion_limit`, which no module or macro can raise.
//! Its other walks, for layout and for dropping, take no more levels than this one.

use specus_common::describe::Scalar;

use super::cycles;
use crate::api::{Controller, Field, Model, Shape, Ty, TypeId};

/// The levels above a model: an operation's input or response, and the future that holds that.
const OPERATION: usize = 8;
/// From how many of the models that reach each other a walk is tried, since each walk passes them all.
const STARTS: usize = 32;

/// The levels that a type takes above the model that it holds, if it holds one. They are those of the
/// types' private fields, and `benches/generate/run depth` holds them to the compiler.
fn levels(ty: &Ty) -> (usize, Option<TypeId>) {
    let within = |own: usize, inner: &Ty| {
        let (levels, model) = levels(inner);
        (own + levels, model)
    };
    match ty {
        Ty::Named(id) => (0, Some(*id)),
        Ty::Boxed(id) => (2, Some(*id)),
        Ty::Nullable(inner) | Ty::Loose(inner) => within(1, inner),
        Ty::List(item) => within(3, item),
        Ty::Map(value) => within(6, value),
        Ty::Scalar(Scalar::FILE) => (14, None),
        Ty::Scalar(Scalar::Any) => (10, None),
        Ty::Scalar(Scalar::String(_) | Scalar::DECIMAL) | Ty::Foreign(_) => (7, None),
        Ty::Scalar(_) => (1, None),
    }
}

/// The levels from a model to each of its members.
fn edges(model: &Model) -> Vec<(usize, Option<TypeId>)> {
    let below = |own: usize, ty: &Ty| (own + levels(ty).0, levels(ty).1);
    // `Maybe` takes the place of the `Option` that a nullable type has anyway.
    let field = |field: &Field| {
        let is_wrapped = field.is_optional() && !matches!(field.value.ty, Ty::Nullable(_));
        below(1 + usize::from(is_wrapped), &field.value.ty)
    };
    match &model.shape {
        Shape::Record { fields, .. } | Shape::Tuple(fields) | Shape::Overlap(fields) => {
            fields.iter().map(field).collect()
        }
        Shape::Alias(ty) => vec![below(0, ty)],
        shape => shape.members().into_iter().map(|ty| below(1, ty)).collect(),
    }
}

struct Walk {
    edges: Vec<Vec<(usize, Option<TypeId>)>>,
    /// The depth of each model whose cycle has been measured.
    depths: Vec<Option<usize>>,
    /// The number of the walk that last passed each model, and that of the present one.
    passed: Vec<usize>,
    number: usize,
}

impl Walk {
    fn depth_from(&mut self, start: TypeId) -> usize {
        self.number += 1;
        self.passed[start] = self.number;
        let mut deepest = 1;
        // Each model under way, with its level and the index of its next member.
        let mut stack = vec![(start, 0, 0)];
        while let Some((id, level, index)) = stack.pop() {
            let Some((levels, member)) = self.edges[id].get(index).copied() else { continue };
            stack.push((id, level, index + 1));
            deepest = deepest.max(level + levels + member.and_then(|id| self.depths[id]).unwrap_or(0));
            if let Some(member) =
                member.filter(|id| self.depths[*id].is_none() && self.passed[*id] != self.number)
            {
                self.passed[member] = self.number;
                stack.push((member, level + levels, 0));
            }
        }
        deepest
    }
}

/// The `recursion_limit` that the code needs.
pub(in crate::lower) fn depth(models: &[Model], controllers: &[Controller]) -> usize {
    let edges: Vec<_> = models.iter().map(edges).collect();
    let links =
        edges.iter().enumerate().flat_map(|(id, all)| all.iter().filter_map(move |it| Some((id, it.1?))));
    let sets = cycles(models.len(), links);
    let mut walk = Walk { edges, depths: vec![None; models.len()], passed: vec![0; models.len()], number: 0 };
    for mut set in sets {
        set.sort_unstable();
        let starts = set.iter().step_by(set.len().div_ceil(STARTS));
        let deepest = starts.map(|start| walk.depth_from(*start)).max();
        set.into_iter().for_each(|id| walk.depths[id] = deepest);
    }
    let operations = controllers.iter().flat_map(|controller| &controller.operations);
    let used = operations.flat_map(|operation| operation.types()).map(levels);
    let used = used.map(|(levels, model)| levels + model.and_then(|id| walk.depths[id]).unwrap_or(0));
    OPERATION + used.chain(walk.depths.iter().flatten().copied()).max().unwrap_or(0)
}
