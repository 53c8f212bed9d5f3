//! A generated API, as its server sees it.

use std::ops::Deref;

use specus_core::model::{Model, Type};
use specus_core::operation::{self, ControllerDeclaration, Schemes};

use super::api_document::ApiDocument;
use super::shared::share_path_items;
use crate::document::openapi::OpenApi;
use crate::router::Router;

/// The declarations of one generated API. Only generated code makes one.
// It wraps the core's, since generated code calls methods on it that give a `Router`.
pub struct Api(operation::Api);

impl Api {
    /// `skeleton` is the document as JSON, with `null` in the place of all that is declared.
    pub const fn new(
        skeleton: &'static str,
        controllers: &'static [&'static ControllerDeclaration],
        models: &'static [fn() -> Type],
    ) -> Self {
        Self(operation::Api::new(skeleton, controllers, models))
    }

    /// Adds the schemes that [`#[security]`](macro@crate::security) declares.
    #[must_use]
    pub const fn secured(self, schemes: &'static Schemes) -> Self {
        Self(operation::Api { schemes: Some(schemes), ..self.0 })
    }

    /// An entry of the list of models.
    pub fn model<T: Model>() -> Type {
        T::describe()
    }

    /// The document of every controller and model, whether or not it is implemented.
    pub fn openapi(&'static self) -> OpenApi {
        let mut document = ApiDocument::new(self, &[]).into_whole();
        share_path_items(&mut document);
        OpenApi(document)
    }

    /// A router with nothing mounted yet, whose document is this API's: its title, webhooks and so on.
    pub fn router(&'static self) -> Router {
        let mut router = Router::new();
        router.document_mut().api = Some(self);
        router
    }

    /// An API that was declared at run time. It is never freed, as a generated one is static.
    #[cfg(feature = "mock")]
    #[doc(hidden)]
    pub fn __made(declarations: operation::Api) -> &'static Self {
        let api: &'static Self = Box::leak(Box::new(Self(declarations)));
        api.0.adopt_controllers();
        api
    }

    /// What `Deref` gives, for a constant.
    #[doc(hidden)]
    pub const fn __declarations(&'static self) -> &'static operation::Api {
        &self.0
    }
}

#[doc(hidden)]
impl Deref for Api {
    type Target = operation::Api;

    #[inline]
    fn deref(&self) -> &operation::Api {
        &self.0
    }
}

impl std::fmt::Debug for Api {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}
