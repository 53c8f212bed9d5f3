//! Serves a request by a hand-written controller.

use specus_core::operation::Inputs;

use super::ResourceOperations;
use crate::channel::{Controller, Hooks, NoHooks, Outcome};
use crate::message::{Request, Result};
use crate::resource::dispatch::{Choice, Operations, admit, dispatch, refused, start};
use crate::resource::{Binder, ResourceController, Running};

/// What `#[resource]` implements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no operations",
    note = "put `#[specus::resource]` on the `impl` that holds them"
)]
pub trait Resource: Controller + Sized {
    /// The operations of this type.
    fn operations() -> &'static ResourceOperations<Self>;

    /// The value's hooks, if its type has any.
    fn hooks(&self) -> &dyn Hooks;
}

/// The fields of a controller that `#[derive(Recyclable)]` binds.
pub trait BoundFields {
    /// Their declaration.
    fn inputs() -> &'static Inputs;

    /// Sets them from a request.
    fn bind(&mut self, request: &mut Request, binder: &mut Binder<'_>);
}

impl<C: Resource> Operations for C {
    fn hooks(&self) -> &dyn Hooks {
        Resource::hooks(self)
    }

    fn start<'a>(
        &'a self,
        index: usize,
        request: &'a mut Request,
        binder: &mut Binder<'_>,
    ) -> Option<Running<'a>> {
        C::operations().starts.get(index)?(self, request, binder)
    }
}

/// Lets a macro ask whether a controller has a trait: an inherent function is chosen where its bounds
/// hold, and otherwise the function of that name in [`ProbeAbsent`].
pub struct ControllerProbe<C>(std::marker::PhantomData<C>);

impl<C: ResourceController> ControllerProbe<C> {
    /// The hooks that the user wrote.
    pub fn hooks(controller: &C) -> &dyn Hooks {
        controller
    }
}

impl<C: BoundFields> ControllerProbe<C> {
    /// The fields that the controller binds.
    pub fn fields() -> Option<&'static Inputs> {
        Some(C::inputs())
    }
}

/// What [`ControllerProbe`] falls back on for a controller without hooks or bound fields.
pub trait ProbeAbsent<C> {
    /// Hooks that do nothing.
    fn hooks(_: &C) -> &dyn Hooks {
        &NoHooks
    }

    /// No fields.
    fn fields() -> Option<&'static Inputs> {
        None
    }
}

impl<C> ProbeAbsent<C> for ControllerProbe<C> {}

/// Serves a request by a controller that all requests share.
pub fn handle<'a, C: Resource>(controller: &'a C, request: &'a mut Request) -> Running<'a> {
    let declaration = C::operations().declaration();
    if declaration.has_fields {
        return refused(declaration.needs_factory().into());
    }
    dispatch(controller, Choice::Among(declaration), request)
}

/// Serves the one request that a controller with bound fields was made for.
pub async fn handle_with_fields<C: Resource + BoundFields>(
    controller: &mut C,
    request: &mut Request,
) -> Result<Outcome> {
    let choice = Choice::Among(C::operations().declaration());
    let (chosen, admitted) = admit(Resource::hooks(controller), choice, None, request).await?;
    let mut binder = Binder::new(admitted, &NoHooks);
    controller.bind(request, &mut binder);
    start(controller, chosen, binder.state, request).await
}
