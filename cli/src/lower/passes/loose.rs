//! Takes `Loose` out of what only responses hold: a server never needs to send the other kinds.

use crate::api::{Controller, Model, Ty};

fn strip(ty: &mut Ty) {
    match ty {
        Ty::Loose(inner) => {
            strip(inner);
            *ty = (**inner).clone();
        }
        Ty::List(inner) | Ty::Map(inner) | Ty::Nullable(inner) => strip(inner),
        _ => {}
    }
}

pub(in crate::lower) fn tighten(models: &mut [Model], controllers: &mut [Controller]) {
    let operations = controllers.iter().flat_map(|controller| &controller.operations);
    let mut pending: Vec<usize> =
        operations.flat_map(|operation| operation.request_types()).filter_map(Ty::model).collect();
    let mut requested = vec![false; models.len()];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut requested[id], true) {
            pending.extend(models[id].shape.members().into_iter().filter_map(Ty::model));
        }
    }
    for (model, _) in models.iter_mut().zip(requested).filter(|(_, requested)| !requested) {
        model.shape.members_mut().into_iter().for_each(strip);
    }
    let operations = controllers.iter_mut().flat_map(|controller| &mut controller.operations);
    operations.flat_map(|operation| operation.response_types()).for_each(strip);
}
