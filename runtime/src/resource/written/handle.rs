//! Serves a request by a hand-written controller.

use super::{ResourceDeclaration, ResourceOperations};
use crate::bind::{Binder, Inputs, Probe};
use crate::resource::dispatch::{Choice, Target, admit, dispatch, refused, start};
use crate::resource::hooks::NoHooks;
use crate::resource::{Hooks, Running};
use crate::{Controller, Outcome, Request, ResourceController, Result};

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

/// Gives a macro the declaration of `self`.
pub trait Written {
    /// The declaration of this value's type.
    fn declaration(&self) -> &'static ResourceDeclaration;
}

impl<C: Resource> Written for C {
    fn declaration(&self) -> &'static ResourceDeclaration {
        &C::operations().declaration
    }
}

impl<C: Resource> Target for C {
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

impl<C: ResourceController> Probe<C> {
    /// The hooks that the user wrote.
    pub fn hooks(controller: &C) -> &dyn Hooks {
        controller
    }
}

impl<C: BoundFields> Probe<C> {
    /// The fields that the controller binds.
    pub fn fields() -> Option<&'static Inputs> {
        Some(C::inputs())
    }
}

/// What [`Probe`] falls back on for a controller without hooks or bound fields.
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

impl<C> ProbeAbsent<C> for Probe<C> {}

/// Serves a request by a controller that all requests share.
pub fn handle<'a, C: Resource>(controller: &'a C, request: &'a mut Request) -> Running<'a> {
    let declaration = controller.declaration();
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
    let choice = Choice::Among(controller.declaration());
    let (chosen, admitted) = admit(Resource::hooks(controller), choice, None, request).await?;
    let mut binder = Binder::new(chosen.plan, admitted, &NoHooks);
    controller.bind(request, &mut binder);
    start(controller, chosen, binder.state, request).await
}
