//! A generated API as a whole.

use std::fmt;

use specus_common::Json;

use super::OpenApi;
use super::draft::Draft;
use super::homes::share_path_items;
use crate::model::{Describe, Type};
use crate::resource::{ControllerDeclaration, Declared};
use crate::security::Schemes;
use crate::{Model, Router};

/// The declarations of one generated API. Only generated code makes one.
pub struct Api {
    /// What the document says beyond the declarations, with `null` in the place of each of them.
    pub(super) head: &'static str,
    pub(crate) controllers: &'static [&'static ControllerDeclaration],
    pub(super) models: &'static [Describe],
    schemes: Option<&'static Schemes>,
}

impl Api {
    /// `head` is the document as JSON, with `null` in the place of all that is declared.
    pub const fn new(
        head: &'static str,
        controllers: &'static [&'static ControllerDeclaration],
        models: &'static [Describe],
    ) -> Self {
        Self { head, controllers, models, schemes: None }
    }

    /// Adds the schemes that [`#[security]`](macro@crate::security) declares.
    #[must_use]
    pub const fn secured(self, schemes: &'static Schemes) -> Self {
        Self { schemes: Some(schemes), ..self }
    }

    /// An entry of the list of models.
    pub fn model<T: Model>() -> Type {
        T::describe()
    }

    /// The document of every controller and model, whether or not it is implemented.
    pub fn openapi(&'static self) -> OpenApi {
        let mut document = self.document();
        share_path_items(&mut document);
        OpenApi(document)
    }

    /// A router with nothing mounted yet, whose document is this API's: its title, webhooks and so on.
    pub fn router(&'static self) -> Router {
        let mut router = Router::new();
        router.document_mut().api = Some(self);
        router
    }

    /// The major and minor version of OpenAPI that its document follows.
    #[cfg(feature = "xml")]
    pub(crate) fn version(&self) -> (u32, u32) {
        let head = Json::parse(self.head).unwrap_or_default();
        let mut numbers = head.text("openapi").unwrap_or_default().split('.').flat_map(str::parse);
        numbers.next().zip(numbers.next()).unwrap_or_default()
    }

    /// The document, with every operation written out under its path.
    pub(crate) fn document(&'static self) -> Json {
        Draft::new(self, &[]).into_whole()
    }

    #[cfg_attr(not(feature = "mock"), expect(dead_code, reason = "an implementation brings its own"))]
    pub(crate) fn schemes(&self) -> Option<&'static Schemes> {
        self.schemes
    }

    pub(super) fn operations(&self) -> impl Iterator<Item = Declared> + use<> {
        self.controllers.iter().flat_map(|controller| controller.operations())
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Debug for Api {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Api").field("controllers", &self.controllers).finish_non_exhaustive()
    }
}
