//! Boxes the members that close a cycle, and those that would make a model huge.

use petgraph::graph::{DiGraph, NodeIndex};
use specus_common::describe::Scalar;

use crate::api::{Model, Shape, Ty, TypeId};

/// A model of more bytes than this is boxed wherever another holds it. Sizes would otherwise multiply
/// with each level of nesting.
const LARGE: usize = 4096;

/// The model that a type holds in place, and not behind a pointer.
fn held(ty: &mut Ty) -> Option<(TypeId, &mut Ty)> {
    match ty {
        Ty::Nullable(inner) | Ty::Loose(inner) => held(inner),
        Ty::Named(id) => Some((*id, ty)),
        _ => None,
    }
}

/// The sets of models that reach each other, each before those that reach it.
pub(in crate::lower) fn cycles(
    count: usize,
    edges: impl IntoIterator<Item = (TypeId, TypeId)>,
) -> Vec<Vec<TypeId>> {
    let mut graph: DiGraph<(), (), usize> = DiGraph::default();
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(edges);
    petgraph::algo::kosaraju_scc(&graph)
        .into_iter()
        .map(|set| set.into_iter().map(NodeIndex::index).collect())
        .collect()
}

fn sets(models: &mut [Model]) -> Vec<Vec<TypeId>> {
    let mut edges: Vec<(TypeId, TypeId)> = Vec::new();
    for (id, model) in models.iter_mut().enumerate() {
        edges.extend(model.shape.members_mut().into_iter().filter_map(held).map(|(member, _)| (id, member)));
    }
    cycles(models.len(), edges)
}

fn box_where(model: &mut Model, is_boxed: impl Fn(TypeId) -> bool) {
    for (member, ty) in model.shape.members_mut().into_iter().filter_map(held) {
        if is_boxed(member) {
            *ty = Ty::Boxed(member);
        }
    }
}

pub(in crate::lower) fn box_members(models: &mut [Model]) {
    // Fields first, so that the variants of an enum stay plain where they can.
    for fields_only in [true, false] {
        for mut set in sets(models) {
            set.sort_unstable();
            for id in &set {
                if !fields_only || matches!(models[*id].shape, Shape::Record { .. } | Shape::Tuple(_)) {
                    box_where(&mut models[*id], |member| set.binary_search(&member).is_ok());
                }
            }
        }
    }
    // The sets come innermost first, so the size of each member is known before that of its holder.
    let mut sizes = vec![0; models.len()];
    for id in sets(models).into_iter().flatten() {
        if !matches!(models[id].shape, Shape::Alias(_) | Shape::Newtype(_)) {
            box_where(&mut models[id], |member| sizes[member] > LARGE);
        }
        let members = models[id].shape.members().into_iter().map(|ty| size(ty, &sizes));
        sizes[id] = if matches!(models[id].shape, Shape::Union(_)) {
            members.max().unwrap_or(0)
        } else {
            members.sum()
        };
    }
}

fn size(ty: &Ty, sizes: &[usize]) -> usize {
    match ty {
        Ty::Nullable(inner) | Ty::Loose(inner) => size(inner, sizes),
        Ty::Named(id) => sizes[*id].max(1),
        Ty::Map(_) => 72,
        Ty::Scalar(Scalar::Boolean) => 1,
        Ty::Boxed(_) | Ty::Scalar(Scalar::Integer(..) | Scalar::Number(_)) => 8,
        Ty::List(_) | Ty::Scalar(_) | Ty::Foreign(_) => 24,
    }
}
