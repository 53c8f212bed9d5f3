//! What a hand-written operation can take as an argument of its own.

use specus_core::Fault;
use specus_core::operation::{Inputs, ReadRequest};

use super::Binder;
use crate::message::Request;

/// A struct whose fields are bound from a request. Derive it.
///
/// ```
/// use specus::{Bindings, Uuid};
///
/// #[derive(Bindings)]
/// struct ListPets {
///     /// How many to return.
///     #[bind(query, maximum = 100, default = 20)]
///     limit: i32,
///     #[bind(header, rename = "X-Request-Id")]
///     request_id: Option<Uuid>,
/// }
/// ```
///
/// `docs/reference/resources.md` lists the options.
// The derive implements the core's trait, which needs no server. This one also lets the store's types
// look at the whole request.
#[diagnostic::on_unimplemented(
    message = "nothing says where in a request `{Self}` is",
    note = "mark the argument with `#[path]`, `#[query]`, `#[header]`, `#[cookie]` or `#[body]`",
    note = "or derive `specus::Bindings` for a struct of such values"
)]
pub trait Bindings: Sized + Send + 'static {
    #[doc(hidden)]
    fn __inputs() -> &'static Inputs;

    /// `None` if anything was wrong so far. The binder knows what.
    #[doc(hidden)]
    fn __bind(request: &mut Request, binder: &mut Binder<'_>) -> Option<Self>;

    /// Finds a fault in the path, for bindings that read it themselves. It lets their 404 come before the
    /// body is read.
    #[doc(hidden)]
    fn __check_path(_: &Request) -> Option<Fault> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<T: ReadRequest> Bindings for T {
    fn __inputs() -> &'static Inputs {
        T::inputs()
    }

    fn __bind(request: &mut Request, binder: &mut Binder<'_>) -> Option<Self> {
        T::read(&mut binder.source(request))
    }
}

/// The declaration of a [`Bindings`] type.
#[derive(Clone, Copy)]
pub struct Group {
    pub(super) inputs: &'static Inputs,
    pub(super) check_path: fn(&Request) -> Option<Fault>,
}

impl Group {
    /// That of this type.
    pub fn of<T: Bindings>() -> Self {
        Self { inputs: T::__inputs(), check_path: T::__check_path }
    }
}
