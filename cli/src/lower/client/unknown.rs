//! Gives the enums that a client reads a variant for values that were added to the API after the document.

use foldhash::HashSet;
use specus_common::describe::Scalar;

use crate::api::{Constant, Controller, Model, Shape, Ty, TypeId, Union, Unknown};
use crate::lower::names::{Case, Scope};
use crate::lower::schema::Source;

/// Only where there is no server: that refuses such values, and would have to match on them for nothing.
pub(in crate::lower) fn keep_unknown_values(
    models: &mut [Model],
    sources: &[Source<'_>],
    controllers: &mut [Controller],
) {
    let operations = controllers.iter_mut().filter(|it| it.served).flat_map(|it| &mut it.operations);
    let mut pending: Vec<TypeId> =
        operations.flat_map(|it| it.response_types()).filter_map(|ty| ty.model()).collect();
    let mut read: HashSet<TypeId> = HashSet::default();
    while let Some(id) = pending.pop() {
        if read.insert(id) {
            pending.extend(members(&models[id]));
        }
    }
    let unions = models.iter().filter(|model| matches!(model.shape, Shape::Union(_) | Shape::Overlap(_)));
    let tags: HashSet<TypeId> = unions.flat_map(members).flat_map(|id| members(&models[id])).collect();
    for id in read {
        let is_fixed = tags.contains(&id) || sources[id].node.is_some_and(|node| node.get("const").is_some());
        let model = &mut models[id];
        let (names, scalar): (Vec<&str>, Scalar) = match &model.shape {
            // A lone constant that tells the members of a union apart has to stay one.
            Shape::Constants(all) if (all.len() > 1 || !is_fixed) && !model.is_large() => {
                (all.iter().map(|it| it.name.as_str()).collect(), kind(all))
            }
            Shape::Union(Union { variants, discriminator: Some(_), .. })
                if !variants.iter().any(|it| it.fallback) =>
            {
                (variants.iter().map(|it| it.name.as_str()).collect(), Scalar::Any)
            }
            _ => continue,
        };
        let name = Scope::new(Case::Pascal, &names).claim("Unknown", &["value"]);
        model.unknown = Some(Unknown { name, ty: Ty::Scalar(scalar) });
    }
}

fn members(model: &Model) -> impl Iterator<Item = TypeId> + use<'_> {
    model.shape.members().into_iter().filter_map(Ty::model)
}

/// The type that holds any value like these.
fn kind(all: &[Constant]) -> Scalar {
    let is_integer = |it: &Constant| it.value.as_number().is_some_and(|number| number.as_integer().is_some());
    match () {
        () if all.iter().all(|it| it.value.as_str().is_some()) => Scalar::TEXT,
        () if all.iter().all(is_integer) => Scalar::I64,
        () => Scalar::Any,
    }
}
