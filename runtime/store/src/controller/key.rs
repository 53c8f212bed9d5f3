//! The primary key in a request's path.

use specus::__private::store::Node;
use specus::__private::{Binder, Inputs};
use specus::{Bindings, Fault, Location, Request};

use crate::query::Test;
use crate::{Filter, Managed};

/// The filter that the first path variable stands for, whatever its name. `None` without one.
pub(super) struct Key<E>(pub(super) Option<Filter<E>>);

impl<E: Managed> Key<E> {
    fn read(request: &Request) -> Result<Self, Fault> {
        let Some((name, text)) = request.path_variables().next() else { return Ok(Self(None)) };
        let table = E::table();
        let key = table.key_column().parse(&Node::Text(text));
        let key = key.map_err(|reason| Fault::parameter(Location::Path, name, reason))?;
        Ok(Self(Some(Filter::new(Test::Among(table.key, vec![key])))))
    }
}

impl<E: Managed> Bindings for Key<E> {
    fn __inputs() -> &'static Inputs {
        Inputs::none()
    }

    fn __check_path(request: &Request) -> Option<Fault> {
        Self::read(request).err()
    }

    fn __bind(request: &mut Request, binder: &mut Binder<'_>) -> Option<Self> {
        Self::read(request).map_err(|fault| binder.refuse(fault)).ok()
    }
}
